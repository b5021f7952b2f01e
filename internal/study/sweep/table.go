package sweep

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp/solve"
	"ettp-cg/internal/system/phrase"
)

// barWidth is that of the longest bar in a terminal, in characters.
const barWidth = 24

// column is one of the table for people. Its cell is empty where it does not apply.
type column struct {
	header string
	cell   func(Row) string
}

func figure(cell func(*Figures) string) func(Row) string {
	return func(r Row) string {
		if r.Figures == nil {
			return ""
		}
		return cell(r.Figures)
	}
}

func saves(f *Figures) string {
	if f.Saves == nil {
		return ""
	}
	return fmt.Sprint(*f.Saves)
}

// verdict says "infeasible" only of what is proven.
func (r Row) verdict() string {
	text := string(r.Status)
	switch r.Status {
	case solve.Unknown:
		text = "not found"
	case NotRun:
		text = "not run"
	}
	if r.CutShort {
		text += ", interrupted"
	}
	return text
}

func (s *Sweep) columns() []column {
	columns := []column{{"Slots", func(r Row) string {
		if r.Added {
			return fmt.Sprint("*", r.Slots)
		}
		return fmt.Sprint(r.Slots)
	}}}
	if s.whole.Dated() {
		columns = append(columns, column{"Days", func(r Row) string { return fmt.Sprint(r.Days) }}, column{"Last day", func(r Row) string { return r.LastDay }})
	}
	columns = append(columns, column{"Result", Row.verdict})
	if s.options.Goal.FewestClashes {
		columns = append(columns, column{"With a clash", figure(func(f *Figures) string { return fmt.Sprint(f.ClashStudents) })})
	}
	return append(columns,
		column{"Total", figure(func(f *Figures) string { return fmt.Sprint(f.Total) })},
		column{"Per student", figure(func(f *Figures) string { return fmt.Sprintf("%.3f", f.Value) })},
		column{"Saves", figure(saves)},
		column{"Bound", figure(func(f *Figures) string { return fmt.Sprint(f.Bound) })},
		column{"Gap", figure(func(f *Figures) string { return phrase.Percent(f.Gap, 2) })},
	)
}

// tabulate puts the header first.
func (s *Sweep) tabulate(columns []column) [][]string {
	table := make([][]string, len(s.Rows)+1)
	for _, c := range columns {
		table[0] = append(table[0], c.header)
		for k, row := range s.Rows {
			table[k+1] = append(table[k+1], c.cell(row))
		}
	}
	return table
}

// scale is what a chart must span. It includes 0, and is never empty.
func (s *Sweep) scale() (low, high float64) {
	for _, row := range s.Rows {
		if row.Figures != nil {
			low, high = min(low, float64(row.Bound)), max(high, float64(row.Total))
		}
	}
	return low, max(high, low+1)
}

// Solved reports whether any row has a timetable.
func (s *Sweep) Solved() bool {
	return slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Figures != nil })
}

// Lines is the table with a bar for each total, for a terminal.
func (s *Sweep) Lines() []string {
	table := s.tabulate(s.columns())
	lines := make([]string, len(table))
	for c := range table[0] {
		width := 0
		for _, cells := range table {
			width = max(width, len(cells[c]))
		}
		for k, cells := range table {
			lines[k] += fmt.Sprintf("  %*s", width, cells[c])
		}
	}
	low, high := s.scale()
	length := func(total int64) int { return int(math.Round(barWidth * (float64(total) - low) / (high - low))) }
	for k, row := range s.Rows {
		if row.Figures != nil {
			lines[k+1] += "  " + strings.Repeat("█", length(row.Bound)) + strings.Repeat("░", length(row.Total)-length(row.Bound))
		}
		lines[k+1] = strings.TrimRight(lines[k+1], " ")
	}
	if s.Solved() {
		lines = append(lines, "A bar is the total: █ is proven necessary, and ░ is the gap.")
	}
	return append(lines, s.footnotes()...)
}

func (s *Sweep) footnotes() (notes []string) {
	if slices.ContainsFunc(s.Rows, func(r Row) bool { return r.Added }) {
		notes = append(notes, "* More slots than the problem lists.")
	}
	// The largest size that is infeasible says the most.
	for _, row := range slices.Backward(s.Rows) {
		if row.Status == solve.Infeasible {
			notes = append(notes, phrase.Sprintf("Infeasible with %d slot{s}: %s", row.Slots, strings.Join(row.Causes, "; ")))
			break
		}
	}
	return append(notes, s.Notes...)
}

// WriteCSV writes the rows under their keys in JSON.
func (s *Sweep) WriteCSV(w io.Writer) error {
	decimal := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	columns := []column{
		{"slots", func(r Row) string { return fmt.Sprint(r.Slots) }},
		{"days", func(r Row) string { return strings.TrimPrefix(fmt.Sprint(r.Days), "0") }},
		{"last_day", func(r Row) string { return r.LastDay }},
		{"added", func(r Row) string { return fmt.Sprint(r.Added) }},
		{"status", func(r Row) string { return string(r.Status) }},
		{"interrupted", func(r Row) string { return fmt.Sprint(r.CutShort) }},
		{"total", figure(func(f *Figures) string { return fmt.Sprint(f.Total) })},
		{"value", figure(func(f *Figures) string { return decimal(f.Value) })},
		{"saves", figure(saves)},
		{"bound_total", figure(func(f *Figures) string { return fmt.Sprint(f.Bound) })},
		{"gap", figure(func(f *Figures) string { return decimal(f.Gap) })},
		{"clash_students", figure(func(f *Figures) string { return fmt.Sprint(f.ClashStudents) })},
	}
	return csv.NewWriter(w).WriteAll(s.tabulate(columns)) // no cell holds users' text
}
