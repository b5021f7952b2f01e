package format

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"ettp-cg/ettp"
)

// table is a sheet to write. Its first row is the header.
type table struct {
	name    string
	numeric []string // the headers of columns that hold whole numbers; all else is text
	rows    [][]string
}

func number[N int | int64](n N) string { return strconv.FormatInt(int64(n), 10) }

// limitText leaves a cell empty for a limit that is not set.
func limitText(n int) string {
	if n == 0 {
		return ""
	}
	return number(n)
}

func dateAndStart(slot ettp.Slot) []string {
	if slot.Start.IsZero() {
		return []string{"", ""}
	}
	return []string{slot.Start.Format(time.DateOnly), slot.Start.Format("15:04")}
}

// withoutEmptyColumns drops what the instance has no data for.
func (t table) withoutEmptyColumns() table {
	for column := len(t.rows[0]) - 1; column >= 0 && len(t.rows) > 1; column-- {
		if !slices.ContainsFunc(t.rows[1:], func(r []string) bool { return r[column] != "" }) {
			for k := range t.rows {
				t.rows[k] = slices.Delete(t.rows[k], column, column+1)
			}
		}
	}
	return t
}

func timetableTable(in *ettp.Instance, tt ettp.Timetable) table {
	t := table{"timetable", []string{"slot", "minutes", "students"}, [][]string{{"exam", "slot", "date", "start", "minutes", "students", "title"}}}
	exams := in.Conflicts().Vertices()
	slices.SortStableFunc(exams, func(a, b int) int { return tt[a] - tt[b] })
	for _, e := range exams {
		exam := in.Exams[e]
		t.rows = append(t.rows, slices.Concat([]string{exam.ID, number(tt[e] + 1)}, dateAndStart(in.Slots[tt[e]]),
			[]string{limitText(exam.Minutes), number(len(in.Candidates(e))), exam.Title}))
	}
	return t.withoutEmptyColumns()
}

func usageTable(in *ettp.Instance, tt ettp.Timetable) table {
	t := table{"slots", []string{"slot", "minutes", "seats", "exams", "students"}, [][]string{{"slot", "date", "start", "minutes", "seats", "exams", "students"}}}
	exams, students := make([]int, len(in.Slots)), make([]int, len(in.Slots))
	for e, slot := range tt {
		exams[slot]++
		students[slot] += len(in.Candidates(e))
	}
	for k, slot := range in.Slots {
		t.rows = append(t.rows, slices.Concat([]string{number(k + 1)}, dateAndStart(slot),
			[]string{limitText(slot.Minutes), limitText(slot.Seats), number(exams[k]), number(students[k])}))
	}
	return t.withoutEmptyColumns()
}

func hardestHitTable(in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) table {
	const listed = 100
	header := []string{"student", "exams", "penalty", "back-to-backs", "clashes"}
	t := table{"hardest-hit students", header[1:], [][]string{header}}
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
		t.rows = append(t.rows, []string{s.ID, number(len(s.Exams)), number(b.Penalty), number(b.BackToBacks), number(b.Clashes)})
	}
	return t
}

// WriteCSV writes a complete timetable, in order of slots.
func WriteCSV(w io.Writer, in *ettp.Instance, tt ettp.Timetable) error {
	if !tt.Complete(in) {
		return errIncomplete
	}
	return timetableTable(in, tt).writeCSV(w)
}

func (t table) writeCSV(w io.Writer) error {
	ascii := true
	for _, r := range t.rows {
		for k, cell := range r {
			r[k], ascii = guard(cell), ascii && len(cell) == utf8.RuneCountInString(cell)
		}
	}
	if !ascii { // without a byte-order mark, Excel takes UTF-8 for a legacy code page
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	return csv.NewWriter(w).WriteAll(t.rows)
}

// WriteXLSX writes a complete timetable, the use of each slot and the hardest-hit students.
func WriteXLSX(w io.Writer, in *ettp.Instance, goal ettp.Goal, tt ettp.Timetable) error {
	if !tt.Complete(in) {
		return errIncomplete
	}
	return writeWorkbook(w, timetableTable(in, tt), usageTable(in, tt), hardestHitTable(in, goal, tt))
}

func writeWorkbook(w io.Writer, tables ...table) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }() // it only frees memory
	if err := file.SetSheetName(file.GetSheetName(0), tables[0].name); err != nil {
		return err
	}
	for _, t := range append(tables, table{name: aboutSheet[0], rows: [][]string{{versionLabel, number(sheetsVersion)}}}) {
		if err := t.addTo(file); err != nil {
			return fmt.Errorf("sheet %s: %w", t.name, err)
		}
	}
	return file.Write(w)
}

func (t table) addTo(file *excelize.File) error {
	const textFormat = 49 // so that an id stays text when its cell is edited
	text, err := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	if err != nil {
		return err
	}
	bold, err := file.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	if _, err := file.NewSheet(t.name); err != nil {
		return err
	}
	for column, header := range t.rows[0] {
		letter, numeric := string(rune('A'+column)), slices.Contains(t.numeric, header)
		if !numeric {
			if err := file.SetColStyle(t.name, letter, text); err != nil {
				return err
			}
		}
		width := 0
		for k, r := range t.rows {
			if err := setCell(file, t.name, letter+number(k+1), r[column], numeric); err != nil {
				return err
			}
			width = max(width, utf8.RuneCountInString(r[column]))
		}
		if err := file.SetColWidth(t.name, letter, letter, float64(min(width, 60)+3)); err != nil {
			return err
		}
	}
	if err := file.SetRowStyle(t.name, 1, 1, bold); err != nil {
		return err
	}
	return file.SetPanes(t.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

func setCell(file *excelize.File, sheet, cell, value string, numeric bool) error {
	if n, err := strconv.ParseInt(value, 10, 64); numeric && err == nil {
		return file.SetCellInt(sheet, cell, n)
	}
	return file.SetCellStr(sheet, cell, value)
}
