package enrolments

import (
	"errors"
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

// findEnrolments takes the sheets that were asked for, or the one with that name, or the one that is clearly ahead,
// each with a contest that has a sure winner.
func (r *Reader) findEnrolments(source string) (contests []contest, err error) {
	var sheets []cells.Sheet
	if named := tabular.FindSheet(r.Unread, tabular.EnrolmentsSheet); r.Options.Sheets != "" {
		sheets, err = r.askedSheets(source)
	} else if named >= 0 && !words.Parse(r.Unread[named].Name).Numbered {
		sheets = []cells.Sheet{r.Take(named)}
	} else {
		return r.likeliestSheet(source)
	}
	if err != nil {
		return nil, err
	}
	for _, sheet := range sheets {
		c, err := r.contest(sheet)
		if err != nil {
			return nil, err
		}
		if !c.sure {
			return []contest{c}, r.doubt(c)
		}
		contests = append(contests, c)
	}
	return contests, r.checkClassLists(contests)
}

func (r *Reader) askedSheets(source string) ([]cells.Sheet, error) {
	var sheets []cells.Sheet
	index := func(name string) int {
		return slices.IndexFunc(r.Unread, func(s cells.Sheet) bool { return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name)) })
	}
	names := r.Options.SheetList()
	if index(r.Options.Sheets) >= 0 {
		names = []string{r.Options.Sheets}
	} else if strings.EqualFold(r.Options.Sheets, tabular.AllSheets) {
		names = nil
		for _, s := range r.Unread {
			otherPart := r.hasOtherPart(s) && !words.Parse(s.Name).Numbered
			if !s.Hidden && !otherPart && !tabular.IsAside(s.Name) && !s.Empty() {
				names = append(names, s.Name)
			}
		}
	}
	for _, name := range names {
		if index(name) < 0 {
			return nil, cells.Place{File: source}.Failf("%s names %s, but there is no such sheet, or it is named twice", r.Account.Option("--sheets"), cells.Excerpt(name))
		}
		sheets = append(sheets, r.Take(index(name)))
	}
	for k := 0; len(names) > 0 && k < len(r.Unread); k++ { // files from different folders may have one name
		if slices.ContainsFunc(sheets, func(s cells.Sheet) bool { return strings.EqualFold(s.Name, r.Unread[k].Name) }) {
			sheets = append(sheets, r.Take(k))
			k--
		}
	}
	if sheets == nil {
		return nil, cells.Place{File: source}.Fail("there are no enrolments")
	}
	return sheets, nil
}

// likeliestSheet holds the best readings of all sheets against each other.
func (r *Reader) likeliestSheet(source string) ([]contest, error) {
	var contests []contest
	var entrants []*rival
	var firstErr error
	for _, sheet := range r.Unread {
		if sheet.Empty() {
			continue
		}
		c, err := r.contest(sheet)
		if err != nil {
			firstErr = errors.Join(firstErr, err)
			continue
		}
		otherPart := tabular.IsAside(sheet.Name) || r.hasOtherPart(sheet)
		if c.best == nil || otherPart && !c.sure {
			if !otherPart && !sheet.Hidden {
				contests = append(contests, c)
			}
			continue
		}
		v := new(*c.best)
		v.objections = nil // those were for the choice within the sheet
		if sheet.Hidden {
			v.object(clear, "the sheet is hidden")
		}
		if otherPart {
			v.object(clear, "the sheet's name gives it another part")
		}
		if v.guesses() == 0 && !r.NamesBothSides(sheet) && byNumber.MatchString(r.Options.StudentColumn+r.Options.ExamColumn) {
			v.object(clear, "its header names no students or exams")
		}
		contests, entrants = append(contests, c), append(entrants, v)
	}
	for _, v := range entrants {
		v.examineSize(entrants)
	}
	final := decide(entrants)
	switch {
	case final.best == nil && firstErr != nil:
		if bad, ok := errors.AsType[*cells.Error](firstErr); ok {
			return nil, bad
		}
		return nil, firstErr
	case contests == nil:
		return nil, cells.Place{File: source}.Fail("there are no enrolments")
	case final.sure:
		k := slices.IndexFunc(contests, func(c contest) bool { return c.table.Sheet.Source == final.best.Sheet.Source })
		r.Take(slices.IndexFunc(r.Unread, func(s cells.Sheet) bool { return s.Source == final.best.Sheet.Source }))
		if contests = contests[k : k+1]; contests[0].sure {
			return contests, nil
		}
	}
	if len(contests) == 1 {
		return contests, r.doubt(contests[0])
	}
	return contests, r.doubtSheets(source, contests)
}

