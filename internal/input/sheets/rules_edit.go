package sheets

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/input/words"
)

// RuleLine is a row of the rules sheet as it was read.
type RuleLine struct {
	cells.Place
	Name, Listed, When, Where string // as written
	Exams                     []string
	Weight                    string // empty for a hard rule
	// Weighable says that it may be a wish, and Wish that it can be nothing else.
	Weighable, Wish bool
}

func (r *reading) listRules() {
	for _, row := range r.ruleRows {
		line := RuleLine{Place: row.Place, Name: row.name, Listed: row.listed, When: row.when, Where: row.where, Exams: row.exams, Weighable: row.spec.Name != exclude.Name, Wish: row.spec.Wish}
		switch {
		case row.idle():
			line.Weight = "0"
		case row.weight > 0:
			line.Weight = strconv.FormatInt(row.weight, 10)
		case row.spec.Wish:
			line.Weight = "1"
		}
		r.Rules = append(r.Rules, line)
	}
}

// RuleText is the cells of a rule.
type RuleText struct {
	Rule   string `json:"rule"`
	Exams  string `json:"exams"`
	When   string `json:"when"`
	Where  string `json:"where"`
	Weight string `json:"weight"`
	Note   string `json:"note"`
}

// Pin is the rule that keeps an exam in a slot. It goes by date and time where those
// tell the slots apart, and so outlasts a change of the calendar.
func Pin(in *ettp.Instance, exam, slot int) RuleText {
	pin := RuleText{Rule: "fixed", Exams: in.Exams[exam].ID, When: fmt.Sprintf("slot %d", slot+1), Note: "pinned"}
	if in.Dated() && !timetables.StartTogether(in) {
		pin.When = in.Slots[slot].Start.Format(time.DateOnly + " 15:04")
	}
	return pin
}

// RuleEditor changes the rules sheet in the sheet's own columns. Every other row keeps its line.
type RuleEditor struct {
	document *Document
	name     string
	rows     [][]string
	header   int // index into rows
	columns  *ruleList
	version  int
}

// EditRules opens the rules sheet, or a new one. Changes reach the document on Close.
func (d *Document) EditRules(ctx context.Context) (*RuleEditor, error) {
	r, err := d.begin(ctx)
	if err != nil {
		return nil, err
	}
	sheet := cells.NewSheet(tabular.RulesSheet.Label, d.Source, [][]string{{"rule", "exams", "when"}})
	if k := tabular.FindSheet(d.Sheets, tabular.RulesSheet); k >= 0 {
		sheet.Name = d.Sheets[k].Name
		if !d.Sheets[k].Empty() {
			sheet = d.Sheets[k]
		}
	}
	t, columns, err := r.openRules(sheet)
	if err != nil {
		return nil, err
	}
	text, err := sheet.Table()
	if err != nil {
		return nil, err
	}
	if columns.notes == nil {
		columns.notes = []int{tabular.Absent}
	}
	return &RuleEditor{document: d, name: sheet.Name, rows: text.Rows, header: t.Header.Line - 1, columns: columns, version: r.Version}, nil
}

// Close gives the document the changed sheet.
func (e *RuleEditor) Close() { e.document.Replace(e.name, e.rows) }

// Add puts a rule below the others. Whether it makes sense shows when the document is read.
func (e *RuleEditor) Add(rule RuleText) error {
	_, _, errKind := findKind(rule.Rule)
	if err := cmp.Or(errKind, e.checkVersion(rule.Where+rule.Weight)); err != nil {
		return err
	}
	row := len(e.rows)
	e.rows = append(e.rows, nil)
	e.put(row, &e.columns.kind, ruleColumn, rule.Rule)
	e.put(row, &e.columns.exams[0], tabular.ExamsSheet, rule.Exams)
	e.put(row, &e.columns.slots, whenColumn, rule.When)
	e.put(row, &e.columns.where, whereColumn, rule.Where)
	e.put(row, &e.columns.weight, weightColumn, rule.Weight)
	e.put(row, &e.columns.notes[len(e.columns.notes)-1], words.Name{Label: "note"}, rule.Note)
	return nil
}

// Weigh makes the rule on a line a wish, or with an empty weight, hard.
func (e *RuleEditor) Weigh(line int, weight string) error {
	if err := cmp.Or(e.checkLine(line), e.checkVersion(weight)); err != nil {
		return err
	}
	e.put(line-1, &e.columns.weight, weightColumn, weight)
	return nil
}

// Remove empties a line.
func (e *RuleEditor) Remove(line int) error {
	if err := e.checkLine(line); err != nil {
		return err
	}
	e.rows[line-1] = nil
	return nil
}

func (e *RuleEditor) checkLine(line int) error {
	if line <= e.header+1 || line > len(e.rows) || e.rows[line-1] == nil {
		return fmt.Errorf("there is no rule on line %d", line)
	}
	return nil
}

// checkVersion refuses cells that would not be read.
func (e *RuleEditor) checkVersion(newCells string) error {
	if e.version < tabular.PolicyVersion && strings.TrimSpace(newCells) != "" {
		return cells.Place{File: e.document.Source}.Fail("the weight and the rooms of a rule are not read, " + tabular.OptIn(e.version, tabular.PolicyVersion))
	}
	return nil
}

// put fills a cell, and first adds its column if the sheet lacks it.
func (e *RuleEditor) put(row int, column *int, name words.Name, text string) {
	if *column == tabular.Absent && text == "" {
		return
	}
	if *column == tabular.Absent {
		*column = len(e.rows[e.header])
		e.rows[e.header] = append(e.rows[e.header], name.Label)
	}
	for len(e.rows[row]) <= *column {
		e.rows[row] = append(e.rows[row], "")
	}
	e.rows[row][*column] = text
}
