package document

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/itc"
	"ettp-cg/internal/paths"
	"ettp-cg/internal/roster"
	"ettp-cg/internal/rule"
	"ettp-cg/internal/seating"
	"ettp-cg/internal/words"
)

// Timetable is a timetable as a file gave it.
type Timetable struct {
	// Slots has Unplaced for an exam without a slot, and Gone for one whose slot the instance lacks.
	Slots     ettp.Timetable
	Strangers []*cells.Error // the lines about exams that the instance does not have
	Account   account.Account

	Rooms        [][]ettp.Share // nil if the file or the instance has none
	UnknownRooms []*cells.Error

	Objective ettp.Objective // that a workbook's summary was made under, or empty
}

var timetableSheet = words.Name{Label: "timetable", Forms: []string{"timetable"}, Also: "exam"}

type timetableReader struct {
	*reading
	Timetable Timetable
	finder    roster.Finder
	lines     []int // by exam
	byNumber  bool  // no row has a date
	notation  *seating.Notation
}

// ReadTimetable reads a .csv, .tsv, .xlsx or .sln file; any other ending is read as .sol.
func ReadTimetable(ctx context.Context, file File, in *ettp.Instance, encoding string) (*Timetable, error) {
	r := &timetableReader{reading: &reading{ctx: ctx}, finder: roster.NewFinder(in.Exams), lines: make([]int, len(in.Exams))}
	r.Instance = in
	r.Timetable.Slots = slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(in.Exams))
	var err error
	switch {
	case paths.Ending(file.Name) == itc.SolutionEnding:
		return r.readSln(file, encoding)
	case isSheet(file):
		err = r.readSheets(file, encoding)
	default:
		err = r.readSol(file, encoding)
	}
	if err != nil {
		return nil, err
	}
	if slices.Max(r.lines) == 0 && r.Timetable.Strangers == nil {
		return nil, cells.Place{File: file.Name}.Fail("the timetable is empty")
	}
	if r.byNumber && in.Dated() {
		r.Account.Warn(account.Guess, cells.Place{File: file.Name}, "the timetable has slot numbers only, so if the calendar has changed since, "+
			"its exams have moved; a .csv or .xlsx timetable with dates keeps them in place")
	}
	r.Timetable.Account = r.Account
	return new(r.Timetable), nil
}

func isSheet(file File) bool {
	return isWorkbook(file) || slices.Contains(FolderEndings, paths.Ending(file.Name))
}

// openSheet returns the sheet of a file that holds the timetable.
func (r *timetableReader) openSheet(file File, encoding string) (cells.Sheet, error) {
	d := &Document{Options: Options{Encoding: encoding}}
	if err := d.add(r.ctx, file); err != nil {
		return cells.Sheet{}, err
	}
	r.Account, r.unread = d.opening, d.sheets
	if len(r.unread) > 1 {
		if err := r.readAbout(); err != nil {
			return cells.Sheet{}, err
		}
	}
	k := findSheet(r.unread, timetableSheet)
	if k < 0 {
		k = max(slices.IndexFunc(r.unread, func(s cells.Sheet) bool { return !s.Hidden && !s.Empty() && !isAside(s.Name) }), 0)
	}
	sheet := r.take(k)
	r.use(sheet, timetableSheet.Label)
	for _, other := range r.unread {
		r.Account.Note(account.Ignored, cells.Place{File: other.Source}, "not read")
		if other.Name == SummarySheet {
			r.Timetable.Objective = objectiveOf(other)
		}
	}
	return sheet, nil
}

// A timetable workbook has a summary, with a row for each cost.
const (
	SummarySheet = "summary"
	CostRow      = "cost: "
)

