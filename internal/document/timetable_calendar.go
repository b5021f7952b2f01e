package document

import (
	"maps"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/roster"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

// sitting is when a row of a timetable has its exam. A length of 0 is not known.
type sitting struct {
	start   time.Time
	minutes int
}

// calendarFrom makes the slots of a problem that has none from the dates of a timetable, if that has any.
func (r *reading) calendarFrom(file File) error {
	if !isSheet(file) {
		return nil
	}
	own := &timetableReader{reading: &reading{ctx: r.ctx}} // its account comes when the timetable is read
	sheet, err := own.openSheet(file, r.options.Encoding)
	if err != nil {
		return err
	}
	t, err := own.openTable(sheet, examColumn, plainID, slotColumn, dateColumn, startColumn)
	if err != nil {
		return err
	}
	finder := roster.NewFinder(r.Instance.Exams)
	exam, err := t.examKey(finder)
	if err != nil {
		return err
	}
	c := &calendar{table: t, half: t.column(halfColumn)}
	c.date = t.column(dateColumn)
	columns := times{start: t.column(startColumn)}
	columns.end, columns.length = t.column(endColumn), t.column(lengthColumn)
	if c.date == absent {
		c.date, columns.start = columns.start, absent
	}
	c.times = []times{columns}
	if c.date == absent || !t.filled(c.date) {
		return nil
	}
	if own.order, err = t.dateOrder(c.date); err != nil {
		return err
	}
	sittings := map[sitting]bool{}
	err = t.each(func(row cells.Row) error {
		var slot ettp.Slot
		if row.Text(c.date) == "" {
			return nil
		}
		if err := c.readTimes(row, columns, &slot); err != nil {
			return row.Fail(err.Error())
		}
		if length, _ := t.length(row, columns.length); slot.Minutes == 0 { // one that cannot be read is not known
			slot.Minutes = length
		}
		if e, found := finder.Find(exam.text(row)); found {
			slot.Minutes = max(slot.Minutes, r.Instance.Exams[e].Minutes)
		}
		sittings[sitting{start: slot.Start, minutes: slot.Minutes}] = true
		return nil
	})
	r.Instance.Slots, r.order = slotsOfSittings(slices.Collect(maps.Keys(sittings))), own.order
	r.tell(cells.Place{File: sheet.Source}, "there is no calendar, so the times of this timetable are taken for one: "+words.Count(len(r.Instance.Slots), "slot"))
	r.Account.Last().Kind = account.Guess
	return err
}

// slotsOfSittings makes one slot of the sittings that start together and are over by the next start.
func slotsOfSittings(sittings []sitting) []ettp.Slot {
	slices.SortFunc(sittings, func(a, b sitting) int { return a.start.Compare(b.start) })
	var slots []ettp.Slot
	for _, s := range sittings {
		next := slices.IndexFunc(sittings, func(other sitting) bool { return other.start.After(s.start) })
		overlaps := next >= 0 && sittings[next].start.Before(at(s.start, when.Clock{Minutes: s.minutes}))
		k := slices.IndexFunc(slots, func(slot ettp.Slot) bool {
			return slot.Start.Equal(s.start) && (next < 0 || !sittings[next].start.Before(at(s.start, when.Clock{Minutes: slot.Minutes})))
		})
		if k < 0 || overlaps {
			slots = append(slots, ettp.Slot{Start: s.start, Minutes: s.minutes})
		} else {
			slots[k].Minutes = max(slots[k].Minutes, s.minutes)
		}
	}
	return ettp.Calendar(slots)
}
