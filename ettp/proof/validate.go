package proof

import (
	"context"
	"fmt"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

// checkSubject demands that the certificate is about this instance, under terms that a goal can have.
func (c *Certificate) checkSubject(in *ettp.Instance) error {
	outside := func(w int64) bool { return w < 0 || w > ettp.MaxWeight }
	equity := c.Objective == ettp.BackToBack || c.Objective == ettp.BackToBackStudents
	dated := c.Rules != nil && (c.Objective == ettp.Clock || c.Objective == ettp.ITC2007)
	switch {
	case c.Instance.Fingerprint != in.Fingerprint():
		return &Fault{fmt.Sprintf("the certificate is for another instance (%q): the enrolments differ", c.Instance.Name)}
	case c.Instance.Slots != len(in.Slots):
		return &Fault{phrase.Sprintf("the certificate is for another slot count: %d slot{s}, not %d", c.Instance.Slots, len(in.Slots))}
	case !slices.Equal(c.Instance.Positions, in.Positions()):
		return &Fault{"the certificate is for another calendar: the slots lie differently on the grid"}
	case !equity && !dated && c.Objective != ettp.Penalty:
		return &Fault{fmt.Sprintf("unknown objective %q", c.Objective)}
	case c.Model != ettp.Base && c.Model != ettp.Capped && c.Model != ettp.Advanced:
		return &Fault{fmt.Sprintf("unknown model %q", c.Model)}
	case len(c.Table) == 0 || len(c.Table) > ettp.MaxReach+1 || slices.ContainsFunc(c.Table, outside):
		return &Fault{"the distance table is out of range"}
	case equity && !slices.Equal(c.Table[1:], ettp.Table{1}):
		return &Fault{"the distance table is not that of back-to-backs"}
	case c.MaxClashes < 0 || c.MaxClashes > ettp.MaxConflicts || c.MaxBonus < 0:
		return &Fault{"max_clashes or max_bonus is out of range"}
	case c.Model == ettp.Base && (c.MaxClashes != 0 || c.MaxBonus != 0 || c.Table[0] != 0):
		return &Fault{"the base model has no clashes and no bonus"}
	}
	return nil
}

// validate runs before any table is sized. After it, no list of exams is longer than
// the instance's, and each clique is one that the instance has.
func (l *ledger) validate(ctx context.Context) error {
	if l.Scale < 1 || l.Scale > MaxScale {
		return &Fault{fmt.Sprintf("the scale must be between 1 and %d", int64(MaxScale))}
	}
	for k, clique := range l.Cliques {
		what := fmt.Sprintf("clique %d", k)
		if err := checkClique(ctx, l.problem.Graph, l.in, clique.Exams, what); err != nil {
			return err
		}
		if len(clique.Exams) < 2 {
			return &Fault{what + " is no clique: it has fewer than two exams"}
		}
	}
	return l.validateCores()
}

// validateCores also notes the dense core of each exam.
func (l *ledger) validateCores() error {
	if len(l.Cores) > 0 && (l.MaxClashes > 0 || l.Objective == ettp.BackToBackStudents || l.in.Span() < 2) {
		return &Fault{"cores need a pair objective, no clashes and two slots"}
	}
	l.coreOf = make([]int, len(l.in.Exams))
	taken := make([]bool, len(l.in.Exams))
	for k, core := range l.Cores {
		what := fmt.Sprintf("core %d", k)
		if len(core.Exams) > maxCoreExams {
			return &Fault{phrase.Sprintf("%s has more than %d exam{s}", what, maxCoreExams)}
		}
		if err := checkExams(l.in, core.Exams, what); err != nil {
			return err
		}
		dense := core.Form == Full || core.Form == Cyclic
		if dense && !l.problem.ByDistance() {
			return &Fault{what + " is dense, so it needs costs that go by distance"}
		}
		for _, e := range core.Exams {
			if taken[e] {
				return &Fault{fmt.Sprintf("exam %s is in two cores", l.in.Exams[e].ID)}
			}
			taken[e] = true
			if dense {
				l.coreOf[e] = k + 1
			}
		}
	}
	return nil
}

// checkExams demands different exams that exist.
func checkExams(in *ettp.Instance, exams []int32, what string) error {
	sorted := slices.Clone(exams)
	slices.Sort(sorted)
	for k, e := range sorted {
		if e < 0 || int(e) >= len(in.Exams) {
			return &Fault{fmt.Sprintf("%s names exam index %d, which does not exist", what, e)}
		}
		if k > 0 && e == sorted[k-1] {
			return &Fault{fmt.Sprintf("%s is no clique or set: it names exam %s twice", what, in.Exams[e].ID)}
		}
	}
	return nil
}

// checkClique also demands that the exams all conflict in the graph.
func checkClique(ctx context.Context, graph *coloring.Graph, in *ettp.Instance, exams []int32, what string) error {
	if err := checkExams(in, exams, what); err != nil {
		return err
	}
	for k, a := range exams {
		for _, b := range exams[:k] {
			if !graph.Adjacent(int(a), int(b)) {
				return &Fault{fmt.Sprintf("%s is no clique: exams %s and %s share no student", what, in.Exams[b].ID, in.Exams[a].ID)}
			}
		}
	}
	return ctx.Err()
}
