package main

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"ettp-cg/ettp"
	"ettp-cg/internal/system/terminal"
)

// tableStyles render rows of cells. They write to memory, which cannot fail.
var tableStyles = map[string]func(*text, [][]string){
	"text": func(t *text, rows [][]string) {
		w := tabwriter.NewWriter(t, 0, 0, 2, ' ', tabwriter.AlignRight)
		for _, row := range rows {
			_, _ = fmt.Fprintln(w, strings.Join(row, "\t")+"\t")
		}
		_ = w.Flush()
	},
	"markdown": markdown,
	"md":       markdown,
	"csv": func(t *text, rows [][]string) {
		for _, row := range rows {
			if strings.ContainsAny(row[0][:min(len(row[0]), 1)], "=+-@") {
				row[0] = "'" + row[0] // a file's name is users' text
			}
		}
		_ = csv.NewWriter(t).WriteAll(rows)
	},
}

func markdown(t *text, rows [][]string) {
	for k, row := range rows {
		row[0] = strings.ReplaceAll(row[0], "|", `\|`)
		t.line("| " + strings.Join(row, " | ") + " |")
		if k == 0 {
			t.line("|---" + strings.Repeat("|--:", len(row)-1) + "|")
		}
	}
}

// benchColumn is a figure of a row, or nil where it has none.
type benchColumn struct {
	header   string
	decimals int
	averaged bool
	of       func(*benchRow) *float64
}

func known(figure float64) *float64 {
	if figure == 0 {
		return nil
	}
	return &figure
}

func percentage(share *float64) *float64 {
	if share == nil {
		return nil
	}
	return new(100 * *share)
}

// inTotals reports whether the row's field publishes totals, and not values per student.
func (r *benchRow) inTotals() bool { return r.Objective == ettp.ITC2007 }

func (b *benchmark) columns() (columns []benchColumn) {
	for k := 0; len(b.Rows) > 0 && k < len(b.Rows[0].Seeds); k++ {
		columns = append(columns, benchColumn{header: fmt.Sprintf("seed %d", b.Rows[0].Seeds[k]), of: func(r *benchRow) *float64 {
			if r.Totals[k] == nil {
				return nil
			}
			return new(float64(*r.Totals[k]))
		}})
	}
	return append(columns,
		benchColumn{header: "value", decimals: 3, of: func(r *benchRow) *float64 {
			if r.Gap == nil || r.inTotals() {
				return nil
			}
			return &r.Value
		}},
		benchColumn{header: "total", of: func(r *benchRow) *float64 {
			if r.Gap == nil || !r.inTotals() {
				return nil
			}
			return new(float64(r.Total))
		}},
		benchColumn{header: "gurobi", decimals: 3, of: func(r *benchRow) *float64 { return known(r.Gurobi) }},
		benchColumn{header: "benchmark", decimals: 3, of: func(r *benchRow) *float64 { return known(r.Benchmark) }},
		benchColumn{header: "vs benchmark %", decimals: 2, averaged: true, of: func(r *benchRow) *float64 { return percentage(r.BenchmarkGap) }},
		benchColumn{header: "best mean", decimals: 1, of: func(r *benchRow) *float64 { return known(r.BestMean) }},
		benchColumn{header: "vs best mean %", decimals: 2, averaged: true, of: func(r *benchRow) *float64 { return percentage(r.BestMeanGap) }},
		benchColumn{header: "record", of: func(r *benchRow) *float64 { return known(float64(r.RecordTotal)) }},
		benchColumn{header: "vs record %", decimals: 2, averaged: true, of: func(r *benchRow) *float64 { return percentage(r.RecordGap) }},
		benchColumn{header: "bound", decimals: 3, of: func(r *benchRow) *float64 {
			if r.inTotals() {
				return nil
			}
			return r.shownBound
		}},
		benchColumn{header: "bound total", of: func(r *benchRow) *float64 {
			if r.BoundTotal == nil || !r.inTotals() {
				return nil
			}
			return new(float64(*r.BoundTotal))
		}},
		benchColumn{header: "certified gap %", decimals: 1, averaged: true, of: func(r *benchRow) *float64 { return percentage(r.Gap) }},
		benchColumn{header: "published bound", decimals: 3, of: func(r *benchRow) *float64 { return known(r.PublishedBound) }},
		benchColumn{header: "seconds", decimals: 1, of: func(r *benchRow) *float64 { return &r.Seconds }},
	)
}

// cells lays the table out, without the columns that no row has a figure for.
func (b *benchmark) cells() [][]string {
	rows := [][]string{{"instance", "status"}}
	for _, r := range b.Rows {
		rows = append(rows, []string{terminal.Line(r.Instance), r.Status})
	}
	mean := []string{"mean", ""}
	for _, column := range b.columns() {
		if !slices.ContainsFunc(b.Rows, func(r *benchRow) bool { return column.of(r) != nil }) {
			continue
		}
		rows[0] = append(rows[0], column.header)
		var sum, count float64
		for k, r := range b.Rows {
			cell := ""
			if figure := column.of(r); figure != nil {
				cell = strconv.FormatFloat(*figure, 'f', column.decimals, 64)
				sum += *figure
				count++
			}
			rows[k+1] = append(rows[k+1], cell)
		}
		mean = append(mean, "")
		if column.averaged {
			mean[len(mean)-1] = strconv.FormatFloat(sum/count, 'f', column.decimals, 64)
		}
	}
	if len(b.Rows) > 1 {
		rows = append(rows, mean)
	}
	return rows
}