// objectiveOf knows an objective by the first of its costs.
func objectiveOf(summary cells.Sheet) ettp.Objective {
	const firstCost = 3 // after the header and the total
	objectives := map[string]ettp.Objective{
		"penalty": ettp.Penalty, "b2b": ettp.BackToBack, "b2b_students": ettp.BackToBackStudents,
		rule.ClockCosts[0]: ettp.Clock, rule.CompetitionCosts[0]: ettp.ITC2007,
	}
	rows, _ := summary.Head(firstCost) // one that cannot be read says nothing
	if len(rows) < firstCost {
		return ""
	}
	return objectives[strings.TrimPrefix(rows[firstCost-1].Text(0), CostRow)]
}

func (r *timetableReader) readSheets(file File, encoding string) error {
	sheet, err := r.openSheet(file, encoding)
	if err != nil {
		return err
	}
	if err := r.readRows(sheet); err != nil {
		return err
	}
	r.countRooms(sheet.Source)
	return nil
}

func (r *timetableReader) readSln(file File, encoding string) (*Timetable, error) {
	r.Account.Note(account.Used, cells.Place{File: file.Name}, "read as the timetable")
	text, err := r.Account.Decode(file.Name, file.Data, encoding)
	if err != nil {
		return nil, err
	}
	solution, err := itc.ReadSolution(r.ctx, file.Name, text, r.Instance)
	if err != nil {
		return nil, err
	}
	return &Timetable{Slots: solution.Timetable, Rooms: solution.Rooms, Account: r.Account}, nil
}

func (r *timetableReader) readSol(file File, encoding string) error {
	at := cells.Place{File: file.Name}
	r.Account.Note(account.Used, at, "read as the timetable")
	text, err := r.Account.Decode(file.Name, file.Data, encoding)
	if err != nil {
		return err
	}
	r.byNumber = true
	for line := range strings.Lines(text) {
		at.Line++
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		id, number, ok := r.splitSolLine(line)
		if !ok && line[0] == '#' {
			r.Account.NoteRow(account.Skipped, at, string(comment))
			continue
		}
		if !ok {
			return at.Fail("expected an exam and a slot number, found " + cells.Excerpt(line))
		}
		if err := r.assign(at, id, r.numbered(at, number)); err != nil {
			return err
		}
	}
	return nil
}

func (r *timetableReader) splitSolLine(line string) (id string, number int, ok bool) {
	cut := strings.LastIndexFunc(line, unicode.IsSpace)
	number, err := strconv.Atoi(strings.TrimSpace(line[max(cut, 0):]))
	if cut < 0 || err != nil {
		return "", 0, false
	}
	id = strings.TrimSpace(line[:cut])
	if unquoted, err := strconv.Unquote(id); err == nil && id[0] == '"' {
		return unquoted, number, true
	}
	_, known := r.finder.Find(id)
	return id, number, known || !strings.ContainsFunc(id, unicode.IsSpace)
}

// numbered turns a slot's number into its index.
func (r *timetableReader) numbered(at cells.Place, number int) int {
	switch {
	case number < 0:
		return ettp.Unplaced
	case number == 0:
		r.Account.WarnRow(account.Check, at, "there is no slot 0: the file seems to count slots from 0, but they count from 1; add 1 to every slot")
		return ettp.Gone
	case number > len(r.Instance.Slots):
		r.Account.WarnRow(account.Check, at, "there is no such slot: they run from 1 to "+strconv.Itoa(len(r.Instance.Slots)))
		return ettp.Gone
	}
	return number - 1
}

func (r *timetableReader) assign(at cells.Place, id string, slot int) error {
	e, found := r.finder.Find(id)
	if !found {
		r.Timetable.Strangers = append(r.Timetable.Strangers, &cells.Error{File: at.File, Line: at.Line, Cause: "the instance has no exam " + cells.Excerpt(id)})
		return nil
	}
	if r.lines[e] != 0 && r.Timetable.Slots[e] != slot {
		return at.Failf("exam %s already has another slot, on line %d", id, r.lines[e])
	}
	r.Timetable.Slots[e], r.lines[e] = slot, at.Line
	return nil
}
