package sheets

import (
	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/when"
)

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
