package price

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/rule"
)

// diary is one student's exams: how many of them move, and where the others are.
type diary struct {
	moving       int
	exams, slots []int // of the others that have a slot
}

func (l *lift) diaryOf(exams []int32) (d diary) {
	for _, e := range exams {
		slot := l.rest.Timetable[e]
		if l.moves(int(e)) {
			d.moving++
		} else if slot >= 0 {
			d.exams = append(d.exams, int(e))
			d.slots = append(d.slots, slot)
		}
	}
	return d
}

// broken counts the pairs of a moving exam, in the slot, and another of the student's that are in the relation.
func (d diary) broken(relation *primitive.Relation, slot int) (pairs int) {
	if relation.Broken(slot, slot) {
		pairs = d.moving * (d.moving - 1) / 2
	}
	for _, other := range d.slots {
		if relation.Broken(slot, other) {
			pairs += d.moving
		}
	}
	return pairs
}

// gap is a wish for a gap between every two exams of a student.
type gap struct {
	primitive.Spacing
	weight int64
}

// wishedGaps lowers each as if it were hard. The model has them only within its pair costs, where they cannot be named.
func wishedGaps(in *ettp.Instance) (gaps []gap) {
	for k, wish := range in.Rules {
		if rule.SpecOf(wish.Kind).When != rule.Gap || len(wish.Exams) > 0 || wish.Weight == 0 {
			continue
		}
		hard, target := wish, rule.Target{Model: &primitive.Model{Slots: len(in.Slots)}}
		hard.Weight = 0
		target.Lower(rule.NewSetting(in, []ettp.Rule{hard}))
		gaps = append(gaps, gap{Spacing: primitive.Spacing{Relation: target.Model.Spacings[0].Relation, Origin: primitive.Origin(k)}, weight: wish.Weight})
	}
	return gaps
}

// addStudents adds the objective, the clashes, and the gaps that every student must have.
func (l *lift) addStudents() {
	var students []int32
	for _, e := range l.group {
		students = append(students, l.in.Candidates(e)...)
	}
	slices.Sort(students)
	for _, student := range slices.Compact(students) {
		d := l.diaryOf(l.in.Students[student].Exams)
		var now int64
		if l.home >= 0 {
			now = l.spread(d, l.home)
		}
		for slot := range l.offers {
			offer, cost := &l.offers[slot], l.spread(d, slot)
			offer.Change += cost
			switch {
			case d.broken(l.overlap, slot) > 0:
				l.addClash(d, slot)
			case cost > now:
				offer.Worse++
			case cost < now:
				offer.Better++
			}
			l.addGaps(d, slot)
		}
	}
}

func (l *lift) addGaps(d diary, slot int) {
	offer := &l.offers[slot]
	for _, spacing := range l.model.Spacings {
		if spacing.Origin != primitive.FromCalendar && d.broken(spacing.Relation, slot) > 0 {
			offer.breach(spacing.Origin, 1, 0)
		}
	}
	for _, gap := range l.gaps {
		cost := gap.weight * int64(d.broken(gap.Relation, slot))
		if cost > 0 {
			offer.breach(gap.Origin, 1, cost)
			offer.Change -= cost // the spread has it already
		}
	}
}

func (l *lift) addClash(d diary, slot int) {
	offer := &l.offers[slot]
	offer.Clashing++
	for k, e := range d.exams {
		if l.overlap.Broken(slot, d.slots[k]) && !slices.Contains(offer.Rivals, e) {
			offer.Rivals = append(offer.Rivals, e)
		}
	}
}

// spread is what the moving exams add to a student's cost.
func (l *lift) spread(d diary, slot int) int64 {
	pair, moving := l.model.Pair[slot], int64(d.moving)
	cost := moving * (moving - 1) / 2 * pair[slot]
	for _, other := range d.slots {
		cost += moving * pair[other]
	}
	counted := l.model.BackToBacks
	if counted == nil {
		return cost
	}
	hasNeighbour := func(slot int) bool {
		return slices.ContainsFunc(d.slots, func(other int) bool {
			distance := counted.Positions[other] - counted.Positions[slot]
			return distance == 1 || distance == -1
		})
	}
	if hasNeighbour(slot) && !slices.ContainsFunc(d.slots, hasNeighbour) {
		cost += counted.Weight
	}
	return cost
}

// addWindows leaves out the students who have too many exams wherever the moving ones go.
func (l *lift) addWindows() {
	for _, window := range l.model.Windows {
		for _, pattern := range window.Patterns {
			if !slices.ContainsFunc(pattern.Vertices, func(e int32) bool { return l.moves(int(e)) }) {
				continue
			}
			for _, slot := range crowdedSlots(window, l.diaryOf(pattern.Vertices)) {
				l.offers[slot].breach(window.Origin, pattern.Students, window.Weight*int64(pattern.Students))
			}
		}
	}
}

// crowdedSlots are those in which the moving exams would take a student over the limit.
func crowdedSlots(window primitive.Window, d diary) (crowded []int) {
	for _, set := range window.Sets {
		held := 0
		for _, slot := range d.slots {
			if set[0] <= slot && slot <= set[len(set)-1] {
				held++
			}
		}
		if held > window.Count {
			return nil
		}
		if held+d.moving > window.Count {
			crowded = append(crowded, set...)
		}
	}
	slices.Sort(crowded)
	return slices.Compact(crowded)
}
