package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/system/phrase"
)

var (
	extraColumn = words.Name{Label: "extra time", Forms: []string{"extra"}, Also: "exam time length percent minutes hours", Phrases: words.NewSet("extratimeallowance timeallowance")}
	awayColumn  = words.Name{Label: "away", Forms: closedColumn.Forms, Also: closedColumn.Also, Phrases: closedColumn.Phrases}
)

// studentList reads the students sheet. Needs are private, so the account names lines, and never a student.
type studentList struct {
	*tabular.Table
	r *reading

	student, extra int
	needs, away    []int

	index     *rowIndex
	finder    register.Finder
	providers []provider
	wanted    map[int]needs // by student
}

func (r *reading) readStudents(sheet cells.Sheet) error {
	in := r.Instance
	t, err := r.OpenTable(sheet, tabular.StudentColumn, extraColumn, tabular.NeedsColumn, awayColumn)
	if err != nil {
		return err
	}
	l := &studentList{Table: t, r: r, providers: providers(in.Rooms), wanted: map[int]needs{}}
	l.extra, l.needs, l.away = t.Column(extraColumn), t.Columns(tabular.NeedsColumn), t.Columns(awayColumn)
	l.finder = register.NewFinderOf("student", len(in.Students), func(s int) string { return in.Students[s].ID })
	l.student = l.findStudents()
	l.index = r.index(tabular.StudentsSheet, t, []int{l.student}, map[string][]int{"extra time": {l.extra}, "needs": l.needs, "away": l.away})
	if len(t.Roles) == 0 {
		advice := fmt.Sprintf("it has no column %q, %q or %q", extraColumn.Label, tabular.NeedsColumn.Label, awayColumn.Label)
		if r.NamesBothSides(sheet) {
			advice = "it looks like enrolments; " + r.Account.Option("--sheets") + " names all the sheets that hold them"
		}
		r.Account.Warn(account.Ignored, t.Header.Place, "nothing is taken from this sheet: %s", advice)
		return nil
	}
	if l.student == tabular.Absent {
		return t.Header.Failf("no header row with a column %q", tabular.StudentColumn.Label)
	}
	t.Claim(tabular.StudentColumn.Label, l.student)
	t.Weighty = []string{"exam", "course", "day"}
	t.Keep = func(row cells.Row) bool {
		_, known := l.finder.Find(row.Text(l.student))
		return known
	}
	in.Provisions = map[int]ettp.Provision{}
	if err := t.Each(l.readRow); err != nil {
		return err
	}
	l.checkDurations()
	r.closeOnExtraTime()
	return nil
}

// findStudents picks the column that names the most known students. Among equals, the best header wins.
func (l *studentList) findStudents() int {
	best, bestKnown := tabular.Absent, -1
	for _, c := range l.Candidates(tabular.StudentColumn) {
		known := 0
		for _, id := range l.Values(c.Key) {
			if _, found := l.finder.Find(id); found {
				known++
			}
		}
		if known > bestKnown && (best == tabular.Absent || !l.CountsRows(c.Key[0])) {
			best, bestKnown = c.Key[0], known
		}
	}
	return best
}

func (l *studentList) readRow(row cells.Row) error {
	if err := (tabular.Key{l.student}).Check(row); err != nil {
		return err
	}
	id, in := row.Text(l.student), l.r.Instance
	student, found := l.finder.Find(id)
	if found {
		l.index.add(in.Students[student].ID, row)
	}
	asks := slices.ContainsFunc(slices.Concat(l.needs, l.away, []int{l.extra}), func(column int) bool { return !tabular.IsNothing(row.Text(column)) })
	switch {
	case !asks:
		l.r.Account.NoteRow(account.Skipped, row.Place, "skipped, as it asks for nothing")
		return nil
	case id == "":
		return row.Fail("the row names no student")
	case l.r.unentered[id]:
		l.r.Account.NoteRow(account.Skipped, row.Place, "skipped, as this student has no exam to sit")
		return nil
	case !found:
		l.r.Account.WarnRow(account.Skipped, row.Place, "skipped, as this student is not among the enrolments")
		return nil
	case in.Students[student].ID != id:
		l.r.Account.WarnRow(account.Guess, row.Place, "this id is read as one in the enrolments that differs by case, spacing or leading zeros")
	}
	p := in.Provisions[student] // a student may have several rows
	if err := cmp.Or(l.addExtraTime(row, &p), l.addNeeds(row, student, &p)); err != nil {
		return row.Blame(err)
	}
	away, err := l.r.absences(l.Table, row, l.away, l.r.ownEnds(student, p))
	if err != nil {
		return err
	}
	if away != nil {
		p.Away = union(p.Away, away)
		l.r.Account.NoteRow(account.Rule, row.Place, "away in "+rule.SlotRuns(away).In(in)).Slots = fromOne(away)
	}
	if p.ExtraPercent+p.ExtraMinutes > 0 || p.Need != "" || p.Away != nil {
		in.Provisions[student] = p
	}
	return nil
}

