package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
)

var (
	ruleColumn   = words.Name{Label: "rule", Forms: []string{"rule", "type"}, Also: "type"}
	whenColumn   = words.Name{Label: "when", Forms: []string{"when", "value", "slot", "most", "date/day"}, Also: "time"}
	timeColumn   = words.Name{Label: "time", Forms: []string{"start/time"}}
	otherColumn  = words.Name{Label: "further exams", Forms: []string{"other"}, Also: "exam course"}
	whereColumn  = words.Name{Label: "where", Forms: []string{"where", "room"}, Also: "exam room code name"}
	weightColumn = words.Name{Label: "weight", Forms: []string{"weight", "cost"}, Also: "rule cost"}

	hard = words.NewSet("hard must required mandatory strict inf infinite hart")
)

// Two rules only rewrite the input, and so are no kinds of package rule.
var (
	exclude        = rule.Spec{Name: "exclude", Words: []string{"exclude", "excluded", "no exam", "not examined", "leave out", "omit"}, Exams: 1}
	examinersApart = rule.Spec{Name: "examiners-apart", Words: []string{"examiners apart", "examiner apart", "no examiner clash", "no examiner clashes"}, When: rule.Gap}
)

// ruleRow is the cells of one rule.
type ruleRow struct {
	cells.Place
	name        string // as written
	spec        rule.Spec
	exams       []string // ids, in the order of the kind
	gone        []string // those of them that the problem does not have
	listed      string   // the exams as written
	when, where string
	aside       []string // its notes
	weight      int64
	weighed     bool // the row has a number or "hard" under weight
}

// idle reports whether the rule is switched off by a weight of 0.
func (row *ruleRow) idle() bool { return row.weight == idleWeight }

const idleWeight = -1

// RuleSpecs lists every rule that a sheet may have.
func RuleSpecs() (specs []rule.Spec) {
	for _, kind := range rule.Kinds() {
		specs = append(specs, kind.Spec())
	}
	return append(specs, examinersApart, exclude)
}

// findKind returns the kind that goes by a name, and whether that name takes the exams in reverse.
func findKind(name string) (spec rule.Spec, reversed bool, err error) {
	matches := func(word string) bool { return words.Plain(word) == words.Plain(name) }
	var known []string
	for _, spec := range RuleSpecs() {
		reversed := slices.ContainsFunc(spec.Reversed, matches)
		if reversed || slices.ContainsFunc(spec.Words, matches) {
			return spec, reversed, nil
		}
		known = append(known, spec.Words[0])
		if spec.Reversed != nil {
			known = append(known, spec.Reversed[0])
		}
	}
	return spec, false, fmt.Errorf("unknown rule %s: use %s", cells.Excerpt(name), strings.Join(known, ", "))
}

// ruleList reads the rules sheet.
type ruleList struct {
	kind, slots, dates, clock, until, where, weight int
	exams, notes                                    []int

	lenient  bool
	register *register.Register
	finder   register.Finder
}

// openRules finds the columns.
func (r *reading) openRules(sheet cells.Sheet) (*tabular.Table, *ruleList, error) {
	t, err := r.OpenTable(sheet, ruleColumn, tabular.ExamColumn, whenColumn)
	if err != nil {
		return nil, nil, err
	}
	l := &ruleList{}
	l.kind, l.slots, l.clock = t.Column(ruleColumn), t.Column(whenColumn), t.Column(timeColumn)
	l.dates = t.Column(whenColumn) // "slots" and "dates" may both be there
	if l.kind == tabular.Absent {
		return nil, nil, t.Header.Failf("no header row with a column %q", ruleColumn.Label)
	}
	l.until = tabular.Absent
	if l.clock != tabular.Absent && t.Meanings[l.clock].Has("start") {
		l.until = t.Column(tabular.EndColumn)
	}
	l.where, l.weight = t.NewColumn(whereColumn, tabular.PolicyVersion), t.NewColumn(weightColumn, tabular.PolicyVersion)
	l.exams = ruleExamColumns(t)
	for column, meaning := range t.Unclaimed {
		if meaning.Has("note") {
			l.notes = append(l.notes, column)
		}
	}
	return t, l, nil
}

// readRules collects the rows, and applies those that change the enrolments.
func (r *reading) readRules(sheet cells.Sheet) error {
	t, l, err := r.openRules(sheet)
	if err != nil {
		return err
	}
	l.register, l.finder, l.lenient = r.Register, register.NewFinder(r.Register.Exams), r.lenient
	t.Weighty = []string{"student", "exam", "course", "subject", "unit", "department", "day", "type", "count", "detail", "examiner"}
	// A rule typed into one cell is an error, not a remark.
	t.Keep = func(row cells.Row) bool {
		return !strings.HasPrefix(row.Text(0), "#") && !strings.HasPrefix(row.Text(0), "//")
	}
	narrowing := r.narrowingColumns(t)
	err = t.Each(func(row cells.Row) error {
		for _, column := range narrowing {
			if text := row.Text(column); !tabular.IsNothing(text) && !everyone.Has(text) && !everyStudent.Has(text) {
				return row.Failf("%s says %s, but a rule holds for all students of its exams; clear the cell, or name the exams that it is about", t.ColumnName(column), cells.Excerpt(text))
			}
		}
		if row.Text(len(t.Header.Cells)) != "" {
			return row.Fail("more cells than the header has; put a list in one cell")
		}
		read, err := l.readRow(row)
		if err != nil {
			return row.Blame(err)
		}
		for _, column := range l.notes {
			read.aside = append(read.aside, row.Text(column))
		}
		r.ruleRows = append(r.ruleRows, read)
		return nil
	})
	if err != nil {
		return err
	}
	return r.rewriteEnrolments()
}

