package work

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/system/phrase"
)

// aftermath says what a change to the problem has done besides, in sentences without their full stops.
func aftermath(before, after *State) (remarks []string) {
	switch {
	case after.Fault != nil && before.Problem != nil:
		return []string{"The files cannot be read like this: " + Plain(after.Fault), "The timetable and all your changes are kept until they can"}
	case before.Problem != nil && after.Problem != nil:
		remarks = differences(before.Problem.Instance, after.Problem.Instance)
		if !sameFiles(before.Sheets.Files, after.Sheets.Files) { // an edit names these itself
			remarks = append(remarks, alterations(before.Problem.Instance, after.Problem.Instance)...)
		}
	}
	if after.In == nil || after.Problem == before.Problem && after.Placement == before.Placement {
		return remarks
	}
	remarks = append(remarks, losses(before, after)...)
	if before.In == nil {
		return remarks
	}
	if !slices.Equal(before.In.Slots, after.In.Slots) {
		remarks = append(remarks, shifts(before, after)...)
	}
	return slices.Concat(remarks, tooLate(before, after), freshWarnings(before, after))
}

// without returns the items of a that b lacks.
func without(a, b []string) []string {
	position := renumbering(a, b)
	var rest []string
	for k, item := range a {
		if position(k) < 0 {
			rest = append(rest, item)
		}
	}
	return rest
}

// listed is a remark about some names, or none without any.
func listed(opening string, names []string) []string {
	if len(names) == 0 {
		return nil
	}
	return []string{opening + ": " + phrase.Brief(names)}
}

// differences tells of the enrolments and the exams.
func differences(before, after *ettp.Instance) (remarks []string) {
	if before == after {
		return nil
	}
	names := func(in *ettp.Instance) (students, enrolments []string) {
		for _, s := range in.Students {
			students = append(students, s.ID)
			for _, e := range s.Exams {
				enrolments = append(enrolments, s.ID+"\n"+in.Exams[e].ID)
			}
		}
		return students, enrolments
	}
	oldStudents, oldEnrolments := names(before)
	students, enrolments := names(after)
	added, dropped := len(without(enrolments, oldEnrolments)), len(without(oldEnrolments, enrolments))
	come, gone := without(students, oldStudents), without(oldStudents, students)
	if added+dropped > 0 {
		remarks = append(remarks, phrase.Sprintf("%d enrolment{s} added and %d dropped; %d student{s} new and %d gone", added, dropped, len(come), len(gone)))
	}
	if respelt := len(come) - len(without(loosely(come), loosely(gone))); respelt > 0 {
		remarks = append(remarks, phrase.Sprintf("Take care: %d of the new ids {is|are} an old one but for leading zeros or case. "+
			"A spreadsheet may have changed them, and each would count as another student", respelt))
	} else if 2*dropped > len(oldEnrolments) {
		remarks = append(remarks, "Take care: most of the enrolments are dropped. New enrolments take the place of all the old ones, so they must be a whole export")
	}
	return slices.Concat(remarks,
		listed("New exams", without(examIDs(after), examIDs(before))), listed("Exams that have gone", without(examIDs(before), examIDs(after))))
}

func loosely(ids []string) (loose []string) {
	for _, id := range ids {
		loose = append(loose, strings.ToLower(strings.TrimLeft(id, "0")))
	}
	return loose
}

// alterations tells of the durations and the rooms in new files.
func alterations(before, after *ettp.Instance) []string {
	var altered []string
	exam, room := renumbering(examIDs(after), examIDs(before)), renumbering(roomNames(after), roomNames(before))
	for e, now := range after.Exams {
		if exam(e) >= 0 && before.Exams[exam(e)].Minutes != now.Minutes {
			altered = append(altered, "the duration of "+now.ID)
		}
	}
	for k, now := range after.Rooms {
		switch {
		case room(k) < 0:
		case before.Rooms[room(k)].Seats != now.Seats:
			altered = append(altered, fmt.Sprintf("the seats of %s, from %d to %d", now.Name, before.Rooms[room(k)].Seats, now.Seats))
		case slices.Equal(before.Slots, after.Slots) && !reflect.DeepEqual(before.Rooms[room(k)], now):
			altered = append(altered, "the room "+now.Name)
		}
	}
	return slices.Concat(listed("New rooms", without(roomNames(after), roomNames(before))), listed("Rooms that have gone", without(roomNames(before), roomNames(after))),
		listed("Changed", altered))
}

