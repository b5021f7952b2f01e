package tabular

import (
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

var TitleColumn = words.Name{Label: "title", Forms: []string{"title", "name"}, Also: "exam course subject unit"}

// "Time (min)" is a length, but "Start time (h)" is not.
var LengthColumn = words.Name{Label: "length", Forms: []string{"length", "minutes/hours"}, Also: "exam slot time total most minutes hours"}

var PlainID = words.Name{Label: "id", Forms: []string{"id"}}

var ExamKeyNames = []words.Name{ExamColumn, PlainID, PrefixColumn, TitleColumn, LengthColumn}

// Length reads a cell of a column of lengths, whose header may give the unit.
func (t *Table) Length(row cells.Row, column int) (int, error) {
	if column == Absent {
		return 0, nil
	}
	unit := when.NoUnit
	if meaning := t.Meanings[column]; meaning.Has("minutes") {
		unit = when.Minutes
	} else if meaning.Has("hours") {
		unit = when.Hours
	}
	minutes, err := when.Length(row.Cell(column), unit)
	if err != nil {
		return 0, row.Fail(err.Error())
	}
	return minutes, nil
}

// ExamKey claims the column, or two, that name the most known exams. Among equals, the best header wins.
func (t *Table) ExamKey(finder register.Finder) (Key, error) {
	var keys []Key
	for _, c := range t.Candidates(ExamColumn) {
		keys = append(keys, c.Key)
	}
	for column, meaning := range t.Meanings {
		if PlainID.Fits(meaning) {
			keys = append(keys, Key{column})
		}
	}
	if asked, found := t.Resolve(t.pass.Options.ExamColumn); found && !words.IsNumber(t.pass.Options.ExamColumn) {
		keys = append(keys, asked)
	}
	headed := len(keys)
	const pairedColumns = 12 // a code's parts come early in a row
	for a := range min(len(t.Meanings), pairedColumns) {
		keys = append(keys, Key{a})
		for b := range min(len(t.Meanings), pairedColumns) {
			if a != b && t.Filled(a) && t.Filled(b) {
				keys = append(keys, Key{a, b})
			}
		}
	}
	best, bestKnown := Absent, 0
	for k, candidate := range keys {
		known := map[int]bool{}
		for _, row := range t.Data {
			if e, found := finder.Find(candidate.Text(row)); found {
				known[e] = true
			}
		}
		// A column under another header must do far better: numbers match by chance.
		better := len(known) > 2*bestKnown
		if k < headed && (best == Absent || better) || better && 2*len(known) >= len(t.Data) && t.mayBeKey(candidate) {
			best, bestKnown = k, len(known)
		}
		if best != Absent && 2*bestKnown >= len(t.Data) {
			break
		}
	}
	if best == Absent {
		return nil, t.Header.Fail(`no header row with a column "exam"`)
	}
	t.Claim("exam", keys[best]...)
	t.Keep = func(row cells.Row) bool {
		_, known := finder.Find(keys[best].Text(row))
		return known
	}
	return keys[best], nil
}

func (t *Table) mayBeKey(k Key) bool {
	return !slices.ContainsFunc(k, func(column int) bool {
		return t.Meanings[column].Has("length", "minutes", "hours", "slot", "date", "start", "time", "student", "count")
	})
}

var PrefixColumn = words.Name{Label: "subject", Forms: []string{"subject", "course/unit", "department"}, Also: "course id code name"}

var NeedsColumn = words.Name{Label: "needs", Forms: []string{"need"}, Also: "special student exam room other type"}
