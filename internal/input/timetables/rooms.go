package timetables

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/seating"
)

// examRoomsColumn is that of the rooms sheet, but for the headers that in a timetable would be about the exam.
var examRoomsColumn = words.Name{Label: "room", Forms: []string{"room", "room id/code/number", "room name/title", "where"}, Also: "exam"}

// claimRooms finds the column of rooms, if the instance has any.
func (r *timetableReader) claimRooms(t *tabular.Table) int {
	if len(r.Instance.Rooms) == 0 {
		return tabular.Absent
	}
	column := t.Column(examRoomsColumn)
	if column != tabular.Absent {
		r.notation = NewNotation(r.Instance.Rooms)
		r.Timetable.Rooms = make([][]ettp.Share, len(r.Instance.Exams))
	}
	return column
}

// addRooms adds those of one row. An exam may have a row for each of its rooms.
func (r *timetableReader) addRooms(p placing) error {
	e, found := r.finder.Find(p.exam)
	if !found || p.slot == ettp.Gone {
		r.lose(p.exam, p.start)
	}
	if !found || p.rooms == "" {
		return nil
	}
	shares, unknown := r.notation.Parse(p.rooms)
	for _, name := range unknown {
		if p.slot != ettp.Unplaced {
			r.lose(p.exam, p.start, name)
		}
		cause := "the instance has no room " + cells.Excerpt(name)
		r.Timetable.UnknownRooms = append(r.Timetable.UnknownRooms, &cells.Error{File: p.File, Line: p.Line, Cause: cause})
	}
	own := &r.Timetable.Rooms[e]
	for _, share := range shares {
		k := slices.IndexFunc(*own, func(s ettp.Share) bool { return s.Room == share.Room })
		if k < 0 {
			*own = append(*own, share)
		} else if (*own)[k] != share {
			return p.Failf("exam %s already has another number of students in room %s", p.exam, r.Instance.Rooms[share.Room].Name)
		}
	}
	return nil
}

// Recounted is the warning for numbers that are out of date. They do not matter once a seating list is read.
const Recounted = "the numbers in the rooms do not add up to the exam's students, or to those with each need, so they are shared out anew"

// countRooms supplies the numbers of students that are missing or out of date.
func (r *timetableReader) countRooms(source string) {
	countings := seating.Complete(r.Instance, ettp.Solution{Timetable: r.Timetable.Slots, Rooms: r.Timetable.Rooms})
	var exams []int
	for e := range countings {
		exams = append(exams, e)
	}
	slices.SortFunc(exams, func(a, b int) int { return r.lines[a] - r.lines[b] })
	for _, e := range exams {
		switch at := (cells.Place{File: source, Line: r.lines[e]}); countings[e] {
		case seating.SharedOut:
			r.Account.WarnRow(account.Guess, at, "the rooms have no numbers of students, so the students are shared out over them")
		case seating.Recounted:
			r.Account.WarnRow(account.Guess, at, Recounted)
		}
	}
	r.dropEmptyRooms(source)
}

// dropEmptyRooms keeps a room in which nobody sits from counting as a split. An exam without students keeps its rooms.
func (r *timetableReader) dropEmptyRooms(source string) {
	for e, shares := range r.Timetable.Rooms {
		used := slices.DeleteFunc(slices.Clone(shares), func(s ettp.Share) bool { return s.Students == 0 })
		if len(used) > 0 && len(used) < len(shares) {
			r.Timetable.Rooms[e] = used
			r.Account.WarnRow(account.Guess, cells.Place{File: source, Line: r.lines[e]}, "a room in which none of the exam's students sits is left out")
		}
	}
}
