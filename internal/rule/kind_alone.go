package rule

import (
	"fmt"
	"slices"
)

// Alone keeps other exams out of an exam's rooms. A wish is charged for each room it shares.
var Alone = register(alone{})

type alone struct{}

func (alone) Spec() Spec {
	return Spec{Name: "alone", Words: []string{"alone", "own room", "room exclusive", "exclusive", "on its own", "on their own"}, InRooms: true}
}

func (alone) Describe(r Rule, s *Setting) string {
	return s.subject(r) + " may not share a room with another exam"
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
			report(Breach{[]int{e, other}, []int{at.Slots[e]}, 1, func() string {
				return fmt.Sprintf("exam %s must be alone in room %s, but exam %s is there in %s",
					s.id(e), s.RoomNames([]int{room})[0], s.id(other), s.SlotName(at.Slots[other]))
			}})
		}
	}
}

func (alone) Lower(r Rule, s *Setting, to Lowering) {
	for _, party := range to.parties(s.papers(s.named(r))) {
		party.Alone = party.Alone || r.Weight == 0
		party.AloneWeight += r.Weight
	}
}
