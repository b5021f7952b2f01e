package document

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

var (
	dateColumn     = words.Name{Label: "date", Forms: []string{"date", "day"}, Also: "exam slot start day time"}
	startColumn    = words.Name{Label: "start", Forms: []string{"start", "time"}, Also: "exam slot time hours end"}
	endColumn      = words.Name{Label: "end", Forms: []string{"end", "end date"}, Also: "exam slot time hours"}
	seatsColumn    = words.Name{Label: "seats", Forms: []string{"seats", "most student"}, Also: "exam slot room total most number count student"}
	slotColumn     = words.Name{Label: "slot", Forms: []string{"slot"}, Also: "exam time id number"}
	slotNameColumn = words.Name{Label: "name", Forms: []string{"name/title/code/id"}, Also: "exam time slot", Phrases: words.NewSet("label slotlabel")}
	halfColumn     = words.Name{Label: "am or pm", Phrases: words.NewSet("ampm amorpm")}

	unlimited = words.NewSet("unlimited nolimit unbegrenzt illimite")
)

// dateOrder lets the unambiguous dates of a column settle the others.
func (t *table) dateOrder(column int) (when.Order, error) {
	order := when.UnknownOrder
	if t.hasShortYearsFirst(column) {
		return when.YearFirst, nil
	}
	for _, row := range t.data {
		date, _ := when.SplitClock(row.Text(column))
		_, shown, err := when.Date(date, when.UnknownOrder)
		if err != nil || shown == when.UnknownOrder {
			continue // reported when the row is read
		}
		if order != when.UnknownOrder && order != shown {
			return order, row.Fail("the date " + cells.Excerpt(date) + " has day and month the other way round from an earlier one")
		}
		order = shown
	}
	return order, nil
}

var shortDate = regexp.MustCompile(`^\d\d[-/.]\d\d?[-/.]\d\d$`)

// hasShortYearsFirst tells 27-06-07 from 07-06-27: a session is short, and not long past.
func (t *table) hasShortYearsFirst(column int) bool {
	const longestSession = 180 * 24 * time.Hour
	var days []string
	for _, text := range t.values(key{column}) {
		day, _ := when.SplitClock(text)
		days = append(days, day)
	}
	if !all(days, shortDate.MatchString) {
		return false
	}
	session := func(order when.Order) (last time.Time, ok bool) {
		var dates []time.Time
		for _, day := range days {
			date, _, err := when.Date(day, order)
			if err != nil {
				return last, false
			}
			dates = append(dates, date)
		}
		last = slices.MaxFunc(dates, time.Time.Compare)
		return last, last.Sub(slices.MinFunc(dates, time.Time.Compare)) <= longestSession
	}
	yearFirst, ok := session(when.YearFirst)
	dayFirst, okDay := session(when.DayFirst)
	_, okMonth := session(when.MonthFirst)
	switch {
	case !ok:
	case !okDay && !okMonth:
		t.r.Account.Warn(account.Guess, t.header.Place, "dates such as %s are read with the year first, as otherwise they would lie years apart; write the year in full", cells.Excerpt(days[0]))
		return true
	case yearFirst.After(dayFirst) && okDay && strings.Contains(days[0], "-"):
		t.r.Account.Warn(account.Guess, t.header.Place, "%s is read with the year last, as %s; if it comes first, write the year in full", cells.Excerpt(days[0]), dayFirst.Format("2 January 2006"))
	}
	return false
}

// parseStart reads a date, and the one or two times of day that either cell may hold.
func parseStart(dateCell, startCell string, order when.Order) (time.Time, []when.Clock, error) {
	dateText, clock := when.SplitClock(dateCell)
	date, _, err := when.Date(dateText, order)
	if err != nil {
		if _, notClock := when.ParseClocks(dateCell); notClock == nil && strings.Contains(dateCell, ":") {
			err = errors.New(cells.Excerpt(dateCell) + " is a time without a date; add the dates, or leave the times out for plain slots")
		}
		return date, nil, err
	}
	if startCell != "" {
		clock = withoutDate(startCell)
	}
	if clock == "" {
		return date, nil, errors.New(`the start time is missing; give each slot a row, with its time under "start"`)
	}
	clocks, err := when.ParseClocks(clock)
	return date, clocks, err
}

