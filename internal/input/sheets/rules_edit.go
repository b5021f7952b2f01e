package sheets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
)

// RuleLine is a row of the rules sheet as it was read.
type RuleLine struct {
	cells.Place
	Name, Listed, When, Where string // as written
	Exams                     []string
	Weight                    string   // empty for a hard rule
	Text                      RuleText // that means the same, with the kind's usual word
	Aside                     string   // why it is set aside, wholly or in part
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
		line.Text = RuleText{Rule: row.spec.Words[0], Exams: row.listed, When: row.when, Where: row.where, Weight: line.Weight}
		if row.spec.Reversed != nil {
			line.Text.Exams = strings.Join(row.exams, ", ")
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

// Pin is the rule that keeps an exam in a slot, and in some rooms. It goes by date and time where those
// tell the slots apart, and so outlasts a change of the calendar.
func Pin(in *ettp.Instance, exam, slot int, rooms []int) RuleText {
	pin := RuleText{Rule: "fixed", Exams: in.Exams[exam].ID, When: fmt.Sprintf("slot %d", slot+1), Where: strings.Join(in.RoomNames(rooms), "; "), Note: "pinned"}
	if in.Dated() && !timetables.StartTogether(in) {
		pin.When = in.Slots[slot].Start.Format(time.DateOnly + " 15:04")
	}
	return pin
}

// RuleEditor changes the rules sheet in the sheet's own columns. Every other row keeps its line.
type RuleEditor struct {
	sheetText
	document *Document
	name     string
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
	return &RuleEditor{document: d, name: sheet.Name, sheetText: sheetText{rows: text.Rows, header: t.Header.Line - 1}, columns: columns, version: r.Version}, nil
}

// Close gives the document the changed sheet.
func (e *RuleEditor) Close() { e.document.Replace(e.name, e.rows) }

// Add puts a rule below the others. Whether it makes sense shows when the document is read.
func (e *RuleEditor) Add(rule RuleText) error {
	e.rows = append(e.rows, []string{})
	return e.Replace(len(e.rows), rule)
}

// Replace puts a rule on the line of another, whose notes stay.
func (e *RuleEditor) Replace(line int, rule RuleText) error {
	_, _, errKind := findKind(rule.Rule)
	if err := cmp.Or(errKind, e.checkLine(line), e.checkVersion(rule.Where+rule.Weight)); err != nil {
		return err
	}
	row, c := line-1, e.columns
	for _, column := range e.meaningful() {
		e.put(row, &column, "", "")
	}
	e.put(row, &c.kind, ruleColumn.Label, rule.Rule)
	e.put(row, &c.exams[0], tabular.ExamsSheet.Label, rule.Exams)
	e.put(row, &c.slots, whenColumn.Label, rule.When)
	e.put(row, &c.where, whereColumn.Label, rule.Where)
	e.put(row, &c.weight, weightColumn.Label, rule.Weight)
	if rule.Note != "" {
		e.put(row, &c.notes[len(c.notes)-1], "note", rule.Note)
	}
	return nil
}

// meaningful lists the columns that say what a rule asks.
func (e *RuleEditor) meaningful() []int {
	c := e.columns
	return slices.Concat([]int{c.kind}, c.exams, []int{c.slots, c.dates, c.clock, c.until, c.where})
}

// Identity is what the rule on a line asks, whatever its weight and its place. It is empty if there is none.
func (e *RuleEditor) Identity(line int) string {
	if e.checkLine(line) != nil {
		return ""
	}
	var texts []string
	for _, column := range e.meaningful() {
		texts = append(texts, strings.Fields(strings.ToLower(e.text(line-1, column)))...)
	}
	return strings.Join(texts, " ")
}

// Find returns the line of the rule with an identity, or 0. Of several it prefers the given one.
func (e *RuleEditor) Find(identity string, likely int) int {
	if e.Identity(likely) == identity {
		return likely
	}
	for line := 1; line <= len(e.rows); line++ {
		if e.Identity(line) == identity {
			return line
		}
	}
	return 0
}

// Lines is the number of the last line.
func (e *RuleEditor) Lines() int { return len(e.rows) }

// Weigh makes the rule on a line a wish, or with an empty weight, hard.
func (e *RuleEditor) Weigh(line int, weight string) error {
	if err := cmp.Or(e.checkLine(line), e.checkVersion(weight)); err != nil {
		return err
	}
	e.put(line-1, &e.columns.weight, weightColumn.Label, weight)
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
