package rule

import "ettp-cg/internal/model/finding"

// Apart keeps exams at different times, or a gap apart. With a gap and no exams, it
// holds for every two exams of each student.
var Apart = register(apart{pairwise{
	spec: Spec{
		Name: "apart", Exams: 2, When: Gap,
		Words: []string{
			"apart", "different slots", "different times", "different periods", "not together", "gap", "min gap", "minimum gap",
			"getrennt", "séparés", "separados", "separati",
		},
	},
	pairs: everyPair,
	demand: func(r Rule) string {
		if r.spans() == 0 {
			return "not be in the same slot as"
		}
		return "be at least " + r.span() + " from"
	},
	kept: func(r Rule, s *Setting, first, second int) bool {
		switch {
		case s.Overlap(first, second):
			return false
		case r.Minutes > 0:
			return s.minutesBetween(first, second) >= r.Minutes
		case r.Gap > 0:
			return s.freeBetween(first, second) >= r.Gap
		}
		return s.daysBetween(first, second) >= r.Days
	},
}})

// freeBetween counts the cells of the grid between two slots. Where days have several
// slots, a night is as good as one.
func (s *Setting) freeBetween(a, b int) int {
	if s.Follows(min(a, b), max(a, b)) {
		return 0
	}
	free := s.positions[max(a, b)] - s.positions[min(a, b)] - 1
	if s.severalADay {
		free += s.daysBetween(a, b)
	}
	return free
}

type apart struct{ pairwise }

func (k apart) Describe(r Rule, s *Setting) finding.Text {
	if len(r.Exams) == 0 {
		return finding.Say("each exam of a student %s %s their others", r.must(), k.demand(r))
	}
	if r.spans() == 0 {
		return finding.Say("%s %s sit in different slots", s.subject(r), r.must())
	}
	return k.pairwise.Describe(r, s)
}

func (k apart) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	if len(r.Exams) > 0 {
		k.pairwise.Check(r, s, at, report)
		return
	}
	for pair := range s.Conflicts().Edges() {
		k.checkPair(r, s, at, pair.U, pair.V, int64(pair.Weight), report)
	}
}

func (k apart) Lower(r Rule, s *Setting, to Lowering) {
	if len(r.Exams) > 0 {
		k.pairwise.Lower(r, s, to)
	} else {
		to.space(to.relation(r, k.broken(r, s)))
	}
}
