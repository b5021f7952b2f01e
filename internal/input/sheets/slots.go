package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/system/phrase"
)

var (
	seatsColumn    = words.Name{Label: "seats", Forms: []string{"seats", "most student"}, Also: "exam slot room total most number count student"}
	slotNameColumn = words.Name{Label: "name", Forms: []string{"name/title/code/id"}, Also: "exam time slot", Phrases: words.NewSet("label slotlabel")}
	halfColumn     = words.Name{Label: "am or pm", Phrases: words.NewSet("ampm amorpm")}

	unlimited = words.NewSet("unlimited nolimit unbegrenzt illimite")
)

// calendar reads the slots sheet.
type calendar struct {
	*tabular.Table
	r *reading

	number, name, date, seats, cost, half, use int
	labels                                     []int // the columns that number or name a slot
	times                                      []tabular.Times
	dated                                      bool

	slots    []ettp.Slot
	rows     map[ettp.Slot]cells.Row // by the slot without its position and name
	days     []dayLabel              // without dates
	lastDate string
}

// readSlots reads a calendar, or without dates, a list of consecutive slots.
func (r *reading) readSlots(sheet cells.Sheet) error {
	t, err := r.OpenTable(sheet, tabular.DateColumn, tabular.StartColumn, tabular.EndColumn, tabular.LengthColumn, seatsColumn, tabular.SlotColumn)
	if err != nil {
		return err
	}
	t.Weighty = []string{"student", "exam", "course", "count", "total"}
	c := &calendar{Table: t, r: r, rows: map[ettp.Slot]cells.Row{}}
	c.findColumns()
	t.Keep = func(row cells.Row) bool { // such as "Mon 7 June 2027", alone in its row
		date, _ := when.SplitClock(row.Text(c.date))
		_, _, err := when.Date(date, when.DayFirst)
		return err == nil && row.Text(0) == row.Text(c.date) && row.Text(0)[0] != '#' && row.Text(0)[0] != '/' && !row.Cell(1).Spread
	}
	r.order, err = t.DateOrder(c.date)
	if err != nil {
		return err
	}
	switch r.order {
	case when.DayFirst:
		r.Account.Note(account.Guess, t.Header.Place, "dates are read with the day first")
	case when.MonthFirst:
		r.Account.Note(account.Guess, t.Header.Place, "dates are read with the month first")
	}
	if err := t.Each(c.readRow); err != nil {
		return err
	}
	switch {
	case c.slots == nil && c.use != tabular.Absent:
		return t.Header.Failf("%s switches every slot off", t.ColumnName(c.use))
	case c.dated:
		c.slots = ettp.Calendar(c.slots)
		c.checkOrder()
	case c.slots != nil:
		if err := c.numberDays(); err != nil {
			return err
		}
	}
	if c.slots != nil && r.Options.Slots != 0 && r.Options.Slots != len(c.slots) {
		return sheet.Fail(phrase.Sprintf("this calendar has %d slot{s}, so --slots %d cannot apply; edit the calendar instead", len(c.slots), r.Options.Slots))
	}
	r.Instance.Slots = c.slots
	return nil
}

func (c *calendar) findColumns() {
	c.date = c.Column(tabular.DateColumn)
	start := c.Column(tabular.StartColumn)
	if c.date == tabular.Absent {
		c.date, start = start, tabular.Absent
	}
	c.dated = c.date != tabular.Absent && !c.holdsDays()
	c.findSwitch()
	c.seats, c.cost, c.half = c.Column(seatsColumn), c.NewColumn(costColumn, tabular.PolicyVersion), c.Column(halfColumn)
	if c.date != tabular.Absent {
		c.findTimes(start)
	} else {
		c.times = []tabular.Times{{Start: tabular.Absent, End: tabular.Absent, Length: c.Column(tabular.LengthColumn)}}
	}
	c.findNames()
}

