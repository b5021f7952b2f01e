package sheets

import (
	"context"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

var ()

// stage is how much of the problem has been read.
type stage int

const (
	afterEnrolments stage = iota // the register can still gain exams
	afterExams                   // they have their titles and durations
	afterInstance                // exams and students have their final order
	afterSlots                   // the instance has at least one slot
)

// part is an optional sheet.
type part struct {
	name  words.Name
	stage stage
	read  func(*reading, cells.Sheet) error
}

// parts are read in this order.
var parts = []part{
	{name: tabular.ExamsSheet, stage: afterEnrolments, read: (*reading).readExams},
	{name: tabular.CoursesSheet, stage: afterEnrolments, read: (*reading).readCourses},
	{name: tabular.RulesSheet, stage: afterExams, read: (*reading).readRules}, // and addRules, once all else is known
	{name: tabular.SlotsSheet, stage: afterInstance, read: (*reading).readSlots},
	{name: tabular.RoomsSheet, stage: afterSlots, read: (*reading).readRooms},
	{name: tabular.StudentsSheet, stage: afterSlots, read: (*reading).readStudents},
	{name: tabular.CostsSheet, stage: afterSlots, read: (*reading).readCosts},
}

// Contents is what a document says.
type Contents struct {
	Instance *ettp.Instance // without slots if neither the sheets nor the options give any
	Account  account.Account
	Notes    []string // where the enrolments came from, in short
	Rules    []RuleLine
	Origins  map[int]Origin // by the index of a rule of the instance
}

// reading is the state of one pass over a document.
type reading struct {
	*enrolments.Reader
	Instance *ettp.Instance
	Rules    []RuleLine
	origins  map[int]Origin
	order    when.Order // of the calendar's dates

	objective    ettp.Objective // that the about sheet states
	objectiveRow cells.Place
	periodSpread int

	ruleRows  []*ruleRow
	excluded  map[string]bool // ids of exams
	unentered map[string]bool // ids of students who are left without an exam
	staffing  []staffing
	closures  map[string][]string // as written, by room
	roomRows  []cells.Place       // of each room
	ends      []time.Time         // of the slots, once they are needed
}

// partTable is the table of an optional sheet.
type partTable struct {
	*tabular.Table
	r *reading
}

func (r *reading) openPart(sheet cells.Sheet, names ...words.Name) (*partTable, error) {
	t, err := r.OpenTable(sheet, names...)
	return &partTable{Table: t, r: r}, err
}

// begin starts a reading, with what the about sheet says.
func (d *Document) begin(ctx context.Context) (*reading, error) {
	r := &reading{origins: map[int]Origin{}}
	p, err := tabular.NewPass(ctx, d.FileSet, d.Options, r.readSetting)
	r.Reader = enrolments.NewReader(p)
	if err := r.Options.Settle(); err != nil {
		return r, cells.Place{File: d.Source}.Fail(err.Error())
	}
	return r, err
}

// Read makes an instance of the sheets as they now stand. Bad input gives a *cells.Error.
func (d *Document) Read(ctx context.Context) (*Contents, error) {
	r, err := d.begin(ctx)
	if err != nil {
		return nil, err
	}
	source, err := r.Read(d.Source)
	if err != nil {
		return nil, err
	}
	if err := r.readParts(afterEnrolments); err != nil {
		return nil, err
	}
	r.AddDetails()
	if err := r.readParts(afterExams); err != nil {
		return nil, err
	}
	r.WarnLookalikes(source)
	r.unentered = map[string]bool{}
	for _, s := range r.Register.Students {
		if len(s.Exams) == 0 {
			r.unentered[s.ID] = true
		}
	}
	r.Instance, err = r.Register.Build(ctx, d.Name, source, &r.Account)
	if err != nil {
		return nil, err
	}
	if err := r.readParts(afterInstance); err != nil {
		return nil, err
	}
	if len(r.Instance.Slots) == 0 {
		r.Instance.Slots = ettp.PlainSlots(r.Options.Slots)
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
	return &Contents{Instance: r.Instance, Account: r.Account, Notes: r.Notes, Rules: r.Rules, Origins: r.origins}, nil
}

func (r *reading) noSlots() string {
	return "not read, as there are no slots; add a slots sheet, or give " + r.Account.Option("--slots")
}

func (r *reading) readParts(now stage) error {
	for _, p := range parts {
		k := tabular.FindSheet(r.Unread, p.name)
		if p.stage != now || k < 0 {
			continue
		}
		sheet := r.Take(k)
		switch at := (cells.Place{File: sheet.Source}); {
		case sheet.Empty():
			r.Account.Note(account.Ignored, at, "empty")
		case tabular.SheetsSince[p.name.Label] > r.Version:
			r.Account.Warn(account.Ignored, at, "not read, %s", tabular.OptIn(r.Version, tabular.SheetsSince[p.name.Label]))
		case now == afterSlots && len(r.Instance.Slots) == 0:
			r.Account.Warn(account.Ignored, at, "%s", r.noSlots())
		default:
			r.Use(sheet, p.name.Label)
			if err := p.read(r, sheet); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reading) ignoreRest() {
	for _, sheet := range r.Unread {
		switch at := (cells.Place{File: sheet.Source}); {
		case sheet.Empty():
			r.Account.Note(account.Ignored, at, "empty")
		case tabular.IsAside(sheet.Name):
			r.Account.Note(account.Ignored, at, "not read")
		case r.NamesBothSides(sheet):
			r.Account.Warn(account.Ignored, at, "not read, though it looks like enrolments; %s names all the sheets that hold them", r.Account.Option("--sheets"))
		case tabular.IsPart(sheet.Name):
			r.Account.Warn(account.Ignored, at, "not read, as another sheet goes by the same name")
		case sheet.Hidden:
			r.Account.Note(account.Ignored, at, "hidden, and not read")
		default:
			r.Account.Warn(account.Ignored, at, "not read: %s", tabular.KnownSheets())
		}
	}
}
