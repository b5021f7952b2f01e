package ettp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"ettp-cg/internal/model/rule"
)

// Objective names what is minimised.
type Objective string

// The objectives. Under the two equity objectives ties go to the lower penalty.
const (
	Penalty            Objective = "penalty"      // shared students × the weight of their distance
	BackToBack         Objective = "b2b"          // shared students of pairs in consecutive slots
	BackToBackStudents Objective = "b2b-students" // students with at least one back-to-back
	Clock              Objective = "clock"        // shared students × the cost of the real time between their exams
	ITC2007            Objective = "itc2007"      // the pair costs of that competition
)

// Model names what is allowed. A clash is a conflicting pair in one slot.
type Model string

// The models of Coppola, Di Grazia and Sanfelici (2023).
const (
	Base     Model = "base"     // no clashes
	Capped   Model = "capped"   // few clashes, with rest after a run of clash slots
	Advanced Model = "advanced" // few clashes, with rest after each back-to-back pair
)

// Limits on a Goal.
const (
	MaxWeight = 1_000_000 // for each distance weight, the clash weight and the bonus
	MaxReach  = 100       // entries of the distance table
)

// Goal is an objective and a model with their numbers. The zero Goal is the
// standard problem, or the instance's own; start from NewGoal for any other.
type Goal struct {
	Objective Objective
	Model     Model
	Weights   []int64 // penalty at distance 1, 2, …; nil is 16, 8, 4, 2, 1

	// The rest applies under Capped and Advanced only.
	ClashWeight int64   // cost of a clash per student
	MaxClashes  int     // in one slot
	MaxRun      int     // clash slots in a row
	RestAfter   int     // Capped: this many clash slots in a row call for rest
	RestSlots   int     // length of the rest
	Bonus       float64 // taken off the value for each clash-free window
	BonusWindow int     // length of that window

	// FewestClashes, under Base, makes a clash no violation. The students who have one
	// are then minimised first, and the total second.
	FewestClashes bool
}

// NewGoal returns the goal with the published numbers.
func NewGoal(objective Objective, model Model) Goal {
	g := Goal{Objective: objective, Model: model, MaxClashes: 3, MaxRun: 3, RestAfter: 2, RestSlots: 3, BonusWindow: 6}
	if !g.Equity() {
		g.ClashWeight = 32
	}
	return g
}

// Validate checks the names and numbers.
func (g Goal) Validate() error {
	switch {
	case !slices.Contains([]Objective{"", Penalty, BackToBack, BackToBackStudents, Clock, ITC2007}, g.Objective):
		return fmt.Errorf("unknown objective %q: use penalty, b2b, b2b-students, clock or itc2007", g.Objective)
	case !slices.Contains([]Model{"", Base, Capped, Advanced}, g.Model):
		return fmt.Errorf("unknown model %q: use base, capped or advanced", g.Model)
	case len(g.Weights) > MaxReach:
		return fmt.Errorf("%d distance weights; the limit is %d", len(g.Weights), MaxReach)
	case slices.ContainsFunc(g.Weights, badWeight) || badWeight(g.ClashWeight):
		return fmt.Errorf("weights must be between 0 and %d", MaxWeight)
	case !(g.Bonus >= 0 && g.Bonus <= MaxWeight):
		return fmt.Errorf("the bonus must be between 0 and %d", MaxWeight)
	case !g.AllowsClashes() && g.Bonus != 0:
		return errors.New("the bonus applies to the capped and advanced models only")
	case !g.AllowsClashes():
		return nil
	case g.FewestClashes:
		return errors.New("the capped and advanced models have their own limits on clashes, so allowing any applies to the base model only")
	case min(g.MaxClashes, g.MaxRun, g.RestSlots) < 0 || min(g.RestAfter, g.BonusWindow) < 1:
		return errors.New("clash limits must not be negative, and a run or window needs at least one slot")
	case max(g.MaxRun, g.RestSlots, g.RestAfter, g.BonusWindow) > MaxSpan || g.MaxClashes > MaxConflicts:
		return fmt.Errorf("runs and windows are limited to %d slots, and clashes to %d", MaxSpan, MaxConflicts)
	}
	return nil
}

