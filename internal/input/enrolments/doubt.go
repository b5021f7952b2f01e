package enrolments

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

// Doubt is the error for enrolments that could be read in several ways, or in none that looks right.
type Doubt struct {
	cells.Place
	Cause    string
	Readings []Reading // the likeliest first
}

// Reading is one way to read the enrolments.
type Reading struct {
	Options   tabular.Options // that state it
	Outcome   string          // its counts and a sample
	Objection string          // may be empty
}

func (d *Doubt) Error() string { return d.Unwrap().Error() }

// Unwrap gives the error in which each reading has two lines.
func (d *Doubt) Unwrap() error {
	cause := d.Cause
	if d.Readings != nil {
		cause += "; or pass the flags of the right reading:"
	}
	for _, reading := range d.Readings {
		cause += cells.Break + "  " + reading.Outcome
		if reading.Objection != "" {
			cause += " (but " + reading.Objection + ")"
		}
		cause += cells.Break + "    " + reading.Options.Flags(nil)
	}
	return d.Fail(cause)
}

// doubt explains a contest without a sure winner.
func (r *Reader) doubt(c contest) error {
	t := c.table
	d := &Doubt{Place: t.Place(), Readings: r.readings(withJoined(c.rivals))}
	switch o := r.Options; {
	case c.best != nil && c.best.stop() != nil:
		d.Cause = c.best.stop().text
	case c.best != nil:
		d.Cause = "ambiguous: the enrolments can be read in several ways"
	case len(c.rivals) == 0 && o.StudentColumn+o.ExamColumn+o.Layout != "":
		d.Cause = fmt.Sprintf("cannot find the columns asked for (%s) in %s", o.Flags(r.Account.Controls), t.firstRow())
	default:
		d.Cause = "cannot tell which columns hold the student and the exam in " + t.firstRow()
	}
	if garbled.MatchString(t.firstRow()) {
		d.Cause += "; if that text is garbled, name its code page with " + r.Account.Option("--encoding")
	}
	d.Cause += fmt.Sprintf(". Name the columns with %s and %s, by header or by number", r.Account.Option("--student-column"), r.Account.Option("--exam-column"))
	return d
}

// garbled matches what a code page of another script becomes when it is read as a western one.
var garbled = regexp.MustCompile(`[\x{a1}-\x{ff}]{3}`)

// firstRow quotes the header, or else the widest row at the top.
func (t *enrolmentTable) firstRow() string {
	const shown = 40
	row := t.Header
	if row.Line == 0 {
		row = slices.MaxFunc(t.head[:min(len(t.head), tabular.HeaderRows)], func(a, b cells.Row) int { return a.Filled() - b.Filled() })
	}
	var names []string
	for _, text := range row.Texts()[:min(len(row.Cells), shown)] {
		names = append(names, cells.Excerpt(text))
	}
	return strings.Join(names, ", ")
}

// readings reads all the enrolments under the flags of each of the likeliest rivals, so that what is shown is what they give.
func (r *Reader) readings(rivals []*rival) (readings []Reading) {
	const mostShown, mostTried = 6, 12
	if r.rehearsal {
		return nil
	}
	rivals = slices.Clone(rivals)
	weight := func(v *rival) int {
		if v.stop() != nil {
			return v.weight() + 2*strong
		}
		return v.weight()
	}
	slices.SortStableFunc(rivals, func(a, b *rival) int {
		return cmp.Or(weight(a)-weight(b), b.read.Enrolments-a.read.Enrolments)
	})
	var shown []*rival
	for _, v := range rivals[:min(len(rivals), mostTried)] {
		twin := func(other *rival) bool {
			return v.guesses() > 0 && other.weight() < v.weight() && other.saysTheSameAs(v)
		}
		if len(shown) == mostShown || slices.ContainsFunc(shown, twin) {
			continue
		}
		reading := Reading{Options: v.tried.statement()}
		if len(r.Sheets) > 1 && reading.Options.Sheets == "" {
			reading.Options.Sheets = v.Sheet.Name
		}
		if o := v.stop(); o != nil {
			reading.Objection = o.text
		} else if len(v.objections) > 0 {
			reading.Objection = slices.MaxFunc(v.objections, func(a, b objection) int { return a.weight - b.weight }).text
		}
		if r.rehearse(&reading) || v.guesses() == 0 && v.stop() == nil {
			readings, shown = append(readings, reading), append(shown, v)
		}
	}
	return readings
}

// rehearse fills in the outcome of a reading, and reports whether it gives any enrolments.
func (r *Reader) rehearse(proposed *Reading) bool {
	rehearsal := NewReader(r.Fork(proposed.Options))
	rehearsal.rehearsal = true
	if _, err := rehearsal.Read(""); err != nil {
		proposed.Outcome = "it fails: " + err.Error()
		return false
	}
	proposed.Outcome = rehearsal.countsOf() + ": " + rehearsal.sampleOf()
	return true
}
