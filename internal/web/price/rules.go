package price

import (
	"slices"

	"ettp-cg/internal/model/primitive"
)

func (l *lift) addPlaces() {
	for _, place := range l.model.Places {
		exams := slices.DeleteFunc(slices.Clone(place.Vertices), func(e int) bool { return !l.moves(e) })
		students := 0
		for _, e := range exams {
			students += len(l.in.Candidates(e))
		}
		if place.Origin == primitive.FromAbsences { // each is one student's
			students = 1
		}
		for slot, cost := range place.Cost {
			switch {
			case cost == 0 || len(exams) == 0:
			case cost >= primitive.Closed:
				l.offers[slot].breach(place.Origin, students, 0)
			default:
				l.offers[slot].breach(place.Origin, students, cost*int64(len(exams)))
			}
		}
	}
}

// addLinks counts the students of a moving exam once for each rule, however many of its pairs break.
func (l *lift) addLinks() {
	type charge struct {
		origin     primitive.Origin
		exam, slot int
	}
	counted := map[charge]bool{}
	for _, link := range l.model.Links {
		moving := link.First
		if !l.moves(moving) {
			moving = link.Second
		}
		for slot := 0; slot < len(l.offers) && l.moves(moving); slot++ {
			first, second := l.slotOf(link.First, slot), l.slotOf(link.Second, slot)
			if first < 0 || second < 0 || !link.Broken(first, second) {
				continue
			}
			key, students := charge{origin: link.Origin, exam: moving, slot: slot}, len(l.in.Candidates(moving))
			if counted[key] {
				students = 0
			}
			counted[key] = true
			l.offers[slot].breach(link.Origin, students, link.Weight)
		}
	}
}

// slotOf is where an exam would be after a move to target.
func (l *lift) slotOf(exam, target int) int {
	if l.moves(exam) {
		return target
	}
	return l.rest.Timetable[exam]
}

func (l *lift) addLoads() {
	for _, load := range l.model.Loads {
		size, held := 0, make([]int, len(l.offers))
		for e, slot := range l.rest.Timetable {
			if l.moves(e) {
				size += load.Size[e]
			} else if slot >= 0 {
				held[slot] += load.Size[e]
			}
		}
		for slot, limit := range load.Limit {
			over := min(held[slot]+size-limit, size)
			if over > 0 {
				l.offers[slot].breach(load.Origin, over, load.Weight*int64(over))
			}
		}
	}
}
