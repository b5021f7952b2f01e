package timetables

import (
	"regexp"
	"slices"
	"time"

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
		filled := func(row cells.Row) bool { return row.Text(column) != "" }
		if !slices.Contains(read, column) && aboutPlacing.MatchString(cell.Text) && slices.ContainsFunc(t.Data, filled) {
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
