package sheets

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/model/rule"
)

// SetSlots replaces the slots sheet.
func (d *Document) SetSlots(slots []ettp.Slot) {
	d.Options.Slots = 0
	d.Replace(tabular.SlotsSheet.Label, slotsTable(slots).Rows)
}

func slotsTable(slots []ettp.Slot) cells.Table {
	t := cells.Table{Name: tabular.SlotsSheet.Label, Rows: [][]string{{"slot", "name", "day", "date", "start", "length", "seats", "cost"}}}
	for k, slot := range slots {
		number, date, start := strconv.Itoa(k+1), "", ""
		if !slot.Start.IsZero() {
			number, date, start = "", slot.Start.Format(time.DateOnly), slot.Start.Format("15:04")
		}
		t.Rows = append(t.Rows, []string{number, slot.Name, cells.UnlessZero(slot.Day, ""), date, start, cells.UnlessZero(slot.Minutes, " min"), cells.UnlessZero(slot.Seats, ""), cells.UnlessZero(slot.Cost, "")})
	}
	return t.WithoutEmptyColumns()
}

// BenchmarkFiles returns the sheets of a demo, a benchmark or an ITC 2007 problem as CSV files.
// It covers what those formats can say, and no more.
func BenchmarkFiles(ctx context.Context, in *ettp.Instance) ([]tabular.File, error) {
	var files []tabular.File
	for _, table := range benchmarkTables(in) {
		if len(table.Rows) == 1 {
			continue
		}
		var text bytes.Buffer
		if err := table.WithoutEmptyColumns().WriteCSV(&text); err != nil {
			return nil, err
		}
		files = append(files, tabular.File{Name: table.Name + ".csv", Data: text.Bytes()})
	}
	d, err := FromBytes(ctx, tabular.Options{}, files[0], files[1:]...)
	if err != nil {
		return nil, err
	}
	problem, err := d.Read(ctx)
	if err != nil {
		return nil, err
	}
	sameTimes := func(a, b ettp.Slot) bool { return a.Start.Equal(b.Start) && a.Minutes == b.Minutes }
	if !slices.EqualFunc(problem.Instance.Slots, in.Slots, sameTimes) {
		return nil, errors.New("a slots sheet cannot hold the periods of " + in.Name + " in their order")
	}
	return files, nil
}

// EnrolmentsTable has a row for each enrolment.
func EnrolmentsTable(in *ettp.Instance) cells.Table {
	enrolments := cells.Table{Name: tabular.EnrolmentsSheet.Label, Rows: [][]string{{"student", "exam"}}}
	for _, student := range in.Students {
		for _, e := range student.Exams {
			enrolments.Rows = append(enrolments.Rows, []string{student.ID, in.Exams[e].ID})
		}
	}
	return enrolments
}

func benchmarkTables(in *ettp.Instance) []cells.Table {
	exams := cells.Table{Name: tabular.ExamsSheet.Label, Rows: [][]string{{"exam", "title", "duration"}}}
	for _, exam := range in.Exams {
		exams.Rows = append(exams.Rows, []string{exam.ID, exam.Title, cells.UnlessZero(exam.Minutes, " min")})
	}
	rooms := cells.Table{Name: tabular.RoomsSheet.Label, Rows: [][]string{{"room", "seats", "cost"}}}
	for _, room := range in.Rooms {
		rooms.Rows = append(rooms.Rows, []string{room.Name, strconv.Itoa(room.Seats), cells.UnlessZero(room.Cost, "")})
	}
	rules := cells.Table{Name: tabular.RulesSheet.Label, Rows: [][]string{{"rule", "exams", "when", "weight"}}}
	for _, r := range in.Rules {
		var slots []string
		for _, slot := range r.Slots {
			slots = append(slots, fmt.Sprintf("slot %d", slot+1))
		}
		word := rule.Of(string(r.Kind)).Spec().Words[0]
		rules.Rows = append(rules.Rows, []string{word, strings.Join(in.ExamIDs(r.Exams), ", "), strings.Join(slots, "; "), cells.UnlessZero(r.Weight, "")})
	}
	costs := cells.Table{Name: tabular.CostsSheet.Label, Rows: [][]string{{"cost", "weight"}}}
	for _, name := range slices.Sorted(maps.Keys(in.CostWeights)) {
		costs.Rows = append(costs.Rows, []string{spoken(name), fmt.Sprint(in.CostWeights[name])})
	}
	about := newAbout()
	if in.Objective != "" {
		about.Rows = append(about.Rows, []string{objectiveSetting, string(in.Objective)}, []string{spreadSetting, strconv.Itoa(in.PeriodSpread)})
	}
	return []cells.Table{EnrolmentsTable(in), exams, slotsTable(in.Slots), rooms, rules, costs, about}
}
