package enrolments

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// heading returns the id that a row announces for the rows below it, or "". It is given the rows before and after.
type heading func(before, row, after cells.Row) string

// labelled reads "Course: MA101", in one cell or two.
func labelled(_, row, _ cells.Row) string {
	const longestLabel = 30
	label, id, found := strings.Cut(row.Text(0), ":")
	if len(label) > longestLabel || tabular.HasDigit(label) || !found && row.Filled() != 2 || !tabular.ExamColumn.Fits(words.Parse(label)) {
		return ""
	}
	if id = strings.TrimSpace(id); id == "" && !tabular.IsHeaderWord(row.Text(1)) && !words.Parse(row.Text(1)).Known() {
		return row.Text(1)
	}
	return id
}

// lone reads a row of one cell that passes a test.
func lone(test func(before, row, after cells.Row) bool) heading {
	return func(before, row, after cells.Row) string {
		if row.Filled() != 1 || tabular.IsBracketed(row.Text(0)) || !test(before, row, after) {
			return ""
		}
		return strings.TrimSuffix(row.Text(0), ":")
	}
}

// headings are the ways in which blocks begin, the surest first.
var headings = []heading{
	labelled,
	lone(func(_, _, after cells.Row) bool { return tabular.IsBracketedList(after.Text(0)) }),
	lone(func(before, row, after cells.Row) bool {
		return (before.Line == 0 || row.Line > before.Line+1) && after.Line == row.Line+1
	}),
	lone(func(_, row, _ cells.Row) bool {
		return tabular.ShapeOf([]string{strings.TrimSuffix(row.Text(0), ":")}) == tabular.LikeExams
	}),
}

// findHeadings returns the ids by their lines.
func findHeadings(rows func(func(cells.Row, error) bool), read heading) map[int]string {
	found := map[int]string{}
	var before, row cells.Row
	next := func(after cells.Row) {
		if row.Line != 0 {
			if id := read(before, row, after); id != "" {
				found[row.Line] = id
			}
		}
		before, row = row, after
	}
	for after, err := range rows {
		if err != nil {
			break // reading the rows reports it
		}
		after.Cells = slices.Clone(after.Cells)
		next(after)
	}
	next(cells.Row{})
	return found
}

var codeAndTitle = regexp.MustCompile(`^(\S+?):? +(?:[-–—:] +\S|\(?\pL{3})`)

// withoutTitles cuts "BIO101 - Intro" down to its code, unless it takes the titles to tell the blocks apart.
func withoutTitles(headings map[int]string) map[int]string {
	codes, whole := map[int]string{}, map[string]string{}
	for line, text := range headings {
		code := text
		if match := codeAndTitle.FindStringSubmatch(text); match != nil && tabular.CourseCode.MatchString(match[1]) {
			code = match[1]
		}
		if other, seen := whole[code]; seen && other != text {
			return headings
		}
		codes[line], whole[code] = code, text
	}
	return codes
}

// labelledLine matches "Teacher: A. Lee" or "Room:", which stand between a heading and its list.
var labelledLine = regexp.MustCompile(`^\pL[\pL .]*:(?: |$)`)

// blockTables returns the table of the rows under the headings of a sheet, as findHeaders does, or nil if it has no blocks.
func (r *Reader) blockTables(sheet cells.Sheet, head []cells.Row) ([]*enrolmentTable, side) {
	fewest := 2
	if r.Options.Layout == tabular.BlocksLayout {
		fewest = 1
	}
	for style, read := range headings {
		top := findHeadings(func(yield func(cells.Row, error) bool) {
			for k := 0; k < min(len(head), tabular.HeaderRows) && yield(head[k], nil); k++ {
			}
		}, read)
		if len(top) == 0 || 3*len(top) > 2*min(len(head), tabular.HeaderRows) {
			continue
		}
		s := side{headings: findHeadings(sheet.Rows, read)}
		if len(s.headings) < fewest {
			continue
		}
		s.headings = withoutTitles(s.headings)
		if r.Options.Layout != "" {
			s.basis = stated
		} else if style == 0 {
			s.basis, s.rank = named, tabular.CourseIDs+2
		}
		listed := slices.DeleteFunc(slices.Clone(head), func(row cells.Row) bool {
			return s.headings[row.Line] != "" || labelledLine.MatchString(row.Text(0)) || row.Text(0) != "" && tabular.JudgeLabel(row.Cells[0]) == tabular.HeadCount
		})
		if len(listed) == 0 {
			continue
		}
		tables, _ := r.findHeaders(sheet, listed) // the other layouts report it
		for _, t := range tables {
			t.From, t.Keep = 1, func(row cells.Row) bool { return s.headings[row.Line] != "" }
		}
		return tables, s
	}
	return nil, side{}
}

// blockLayouts reads a sheet in which a line names an exam, and those below it list its students; or the reverse.
func (r *Reader) blockLayouts(sheet cells.Sheet, head []cells.Row) (layouts []*layout) {
	o := r.Options
	if !o.Allows(tabular.BlocksLayout) || o.StudentColumn != "" && o.ExamColumn != "" {
		return nil
	}
	tables, headed := r.blockTables(sheet, head)
	for _, t := range tables {
		layouts = append(layouts, t.underHeadings(headed)...)
	}
	return layouts
}

func (t *enrolmentTable) underHeadings(headed side) (layouts []*layout) {
	o := t.r.Options
	students, exams := t.sides()
	if students == nil {
		students = t.guessedSides(studentRole)
	}
	if exams == nil && headed.basis == guessed {
		exams = t.guessedSides(examRole)
	}
	for k := 0; k < len(students) && o.ExamColumn == ""; k++ {
		layouts = append(layouts, &layout{enrolmentTable: t, students: students[k], exams: headed})
	}
	for k := 0; k < len(exams) && o.StudentColumn == "" && (headed.basis == guessed || o.ExamColumn != ""); k++ {
		layouts = append(layouts, &layout{enrolmentTable: t, students: headed, exams: exams[k]})
	}
	return layouts
}