// withoutDate drops the date that some exports put before a time.
func withoutDate(text string) string {
	if _, err := when.ParseClocks(text); err != nil {
		if _, clock := when.SplitClock(text); clock != "" && isDate(text[:len(text)-len(clock)]) {
			return clock
		}
	}
	return text
}

func isDate(text string) bool {
	numbers := 0
	for k := range len(text) {
		if isDigit(text[k]) && (k == 0 || !isDigit(text[k-1])) {
			numbers++
		}
	}
	return numbers >= 2 && len(text) >= len("1/1/00 ") && !slices.Contains([]byte(text), ':')
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

func at(date time.Time, clock when.Clock) time.Time {
	return date.Add(time.Duration(clock.Minutes) * time.Minute)
}

// calendar reads the slots sheet.
type calendar struct {
	*table
	number, name, date, seats, cost, half, use int
	labels                                     []int // the columns that number or name a slot
	times                                      []times
	dated                                      bool

	slots    []ettp.Slot
	rows     map[ettp.Slot]cells.Row // by the slot without its position and name
	days     []dayLabel              // without dates
	lastDate string
}

// readSlots reads a calendar, or without dates, a list of consecutive slots.
func (r *reading) readSlots(sheet cells.Sheet) error {
	t, err := r.openTable(sheet, dateColumn, startColumn, endColumn, lengthColumn, seatsColumn, slotColumn)
	if err != nil {
		return err
	}
	t.weighty = []string{"student", "exam", "course", "count", "total"}
	c := &calendar{table: t, rows: map[ettp.Slot]cells.Row{}}
	c.findColumns()
	t.keep = func(row cells.Row) bool { // such as "Mon 7 June 2027", alone in its row
		date, _ := when.SplitClock(row.Text(c.date))
		_, _, err := when.Date(date, when.DayFirst)
		return err == nil && row.Text(0) == row.Text(c.date) && row.Text(0)[0] != '#' && row.Text(0)[0] != '/' && !row.Cell(1).Spread
	}
	r.order, err = t.dateOrder(c.date)
	if err != nil {
		return err
	}
	if first, settled := map[when.Order]string{when.DayFirst: "day", when.MonthFirst: "month"}[r.order]; settled {
		r.Account.Note(account.Guess, t.header.Place, "dates are read with the %s first", first)
	}
	if err := t.each(c.readRow); err != nil {
		return err
	}
	switch {
	case c.slots == nil && c.use != absent:
		return t.header.Failf("%s switches every slot off", t.columnName(c.use))
	case c.dated:
		c.slots = ettp.Calendar(c.slots)
		c.checkOrder()
	case c.slots != nil:
		if err := c.numberDays(); err != nil {
			return err
		}
	}
	if c.slots != nil && r.options.Slots != 0 && r.options.Slots != len(c.slots) {
		return sheet.Fail(fmt.Sprintf("this calendar has %d slots, so --slots %d cannot apply; edit the calendar instead", len(c.slots), r.options.Slots))
	}
	r.Instance.Slots = c.slots
	return nil
}

func (c *calendar) findColumns() {
	c.date = c.column(dateColumn)
	start := c.column(startColumn)
	if c.date == absent {
		c.date, start = start, absent
	}
	c.dated = c.date != absent && !c.holdsDays()
	c.findSwitch()
	c.seats, c.cost, c.half = c.column(seatsColumn), c.newColumn(costColumn, policyVersion), c.column(halfColumn)
	if c.date != absent {
		c.findTimes(start)
	} else {
		c.times = []times{{start: absent, end: absent, length: c.column(lengthColumn)}}
	}
	c.findNames()
}

func (c *calendar) readRow(row cells.Row) error {
	if c.isOff(row) {
		c.lastDate = cmp.Or(row.Text(c.date), c.lastDate)
		c.r.Account.NoteRow(account.Skipped, row.Place, "skipped, as "+c.columnName(c.use)+" switches it off")
		return nil
	}
	for _, own := range c.times {
		if text := row.Text(own.start); len(c.times) > 1 && isNothing(text) || own.ticked && (text == "" || isUnticked(text)) {
			continue
		}
		if err := c.readSlot(row, own); err != nil {
			return err
		}
	}
	return nil
}

func (c *calendar) readSlot(row cells.Row, own times) (err error) {
	if len(c.slots) == ettp.MaxSlots {
		return row.Failf("more than %d slots, which is the limit", ettp.MaxSlots)
	}
	slot := ettp.Slot{Position: len(c.slots), Name: strings.Clone(row.Text(c.name))}
	if c.dated {
		err = c.readTimes(row, own, &slot)
	} else {
		err = c.readUndated(row, own, &slot)
	}
	if err != nil {
		return row.Fail(err.Error())
	}
	length, err := c.length(row, own.length)
	if err != nil {
		return err
	}
	if length != 0 && slot.Minutes != 0 && length != slot.Minutes {
		c.r.Account.WarnRow(account.Check, row.Place, "the length and the end disagree; the length is used")
	}
	if length != 0 {
		slot.Minutes = length
	}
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

func (c *calendar) readTimes(row cells.Row, own times, slot *ettp.Slot) error {
	if row.Text(c.date) != "" || own.start == absent {
		c.lastDate = row.Text(c.date)
	} else if c.lastDate != "" && row.Text(own.start) != "" {
		c.r.Account.WarnRow(account.Guess, row.Place, "the date is missing, and is taken from the row above")
	} else {
		return errors.New("the date is missing")
	}
	date, clocks, err := parseStart(c.lastDate, c.startText(row, own), c.r.order)
	if err != nil {
		return err
	}
	start := c.byDay(row, date, clocks[0])
	slot.Start = at(date, start)
	return c.readEnd(row, own, start, clocks, slot)
}

// readEnd takes the length from a column of ends, or from the second of the start's clocks.
func (c *calendar) readEnd(row cells.Row, own times, start when.Clock, clocks []when.Clock, slot *ettp.Slot) error {
	if text := row.Text(own.end); text != "" && text != c.lastDate {
		end, err := when.ParseClock(withoutDate(text))
		if err != nil {
			return err
		}
		clocks = append(clocks, end)
	}
	if len(clocks) == 1 {
		return nil
	}
	end := clocks[len(clocks)-1]
	const longestGuess = 6 * 60 // minutes of a slot whose end does not say pm
	if end.Open && end.Minutes < start.Minutes && end.Later().Minutes-start.Minutes <= longestGuess {
		end = end.Later()
		c.r.Account.NoteRow(account.Guess, row.Place, "the end is read as after noon")
	}
	slot.Minutes = end.Minutes - start.Minutes
	if slot.Minutes <= 0 {
		return errors.New("the slot ends before it starts")
	}
	return nil
}

// startText adds "am" or "pm" from a column of its own, where the time leaves that open.
func (c *calendar) startText(row cells.Row, own times) string {
	text := row.Text(own.start)
	if own.ticked {
		text = c.header.Text(own.start)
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
		followsLater = above.After(at(date, start)) && above.Before(at(date, start.Later())) && !c.usesLateHours()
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
	return slices.ContainsFunc(c.data, func(row cells.Row) bool {
		_, clocks, err := parseStart(row.Text(c.date), row.Text(c.times[len(c.times)-1].start), c.r.order)
		return err == nil && clocks[0].Minutes >= when.Noon+60
	})
}
