// Package timetables reads a timetable for an instance: its slots by number, name or date, and its rooms.
package timetables

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/system/paths"
)

// Timetable is a timetable as a file gave it.
type Timetable struct {
	// Slots has Unplaced for an exam without a slot, and Gone for one whose slot the instance lacks.
	Slots     ettp.Timetable
	Strangers []*cells.Error // the lines about exams that the instance does not have
	Account   account.Account

	Rooms        [][]ettp.Share // nil if the file or the instance has none
	UnknownRooms []*cells.Error

	Lost      map[string]Lost // by the id of an exam
	Objective ettp.Objective  // that a workbook's summary was made under, or empty
}

// Lost is format.Lost.
type Lost struct {
	Start time.Time
	Rooms []string
}

var (
	timetableSheet = words.Name{Label: "timetable", Forms: []string{"timetable"}, Also: "exam"}
	seatingSheet   = words.Name{Label: "seating list", Phrases: words.NewSet("seating seatinglist")}
)

type timetableReader struct {
	*tabular.Pass
	Instance  *ettp.Instance
	Timetable Timetable
	finder    register.Finder
	lines     []int // by exam
	byNumber  bool  // no row has a date
	notation  *Notation
}

// ReadTimetable reads a .csv, .tsv, .xlsx or .sln file; any other ending is read as .sol.
func ReadTimetable(ctx context.Context, file tabular.File, in *ettp.Instance, encoding string) (*Timetable, error) {
	r := &timetableReader{Pass: &tabular.Pass{Ctx: ctx}, Instance: in, finder: register.NewFinder(in.Exams), lines: make([]int, len(in.Exams))}
	r.Timetable.Slots = slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(in.Exams))
	r.Timetable.Lost = map[string]Lost{}
	read, sln := r.readText, paths.Ending(file.Name) == itc.SolutionEnding
	if IsSheet(file) && !sln {
		read = r.readSheets
	}
	if err := read(file, encoding); err != nil {
		return nil, err
	}
	if !sln && slices.Max(r.lines) == 0 && r.Timetable.Strangers == nil {
		return nil, cells.Place{File: file.Name}.Fail("the timetable is empty")
	}
	if r.byNumber && in.Dated() {
		r.Account.Warn(account.Guess, cells.Place{File: file.Name}, "the timetable has slot numbers only, so if the calendar has changed since, "+
			"its exams have moved; a .csv or .xlsx timetable with dates keeps them in place")
	}
	r.Timetable.Account = r.Account
	return new(r.Timetable), nil
}

// IsSheet reports whether a timetable is read as a table.
func IsSheet(file tabular.File) bool {
	return tabular.IsWorkbook(file) || slices.Contains(tabular.FolderEndings, paths.Ending(file.Name))
}

// OpenTable returns the table of a file that holds the timetable, and the pass that has taken its sheet.
func OpenTable(ctx context.Context, file tabular.File, encoding string) (*tabular.Pass, *tabular.Table, error) {
	return openTable(ctx, file, encoding, timetableSheet)
}

func openTable(ctx context.Context, file tabular.File, encoding string, name words.Name, columns ...words.Name) (*tabular.Pass, *tabular.Table, error) {
	var files tabular.FileSet
	if err := files.Add(ctx, file, encoding); err != nil {
		return nil, nil, err
	}
	if len(files.Sheets) == 1 {
		files.Sheets[0].Name = name.Label
	}
	r, err := tabular.NewPass(ctx, files, tabular.Options{}, func(*tabular.Pass, cells.Row) error { return nil })
	if err != nil {
		return nil, nil, err
	}
	k := tabular.FindSheet(r.Unread, name)
	if k < 0 {
		k = max(slices.IndexFunc(r.Unread, func(s cells.Sheet) bool { return !s.Hidden && !s.Empty() && !tabular.IsAside(s.Name) }), 0)
	}
	sheet := r.Take(k)
	r.Use(sheet, name.Label)
	for _, other := range r.Unread {
		r.Account.Note(account.Ignored, cells.Place{File: other.Source}, "not read")
	}
	t, err := r.OpenTable(sheet, append(columns, tabular.ExamColumn, tabular.PlainID, tabular.SlotColumn, tabular.DateColumn, tabular.StartColumn)...)
	return r, t, err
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

func (r *timetableReader) readSheets(file tabular.File, encoding string) error {
	opened, t, err := OpenTable(r.Ctx, file, encoding)
	if err != nil {
		return err
	}
	r.Pass = opened
	if k := slices.IndexFunc(r.Unread, func(s cells.Sheet) bool { return s.Name == SummarySheet }); k >= 0 {
		r.Timetable.Objective = objectiveOf(r.Unread[k])
	}
	if err := r.readRows(t); err != nil {
		return err
	}
	r.countRooms(t.Sheet.Source)
	return nil
}

// readText reads a .sln or a .sol file.
func (r *timetableReader) readText(file tabular.File, encoding string) error {
	at := cells.Place{File: file.Name}
	r.Account.Note(account.Used, at, "read as the timetable")
	text, err := r.Account.Decode(file.Name, file.Data, encoding)
	if err != nil {
		return err
	}
	if paths.Ending(file.Name) == itc.SolutionEnding {
		solution, err := itc.ReadSolution(r.Ctx, file.Name, text, r.Instance)
		r.Timetable.Slots, r.Timetable.Rooms = solution.Timetable, solution.Rooms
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
			r.Account.NoteRow(account.Skipped, at, string(tabular.Comment))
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
		r.lose(id, time.Time{})
		r.Timetable.Strangers = append(r.Timetable.Strangers, &cells.Error{File: at.File, Line: at.Line, Cause: "the instance has no exam " + cells.Excerpt(id)})
		return nil
	}
	if r.lines[e] != 0 && r.Timetable.Slots[e] != slot {
		return at.Failf("exam %s already has another slot, on line %d", id, r.lines[e])
	}
	r.Timetable.Slots[e], r.lines[e] = slot, at.Line
	return nil
}

// lose records what the instance has no number for.
func (r *timetableReader) lose(id string, start time.Time, rooms ...string) {
	if e, found := r.finder.Find(id); found {
		id = r.Instance.Exams[e].ID
	}
	r.Timetable.Lost[id] = Lost{Start: start, Rooms: append(r.Timetable.Lost[id].Rooms, rooms...)}
}

// IsSol reports whether a timetable of this name is read as .sol.
func IsSol(path string) bool {
	return paths.Ending(path) != itc.SolutionEnding && !IsSheet(tabular.File{Name: path})
}
