package timetables

import (
	"fmt"
	"regexp"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
)

var aboutPlacing = regexp.MustCompile(`(?i)(^|[^\pL])(date|start|time|slot)([^\pL]|$)`)

// warnOfOtherTimes finds columns such as "New date", in which someone may have meant to move exams.
func (r *timetableReader) warnOfOtherTimes(t *tabular.Table, read ...int) {
	if !r.Instance.Dated() {
		return
	}
	for column, cell := range t.Header.Cells {
		if !slices.Contains(read, column) && aboutPlacing.MatchString(cell.Text) && t.FilledRows(tabular.Key{column}) > 0 {
			r.Account.Warn(account.Ignored, t.Header.Place, `column %s is not read; to move an exam, change its "date" and "start"`, cells.Excerpt(cell.Text))
		}
	}
}

// checkClocks compares a row's slot with those of its times that did not choose it.
func (r *timetableReader) checkClocks(p placing, start, end string) error {
	slot := p.slot
	if p.start.IsZero() && p.hasNumber {
		slot = p.number - 1
	}
	if !r.Instance.Dated() || slot < 0 || slot >= len(r.Instance.Slots) {
		return nil
	}
	own := r.Instance.Slots[slot]
	starts, _ := when.ParseClocks(tabular.WithoutDate(start)) // what is no time contradicts nothing
	if p.start.IsZero() && len(starts) > 0 && !showsTime(starts[0], own.Start) {
		return p.Failf("the row says %s, but its start is %s; give the date too, or clear the start", r.Instance.SlotName(slot), cells.Excerpt(start))
	}
	ends, _ := when.ParseClocks(tabular.WithoutDate(end))
	if len(ends) == 0 || own.Minutes == 0 {
		return nil
	}
	opens := when.MinuteOfDay(own.Start)
	within := func(clock when.Clock) bool { return clock.Minutes > opens && clock.Minutes <= opens+own.Minutes }
	pastMidnight := opens+own.Minutes >= 24*60
	if !pastMidnight && !within(ends[0]) && (!ends[0].Open || !within(ends[0].Later())) {
		r.Account.WarnRow(account.Check, p.Place, "the end is outside the row's slot, and is not used")
	}
	return nil
}

// showsTime reports whether a clock, which may have twelve hours, shows the time of day of t.
func showsTime(clock when.Clock, t time.Time) bool {
	return clock.Minutes == when.MinuteOfDay(t) || clock.Open && clock.Later().Minutes == when.MinuteOfDay(t)
}

// twins lists the slots that start together with a slot, which must be the first of them.
func (r *timetableReader) twins(slot int) []int {
	var twins []int
	slots := r.Instance.Slots
	for t := slot; t < len(slots) && slots[t].Start.Equal(slots[slot].Start); t++ {
		twins = append(twins, t)
	}
	return twins
}

// startsWith reports whether other is among the twins of a slot, which may be Gone.
func (r *timetableReader) startsWith(slot, other int) bool {
	return slot != ettp.Gone && slices.Contains(r.twins(slot), other)
}

// settleTwins chooses among slots that start together: by the row's end, which outlasts
// a changed calendar, and then by its number.
func (r *timetableReader) settleTwins(p *placing, end string, minutes int) error {
	if p.slot == ettp.Gone {
		return nil
	}
	twins := r.twins(p.slot)
	if len(twins) == 1 {
		return nil
	}
	_, ends := r.Instance.Hours()
	clocks, _ := when.ParseClocks(tabular.WithoutDate(end)) // what is no time matches no slot
	ending := slices.DeleteFunc(slices.Clone(twins), func(t int) bool {
		return len(clocks) == 0 || !showsTime(clocks[0], ends[t])
	})
	if len(ending) > 0 {
		twins = ending
	} else if !p.hasNumber && minutes > 0 { // the exam's own end, in the shortest slot that holds it
		if k := slices.IndexFunc(twins, func(t int) bool { return r.Instance.Slots[t].Minutes >= minutes }); k >= 0 {
			twins = twins[k : k+1]
		}
	}
	switch {
	case len(twins) == 1:
		p.slot = twins[0]
	case p.hasNumber && slices.Contains(twins, p.number-1):
		p.slot = p.number - 1
	default:
		return fmt.Errorf("%s and slot %d start together; give the number or the end of the one that is meant", r.Instance.SlotName(twins[0]), twins[1]+1)
	}
	return nil
}

// StartTogether reports whether two dated slots have one start, so that a timetable needs their ends.
func StartTogether(in *ettp.Instance) bool {
	for t := 1; t < len(in.Slots) && in.Dated(); t++ {
		if in.Slots[t].Start.Equal(in.Slots[t-1].Start) {
			return true
		}
	}
	return false
}

// ownMinutes is how long a row says that its exam lasts, or else the instance does.
func (r *timetableReader) ownMinutes(t *tabular.Table, row cells.Row, p placing, columns tabular.Times) int {
	clocks, _ := when.ParseClocks(tabular.WithoutDate(row.Text(columns.Start))) // what cannot be read is not known
	if end, err := when.ParseClock(tabular.WithoutDate(row.Text(columns.End))); err == nil {
		clocks = []when.Clock{{}, end}
	}
	length, _ := t.Length(row, columns.Length)
	if len(clocks) > 1 {
		minutes, _ := tabular.MinutesUntil(when.Clock{Minutes: when.MinuteOfDay(p.start)}, clocks[len(clocks)-1])
		length = max(length, minutes)
	}
	if e, found := r.finder.Find(p.exam); found {
		length = max(length, r.Instance.Exams[e].Minutes)
	}
	return length
}
