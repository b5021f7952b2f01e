package rule

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// Alone keeps other exams out of an exam's rooms. A wish is charged for each room it shares.
var Alone = register(alone{})

type alone struct{}

func (alone) Spec() Spec {
	return Spec{Name: "alone", Words: []string{"alone", "own room", "room exclusive", "exclusive", "on its own", "on their own"}, InRooms: true}
}

func (alone) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("%s %s not share a room with another exam", s.subject(r), r.may())
}

func (alone) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	users := at.usersOfRooms(s)
	for _, e := range at.seated(s, r) {
		for _, room := range at.Rooms[e] {
			k := slices.IndexFunc(users[room], func(other int) bool { return other != e && s.Overlap(at.Slots[e], at.Slots[other]) })
			if k < 0 {
				continue
			}
			other := users[room][k]
			report(Breach{[]int{e, other}, []int{at.Slots[e]}, 1, func() finding.Text {
				return finding.Say("exam %s %s be alone in room %s, but exam %s is there in %s",
					finding.Exam(e), r.must(), finding.Room(room), finding.Exam(other), finding.Slot(at.Slots[other]))
			}})
		}
	}
}

func (alone) Lower(r Rule, s *Setting, to Lowering) {
	for _, booking := range to.bookings(s.papers(s.named(r))) {
		booking.Alone = booking.Alone || r.Weight == 0
		booking.AloneWeight += r.Weight
	}
}
