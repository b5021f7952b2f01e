package timetables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
)

// placing is one row of a timetable, which gives a slot by number, by date and time, or both ways.
type placing struct {
	cells.Place
	exam      string
	number    int
	hasNumber bool
	named     bool      // the number is that of the slot with the row's name
	start     time.Time // zero when the row has no date
	slot      int       // that starts then, or Gone
	rooms     string
}

// compareTimes orders by the calendar. Slots that start together are in order too, unless they are gone.
func (p placing) compareTimes(other placing) int {
	if p.slot == ettp.Gone && p.start.Equal(other.start) {
		return cmp.Compare(p.number, other.number)
	}
	return cmp.Or(p.start.Compare(other.start), cmp.Compare(p.slot, other.slot))
}

func (p placing) disagrees() bool {
	return p.hasNumber && !p.start.IsZero() && p.slot != ettp.Gone && p.slot != p.number-1
}

func (r *timetableReader) readRows(t *tabular.Table) error {
	t.Quiet = true
	exam, err := t.ExamKey(r.finder)
	if err != nil {
		return err
	}
	number, date, start, end := t.Column(tabular.SlotColumn), tabular.Absent, tabular.Absent, tabular.Absent
	if r.Instance.Dated() {
		date, start, end = t.Column(tabular.DateColumn), t.Column(tabular.StartColumn), t.Column(tabular.EndColumn)
	}
	if date == tabular.Absent && start != tabular.Absent && !tabular.All(t.Values(tabular.Key{start}), tabular.IsClock) { // one column has both
		date, start = start, tabular.Absent
	}
	rooms, named := r.claimRooms(t), r.claimNames(t, number)
	length := t.Column(tabular.LengthColumn)
	if number == tabular.Absent && date == tabular.Absent && named == nil {
		return t.Header.Fail(`the header has no column "slot", nor "date" and "start" with a calendar`)
	}
	read := []int{number, date, start, end}
	if named != nil {
		read = append(read, named.columns...)
	}
	r.warnOfOtherTimes(t, read...)
	order, err := t.DateOrder(date)
	if err != nil {
		return err
	}
	order = cmp.Or(order, r.orderByCalendar(t, date, start))
	var placings []placing
	err = t.Each(func(row cells.Row) error {
		p := placing{Place: row.Place, exam: exam.Text(row), slot: ettp.Unplaced, rooms: row.Text(rooms)}
		p.number, p.hasNumber = when.Count(row.Cell(number))
		if named != nil && row.Text(date) == "" {
			if err := named.find(&p, row); err != nil {
				return err
			}
		}
		if !p.hasNumber && row.Text(number) != "" && row.Text(date) == "" {
			return row.Fail("the slot must be a whole number, or the name of one, not " + cells.Excerpt(row.Text(number)))
		}
		if row.Text(date) != "" {
			if err := r.findSlot(&p, row.Text(date), row.Text(start), order); err != nil {
				return row.Blame(err)
			}
			if err := r.settleTwins(&p, row.Text(end), r.ownMinutes(t, row, p, tabular.Times{Start: start, End: end, Length: length})); err != nil {
				return row.Blame(err)
			}
		}
		if err := cmp.Or(named.check(p, row), r.checkClocks(p, row.Text(start), row.Text(end))); err != nil {
			return err
		}
		placings = append(placings, p)
		return nil
	})
	if err != nil {
		return err
	}
	r.byNumber = !slices.ContainsFunc(placings, func(p placing) bool { return !p.start.IsZero() || p.named })
	return r.place(placings)
}

// slotAt finds the slot that starts at a date and time, which may be on a twelve-hour clock.
func (r *timetableReader) slotAt(date, start string, order when.Order) (time.Time, int, error) {
	day, clocks, err := tabular.ParseStart(date, start, order)
	if err != nil {
		return day, ettp.Gone, err
	}
	const earliestUsual = 8 * 60
	if clocks[0].Open && clocks[0].Minutes < earliestUsual {
		clocks = []when.Clock{clocks[0], clocks[0].Later()}
	} else {
		clocks = clocks[:1]
	}
	for _, clock := range clocks {
		slot, found := slices.BinarySearchFunc(r.Instance.Slots, tabular.At(day, clock), func(s ettp.Slot, t time.Time) int { return s.Start.Compare(t) })
		if found {
			return tabular.At(day, clock), slot, nil
		}
	}
	return tabular.At(day, clocks[0]), ettp.Gone, nil
}

