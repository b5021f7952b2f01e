package sheets

import (
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

var (
	usedHeaders   = words.NewSet("use used inuse active isactive available isavailable enabled open include included on usable valid")
	unusedHeaders = words.NewSet("closed blocked disabled off holiday isholiday skip exclude excluded unavailable inactive unused cancelled")
	offWords      = words.NewSet("off closed blocked disabled holiday unavailable unused excluded")
	onWords       = words.NewSet("on open available use used")
	partsOfDay    = words.NewSet("am pm morning afternoon evening forenoon fn an vormittag nachmittag abend matin apresmidi soir manana tarde mattina pomeriggio")
)

// findSwitch claims the column that says which rows are in use.
func (c *calendar) findSwitch() {
	c.use = tabular.Absent
	for column, cell := range c.Header.Cells {
		status := c.Meanings[column].Known() && c.Meanings[column].Has("status", "active")
		switches := tabular.All(c.Values(tabular.Key{column}), func(text string) bool {
			_, known := switchedOn(text)
			return known || unusedHeaders.Has(cell.Text)
		})
		// "Available" over numbers is the seats.
		if !c.Claimed(column) && c.use == tabular.Absent && switches && (usedHeaders.Has(cell.Text) || unusedHeaders.Has(cell.Text) || status) {
			c.Claim("whether the slot is used", column)
			c.use = c.Since(tabular.ReadingVersion, column)
		}
	}
}

func switchedOn(text string) (on, known bool) {
	switch {
	case offWords.Has(text) || enrolments.IsLeaving(text):
		return false, true
	case onWords.Has(text) || enrolments.SittingWords.Has(text):
		return true, true
	}
	return tabular.ParseTick(text)
}

// isOff reports whether a row is switched off. Where only the rows in use are marked, an empty cell is off.
func (c *calendar) isOff(row cells.Row) bool {
	if c.use == tabular.Absent {
		return false
	}
	text := row.Text(c.use)
	on, known := switchedOn(text)
	if unusedHeaders.Has(c.Header.Text(c.use)) {
		return !tabular.IsNothing(text) && !tabular.IsUnticked(text) && (!known || !onWords.Has(text))
	}
	if text == "" {
		return tabular.All(c.Values(tabular.Key{c.use}), func(text string) bool { on, _ := switchedOn(text); return on })
	}
	return !on
}

// findTimes claims the columns of start times: one, or several such as "Start 1" and "Start 2", or "Morning" and "Afternoon".
func (c *calendar) findTimes(start int) {
	var across []tabular.Times
	for column, cell := range c.Header.Cells {
		meaning, values := c.Meanings[column], slices.DeleteFunc(slices.Clone(c.Values(tabular.Key{column})), tabular.IsNothing)
		if c.Claimed(column) && column != start || cell.Spread {
			continue
		}
		last, first := len(across)-1, strings.Fields(cell.Text + " -")[0]
		switch {
		case tabular.IsClock(cell.Text) && tabular.All(values, tabular.IsTick):
			across = append(across, tabular.Times{Start: column, End: tabular.Absent, Length: tabular.Absent, Ticked: true})
		case len(values) == 0:
		case last >= 0 && meaning.Has("length", "minutes") && !meaning.Has("start"):
			across[last].Length = column
		case !tabular.All(values, tabular.IsClock):
		case last >= 0 && meaning.Has("end") && !meaning.Has("start"):
			across[last].End = column
		case column == start || tabular.HasDigit(cell.Text) || partsOfDay.Has(first) || tabular.StartColumn.Fits(meaning) && meaning.Has("start") ||
			tabular.All(values, func(text string) bool { clocks, _ := when.ParseClocks(text); return len(clocks) == 2 }):
			across = append(across, tabular.Times{Start: column, End: tabular.Absent, Length: tabular.Absent})
		}
	}
	if len(across) < 2 && (across == nil || !across[0].Ticked) || c.r.Version < tabular.ReadingVersion {
		c.times = []tabular.Times{{Start: start, End: c.Column(tabular.EndColumn), Length: c.Column(tabular.LengthColumn)}}
		return
	}
	for k, own := range across {
		if len(slices.DeleteFunc(slices.Clone(across), func(t tabular.Times) bool { return t.Length == tabular.Absent })) == 1 && own.Length == tabular.Absent {
			across[k].Length = across[len(across)-1].Length // one length after them all
		}
		c.Claim(tabular.StartColumn.Label, own.Start)
		c.Claim(tabular.EndColumn.Label, own.End)
		c.Claim(tabular.LengthColumn.Label, own.Length)
	}
	length := c.Column(tabular.LengthColumn)
	for k := range across {
		if across[k].Length == tabular.Absent {
			across[k].Length = length
		}
	}
	c.times = across
	c.r.Account.Note(account.Guess, c.Header.Place, "each row has up to %d slot{s}, side by side", len(across))
}

// findNames claims the column that gives each slot a name of its own, and those that number or describe it.
func (c *calendar) findNames() {
	c.number, c.name = c.Column(tabular.SlotColumn), tabular.Absent
	c.labels = slices.Concat([]int{c.number}, c.Columns(tabular.SlotColumn), c.Columns(slotNameColumn))
	c.labels = slices.DeleteFunc(c.labels, func(column int) bool { return column == tabular.Absent })
	for _, column := range c.labels {
		values := c.Values(tabular.Key{column})
		if c.name == tabular.Absent && len(values) > 0 && c.Repeats(tabular.Key{column}) == 0 && len(c.times) == 1 && !slices.ContainsFunc(values, words.IsNumber) {
			c.name = column
		}
	}
}