// examineSize keeps a small sheet with a header from winning over a large one without.
func (v *rival) examineSize(entrants []*rival) {
	const farMore = 3
	for _, other := range entrants {
		larger := other.read.Enrolments >= farMore*v.read.Enrolments || other.read.SomeoneTakesTwo() && !v.read.SomeoneTakesTwo()
		free := !tabular.IsPart(other.Sheet.Name) || tabular.StudentsSheet.Fits(words.Parse(other.Sheet.Name))
		if larger && free && other.guesses() > v.guesses() && !other.Sheet.Hidden {
			v.object(other.weight()-v.weight(), "the sheet %s seems to hold far more", cells.Excerpt(other.Sheet.Name))
			return
		}
	}
}

// doubtSheets offers all the sheets together, and the best readings of each.
func (r *Reader) doubtSheets(source string, contests []contest) error {
	d := &Doubt{Place: cells.Place{File: source}}
	var names []string
	var rivals []*rival
	for _, c := range contests {
		names = append(names, cells.Excerpt(c.table.Sheet.Name))
		if c.sure {
			rivals = append(rivals, c.best)
		} else {
			rivals = append(rivals, c.rivals...)
		}
	}
	d.Cause = "ambiguous: each of the sheets " + phrase.First(names, 10) + " could hold the enrolments. Name one or more with " + r.Account.Option("--sheets") + ", or " + r.Account.Set("--sheets", tabular.AllSheets)
	for _, layout := range []string{r.Options.Layout, tabular.SheetsLayout} {
		together := Reading{Options: r.Options}
		together.Options.Sheets, together.Options.Layout = tabular.AllSheets, layout
		if !r.rehearsal && d.Readings == nil && r.rehearse(&together) {
			d.Readings = []Reading{together}
		}
	}
	d.Readings = append(d.Readings, r.readings(rivals)...)
	return d
}

// checkClassLists doubts a column such as "Class" or "Course" on sheets that each list their students once,
// as it may be the student's class or programme, and the sheet the exam.
func (r *Reader) checkClassLists(contests []contest) error {
	if len(contests) < 2 || r.Options.Layout != "" || r.Options.ExamColumn != "" {
		return nil
	}
	exams := map[string]string{} // by student
	var recurs, changes, varies bool
	codes := true
	for _, c := range contests {
		v := c.best
		if !v.exams.single() || !v.students.single() || v.read.SomeoneTakesTwo() {
			return nil
		}
		codes = codes && tabular.NamesAnExam(v.Sheet.Name) && !slices.ContainsFunc(v.Values(v.exams.keys[0]), func(id string) bool {
			return strings.Contains(words.Plain(v.Sheet.Name), words.Plain(id))
		})
		varies = varies || len(v.read.Exams) > 1
		for _, student := range v.read.Students {
			before, seen := exams[student.ID]
			exams[student.ID] = v.read.Exams[student.Exams[0]].ID
			recurs, changes = recurs || seen, changes || seen && before != exams[student.ID]
		}
	}
	first := contests[0].best
	if (!recurs || changes) && (!codes || !varies || first.exams.basis == named && first.exams.rank <= tabular.CourseIDs) {
		return nil
	}
	d := &Doubt{Place: first.Place(), Cause: "ambiguous: the exam could be " + first.KeyName(first.exams.keys[0]) + ", or the name of each sheet"}
	byColumn, bySheet := Reading{Options: r.Options}, Reading{Options: r.Options}
	bySheet.Options.Layout = tabular.SheetsLayout
	byColumn.Options.Layout, byColumn.Options.ExamColumn = tabular.LongLayout, first.Option(first.exams.keys[0])
	for _, reading := range []Reading{bySheet, byColumn} {
		if !r.rehearsal && r.rehearse(&reading) {
			d.Readings = append(d.Readings, reading)
		}
	}
	return d
}

// hasOtherPart reports whether a sheet's name says that it holds no enrolments.
func (r *Reader) hasOtherPart(sheet cells.Sheet) bool {
	meaning := words.Parse(sheet.Name)
	if tabular.StudentsSheet.Fits(meaning) && r.NamesBothSides(sheet) {
		return false
	}
	tooNew := func(name words.Name) bool { return name.Fits(meaning) && tabular.SheetsSince[name.Label] > r.Version }
	return tabular.IsPart(sheet.Name) && !tabular.EnrolmentsSheet.Fits(meaning) && !slices.ContainsFunc(tabular.SheetNames, tooNew)
}