// extraUnit is what the header says a bare number is.
func (l *studentList) extraUnit() string {
	switch meaning := l.Meanings[l.extra]; {
	case meaning.Has("percent") || strings.Contains(l.Header.Text(l.extra), "%"):
		if meaning.Has("minutes", "hours") {
			return ""
		}
		return "%"
	case meaning.Has("minutes") && meaning.Has("hours"):
		return "min per hour"
	case meaning.Has("minutes"):
		return "min"
	case meaning.Has("hours"):
		return "h"
	}
	return ""
}

func (l *studentList) addExtraTime(row cells.Row, p *ettp.Provision) error {
	if tabular.IsNothing(row.Text(l.extra)) {
		return nil
	}
	extra, err := when.ExtraTime(row.Text(l.extra), l.extraUnit())
	if err != nil || extra.Percent+extra.Minutes == 0 {
		return err
	}
	if p.ExtraPercent+p.ExtraMinutes > 0 && (p.ExtraPercent != extra.Percent || p.ExtraMinutes != extra.Minutes) {
		return errors.New("an earlier row gives this student another extra time")
	}
	p.ExtraPercent, p.ExtraMinutes = extra.Percent, extra.Minutes
	l.r.Account.NoteRow(account.Rule, row.Place, "extra time of "+extra.String())
	if extra.Doubt != "" {
		l.r.Account.WarnRow(account.Guess, row.Place, extra.Doubt)
	}
	return nil
}

func (l *studentList) addNeeds(row cells.Row, student int, p *ettp.Provision) error {
	wanted := needs{}
	for _, column := range l.needs {
		maps.Copy(wanted, parseNeeds(row.Text(column)))
	}
	if len(wanted) == 0 {
		return nil
	}
	if len(l.r.Instance.Rooms) == 0 {
		l.r.Account.WarnRow(account.Ignored, row.Place, "a need does nothing without a rooms sheet")
		return nil
	}
	maps.Copy(wanted, l.wanted[student])
	l.wanted[student] = wanted
	rooms, unmet, err := provide(wanted, l.providers)
	if err != nil {
		return err
	}
	for _, need := range unmet.sorted() {
		l.r.Account.WarnRow(account.Ignored, row.Place, "no room is for the need "+cells.Excerpt(need)+", so it does not decide where the student sits")
	}
	p.Need = rooms.text
	if p.Need != "" {
		l.r.Account.NoteRow(account.Rule, row.Place, "sits in a room for "+cells.Excerpt(p.Need))
	}
	return nil
}

// checkDurations warns of extra time that will run past the end of a slot.
func (l *studentList) checkDurations() {
	in := l.r.Instance
	untimed := map[int]bool{}
	for student, p := range in.Provisions {
		for _, e := range in.Students[student].Exams {
			if p.ExtraPercent+p.ExtraMinutes > 0 && in.Exams[e].Minutes == 0 {
				untimed[int(e)] = true
			}
		}
	}
	if len(untimed) > 0 {
		l.r.Account.Warn(account.Check, cells.Place{File: l.Sheet.Source}, "extra time is added to the whole slot for %s with no duration; an exams sheet can give durations", phrase.Count(len(untimed), "exam"))
	}
}

// A closure or an absence takes the slots that run into it. Extra time may run on past a slot's end, where the slot
// has no length or the exam no duration.

// ownEnds returns when each slot ends for a student with extra time, in the longest of their exams that fits it.
func (r *reading) ownEnds(student int, p ettp.Provision) []time.Time {
	in, ends := r.Instance, slices.Clone(r.slotEnds())
	for t := 0; t < len(ends) && p.ExtraPercent+p.ExtraMinutes > 0; t++ {
		start := in.Slots[t].Start
		for _, e := range in.Students[student].Exams {
			duration := in.Exams[e].Minutes
			minutes := p.Minutes(cmp.Or(duration, int(r.ends[t].Sub(start).Minutes())))
			fits := duration == 0 || in.SlotMinutes(t) == 0 || minutes <= in.SlotMinutes(t)
			if end := tabular.At(start, when.Clock{Minutes: minutes}); fits && end.After(ends[t]) {
				ends[t] = end
			}
		}
	}
	return ends
}

// slotEnds is nil without dates.
func (r *reading) slotEnds() []time.Time {
	if r.ends == nil && r.Instance.Dated() {
		_, r.ends = r.Instance.Hours()
	}
	return r.ends
}

// closeOnExtraTime notes when each room closes after a slot, where someone's extra time could run into that.
func (r *reading) closeOnExtraTime() {
	in, latest := r.Instance, slices.Clone(r.slotEnds())
	for student, p := range in.Provisions {
		for t, end := range r.ownEnds(student, p) {
			if end.After(latest[t]) {
				latest[t] = end
			}
		}
	}
	for k := 0; k < len(in.Rooms) && !slices.Equal(latest, r.ends); k++ {
		room := &in.Rooms[k]
		for _, text := range slices.DeleteFunc(r.closures[room.Name], tabular.IsNothing) {
			for t, minutes := range when.Onsets(text, in.Slots, r.ends, latest, r.order) {
				if room.ClosesAfter == nil {
					room.ClosesAfter = map[int]int{}
				}
				room.ClosesAfter[t] = min(cmp.Or(room.ClosesAfter[t], minutes), minutes)
			}
		}
	}
}