func (l *ruleList) readRow(row cells.Row) (*ruleRow, error) {
	spec, reversed, err := findKind(row.Text(l.kind))
	if err != nil {
		return nil, err
	}
	filled := func(column int) string {
		if tabular.IsDash(row.Text(column)) {
			return ""
		}
		return row.Text(column)
	}
	read := &ruleRow{Place: row.Place, name: row.Text(l.kind), spec: spec, where: filled(l.where), weighed: filled(l.weight) != ""}
	read.when = strings.TrimSpace(strings.Trim(filled(l.slots)+";"+filled(l.dates), ";") + " " + fromTo(filled(l.clock), filled(l.until)))
	for _, column := range l.exams {
		if err := l.addExams(read, row.Text(column)); err != nil {
			return nil, err
		}
		read.listed = strings.TrimSpace(read.listed + " " + filled(column))
	}
	if reversed {
		slices.Reverse(read.exams)
	}
	if read.weighed && !hard.Has(row.Text(l.weight)) {
		read.weight, err = readWeight(row.Cell(l.weight), "weight")
		if err != nil {
			return nil, fmt.Errorf("%w; leave it empty for a hard rule", err)
		}
		read.weight = cmp.Or(read.weight, idleWeight)
	}
	return read, nil
}

// fromTo makes a range of a start and an end.
func fromTo(start, end string) string {
	switch {
	case end == "":
		return start
	case start == "":
		return "until " + end
	}
	return start + " to " + end
}

var everyExam = regexp.MustCompile(`(?is)^(?:\*|(?:all|every|any)(?: exams?)?)(?:,? (?:except(?: for)?|but(?: not)?) (.+))?$`)

// addExams reads a list, "all", or "all except" a list. A kind that takes no exams for all gets none.
func (l *ruleList) addExams(row *ruleRow, text string) error {
	_, unknown := l.finder.FindList(text)
	every := everyExam.FindStringSubmatch(text)
	switch {
	case unknown != nil && (tabular.IsDash(text) || every != nil && every[1] == "" && row.spec.Exams != 1):
		return nil
	case unknown == nil || every == nil || row.spec.Exams > 1:
		ids, err := l.list(row, text)
		row.exams = append(row.exams, ids...)
		return err
	}
	exceptions, err := l.list(&ruleRow{}, every[1]) // one that has gone changes nothing
	ids := slices.DeleteFunc(l.register.ExamIDs(), func(id string) bool { return slices.Contains(exceptions, id) })
	if err == nil && len(ids) == 0 {
		err = errors.New("the exceptions leave no exam")
	}
	slices.Sort(ids)
	row.exams = append(row.exams, ids...)
	return err
}

func (l *ruleList) list(row *ruleRow, text string) (ids []string, err error) {
	for e, unknown := range l.finder.List(text) {
		switch {
		case unknown == "":
			ids = append(ids, l.register.Exams[e].ID)
		case l.lenient:
			ids, row.gone = append(ids, unknown), append(row.gone, unknown)
		default:
			return nil, errors.New("there is no exam " + cells.Excerpt(unknown))
		}
	}
	return ids, nil
}

// ruleExamColumns claims "exams", "exam 1", "exam 2" and so on, and then "other".
func ruleExamColumns(t *tabular.Table) []int {
	var columns []int
	best := t.Candidates(tabular.ExamColumn)
	for column, meaning := range t.Meanings {
		tied := slices.ContainsFunc(best, func(c tabular.Candidate) bool {
			return c.Key[0] == column && c.Score == best[0].Score && c.Meaning.Known()
		})
		if tied || meaning.Numbered && tabular.ExamColumn.Fits(meaning) {
			columns = append(columns, column)
		}
	}
	t.Claim("exams", columns...)
	return append(columns, t.Column(otherColumn))
}

var (
	narrowingHeaders = words.NewSet("who for appliesto applyto only onlyfor scope except unless if condition whom wer fur qui pour quien para")
	groupHeader      = regexp.MustCompile(`(?i)^(?:cohort|programme|program|group|year|campus|level)s?$`)
	everyStudent     = words.NewSet("allstudents everystudent")
)

// narrowingColumns lists those that are not read, but would keep a rule to some students. Read without them, it would hold for all.
func (r *reading) narrowingColumns(t *tabular.Table) (columns []int) {
	isStudent := func(text string) bool {
		return slices.ContainsFunc(tabular.Split(nil, text, tabular.StrongSeparators), func(id string) bool { return r.Register.HasStudent(id) && !tabular.IsSmallNumber(id) })
	}
	for column, meaning := range t.Unclaimed {
		if r.Version < tabular.ReadingVersion || meaning.Has("note", "count", "examiner") {
			continue
		}
		if meaning.Has("student") && !meaning.Has("number") || groupHeader.MatchString(t.Header.Text(column)) || narrowingHeaders.Has(t.Header.Text(column)) || tabular.Most(t.Values(tabular.Key{column}), isStudent) {
			columns = append(columns, column)
		}
	}
	return columns
}
