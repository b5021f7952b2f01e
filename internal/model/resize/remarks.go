package resize

import (
	"fmt"
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

// Remark says what a change of size does to a part of the problem.
type Remark struct {
	Message string
	// Grave is set where a r is left without any slot.
	Grave bool
}

// Remarks lists whatever To changes besides the slots. It names no student.
func Remarks(whole *ettp.Instance, slots int) (remarks []Remark) {
	if slots > len(whole.Slots) {
		return addedRemarks(whole)
	}
	dropped := func(named []int) bool { return len(named) > 0 && slices.Max(named) >= slots }
	for k, r := range whole.Rules {
		if dropped(r.Slots) {
			message := fmt.Sprintf("%s names slots after slot %d, which are dropped: %s", whole.RuleName(k), slots, fate(r, slots))
			remarks = append(remarks, Remark{Message: message, Grave: losesAll(r, slots)})
		}
	}
	closed := slices.ContainsFunc(whole.Rooms, func(room ettp.Room) bool { return dropped(room.Closed) })
	away := slices.ContainsFunc(slices.Collect(maps.Values(whole.Provisions)), func(p ettp.Provision) bool { return dropped(p.Away) })
	if closed || away {
		remarks = append(remarks, Remark{Message: fmt.Sprintf("closures of rooms and absences after slot %d no longer matter", slots)})
	}
	return remarks
}

func fate(r ettp.Rule, slots int) string {
	switch {
	case !losesAll(r, slots):
		return "it holds for the others that it names"
	case !rule.SpecOf(r.Kind).Confines:
		return "nothing can break it now"
	case r.Weight > 0:
		return "the wish cannot be met, and is charged"
	}
	return "no timetable can keep it"
}

func addedRemarks(whole *ettp.Instance) []Remark {
	message := fmt.Sprintf("slots after slot %d are not in the list of slots: each is like the last", len(whole.Slots))
	if whole.Dated() {
		message = fmt.Sprintf("days after %s are not in the calendar: each is like its fullest day",
			whole.Slots[len(whole.Slots)-1].Start.Format("Mon 2 Jan"))
	}
	return []Remark{{Message: message + ", and no rule, closure or absence names it"}}
}
