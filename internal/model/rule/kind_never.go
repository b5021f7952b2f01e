package rule

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// Never keeps each exam out of some slots or rooms, or out of some rooms in some slots.
var Never = register(never{})

type never struct{}

func (never) Spec() Spec {
	return Spec{
		Name: "never", Exams: 1, When: Slots, Where: true,
		Words: []string{"never", "not", "barred", "barred from", "forbidden", "not in", "not on", "avoid", "nie", "nicht", "jamais", "nunca"},
	}
}

func (never) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("%s %s not sit in %s", s.subject(r), r.may(), s.places(r))
}

func (never) barsRoom(r Rule) func(slot, room int) bool {
	return func(slot, room int) bool {
		return slices.Contains(r.Rooms, room) && (r.anyTime() || slices.Contains(r.Slots, slot))
	}
}

func (k never) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	if len(r.Rooms) > 0 {
		checkRooms(r, s, at, report, k.barsRoom(r))
	} else {
		checkSlots(r, s, at, report, func(slot int) bool { return slices.Contains(r.Slots, slot) })
	}
}

func (k never) Lower(r Rule, s *Setting, to Lowering) {
	if len(r.Rooms) > 0 {
		to.barRooms(s.papers(r.Exams), k.barsRoom(r))
	} else {
		to.place(s.named(r), func(slot int) int64 { return once(slices.Contains(r.Slots, slot)) })
	}
}
