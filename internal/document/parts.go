package document

import (
	"context"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/roster"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

var (
	enrolmentsSheet = words.Name{Label: "enrolments", Forms: []string{"enrolment", "registration"}, Also: "student exam course"}
	examsSheet      = words.Name{Label: "exams", Forms: []string{"exam"}, Also: "length"}
	coursesSheet    = words.Name{Label: "courses", Forms: []string{"course/subject/unit"}, Also: "name title catalogue code"}
	slotsSheet      = words.Name{Label: "slots", Forms: []string{"slot", "calendar"}, Also: "exam time"}
	rulesSheet      = words.Name{Label: "rules", Forms: []string{"rule"}, Also: "exam"}
	roomsSheet      = words.Name{Label: "rooms", Forms: []string{"room", "where"}, Also: "exam seats"}
	studentsSheet   = words.Name{Label: "students", Forms: []string{"student", "need", "extra time"}, Also: "student exam special need"}
	costsSheet      = words.Name{Label: "costs", Forms: []string{"cost", "weight"}, Also: "weight"}
	aboutSheet      = words.Name{Label: "about", Forms: []string{"about"}}
)

// stage is how much of the problem has been read.
type stage int

const (
	afterEnrolments stage = iota // the roster can still gain exams
	afterExams                   // they have their titles and durations
	afterInstance                // exams and students have their final order
	afterSlots                   // the instance has at least one slot
)

// part is an optional sheet.
type part struct {
	name  words.Name
	stage stage
	read  func(*reading, cells.Sheet) error
	since int // the version that brought it, if not the first
}

// parts are read in this order.
var parts = []part{
	{name: examsSheet, stage: afterEnrolments, read: (*reading).readExams},
	{name: coursesSheet, stage: afterEnrolments, read: (*reading).readCourses, since: readingVersion},
	{name: rulesSheet, stage: afterExams, read: (*reading).readRules}, // and addRules, once all else is known
	{name: slotsSheet, stage: afterInstance, read: (*reading).readSlots},
	{name: roomsSheet, stage: afterSlots, read: (*reading).readRooms, since: policyVersion},
	{name: studentsSheet, stage: afterSlots, read: (*reading).readStudents, since: policyVersion},
	{name: costsSheet, stage: afterSlots, read: (*reading).readCosts, since: policyVersion},
}

func sheetNames() []words.Name {
	names := []words.Name{enrolmentsSheet}
	for _, p := range parts {
		names = append(names, p.name)
	}
	return names
}

func knownSheets() string {
	var labels []string
	for _, name := range sheetNames() {
		labels = append(labels, name.Label)
	}
	return "the sheets of a problem are named " + strings.Join(labels, ", ")
}

func isPart(sheet string) bool {
	meaning := words.Parse(sheet)
	return slices.ContainsFunc(append(sheetNames(), aboutSheet), func(name words.Name) bool { return name.Fits(meaning) })
}

// hasOtherPart reports whether a sheet's name says that it holds no enrolments.
func (r *reading) hasOtherPart(sheet cells.Sheet) bool {
	meaning := words.Parse(sheet.Name)
	if studentsSheet.Fits(meaning) && r.namesBothSides(sheet) {
		return false
	}
	tooNew := func(p part) bool { return p.name.Fits(meaning) && p.since > r.version }
	return isPart(sheet.Name) && !enrolmentsSheet.Fits(meaning) && !slices.ContainsFunc(parts, tooNew)
}

// isAside recognises notes, and our own results.
func isAside(sheet string) bool { return words.Parse(sheet).Has("note", "about", "timetable") }

// findSheet returns the index of the sheet that best goes by a name, or -1.
func findSheet(sheets []cells.Sheet, name words.Name) int {
	best, bestScore := -1, 0
	for k, sheet := range sheets {
		meaning := words.Parse(sheet.Name)
		if !name.Fits(meaning) {
			continue
		}
		score, _ := name.Rank(meaning)
		score += len(meaning.Terms)
		if words.Plain(sheet.Name) == name.Label {
			score = 0
		} else if meaning.Numbered || sheet.Hidden {
			score += len(name.Forms)
		}
		if best < 0 || score < bestScore {
			best, bestScore = k, score
		}
	}
	return best
}

// Problem is what a document says.
type Problem struct {
	Instance *ettp.Instance // without slots if neither the sheets nor the options give any
	Account  account.Account
	Notes    []string // where the enrolments came from, in short
	Rules    []RuleLine
}

// reading is the state of one pass over a document.
type reading struct {
	Problem
	ctx     context.Context
	options Options
	sheets  []cells.Sheet // but for the about sheet
	unread  []cells.Sheet
	roster  *roster.Roster
	order   when.Order // of the calendar's dates
	version int
	// rehearsal says that it only shows what a rival reading would give.
	rehearsal bool

	objective    ettp.Objective // that the about sheet states
	objectiveRow cells.Place
	periodSpread int

	details       map[string]*detail // by exam
	unreadColumns []unreadColumn
	ruleRows      []*ruleRow
	excluded      map[string]bool // ids of exams
	unentered     map[string]bool // ids of students who are left without an exam
	staffing      []staffing
	closures      map[string][]string // as written, by room
	roomRows      []cells.Place       // of each room
	ends          []time.Time         // of the slots, once they are needed
}

// begin starts a reading, with what the about sheet says.
func (d *Document) begin(ctx context.Context) (*reading, error) {
	r := &reading{ctx: ctx, options: d.Options, unread: slices.Clone(d.sheets), roster: roster.New(roster.Verbatim)}
	r.Account.Entries = slices.Clone(d.opening.Entries)
	r.details = map[string]*detail{}
	err := r.readAbout()
	r.sheets = slices.Clone(r.unread)
	if err := r.options.settle(); err != nil {
		return r, cells.Place{File: d.Source}.Fail(err.Error())
	}
	return r, err
}

// Read makes an instance of the sheets as they now stand. Bad input gives a *cells.Error.
func (d *Document) Read(ctx context.Context) (*Problem, error) {
	r, err := d.begin(ctx)
	if err != nil {
		return nil, err
	}
	source, err := r.readEnrolments(d.Source)
	if err != nil {
		return nil, err
	}
	if err := r.readParts(afterEnrolments); err != nil {
		return nil, err
	}
	r.addDetails()
	if err := r.readParts(afterExams); err != nil {
		return nil, err
	}
	r.warnLookalikes(source)
	r.unentered = map[string]bool{}
	for _, s := range r.roster.Students {
		if len(s.Exams) == 0 {
			r.unentered[s.ID] = true
		}
	}
	r.Instance, err = r.roster.Build(ctx, d.Name, source, &r.Account)
	if err != nil {
		return nil, err
	}
	if err := r.readParts(afterInstance); err != nil {
		return nil, err
	}
	if len(r.Instance.Slots) == 0 {
		r.Instance.Slots = ettp.PlainSlots(r.options.Slots)
	}
	if len(r.Instance.Slots) == 0 && d.Timetable != nil {
		if err := r.calendarFrom(*d.Timetable); err != nil {
			return nil, err
		}
	}
	if err := r.applySettings(); err != nil {
		return nil, err
	}
	if err := r.readParts(afterSlots); err != nil {
		return nil, err
	}
	r.listRules()
	if err := r.addRules(); err != nil {
		return nil, err
	}
	r.noteUnneededRooms()
	r.ignoreRest()
	r.Account.GroupByFile()
	if len(r.Instance.Slots) > 0 {
		if err := r.Instance.Validate(); err != nil {
			return nil, cells.Place{File: d.Source}.Fail(err.Error())
		}
	}
	return new(r.Problem), nil
}

// take removes a sheet from those not yet read.
func (r *reading) take(k int) cells.Sheet {
	sheet := r.unread[k]
	r.unread = slices.Delete(r.unread, k, k+1)
	return sheet
}

func (r *reading) use(sheet cells.Sheet, as string) {
	at := cells.Place{File: sheet.Source}
	r.Account.Note(account.Used, at, "read as the %s", as)
	if sheet.Hidden {
		r.Account.Warn(account.Check, at, "the sheet is hidden, and is read all the same")
	}
	marks := sheet.Marks()
	if marks.Hidden > 0 {
		r.Account.Warn(account.Check, at, "%d row(s) are hidden or filtered out, and are read all the same", marks.Hidden)
	}
	if marks.Struck > 0 {
		at.Line = marks.Struck
		r.Account.Warn(account.Check, at, "cells that are struck through, such as here, are read all the same; delete those that do not count")
	}
}

const noSlots = "not read, as there are no slots; add a slots sheet, or give --slots"

func (r *reading) readParts(now stage) error {
	for _, p := range parts {
		k := findSheet(r.unread, p.name)
		if p.stage != now || k < 0 {
			continue
		}
		sheet := r.take(k)
		switch at := (cells.Place{File: sheet.Source}); {
		case sheet.Empty():
			r.Account.Note(account.Ignored, at, "empty")
		case p.since > r.version:
			r.Account.Warn(account.Ignored, at, "not read, %s", optIn(r.version, p.since))
		case now == afterSlots && len(r.Instance.Slots) == 0:
			r.Account.Warn(account.Ignored, at, noSlots)
		default:
			r.use(sheet, p.name.Label)
			if err := p.read(r, sheet); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reading) ignoreRest() {
	for _, sheet := range r.unread {
		switch at := (cells.Place{File: sheet.Source}); {
		case sheet.Empty():
			r.Account.Note(account.Ignored, at, "empty")
		case isAside(sheet.Name):
			r.Account.Note(account.Ignored, at, "not read")
		case r.namesBothSides(sheet):
			r.Account.Warn(account.Ignored, at, "not read, though it looks like enrolments; --sheets names all the sheets that hold them")
		case isPart(sheet.Name):
			r.Account.Warn(account.Ignored, at, "not read, as another sheet goes by the same name")
		case sheet.Hidden:
			r.Account.Note(account.Ignored, at, "hidden, and not read")
		default:
			r.Account.Warn(account.Ignored, at, "not read: %s", knownSheets())
		}
	}
}