func (c *calendar) readRow(row cells.Row) error {
	if c.isOff(row) {
		c.lastDate = cmp.Or(row.Text(c.date), c.lastDate)
		c.r.Account.NoteRow(account.Skipped, row.Place, "skipped, as "+c.ColumnName(c.use)+" switches it off")
		return nil
	}
	for _, own := range c.times {
		if text := row.Text(own.Start); len(c.times) > 1 && tabular.IsNothing(text) || own.Ticked && (text == "" || tabular.IsUnticked(text)) {
			continue
		}
		if err := c.readSlot(row, own); err != nil {
			return err
		}
	}
	return nil
}

func (c *calendar) readSlot(row cells.Row, own tabular.Times) (err error) {
	if len(c.slots) == ettp.MaxSlots {
		return row.Failf("more than %d slot{s}, which is the limit", ettp.MaxSlots)
	}
	slot := ettp.Slot{Position: len(c.slots), Name: strings.Clone(row.Text(c.name))}
	if c.dated {
		err = c.readTimes(row, own, &slot)
	} else {
		err = c.readUndated(row, own, &slot)
	}
	if err != nil {
		return row.Blame(err)
	}
	length, err := c.Length(row, own.Length)
	if err != nil {
		return err
	}
	if length != 0 && slot.Minutes != 0 && length != slot.Minutes {
		c.r.Account.WarnRow(account.Check, row.Place, "the length and the end disagree; the length is used")
	}
	slot.Minutes = cmp.Or(length, slot.Minutes)
	if seats := row.Cell(c.seats); seats.Text != "" && !unlimited.Has(seats.Text) {
		slot.Seats, _ = when.Count(seats)
		if slot.Seats == 0 {
			return row.Fail("the seats must be a positive whole number, or empty for no limit, not " + cells.Excerpt(seats.Text))
		}
	}
	slot.Cost, err = readCost(row, c.cost)
	if err != nil {
		return err
	}
	c.slots = append(c.slots, slot)
	if other := c.rowOf(slot); other.Line != 0 && c.dated {
		return row.Failf("this slot starts at the same time as the one on line %d, and differs from it in nothing", other.Line)
	}
	row.Cells = slices.Clone(row.Cells)
	slot.Position, slot.Name = 0, ""
	c.rows[slot] = row
	return nil
}

func (c *calendar) rowOf(slot ettp.Slot) cells.Row {
	slot.Position, slot.Name = 0, ""
	return c.rows[slot]
}

func (c *calendar) readTimes(row cells.Row, own tabular.Times, slot *ettp.Slot) error {
	if row.Text(c.date) != "" || own.Start == tabular.Absent {
		c.lastDate = row.Text(c.date)
	} else if c.lastDate != "" && row.Text(own.Start) != "" {
		c.r.Account.WarnRow(account.Guess, row.Place, "the date is missing, and is taken from the row above")
	} else {
		return errors.New("the date is missing")
	}
	date, clocks, err := tabular.ParseStart(c.lastDate, c.startText(row, own), c.r.order)
	if err != nil {
		return err
	}
	start := c.byDay(row, date, clocks[0])
	slot.Start = tabular.At(date, start)
	return c.readEnd(row, own, start, clocks, slot)
}

// readEnd takes the length from a column of ends, or from the second of the start's clocks.
func (c *calendar) readEnd(row cells.Row, own tabular.Times, start when.Clock, clocks []when.Clock, slot *ettp.Slot) error {
	if text := row.Text(own.End); text != "" && text != c.lastDate {
		end, err := when.ParseClock(tabular.WithoutDate(text))
		if err != nil {
			return err
		}
		clocks = append(clocks, end)
	}
	if len(clocks) == 1 {
		return nil
	}
	var afterNoon bool
	if slot.Minutes, afterNoon = tabular.MinutesUntil(start, clocks[len(clocks)-1]); afterNoon {
		c.r.Account.NoteRow(account.Guess, row.Place, "the end is read as after noon")
	}
	if slot.Minutes <= 0 {
		return errors.New("the slot ends before it starts")
	}
	return nil
}

// startText adds "am" or "pm" from a column of its own, where the time leaves that open.
func (c *calendar) startText(row cells.Row, own tabular.Times) string {
	text := row.Text(own.Start)
	if own.Ticked {
		text = c.Header.Text(own.Start)
	}
	clock, _ := when.ParseClock(text) // reported when the row is read
	if clock.Open {
		return strings.TrimSpace(text + " " + row.Text(c.half))
	}
	return text
}

