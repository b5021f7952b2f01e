package format

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/timetables"
)

func number[N int | int64](n N) string { return strconv.FormatInt(int64(n), 10) }

func dateAndStart(slot ettp.Slot) []string {
	if slot.Start.IsZero() {
		return []string{"", ""}
	}
	return []string{slot.Start.Format(time.DateOnly), slot.Start.Format("15:04")}
}

func timetableTable(in *ettp.Instance, solution ettp.Solution) cells.Table {
	header := []string{"exam", "slot", "slot name", "date", "start", "slot end", "minutes", "students", "room", "title"}
	t := cells.Table{Name: "timetable", Numeric: []string{"slot", "minutes", "students"}, Rows: [][]string{header}}
	ends := make([]string, len(in.Slots))
	if timetables.StartTogether(in) {
		_, times := in.Hours()
		for slot, end := range times {
			ends[slot] = end.Format("15:04")
		}
	}
	rooms, notation := make([]string, len(in.Exams)), timetables.NewNotation(in.Rooms)
	for e, shares := range solution.Rooms {
		rooms[e] = notation.Format(shares)
	}
	tt, exams := solution.Timetable, in.Conflicts().Vertices()
	slices.SortStableFunc(exams, func(a, b int) int { return tt[a] - tt[b] })
	for _, e := range exams {
		exam := in.Exams[e]
		t.Rows = append(t.Rows, slices.Concat([]string{exam.ID, number(tt[e] + 1), in.Slots[tt[e]].Name}, dateAndStart(in.Slots[tt[e]]),
			[]string{ends[tt[e]], cells.UnlessZero(exam.Minutes, ""), number(len(in.Candidates(e))), rooms[e], exam.Title}))
	}
	return t.WithoutEmptyColumns()
}

func usageTable(in *ettp.Instance, tt ettp.Timetable) cells.Table {
	t := cells.Table{Name: "slots", Numeric: []string{"slot", "minutes", "seats", "exams", "students"}, Rows: [][]string{{"slot", "date", "start", "minutes", "seats", "exams", "students"}}}
	exams, students := make([]int, len(in.Slots)), make([]int, len(in.Slots))
	for e, slot := range tt {
		exams[slot]++
		students[slot] += len(in.Candidates(e))
	}
	for k, slot := range in.Slots {
		t.Rows = append(t.Rows, slices.Concat([]string{number(k + 1)}, dateAndStart(slot),
			[]string{cells.UnlessZero(slot.Minutes, ""), cells.UnlessZero(slot.Seats, ""), number(exams[k]), number(students[k])}))
	}
	return t.WithoutEmptyColumns()
}

func hardestHitTable(in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) cells.Table {
	const listed = 100
	header := []string{"student", "exams", "penalty", "back-to-backs", "clashes"}
	t := cells.Table{Name: "hardest-hit students", Numeric: header[1:], Rows: [][]string{header}}
	burdens := ettp.Burdens(in, goal, tt)
	order := make([]int, len(burdens))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(burdens[b].Clashes-burdens[a].Clashes, cmp.Compare(burdens[b].Penalty, burdens[a].Penalty))
	})
	for _, k := range order[:min(listed, len(order))] {
		s, b := in.Students[k], burdens[k]
		t.Rows = append(t.Rows, []string{s.ID, number(len(s.Exams)), number(b.Penalty), number(b.BackToBacks), number(b.Clashes)})
	}
	return t
}

// WriteCSV is WriteSolutionCSV without rooms.
func WriteCSV(w io.Writer, in *ettp.Instance, tt ettp.Timetable) error {
	return WriteSolutionCSV(w, in, ettp.Solution{Timetable: tt})
}

// WriteSolutionCSV writes a complete timetable with its rooms, in order of slots.
func WriteSolutionCSV(w io.Writer, in *ettp.Instance, solution ettp.Solution) error {
	if err := checkSolution(in, solution); err != nil {
		return err
	}
	return timetableTable(in, solution).WriteCSV(w)
}