// losses tells of the timetable.
func losses(before, after *State) (remarks []string) {
	if after.Judged == nil {
		return nil
	}
	unplaced := func(s *State) (ids []string) {
		for e, slot := range s.Solution.Timetable {
			if slot < 0 {
				ids = append(ids, s.In.Exams[e].ID)
			}
		}
		return ids
	}
	switch now := unplaced(after); {
	case len(now) == len(after.In.Exams):
		return []string{"The timetable is now empty, as none of its exams or slots is left"}
	case before.Judged == nil:
		return listed("Without a slot", now)
	default:
		remarks = listed("Now without a slot", without(now, unplaced(before)))
	}
	switch more := after.Judged.Broken - len(unplaced(after)) - before.Judged.Broken + len(unplaced(before)); {
	case more > 0 && before.Judged.Valid():
		remarks = append(remarks, "The timetable is no longer valid")
	case more > 0:
		remarks = append(remarks, phrase.Sprintf("The timetable has %d more problem{s}", more))
	}
	return append(remarks, listed("No longer pinned", without(before.In.ExamIDs(before.Pinned), after.In.ExamIDs(after.Pinned)))...)
}

// freshWarnings tells of the rules that are newly set aside, and of other warnings that there were not.
func freshWarnings(before, after *State) (remarks []string) {
	const most = 4
	for _, entry := range after.Problem.Account.Entries {
		same := func(old account.Entry) bool { return old.Warning && old.Message == entry.Message }
		switch rules := after.Problem.Rules; {
		case !entry.Warning || slices.ContainsFunc(before.Problem.Account.Entries, same):
		case rules != nil && entry.File == rules[0].File: // which may be a sheet that only the page has
			remarks = append(remarks, "Rules, "+entry.WithoutFile())
		default:
			remarks = append(remarks, entry.String())
		}
	}
	if len(remarks) > most {
		remarks = append(remarks[:most-1], fmt.Sprintf("And %d more warnings, which are under Load", len(remarks)-most+1))
	}
	return remarks
}

// shifts tells of the rules, closures and absences that now mean other slots.
func shifts(before, after *State) (remarks []string) {
	const mostRules = 3
	shifted := shiftBetween(before, after)
	was, now := slotsByRule(before.In), slotsByRule(after.In)
	var further []string
	for _, rule := range after.Problem.Rules {
		old, current := was[rule.String()], now[rule.String()]
		switch {
		case rule.Aside != "" || !shifted(old, current):
		case len(remarks) == mostRules:
			further = append(further, fmt.Sprint("line ", rule.Line))
		default:
			remarks = append(remarks, fmt.Sprintf("The rule on line %d meant %s, and now means %s", rule.Line, slotList(before.In, old), slotList(after.In, current)))
		}
	}
	old := renumbering(roomNames(after.In), roomNames(before.In))
	for k, room := range after.In.Rooms {
		if old(k) >= 0 && shifted(before.In.Rooms[old(k)].Closed, room.Closed) {
			further = append(further, "the closing of "+room.Name)
		}
	}
	for student, provision := range before.In.Provisions {
		if len(before.In.Students) == len(after.In.Students) && shifted(provision.Away, after.In.Provisions[student].Away) {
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
func shiftBetween(before, after *State) func(old, current []int) bool {
	oldKeys, keys := slotKeys(before.In.Slots), slotKeys(after.In.Slots)
	if before.Placement != nil && after.Placement != nil && slices.Equal(before.Placement.Slots, oldKeys) && len(after.Placement.Slots) == len(oldKeys) {
		oldKeys = after.Placement.Slots // which follow a start that has moved
	}
	forth, back := renumbering(oldKeys, keys), renumbering(keys, oldKeys)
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