// byDay takes a start in the night for one in the afternoon, unless it says "am".
func (c *calendar) byDay(row cells.Row, date time.Time, start when.Clock) when.Clock {
	const earliestUsual = 8 * 60
	afterNoon := false    // the row above starts then
	followsLater := false // the row above is later on the same day, as 2:00 is above 6:30
	if n := len(c.slots); n > 0 && start.Minutes < earliestUsual {
		above := c.slots[n-1].Start
		afterNoon = when.MinuteOfDay(above) >= when.Noon
		followsLater = above.After(tabular.At(date, start)) && above.Before(tabular.At(date, start.Later())) && !c.usesLateHours()
	}
	switch {
	case start.Open && (start.Minutes < when.Dawn || followsLater && afterNoon):
		c.r.Account.WarnRow(account.Guess, row.Place, fmt.Sprintf("the start %v is read as %v; write it so, or add \"am\"", start, start.Later()))
		return start.Later()
	case start.Open && followsLater:
		c.r.Account.WarnRow(account.Check, row.Place, fmt.Sprintf("the start %v is before that of the row above; add \"am\" or \"pm\"", start))
	case start.Minutes < when.Dawn:
		c.r.Account.WarnRow(account.Check, row.Place, fmt.Sprintf("this slot starts in the night, at %v", start))
	}
	return start
}

// usesLateHours reports whether the sheet writes any start as 13:00 or later.
func (c *calendar) usesLateHours() bool {
	return slices.ContainsFunc(c.Data, func(row cells.Row) bool {
		_, clocks, err := tabular.ParseStart(row.Text(c.date), row.Text(c.times[len(c.times)-1].Start), c.r.order)
		return err == nil && clocks[0].Minutes >= when.Noon+60
	})
}

func (c *calendar) checkOrder() {
	for t, slot := range c.slots {
		row := c.rowOf(slot)
		if number, ok := when.Count(row.Cell(c.number)); ok && number != t+1 && len(c.times) == 1 {
			c.r.Account.WarnRow(account.Check, row.Place, "this slot's number is not used: rules and timetables count slots from 1, in order of time")
		}
		c.noteOverlap(row, slot, c.slots[:t])
		c.checkWeekday(row, slot)
		const longestBreak = 180 // days; resits may be months later, but a wrong year is more
		if t > 0 && slot.Start.After(c.slots[t-1].Start.AddDate(0, 0, longestBreak)) {
			c.r.Account.Warn(account.Check, row.Place, "this slot is read as on %s, and the one before it in time, on line %d, as on %s; see that the years are right",
				slot.Start.Format("2 January 2006"), c.rowOf(c.slots[t-1]).Line, c.slots[t-1].Start.Format("2 January 2006"))
		}
	}
}

// noteOverlap warns only of those overlaps that look like a slip.
func (c *calendar) noteOverlap(row cells.Row, slot ettp.Slot, earlier []ettp.Slot) {
	for _, other := range earlier {
		together := other.Start.Equal(slot.Start)
		switch {
		case !together && slot.Start.Sub(other.Start).Minutes() >= float64(other.Minutes):
		case together && other.Minutes == slot.Minutes:
			c.r.Account.WarnRow(account.Check, row.Place, "another slot starts at the same time and is as long; they are read as two slots, each with its own seats")
		case other.Start.YearDay() != slot.Start.YearDay():
			c.r.Account.WarnRow(account.Check, row.Place, "this slot starts before one of an earlier day has ended")
		default:
			c.r.Account.NoteRow(account.Check, row.Place, "this slot overlaps an earlier one, so no student sits both")
		}
	}
}

// checkWeekday compares the date with a column of weekdays, which shows last year's sheet.
func (c *calendar) checkWeekday(row cells.Row, slot ettp.Slot) {
	for column, meaning := range c.Meanings {
		day, named := when.Weekday(row.Text(column))
		if named && column != c.date && meaning.Has("day") && day != slot.Start.Weekday() {
			c.r.Account.WarnRow(account.Check, row.Place, c.ColumnName(column)+" names another weekday than the date falls on; the date is used")
		}
	}
}
