package document

import (
	"errors"
	"slices"
	"strings"

	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// allSheets is the value of Options.Sheets for every sheet that has no other part to play.
const allSheets = "all"

func (o Options) sheetList() []string {
	return split(nil, o.Sheets, []string{","})
}

func (o Options) asksFor(sheet string) bool {
	return strings.EqualFold(o.Sheets, allSheets) && !isAside(sheet) ||
		slices.ContainsFunc(append(o.sheetList(), o.Sheets), func(name string) bool { return strings.EqualFold(name, sheet) })
}

// findEnrolments takes the sheets that were asked for, or the one with that name, or the one that is clearly ahead,
// each with a contest that has a sure winner.
func (r *reading) findEnrolments(source string) (contests []contest, err error) {
	var sheets []cells.Sheet
	if named := findSheet(r.unread, enrolmentsSheet); r.options.Sheets != "" {
		sheets, err = r.askedSheets(source)
	} else if named >= 0 && !words.Parse(r.unread[named].Name).Numbered {
		sheets = []cells.Sheet{r.take(named)}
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

func (r *reading) askedSheets(source string) ([]cells.Sheet, error) {
	var sheets []cells.Sheet
	index := func(name string) int {
		return slices.IndexFunc(r.unread, func(s cells.Sheet) bool { return strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(name)) })
	}
	names := r.options.sheetList()
	if index(r.options.Sheets) >= 0 {
		names = []string{r.options.Sheets}
	} else if strings.EqualFold(r.options.Sheets, allSheets) {
		names = nil
		for _, s := range r.unread {
			otherPart := r.hasOtherPart(s) && !words.Parse(s.Name).Numbered
			if !s.Hidden && !otherPart && !isAside(s.Name) && !s.Empty() {
				names = append(names, s.Name)
			}
		}
	}
	for _, name := range names {
		if index(name) < 0 {
			return nil, cells.Place{File: source}.Failf("--sheets names %s, but there is no such sheet, or it is named twice", cells.Excerpt(name))
		}
		sheets = append(sheets, r.take(index(name)))
	}
	for k := 0; len(names) > 0 && k < len(r.unread); k++ { // files from different folders may have one name
		if slices.ContainsFunc(sheets, func(s cells.Sheet) bool { return strings.EqualFold(s.Name, r.unread[k].Name) }) {
			sheets = append(sheets, r.take(k))
			k--
		}
	}
	if sheets == nil {
		return nil, cells.Place{File: source}.Fail("there are no enrolments")
	}
	return sheets, nil
}

// likeliestSheet holds the best readings of all sheets against each other.
func (r *reading) likeliestSheet(source string) ([]contest, error) {
	var contests []contest
	var entrants []*rival
	var firstErr error
	for _, sheet := range r.unread {
		if sheet.Empty() {
			continue
		}
		c, err := r.contest(sheet)
		if err != nil {
			firstErr = errors.Join(firstErr, err)
			continue
		}
		otherPart := isAside(sheet.Name) || r.hasOtherPart(sheet)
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
		if v.guesses() == 0 && !r.namesBothSides(sheet) && byNumber.MatchString(r.options.StudentColumn+r.options.ExamColumn) {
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
		bad, _ := errors.AsType[*cells.Error](firstErr)
		if bad == nil {
			return nil, firstErr
		}
		return nil, bad
	case contests == nil:
		return nil, cells.Place{File: source}.Fail("there are no enrolments")
	case final.sure:
		k := slices.IndexFunc(contests, func(c contest) bool { return c.table.sheet.Source == final.best.sheet.Source })
		r.take(slices.IndexFunc(r.unread, func(s cells.Sheet) bool { return s.Source == final.best.sheet.Source }))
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
		larger := other.tried.r.roster.Enrolments >= farMore*v.tried.r.roster.Enrolments || other.someoneTakesTwo() && !v.someoneTakesTwo()
		free := !isPart(other.sheet.Name) || studentsSheet.Fits(words.Parse(other.sheet.Name))
		if larger && free && other.guesses() > v.guesses() && !other.sheet.Hidden {
			v.object(other.weight()-v.weight(), "the sheet %s seems to hold far more", cells.Excerpt(other.sheet.Name))
			return
		}
	}
}

// doubtSheets offers all the sheets together, and the best readings of each.
func (r *reading) doubtSheets(source string, contests []contest) error {
	d := &Doubt{Place: cells.Place{File: source}}
	var names []string
	var rivals []*rival
	for _, c := range contests {
		names = append(names, cells.Excerpt(c.table.sheet.Name))
		if c.sure {
			rivals = append(rivals, c.best)
		} else {
			rivals = append(rivals, c.rivals...)
		}
	}
	d.Cause = "ambiguous: each of the sheets " + words.First(names, 10) + " could hold the enrolments. Name one or more with --sheets, or pass --sheets all"
	for _, layout := range []string{r.options.Layout, sheetsLayout} {
		together := Reading{Options: r.options}
		together.Options.Sheets, together.Options.Layout = allSheets, layout
		if !r.rehearsal && d.Readings == nil && r.rehearse(&together) {
			d.Readings = []Reading{together}
		}
	}
	d.Readings = append(d.Readings, r.readings(rivals)...)
	return d
}

// checkClassLists doubts a column such as "Class" or "Course" on sheets that each list their students once,
// as it may be the student's class or programme, and the sheet the exam.
func (r *reading) checkClassLists(contests []contest) error {
	if len(contests) < 2 || r.options.Layout != "" || r.options.ExamColumn != "" {
		return nil
	}
	exams := map[string]string{} // by student
	var recurs, changes, varies bool
	codes := true
	for _, c := range contests {
		v := c.best
		if !v.exams.single() || !v.students.single() || v.someoneTakesTwo() {
			return nil
		}
		read := v.tried.r.roster
		codes = codes && namesAnExam(v.sheet.Name) && !slices.ContainsFunc(v.values(v.exams.keys[0]), func(id string) bool {
			return strings.Contains(words.Plain(v.sheet.Name), words.Plain(id))
		})
		varies = varies || len(read.Exams) > 1
		for _, student := range read.Students {
			before, seen := exams[student.ID]
			exams[student.ID] = read.Exams[student.Exams[0]].ID
			recurs, changes = recurs || seen, changes || seen && before != exams[student.ID]
		}
	}
	first := contests[0].best
	if (!recurs || changes) && (!codes || !varies || first.exams.basis == named && first.exams.rank <= courseIDs) {
		return nil
	}
	d := &Doubt{Place: first.header.Place, Cause: "ambiguous: the exam could be " + first.keyName(first.exams.keys[0]) + ", or the name of each sheet. Pass the flags of the right reading:"}
	d.File = first.sheet.Source
	byColumn, bySheet := Reading{Options: r.options}, Reading{Options: r.options}
	bySheet.Options.Layout = sheetsLayout
	byColumn.Options.Layout, byColumn.Options.ExamColumn = longLayout, first.option(first.exams.keys[0])
	for _, reading := range []Reading{bySheet, byColumn} {
		if !r.rehearsal && r.rehearse(&reading) {
			d.Readings = append(d.Readings, reading)
		}
	}
	return d
}
