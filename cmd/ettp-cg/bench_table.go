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

// benchFigure is what a row has in one column.
type benchFigure struct {
	header   string
	decimals int
	averaged bool
	value    *float64 // nil where it has none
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

func asFloat(total *int64) *float64 {
	if total == nil {
		return nil
	}
	return new(float64(*total))
}

// figures has the same columns for every row.
func (r *benchRow) figures() (figures []benchFigure) {
	for k, seed := range r.Seeds {
		figures = append(figures, benchFigure{header: fmt.Sprintf("seed %d", seed), value: asFloat(r.Totals[k])})
	}
	var value, total *float64
	if r.Gap != nil {
		value, total = &r.Value, asFloat(&r.Total)
	}
	var median, worst, worstGap *float64
	if len(r.Seeds) > 1 {
		median, worst, worstGap = total, asFloat(r.WorstTotal), percentage(r.WorstRecordGap)
	}
	bound, boundTotal := r.shownBound, asFloat(r.BoundTotal)
	if r.Objective == ettp.ITC2007 { // its field publishes totals, and not values per student
		value, bound = nil, nil
	} else {
		total, boundTotal = nil, nil
	}
	return append(figures, []benchFigure{
		{header: "value", decimals: 3, value: value},
		{header: "total", value: total},
		{header: "gurobi", decimals: 3, value: known(r.Gurobi)},
		{header: "benchmark", decimals: 3, value: known(r.Benchmark)},
		{header: "vs benchmark %", decimals: 2, averaged: true, value: percentage(r.BenchmarkGap)},
		{header: "best mean", decimals: 1, value: known(r.BestMean)},
		{header: "vs best mean %", decimals: 2, averaged: true, value: percentage(r.BestMeanGap)},
		{header: "record", value: known(float64(r.RecordTotal))},
		{header: "vs record %", decimals: 2, averaged: true, value: percentage(r.RecordGap)},
		{header: "bound", decimals: 3, value: bound},
		{header: "bound total", value: boundTotal},
		{header: "certified gap %", decimals: 1, averaged: true, value: percentage(r.Gap)},
		{header: "published bound", decimals: 3, value: known(r.PublishedBound)},
		{header: "seconds", decimals: 1, value: &r.Seconds},
		{header: "median total", value: median},
		{header: "worst total", value: worst},
		{header: "worst vs record %", decimals: 2, averaged: true, value: worstGap},
	}...)
}

// cells lays the table out, without the columns that no row has a figure for.
func (b *benchmark) cells() [][]string {
	rows := [][]string{{"instance", "status"}}
	if len(b.Rows) == 0 {
		return rows
	}
	var figures [][]benchFigure
	for _, r := range b.Rows {
		rows = append(rows, []string{terminal.Line(r.Instance), r.Status})
		figures = append(figures, r.figures())
	}
	mean := []string{"mean", ""}
	for c, column := range figures[0] {
		if !slices.ContainsFunc(figures, func(row []benchFigure) bool { return row[c].value != nil }) {
			continue
		}
		rows[0] = append(rows[0], column.header)
		var sum, count float64
		for k, row := range figures {
			cell := ""
			if figure := row[c].value; figure != nil {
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