// Equity reports whether the objective counts back-to-backs.
func (g Goal) Equity() bool { return g.Objective == BackToBack || g.Objective == BackToBackStudents }

// dated reports whether the objective looks at dates, and so has no Table of its own.
func (g Goal) dated() bool { return g.Objective == Clock || g.Objective == ITC2007 }

// For fills in the instance's own objective, or else Penalty, where the goal names none.
func (g Goal) For(in *Instance) Goal {
	g.Objective = cmp.Or(g.Objective, in.Objective, Penalty)
	return g
}

// Relaxed returns a goal that has a Table, and under which no timetable of the instance
// costs more than under g. Bounds are proven for it. For Clock and ITC2007 it is Penalty
// with the least cost of each distance, and for FewestClashes it is Capped without limits.
func (g Goal) Relaxed(in *Instance) Goal {
	g = g.For(in)
	if g.FewestClashes {
		g = Goal{Objective: g.Objective, Model: Capped, Weights: g.Weights, MaxClashes: in.conflicts.EdgeCount(), MaxRun: MaxSpan, RestAfter: MaxSpan, BonusWindow: 1}
	}
	if !g.dated() {
		return g
	}
	price := in.pairPrices(g, rule.NewSetting(in, in.Rules))
	least := slices.Repeat([]int64{MaxWeight + 1}, MaxReach)
	for b := range in.Slots {
		for a := range b {
			var cost int64
			price(a, b, func(_ string, amount int64) { cost += amount })
			if d := in.Slots[b].Position - in.Slots[a].Position; d <= MaxReach {
				least[d-1] = min(least[d-1], cost, MaxWeight)
			}
		}
	}
	for k, cost := range least {
		if cost > MaxWeight { // no two slots are that far apart
			least[k] = 0
		}
	}
	g.Objective, g.Weights = Penalty, least
	return g
}

// AllowsClashes reports whether the model is Capped or Advanced.
func (g Goal) AllowsClashes() bool { return g.Model == Capped || g.Model == Advanced }

// ClashLimit is the number of clashes one slot may hold.
func (g Goal) ClashLimit() int {
	if !g.AllowsClashes() {
		return 0
	}
	return g.MaxClashes
}

// Standard reports whether this is the problem of the published benchmarks.
func (g Goal) Standard() bool {
	return !g.Equity() && !g.dated() && !g.AllowsClashes() && !g.FewestClashes && slices.Equal(g.Table(), Goal{}.Table())
}

// Table holds p(d), the cost per student of two exams d cells apart, from d = 0.
type Table []int64

// At is p(|d|), which is 0 beyond the table.
func (p Table) At(d int) int64 {
	d = max(d, -d)
	if d < len(p) {
		return p[d]
	}
	return 0
}

// Reach is the largest distance the table lists.
func (p Table) Reach() int { return len(p) - 1 }

// PenaltyTable is the table of the penalty, with clashes free.
func (g Goal) PenaltyTable() Table {
	if g.Weights == nil {
		return Table{0, 16, 8, 4, 2, 1}
	}
	p := append(Table{0}, g.Weights...)
	for len(p) > 1 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Table is the table of the objective. BackToBackStudents is no sum over pairs; it
// gets the table of BackToBack. Clock and ITC2007 have none; see Relaxed.
func (g Goal) Table() Table {
	p := Table{0, 1}
	if !g.Equity() {
		p = g.PenaltyTable()
	}
	if g.AllowsClashes() {
		p[0] = g.ClashWeight
	}
	return p
}

// WindowBonus is what one clash-free window takes off the total: the bonus times
// the students, to the nearest whole number.
func (g Goal) WindowBonus(in *Instance) int64 {
	return int64(math.Round(g.Bonus * float64(len(in.Students))))
}

// MaxBonus is the bonus of a timetable without clashes.
func (g Goal) MaxBonus(in *Instance) int64 {
	return g.WindowBonus(in) * int64(max(in.Span()-g.BonusWindow+1, 0))
}

// Gap is (total − bound) ÷ |total|, the share of the total that is not proven
// necessary. A total of 0 counts as 1, so that the gap is always finite.
func Gap(total, bound int64) float64 {
	return float64(total-bound) / float64(max(total, -total, 1))
}
