package rule

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// Only keeps each exam within some slots, some rooms, or both.
var Only = register(only{})

type only struct{}

func (only) Spec() Spec {
	return Spec{
		Name: "only", Exams: 1, When: Slots, Where: true, Confines: true,
		Words: []string{
			"only", "fixed", "fix", "fixed to", "limited", "limited to", "allowed", "only in", "only on", "required room",
			"nur", "fest", "seulement", "solo",
		},
	}
}

func (only) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("%s %s sit only in %s", s.subject(r), r.may(), s.places(r))
}

func (only) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	checkSlots(r, s, at, report, func(slot int) bool { return !r.anyTime() && !slices.Contains(r.Slots, slot) })
	checkRooms(r, s, at, report, func(_, room int) bool { return len(r.Rooms) > 0 && !slices.Contains(r.Rooms, room) })
}

func (only) Lower(r Rule, s *Setting, to Lowering) {
	if !r.anyTime() {
		to.place(s.named(r), func(slot int) int64 { return once(!slices.Contains(r.Slots, slot)) })
	}
	if len(r.Rooms) > 0 {
		to.barRooms(s.papers(r.Exams), func(_, room int) bool { return !slices.Contains(r.Rooms, room) })
	}
}
