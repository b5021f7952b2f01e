package publish

import (
	"strconv"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/model/seating"
)

// seatingList is the seating list. Without dates, it has the slot's number too.
func seatingList(in *ettp.Instance, solution ettp.Solution) cells.Table {
	header := []string{"student", "exam", "date", "start", "end", "room", "slot"}
	if in.Dated() {
		header = header[:len(header)-1]
	}
	t := cells.Table{Name: "seating", Numeric: []string{"slot"}, Rows: [][]string{header}}
	for _, seat := range seating.Seats(in, solution) {
		e := seat.Entry(in)
		row := []string{in.Students[seat.Student].ID, e.Exam, e.Date, e.Start, e.End, e.Room, strconv.Itoa(e.Slot)}
		t.Rows = append(t.Rows, row[:len(header)])
	}
	return t
}
