package ettp

import (
	"slices"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
)

// Violation is one broken constraint.
type Violation struct {
	// Kind is unplaced, clash, clash-limit, clash-run, rest, seats, duration, away, extra-time,
	// unseated, room-seats, room-closed, or a RuleKind.
	Kind    string
	Exams   []int
	Slots   []int
	Message string
}

// Wish is one way in which a rule with a weight is broken, and what that costs.
type Wish struct {
	Violation
	Cost int64
}

// MaxListed caps Evaluation.Violations and Unmet, which a hopeless timetable would fill with millions.
const MaxListed = 100_000

// Evaluation is everything Evaluate measures.
type Evaluation struct {
	Total int64 // the objective and all other costs, less the bonus

	Penalty            int64 // without clashes
	BackToBacks        int64
	BackToBackStudents int
	Clashes            int   // conflicting pairs in one slot, or in two that overlap
	ClashLoad          int64 // the shared students of those in one slot, summed
	ClashStudents      int   // students with exams in one slot, or in two that overlap
	BonusWindows       int   // windows without a clash; 0 under Base

	WorstStudent int // the student with the highest penalty, or -1 without students
	WorstBurden  Burden

	Broken     int         // number of violations
	Violations []Violation // the first MaxListed of them

	Costs        []Cost // they sum to Total
	Unmet        []Wish // the first MaxListed
	PeakStudents int    // in the fullest slot

	findings     //nolint:unused // finding.Of reaches it
	excused  int // the students with a clash under FewestClashes
}

type findings = finding.Hidden //nolint:unused // as above

// Valid reports whether the timetable breaks nothing.
func (ev *Evaluation) Valid() bool { return ev.Broken == 0 }

// Better prefers fewer violations, then under FewestClashes fewer students with a clash,
// then the lower total, then the lower penalty.
func (ev *Evaluation) Better(other *Evaluation) bool {
	return slices.Compare(
		[]int64{int64(ev.Broken), int64(ev.excused), ev.Total, ev.Penalty},
		[]int64{int64(other.Broken), int64(other.excused), other.Total, other.Penalty}) < 0
}

func (in *Instance) placed(tt Timetable, exam int) bool {
	return exam < len(tt) && tt[exam] >= 0 && tt[exam] < len(in.Slots)
}

// Evaluate judges a timetable from the definitions alone, with none of the tables of the
// search. The instance and goal must pass their Validate; the timetable may be anything.
// It leaves rooms aside, which EvaluateSolution judges too.
func Evaluate(in *Instance, goal Goal, tt Timetable) *Evaluation {
	j := newJudge(in, goal, tt)
	j.checkSlots()
	j.checkLateStudents()
	j.checkRules(nil)
	return j.Evaluation
}

// EvaluateSolution is Evaluate with the rooms, if the instance has any.
func EvaluateSolution(in *Instance, goal Goal, solution Solution) *Evaluation {
	j := newJudge(in, goal, solution.Timetable)
	j.checkSlots()
	j.checkLateStudents()
	j.checkRules(j.checkRooms(solution.Rooms))
	return j.Evaluation
}

type judge struct {
	*Evaluation
	in      *Instance
	goal    Goal
	tt      Timetable // of the right length, with Unplaced for whatever is no slot
	setting *rule.Setting
}

func newJudge(in *Instance, goal Goal, tt Timetable) *judge {
	j := &judge{Evaluation: &Evaluation{WorstStudent: -1}, in: in, goal: goal.For(in), setting: rule.NewSetting(in, in.Rules)}
	for e := range in.Exams {
		if in.placed(tt, e) {
			j.tt = append(j.tt, tt[e])
			continue
		}
		j.tt = append(j.tt, Unplaced)
		j.report("unplaced", []int{e}, nil, func() finding.Text {
			if in.Dated() {
				return finding.Say("exam %s has no slot", finding.Exam(e))
			}
			return finding.Say("exam %s has no slot between 1 and %d", finding.Exam(e), len(in.Slots))
		})
	}
	j.measureStudents()
	if goal.FewestClashes {
		j.excused = j.ClashStudents
	}
	j.checkClashes()
	j.chargeObjective()
	return j
}

func (j *judge) report(kind string, exams, slots []int, message func() finding.Text) {
	j.reportRule(-1, kind, exams, slots, message)
}

func (j *judge) reportRule(rule int, kind string, exams, slots []int, message func() finding.Text) {
	if j.Broken++; j.Broken <= MaxListed {
		j.Violations = append(j.Violations, j.keep(&finding.Of(j).Violations, finding.Finding{Kind: kind, Exams: exams, Slots: slots, Rule: rule, Text: message()}))
	}
}

// keep adds a finding to a list, and returns its public form.
func (j *judge) keep(list *[]finding.Finding, f finding.Finding) Violation {
	*list = append(*list, f)
	return Violation{f.Kind, f.Exams, f.Slots, f.Cited().In(j.in)}
}

func (j *judge) measureStudents() {
	for k, b := range Burdens(j.in, j.goal, j.tt) {
		j.Penalty += b.Penalty
		j.BackToBacks += int64(b.BackToBacks)
		j.BackToBackStudents += min(b.BackToBacks, 1)
		j.ClashStudents += min(b.Clashes, 1)
		if k == 0 || b.Penalty > j.WorstBurden.Penalty {
			j.WorstStudent, j.WorstBurden = k, b
		}
	}
}
