package document

import (
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

// times are the columns that give one slot of a row its hours. A row has several where they stand side by side.
type times struct {
	start, end, length int
	ticked             bool // the header of start is the time, and its cell a tick
}

var (
	usedHeaders   = words.NewSet("use used inuse active isactive available isavailable enabled open include included on usable valid")
	unusedHeaders = words.NewSet("closed blocked disabled off holiday isholiday skip exclude excluded unavailable inactive unused cancelled")
	offWords      = words.NewSet("off closed blocked disabled holiday unavailable unused excluded")
	onWords       = words.NewSet("on open available use used")
	partsOfDay    = words.NewSet("am pm morning afternoon evening forenoon fn an vormittag nachmittag abend matin apresmidi soir manana tarde mattina pomeriggio")
)

// findSwitch claims the column that says which rows are in use.
func (c *calendar) findSwitch() {
	c.use = absent
	for column, cell := range c.header.Cells {
		status := c.meanings[column].Known() && c.meanings[column].Has("status", "active")
		_, taken := c.roles[column]
		switches := all(c.values(key{column}), func(text string) bool {
			_, known := switchedOn(text)
			return known || unusedHeaders.Has(cell.Text)
		})
		// "Available" over numbers is the seats.
		if !taken && c.use == absent && switches && (usedHeaders.Has(cell.Text) || unusedHeaders.Has(cell.Text) || status) {
			c.claim("whether the slot is used", column)
			c.use = c.since(readingVersion, column)
		}
	}
}

func switchedOn(text string) (on, known bool) {
	if offWords.Has(text) || isLeaving(text) {
		return false, true
	}
	on, known = parseTick(text)
	return on || onWords.Has(text) || sittingWords.Has(text), known || onWords.Has(text) || sittingWords.Has(text)
}

// isOff reports whether a row is switched off. Where only the rows in use are marked, an empty cell is off.
func (c *calendar) isOff(row cells.Row) bool {
	if c.use == absent {
		return false
	}
	text := row.Text(c.use)
	on, known := switchedOn(text)
	if unusedHeaders.Has(c.header.Text(c.use)) {
		return !isNothing(text) && !isUnticked(text) && (!known || !onWords.Has(text))
	}
	if text == "" {
		return all(c.values(key{c.use}), func(text string) bool { on, _ := switchedOn(text); return on })
	}
	return !on
}

// isClock leaves out bare numbers, which could be anything.
func isClock(text string) bool {
	_, err := when.ParseClocks(text)
	return err == nil && !words.IsNumber(text)
}

// findTimes claims the columns of start times: one, or several such as "Start 1" and "Start 2", or "Morning" and "Afternoon".
func (c *calendar) findTimes(start int) {
	var across []times
	for column, cell := range c.header.Cells {
		meaning, values := c.meanings[column], slices.DeleteFunc(slices.Clone(c.values(key{column})), isNothing)
		if _, taken := c.roles[column]; taken && column != start || cell.Spread {
			continue
		}
		last, first := len(across)-1, strings.Fields(cell.Text + " -")[0]
		switch {
		case isClock(cell.Text) && all(values, isTick):
			across = append(across, times{start: column, end: absent, length: absent, ticked: true})
		case len(values) == 0:
		case last >= 0 && meaning.Has("length", "minutes") && !meaning.Has("start"):
			across[last].length = column
		case !all(values, isClock):
		case last >= 0 && meaning.Has("end") && !meaning.Has("start"):
			across[last].end = column
		case column == start || hasDigit(cell.Text) || partsOfDay.Has(first) || startColumn.Fits(meaning) && meaning.Has("start") ||
			all(values, func(text string) bool { clocks, _ := when.ParseClocks(text); return len(clocks) == 2 }):
			across = append(across, times{start: column, end: absent, length: absent})
		}
	}
	if len(across) < 2 && (across == nil || !across[0].ticked) || c.r.version < readingVersion {
		c.times = []times{{start: start, end: c.column(endColumn), length: c.column(lengthColumn)}}
		return
	}
	for k, own := range across {
		if len(slices.DeleteFunc(slices.Clone(across), func(t times) bool { return t.length == absent })) == 1 && own.length == absent {
			across[k].length = across[len(across)-1].length // one length after them all
		}
		c.claim(startColumn.Label, own.start)
		c.claim(endColumn.Label, own.end)
		c.claim(lengthColumn.Label, own.length)
	}
	length := c.column(lengthColumn)
	for k := range across {
		if across[k].length == absent {
			across[k].length = length
		}
	}
	c.times = across
	c.r.Account.Note(account.Guess, c.header.Place, "each row has up to %d slots, side by side", len(across))
}

// findNames claims the column that gives each slot a name of its own, and those that number or describe it.
func (c *calendar) findNames() {
	c.number, c.name = c.column(slotColumn), absent
	c.labels = slices.Concat([]int{c.number}, c.columns(slotColumn), c.columns(slotNameColumn))
	c.labels = slices.DeleteFunc(c.labels, func(column int) bool { return column == absent })
	for _, column := range c.labels {
		values := c.values(key{column})
		if c.name == absent && len(values) > 0 && c.repeats(key{column}) == 0 && len(c.times) == 1 && !slices.ContainsFunc(values, words.IsNumber) {
			c.name = column
		}
	}
}
