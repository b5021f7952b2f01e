package format

import (
	"fmt"
	"io"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/model/people"
)

// WriteXLSX is WriteSolutionXLSX without rooms.
func WriteXLSX(w io.Writer, in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) error {
	return WriteSolutionXLSX(w, in, goal, ettp.Solution{Timetable: tt})
}

// WriteSolutionXLSX writes a complete timetable, the use of each slot and room, the costs and
// the wishes not met, and for the office, the hardest-hit students and those with a clash.
func WriteSolutionXLSX(w io.Writer, in *ettp.Instance, goal ettp.Goal, solution ettp.Solution) error {
	if err := checkSolution(in, solution); err != nil {
		return err
	}
	if err := in.ValidateGoal(goal); err != nil {
		return err
	}
	tt, judged := solution.Timetable, ettp.EvaluateSolution(in, goal, solution)
	tables := []cells.Table{timetableTable(in, solution), usageTable(in, tt), hardestHitTable(in, goal, tt), costTable(in, tt, judged)}
	for _, table := range []cells.Table{planTable(in, solution), unmetTable(judged), clashTable(in, tt)} {
		if len(table.Rows) > 1 {
			tables = append(tables, table)
		}
	}
	return sheets.WriteWorkbook(w, append(tables, sheets.About(in))...)
}

// planTable has a row for each room and a column for each slot.
func planTable(in *ettp.Instance, solution ettp.Solution) cells.Table {
	t := cells.Table{Name: "room plan", Numeric: []string{"seats"}, Rows: [][]string{{"room", "seats"}}}
	if solution.Rooms == nil {
		return t
	}
	for slot := range in.Slots {
		t.Rows[0] = append(t.Rows[0], in.SlotName(slot))
	}
	plan := make([][]string, len(in.Rooms)*len(in.Slots))
	for e, shares := range solution.Rooms {
		for _, share := range shares {
			at := share.Room*len(in.Slots) + solution.Timetable[e]
			plan[at] = append(plan[at], fmt.Sprintf("%s (%d)", in.Exams[e].ID, share.Students))
		}
	}
	for k, room := range in.Rooms {
		uses := make([]string, len(in.Slots))
		for _, slot := range room.Closed {
			uses[slot] = "closed"
		}
		for slot, exams := range plan[k*len(in.Slots):][:len(in.Slots)] {
			if exams != nil {
				uses[slot] = strings.Join(exams, "; ")
			}
		}
		t.Rows = append(t.Rows, append([]string{room.Name, number(room.Seats)}, uses...))
	}
	return t
}

func costTable(in *ettp.Instance, tt ettp.Timetable, judged *ettp.Evaluation) cells.Table {
	t := cells.Table{Name: timetables.SummarySheet, Numeric: []string{"value"}, Rows: [][]string{{"measure", "value"}, {"total", number(judged.Total)}}}
	for _, cost := range judged.Costs {
		t.Rows = append(t.Rows, []string{timetables.CostRow + cost.Name, number(cost.Total)})
	}
	t.Rows = append(t.Rows, []string{"students in the fullest slot", number(judged.PeakStudents)})
	t.Rows = append(t.Rows, []string{"students with a clash", number(judged.ClashStudents)})
	if in.Dated() {
		for _, figure := range people.Count(in, tt).Figures() {
			t.Rows = append(t.Rows, []string{"students with " + figure.With, number(figure.Students)})
		}
	}
	return t
}

func unmetTable(judged *ettp.Evaluation) cells.Table {
	t := cells.Table{Name: "wishes not met", Numeric: []string{"cost"}, Rows: [][]string{{"rule", "cost", "message"}}}
	for _, wish := range judged.Unmet {
		t.Rows = append(t.Rows, []string{wish.Kind, number(wish.Cost), wish.Message})
	}
	return t
}

func clashTable(in *ettp.Instance, tt ettp.Timetable) cells.Table {
	t := cells.Table{Name: "clashes (office only)", Numeric: []string{"slot"}, Rows: [][]string{{"student", "exams", "slot", "date", "start"}}}
	for _, clash := range people.Clashes(in, tt) {
		slot := tt[clash.Exams[0]]
		row := []string{in.Students[clash.Student].ID, strings.Join(in.ExamIDs(clash.Exams), "; "), number(slot + 1)}
		t.Rows = append(t.Rows, append(row, dateAndStart(in.Slots[slot])...))
	}
	return t.WithoutEmptyColumns()
}
