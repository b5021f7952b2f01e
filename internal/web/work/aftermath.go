package work

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

// aftermath says what a new calendar has done besides, in sentences that follow its label.
func aftermath(before, after *State) string {
	if before.In == nil || after.In == nil {
		return ""
	}
	remarks := slices.Concat(losses(before, after), shifts(before, after))
	if len(remarks) == 0 {
		return ""
	}
	return ". " + strings.Join(remarks, ". ") + ". Undo brings it all back."
}

// losses tells of the timetable. A calendar does not change how exams are numbered.
func losses(before, after *State) (remarks []string) {
	if before.Judged == nil {
		return nil
	}
	var unplaced []int
	for e, slot := range after.Solution.Timetable {
		if slot < 0 && before.Solution.Timetable[e] >= 0 {
			unplaced = append(unplaced, e)
		}
	}
	if unplaced != nil {
		remarks = append(remarks, "Now without a slot: "+phrase.Brief(after.In.ExamIDs(unplaced)))
	} else if before.Judged.Valid() && !after.Judged.Valid() {
		remarks = append(remarks, "The timetable is no longer valid")
	}
	unpinned := slices.DeleteFunc(slices.Clone(before.Pinned), func(e int) bool { return slices.Contains(after.Pinned, e) })
	if len(unpinned) > 0 {
		remarks = append(remarks, "No longer pinned: "+phrase.Brief(after.In.ExamIDs(unpinned)))
	}
	return remarks
}

// shifts tells of the rules, closures and absences that now mean other slots.
func shifts(before, after *State) (remarks []string) {
	const mostRules = 3
	shifted := shiftBetween(before.In, after.In)
	was, now := slotsByRule(before.In), slotsByRule(after.In)
	var further []string
	for _, rule := range after.Problem.Rules {
		old, current := was[rule.String()], now[rule.String()]
		switch {
		case !shifted(old, current):
		case len(remarks) == mostRules:
			further = append(further, fmt.Sprint("line ", rule.Line))
		default:
			remarks = append(remarks, fmt.Sprintf("The rule on line %d meant %s, and now means %s", rule.Line, slotList(before.In, old), slotList(after.In, current)))
		}
	}
	for k, room := range after.In.Rooms {
		if shifted(before.In.Rooms[k].Closed, room.Closed) {
			further = append(further, "the closing of "+room.Name)
		}
	}
	for student, provision := range before.In.Provisions {
		if shifted(provision.Away, after.In.Provisions[student].Away) {
			further = append(further, "students' absences")
			break
		}
	}
	if further != nil {
		remarks = append(remarks, "These now mean other slots: "+phrase.Brief(further))
	}
	return remarks
}

// shiftBetween returns a test of whether a choice of slots has changed by more than the slots that came
// and went: "mornings" has not when a day is added, but "3" has when that day comes first.
func shiftBetween(before, after *ettp.Instance) func(old, current []int) bool {
	forth, back := renumbering(slotKeys(before), slotKeys(after)), renumbering(slotKeys(after), slotKeys(before))
	return func(old, current []int) bool {
		remaining := slices.DeleteFunc(slices.Clone(old), func(slot int) bool { return forth(slot) < 0 })
		gained := slices.ContainsFunc(current, func(slot int) bool { return back(slot) >= 0 && !slices.Contains(old, back(slot)) })
		lost := slices.ContainsFunc(remaining, func(slot int) bool { return !slices.Contains(current, forth(slot)) })
		return gained || lost || len(remaining) == 0 && len(old) > 0
	}
}

func slotsByRule(in *ettp.Instance) map[string][]int {
	slots := map[string][]int{}
	for _, rule := range in.Rules {
		slots[rule.Source] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(slots[rule.Source], rule.Slots))))
	}
	return slots
}

func slotList(in *ettp.Instance, slots []int) string {
	if len(slots) == 0 {
		return "no slot"
	}
	var names []string
	for _, slot := range slots {
		names = append(names, SlotName(in, slot))
	}
	return phrase.Brief(names)
}
