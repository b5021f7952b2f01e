package rule

import "ettp-cg/internal/model/finding"

// Early charges each exam its weight for every slot before its own.
var Early = register(early{})

type early struct{}

func (early) Spec() Spec {
	return Spec{Name: "early", Words: []string{"early", "as early as possible", "earliest", "soon"}, Wish: true}
}

func (early) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("%s should be as early as possible", s.subject(r))
}

func (early) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	for _, e := range s.named(r) {
		if slot := at.Slots[e]; slot > 0 {
			report(Breach{[]int{e}, []int{slot}, int64(slot), func() finding.Text {
				return finding.Say("exam %s should be early, and is in %s", finding.Exam(e), finding.Slot(slot))
			}})
		}
	}
}

func (early) Lower(r Rule, s *Setting, to Lowering) {
	to.place(s.named(r), func(slot int) int64 { return int64(slot) })
}
