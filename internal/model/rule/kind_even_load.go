package rule

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// EvenLoad gives no slot more than its share of the exams' students. A wish is charged
// for each student above that.
var EvenLoad = register(evenLoad{})

type evenLoad struct{}

func (evenLoad) Spec() Spec {
	return Spec{Name: "even-load", Words: []string{"even load", "even", "balance", "balanced", "balanced load"}, CountsSlots: true}
}

// share is the students for each slot, rounded up.
func (evenLoad) share(r Rule, s *Setting) int {
	sizes, students := s.Sizes(), 0
	for _, e := range s.named(r) {
		students += sizes[e]
	}
	return (students + s.slots() - 1) / s.slots()
}

func (k evenLoad) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("no slot %s have more than its share of %d student{s} of %s", r.may(), k.share(r, s), s.subject(r))
}

func (k evenLoad) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	sizes, share, seated := s.Sizes(), k.share(r, s), make([]int, s.slots())
	for _, e := range s.named(r) {
		if slot := at.Slots[e]; slot >= 0 {
			seated[slot] += sizes[e]
		}
	}
	for slot, students := range seated {
		if students > share {
			report(Breach{nil, []int{slot}, int64(students - share), func() finding.Text {
				return finding.Say("%s has %d student{s}, and an even share is %d", finding.Slot(slot), students, share)
			}})
		}
	}
}

func (k evenLoad) Lower(r Rule, s *Setting, to Lowering) {
	sizes := s.Sizes()
	counted := make([]int, len(sizes))
	for _, e := range s.named(r) {
		counted[e] = sizes[e]
	}
	to.load(counted, slices.Repeat([]int{k.share(r, s)}, s.slots()))
}
