package main

import (
	"fmt"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/instances"
	"ettp-cg/internal/publish/changes"
)

// summary is the JSON of solve, check, bound, verify and report. Keys that do not
// apply are left out. Its keys are a promise: add, but never rename or remove.
type summary struct {
	Instance  string         `json:"instance"`
	Status    string         `json:"status,omitempty"`
	Objective ettp.Objective `json:"objective"`
	Model     ettp.Model     `json:"model"`
	Exams     int            `json:"exams"`
	Students  int            `json:"students"`
	Slots     int            `json:"slots"`
	Valid     *bool          `json:"valid,omitempty"`
	*measures

	BoundTotal       *int64   `json:"bound_total,omitempty"`
	Bound            *float64 `json:"bound,omitempty"`
	LPBoundTotal     *int64   `json:"lp_bound_total,omitempty"`
	LPBound          *float64 `json:"lp_bound,omitempty"`
	Gap              *float64 `json:"gap,omitempty"`
	Method           string   `json:"method,omitempty"`
	Converged        *bool    `json:"converged,omitempty"`
	SlotsNeeded      int      `json:"slots_needed,omitempty"`
	ClashBound       *int     `json:"clash_bound,omitempty"`
	CertificateTotal *int64   `json:"certificate_total,omitempty"`

	Benchmark      float64  `json:"benchmark,omitempty"`
	BenchmarkGap   *float64 `json:"benchmark_gap,omitempty"`
	RecordTotal    int64    `json:"record_total,omitempty"`
	RecordGap      *float64 `json:"record_gap,omitempty"`
	PublishedBound float64  `json:"published_bound,omitempty"`

	Violations     []violation          `json:"violations"`
	Causes         []string             `json:"causes,omitempty"`
	Advice         []string             `json:"advice,omitempty"`
	Moved          []changes.Move       `json:"moved,omitzero"`
	RoomChanges    []changes.RoomChange `json:"room_changes,omitzero"`
	Added          []string             `json:"added,omitempty"`
	ChangesProven  *bool                `json:"changes_proven,omitempty"`
	StudentsToTell *int                 `json:"students_to_tell,omitempty"`
	Stages         []stage              `json:"stages,omitempty"`
	Outputs        []string             `json:"outputs,omitempty"`
	Kept           string               `json:"kept,omitempty"`
	Interrupted    bool                 `json:"interrupted,omitempty"`
	Seconds        float64              `json:"seconds"`

	Read []format.Remark `json:"read"`
	*terms
	Fewest *fewestJSON `json:"fewest,omitempty"`
}

func (*summary) result() {}

type stage struct {
	Name    string  `json:"name"`
	Outcome string  `json:"outcome"`
	Seconds float64 `json:"seconds"`
}

// presenter builds a summary and its text side by side.
type presenter struct {
	summary
	text
	problem *problem
	in      *ettp.Instance
	goal    ettp.Goal
	entry   instances.Entry // zero when no published figures apply
	within  string          // ends a claim that holds only under a limit on changes
}

func newPresenter(p *problem) *presenter {
	in, goal := p.Instance, p.goal.For(p.Instance)
	c := &presenter{problem: p, in: in, goal: goal}
	c.entry, _ = instances.Recognise(in, goal)
	c.summary = summary{
		Instance: in.Name, Objective: goal.Objective, Model: goal.Model, Exams: len(in.Exams), Students: len(in.Students), Slots: len(in.Slots),
		Benchmark: c.entry.Benchmark, RecordTotal: c.entry.Record, PublishedBound: c.entry.PublishedBound, Violations: []violation{},
		Read: p.account(),
	}
	return c
}

func (c *presenter) headline(verdict string) {
	c.line(fmt.Sprintf("%s; objective %s, model %s", sizeText(c.in), c.Objective, c.Model))
	c.line(verdict)
}

func (a *app) finish(c *presenter, status int) error {
	c.Seconds = a.seconds()
	c.Read = c.problem.account() // a timetable may have been read since
	return a.print(&c.summary, &c.text, status)
}

func (c *presenter) hasValidTimetable() bool { return c.measures != nil && *c.Valid }

// addBound also gives the gap, after addMeasures on a valid timetable.
func (c *presenter) addBound(total int64) {
	c.BoundTotal, c.Bound = &total, new(floorPerStudent(c.in, total, 6))
	text := c.boundText(total)
	if c.hasValidTimetable() && total == c.Total { // not rounded down, which would look like a gap
		text = c.amountText(total)
	}
	c.field("Lower bound", text)
	if c.hasValidTimetable() {
		c.Gap = new(ettp.Gap(c.Total, total))
		meaning := ": the most that any timetable could save"
		if c.goal.FewestClashes {
			meaning += " without more students with a clash"
		}
		c.field("Gap", gapText(*c.Gap)+meaning+c.within)
	}
}

// addLPBound follows addBound. The text leaves it out where it says no more.
func (c *presenter) addLPBound(total int64) {
	c.LPBoundTotal, c.LPBound = &total, new(floorPerStudent(c.in, total, 6))
	if total < *c.BoundTotal {
		c.field("LP bound", c.boundText(total))
	}
}

func relative(gap float64) string {
	switch {
	case gap > 0:
		return fmt.Sprintf("%.2f%% above", 100*gap)
	case gap < 0:
		return fmt.Sprintf("%.2f%% below", -100*gap)
	}
	return "equal to"
}

func (c *presenter) addComparison() {
	if e := c.entry; e.Benchmark > 0 && c.hasValidTimetable() {
		c.BenchmarkGap = new(e.BenchmarkGap(c.Value))
		c.field("Gap to benchmark", fmt.Sprintf("%s the benchmark of %.3f", relative(*c.BenchmarkGap), e.Benchmark))
	}
	if e := c.entry; e.Record > 0 && c.hasValidTimetable() {
		c.RecordGap = new(e.RecordGap(c.Total))
		record := fmt.Sprintf("%.3f (total %d)", c.in.PerStudent(e.Record), e.Record)
		if c.Objective == ettp.ITC2007 {
			record = c.amountText(e.Record)
		}
		c.field("Gap to record", fmt.Sprintf("%s the record of %s", relative(*c.RecordGap), record))
	}
}

func (c *presenter) addOutput(what, path string) {
	c.Outputs = append(c.Outputs, path)
	c.line(fmt.Sprintf("%s written to %s", what, path))
}

// refute reports that there is no timetable.
func (c *presenter) refute(causes []string) {
	c.Status, c.Causes = "infeasible", causes
	c.headline("Infeasible: it is proven that no timetable exists" + c.within + ".")
	c.list(causes, len(causes))
}
