package document

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

var (
	// perDesk matches "Seats per bench" and "Students/desk".
	perDesk    = regexp.MustCompile(`(?i)(?:seats?|students?|places?|capacity|persons?|people)[ _]*(?:per|each|in each|on each|/)[ _]*(bench|desk|table|row)`)
	noCapacity = regexp.MustCompile(`(?i)floor|storey|wing|block|area|m2|m²|phone|ext\b|priority|rank|order|distance`)
	deskCount  = regexp.MustCompile(`(?i)^(?:(?:no|num|number|total)[ _.]*(?:of[ _]*)?)?(bench|desk|table|row|col)(?:e?s|umns?)?(?:[ _]*count)?$`)
)

// findSeats claims the column of seats, or two whose product they are: benches and seats on each, or rows and columns.
func (l *roomList) findSeats() {
	counts := map[string]int{}
	for column, cell := range l.header.Cells {
		if found := deskCount.FindStringSubmatch(cell.Text); found != nil {
			counts[strings.ToLower(found[1])] = column
		}
	}
	var factors []int
	for column, cell := range l.header.Cells {
		if found := perDesk.FindStringSubmatch(cell.Text); found != nil {
			l.meanings[column] = words.Meaning{Unknown: 1} // or it could pass for all the seats
			if count, listed := counts[strings.ToLower(found[1])]; listed {
				factors = []int{count, column}
			}
		}
	}
	rows, hasRows := counts["row"]
	if columns, hasColumns := counts["col"]; factors == nil && hasRows && hasColumns {
		factors = []int{rows, columns}
	}
	if seats := l.column(roomSeatsColumn); seats != absent {
		l.seats = []int{seats}
	} else if factors != nil {
		l.seats = factors
		l.claim("a factor of the seats", factors...)
	}
}

// guessColumns finds the rooms and their seats by their values, under a header in words that we do not know.
func (l *roomList) guessColumns() {
	const usualLeast = 8 // seats of the largest room; less is a floor or a wing
	fewest, seats := 0, absent
	for column := range l.header.Cells {
		if _, taken := l.roles[column]; taken || !l.isOpen(column) || noCapacity.MatchString(l.header.Text(column)) || l.profileOf(key{column}).filled < len(l.data) || len(l.data) > 1 && l.countsRows(column) {
			continue
		}
		if l.name == absent && l.repeats(key{column}) == 0 {
			l.name = column
			l.claim(roomColumn.Label, column)
			l.r.Account.Warn(account.Guess, l.header.Place, "%s is taken for the rooms; head it %q if it is, or else the one that is", l.columnName(column), roomColumn.Label)
			continue
		}
		sum, largest := 0, 0
		whole := !slices.ContainsFunc(l.data, func(row cells.Row) bool {
			count, ok := when.Count(row.Cell(column))
			sum, largest = sum+count, max(largest, count)
			return !ok
		})
		// Of several capacities, the least is the one for exams, and the safe one.
		if whole && largest >= usualLeast && !perDesk.MatchString(l.header.Text(column)) && (seats == absent || sum < fewest) {
			fewest, seats = sum, column
		}
	}
	if l.seats == nil && seats != absent {
		l.seats = []int{seats}
		l.claim(roomSeatsColumn.Label, seats)
		l.r.Account.Warn(account.Guess, l.header.Place, "%s is taken for the seats; head it %q if it is, or else the one that is", l.columnName(seats), roomSeatsColumn.Label)
	}
}
