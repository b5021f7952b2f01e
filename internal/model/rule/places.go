package rule

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// anyTime reports whether a rule speaks of rooms alone.
func (r Rule) anyTime() bool { return len(r.Slots) == 0 && len(r.Rooms) > 0 }

// places words the rooms and slots of a rule.
func (s *Setting) places(r Rule) finding.Text {
	switch {
	case len(r.Rooms) == 0:
		return SlotRuns(r.Slots)
	case r.anyTime():
		return finding.List(finding.Room, r.Rooms)
	}
	return finding.Say("%s, in %s", finding.List(finding.Room, r.Rooms), SlotRuns(r.Slots))
}

func once(broken bool) int64 {
	if broken {
		return 1
	}
	return 0
}

// checkSlots reports each exam of the rule that is in a barred slot.
func checkSlots(r Rule, s *Setting, at *Placement, report func(Breach), barred func(slot int) bool) {
	for _, e := range s.named(r) {
		if slot := at.Slots[e]; slot >= 0 && barred(slot) {
			report(Breach{[]int{e}, []int{slot}, 1, func() finding.Text {
				return finding.Say("exam %s %s not be in %s", finding.Exam(e), r.may(), finding.Slot(slot))
			}})
		}
	}
}

// checkRooms reports each barred room that a paper of the rule uses.
func checkRooms(r Rule, s *Setting, at *Placement, report func(Breach), barred func(slot, room int) bool) {
	for _, e := range at.seated(s, r) {
		for _, room := range at.Rooms[e] {
			if slot := at.Slots[e]; barred(slot, room) {
				report(Breach{[]int{e}, []int{slot}, 1, func() finding.Text {
					return finding.Say("exam %s %s not be in room %s in %s", finding.Exam(e), r.may(), finding.Room(room), finding.Slot(slot))
				}})
			}
		}
	}
}

// seated lists the papers of a rule that have a slot, or none if rooms are not judged.
func (at *Placement) seated(s *Setting, r Rule) []int {
	return slices.DeleteFunc(s.papers(s.named(r)), func(e int) bool { return at.Rooms == nil || at.Slots[e] < 0 })
}

// usersOfRooms lists the papers in each room.
func (at *Placement) usersOfRooms(s *Setting) map[int][]int {
	if at.users == nil {
		at.users = map[int][]int{}
		for _, e := range at.seated(s, Rule{}) {
			for _, room := range at.Rooms[e] {
				at.users[room] = append(at.users[room], e)
			}
		}
	}
	return at.users
}
