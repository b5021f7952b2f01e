package sheets

import (
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/system/phrase"
)

// calendarFrom makes the slots of a problem that has none from the dates of a timetable, if that has any.
func (r *reading) calendarFrom(file tabular.File) error {
	if !timetables.IsSheet(file) {
		return nil
	}
	opened, t, err := timetables.OpenTable(r.Ctx, file, r.Options.Encoding) // its account comes when the timetable is read
	if err != nil {
		return err
	}
	own := &reading{Reader: enrolments.NewReader(opened)}
	finder := register.NewFinder(r.Instance.Exams)
	exam, err := t.ExamKey(finder)
	if err != nil {
		return err
	}
	c := &calendar{Table: t, r: own, half: t.Column(halfColumn)}
	c.date = t.Column(tabular.DateColumn)
	columns := tabular.Times{Start: t.Column(tabular.StartColumn)}
	columns.End, columns.Length = t.Column(tabular.EndColumn), t.Column(tabular.LengthColumn)
	if c.date == tabular.Absent {
		c.date, columns.Start = columns.Start, tabular.Absent
	}
	c.times = []tabular.Times{columns}
	if c.date == tabular.Absent || !t.Filled(c.date) {
		return nil
	}
	if own.order, err = t.DateOrder(c.date); err != nil {
		return err
	}
	sittings := map[ettp.Slot]bool{}
	err = t.Each(func(row cells.Row) error {
		var slot ettp.Slot
		if row.Text(c.date) == "" {
			return nil
		}
		if err := c.readTimes(row, columns, &slot); err != nil {
			return row.Blame(err)
		}
		if length, _ := t.Length(row, columns.Length); slot.Minutes == 0 { // one that cannot be read is not known
			slot.Minutes = length
		}
		if e, found := finder.Find(exam.Text(row)); found {
			slot.Minutes = max(slot.Minutes, r.Instance.Exams[e].Minutes)
		}
		sittings[slot] = true
		return nil
	})
	r.Instance.Slots, r.order = slotsOfSittings(slices.Collect(maps.Keys(sittings))), own.order
	r.Tell(cells.Place{File: t.Sheet.Source}, "there is no calendar, so the times of this timetable are taken for one: "+phrase.Count(len(r.Instance.Slots), "slot"))
	r.Account.Last().Kind = account.Guess
	return err
}

// slotsOfSittings makes one slot of the sittings that start together and are over by the next start. A length of 0 is not known.
func slotsOfSittings(sittings []ettp.Slot) []ettp.Slot {
	slices.SortFunc(sittings, func(a, b ettp.Slot) int { return a.Start.Compare(b.Start) })
	var slots []ettp.Slot
	for _, s := range sittings {
		next := slices.IndexFunc(sittings, func(other ettp.Slot) bool { return other.Start.After(s.Start) })
		overlaps := func(slot ettp.Slot) bool {
			return next >= 0 && sittings[next].Start.Before(tabular.At(s.Start, when.Clock{Minutes: slot.Minutes}))
		}
		k := slices.IndexFunc(slots, func(slot ettp.Slot) bool { return slot.Start.Equal(s.Start) && !overlaps(slot) })
		if k < 0 || overlaps(s) {
			slots = append(slots, s)
		} else {
			slots[k].Minutes = max(slots[k].Minutes, s.Minutes)
		}
	}
	return ettp.Calendar(slots)
}