// orderByCalendar settles day and month by which way round puts more rows in the calendar.
func (r *timetableReader) orderByCalendar(t *tabular.Table, date, start int) when.Order {
	found := map[when.Order]int{}
	for _, row := range t.Data {
		for _, order := range []when.Order{when.DayFirst, when.MonthFirst} {
			if _, slot, _ := r.slotAt(row.Text(date), row.Text(start), order); slot != ettp.Gone {
				found[order]++
			}
		}
	}
	switch {
	case found[when.DayFirst] > found[when.MonthFirst]:
		return when.DayFirst
	case found[when.DayFirst] < found[when.MonthFirst]:
		return when.MonthFirst
	}
	return when.UnknownOrder
}

// findSlot reads a row's date. Its slot number settles one that is still ambiguous.
func (r *timetableReader) findSlot(p *placing, date, start string, order when.Order) (err error) {
	p.start, p.slot, err = r.slotAt(date, start, order)
	if !errors.Is(err, when.ErrAmbiguous) {
		return err
	}
	dayStart, daySlot, errDay := r.slotAt(date, start, when.DayFirst)
	monthStart, monthSlot, errMonth := r.slotAt(date, start, when.MonthFirst)
	switch {
	case errDay != nil || errMonth != nil:
		return cmp.Or(errDay, errMonth)
	case monthSlot == ettp.Gone || r.startsWith(daySlot, p.number-1):
		p.start, p.slot = dayStart, daySlot
	case daySlot == ettp.Gone || r.startsWith(monthSlot, p.number-1):
		p.start, p.slot = monthStart, monthSlot
	default:
		return err
	}
	return nil
}

// place goes by date and time where a row has them.
func (r *timetableReader) place(placings []placing) error {
	if k := slices.IndexFunc(placings, placing.disagrees); k >= 0 {
		p := placings[k]
		if edited, found := editedRow(placings); found {
			return edited.Failf("the row says slot %d, but its date and time are those of %s; change or clear one of them", edited.number, r.Instance.SlotName(edited.slot))
		}
		r.Account.Warn(account.Guess, p.Place, "the row says slot %d, but its date and time are those of %s; the calendar seems to have changed, so every exam is placed by its date and time",
			p.number, r.Instance.SlotName(p.slot))
	}
	for _, p := range placings {
		switch {
		case p.slot == ettp.Gone:
			r.Account.WarnRow(account.Check, p.Place, fmt.Sprintf("no slot of the calendar starts at %s", p.start.Format("2006-01-02 15:04")))
		case p.start.IsZero() && p.hasNumber:
			p.slot = r.numbered(p.Place, p.number)
		}
		if err := r.assign(p.Place, p.exam, p.slot); err != nil {
			return err
		}
		if err := r.addRooms(p); err != nil {
			return err
		}
	}
	return nil
}

// editedRow tells a row in which someone changed only the number, or only the date, from a
// timetable made for another calendar. There every row has both, the numbers rise with the
// times, and a change shifts all later slots.
func editedRow(placings []placing) (placing, bool) {
	placed := slices.DeleteFunc(slices.Clone(placings), func(p placing) bool { return !p.hasNumber && p.start.IsZero() })
	slices.SortStableFunc(placed, placing.compareTimes)
	first := slices.IndexFunc(placed, placing.disagrees)
	disagreeing := 0
	for k, p := range placed {
		if p.disagrees() {
			disagreeing++
		}
		if !p.hasNumber || p.start.IsZero() {
			return placed[first], true
		}
		if k == 0 || cmp.Compare(placed[k-1].number, p.number) == placed[k-1].compareTimes(p) {
			continue
		}
		for _, suspect := range []placing{p, placed[k-1], placed[first]} {
			if suspect.disagrees() {
				return suspect, true
			}
		}
	}
	anyGone := slices.ContainsFunc(placed, func(p placing) bool { return p.slot == ettp.Gone })
	return placed[first], disagreeing == 1 && first < len(placed)-1 && !anyGone
}
