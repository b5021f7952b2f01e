package sheets

import (
	"cmp"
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

// steps make a problem of the sheets, in this order.
var steps = []func(*reading) error{
	(*reading).readEnrolments,
	part(tabular.ExamsSheet, (*reading).readExams),
	part(tabular.CoursesSheet, (*reading).readCourses),
	(*reading).addDetails,
	part(tabular.RulesSheet, (*reading).readRules), // some change the enrolments; addRules makes the others
	(*reading).build,
	part(tabular.SlotsSheet, (*reading).readSlots),
	(*reading).supplySlots,
	(*reading).applySettings,
	part(tabular.RoomsSheet, (*reading).readRooms),
	part(tabular.StudentsSheet, (*reading).readStudents),
	part(tabular.CostsSheet, (*reading).readCosts),
	(*reading).addRules,
}

// Contents is what a document says.
type Contents struct {
	Instance *ettp.Instance // without slots if neither the sheets nor the options give any
	Account  account.Account
	Notes    []string // where the enrolments came from, in short
	Rules    []RuleLine
	Origins  map[int]Origin       // by the index of a rule of the instance
	indexes  map[string]*rowIndex // by the label of a sheet
	Settings

	order when.Order
}

// reading is the state of one pass over a document.
type reading struct {
	*enrolments.Reader
	document *Document
	source   string // of the enrolments
	slotless bool   // nothing gives any slots

	Instance *ettp.Instance
	Rules    []RuleLine
	origins  map[int]Origin
	order    when.Order // of the calendar's dates

	indexes map[string]*rowIndex

	Settings
	objective    ettp.Objective // that the about sheet states
	objectiveRow cells.Place
	periodSpread int
	edition      ettp.Edition
	lenient      bool // by the document's SetAside, or the about sheet's

	ruleRows  []*ruleRow
	excluded  map[string]bool // ids of exams
	unentered map[string]bool // ids of students who are left without an exam
	staffing  []staffing
	closures  map[string][]string // as written, by room
	roomRows  []cells.Place       // of each room
	ends      []time.Time         // of the slots, once they are needed
}

// begin starts a reading, with what the about sheet says.
func (d *Document) begin(ctx context.Context) (*reading, error) {
	r := &reading{document: d, origins: map[int]Origin{}, indexes: map[string]*rowIndex{}, lenient: d.SetAside}
	p, err := tabular.NewPass(ctx, d.FileSet, d.Options, r.readSetting)
	r.Reader = enrolments.NewReader(p)
	return r, cmp.Or(cells.Place{File: d.Source}.Blame(r.Options.Settle()), err)
}

// Read makes an instance of the sheets as they now stand. Bad input gives a *cells.Error.
func (d *Document) Read(ctx context.Context) (*Contents, error) {
	r, err := d.begin(ctx)
	if err != nil {
		return nil, err
	}
	for _, step := range steps {
		if err := step(r); err != nil {
			return nil, err
		}
	}
	r.noteUnneededRooms()
	r.ignoreRest()
	r.Account.GroupByFile()
	if !r.slotless {
		if err := r.Instance.Validate(); err != nil {
			return nil, cells.Place{File: d.Source}.Blame(err)
		}
	}
	return &Contents{Instance: r.Instance, Account: r.Account, Notes: r.Notes, Rules: r.Rules, Origins: r.origins, indexes: r.indexes, Settings: r.Settings, order: r.order}, nil
}

func (r *reading) readEnrolments() (err error) {
	r.source, err = r.Read(r.document.Source)
	return err
}

func (r *reading) addDetails() error {
	r.AddDetails()
	return nil
}

// build gives the exams and the students their final order.
func (r *reading) build() (err error) {
	r.WarnLookalikes(r.source)
	r.unentered = map[string]bool{}
	for _, s := range r.Register.Students {
		if len(s.Exams) == 0 {
			r.unentered[s.ID] = true
		}
	}
	r.Instance, err = r.Register.Build(r.Ctx, r.document.Name, r.source, &r.Account)
	return err
}

// supplySlots turns to the options, and then to a timetable, if no sheet has given any.
func (r *reading) supplySlots() (err error) {
	if len(r.Instance.Slots) == 0 {
		r.Instance.Slots = ettp.PlainSlots(r.Options.Slots)
	}
	if len(r.Instance.Slots) == 0 && r.document.Timetable != nil {
		err = r.calendarFrom(*r.document.Timetable)
	}
	r.slotless = len(r.Instance.Slots) == 0
	return err
}

func (r *reading) noSlots() string {
	return "not read, as there are no slots; add a slots sheet, or give " + r.Account.Option("--slots")
}

// part is the step that reads an optional sheet.
func part(name words.Name, read func(*reading, cells.Sheet) error) func(*reading) error {
	return func(r *reading) error {
		k := tabular.FindSheet(r.Unread, name)
		if k < 0 {
			return nil
		}
		sheet := r.Take(k)
		switch at := (cells.Place{File: sheet.Source}); {
		case sheet.Empty():
			r.Account.Note(account.Ignored, at, "empty")
		case tabular.SheetsSince[name.Label] > r.Version:
			r.Account.Warn(account.Ignored, at, "not read, %s", tabular.OptIn(r.Version, tabular.SheetsSince[name.Label]))
		case r.slotless:
			r.Account.Warn(account.Ignored, at, "%s", r.noSlots())
		default:
			r.Use(sheet, name.Label)
			return read(r, sheet)
		}
		return nil
	}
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
