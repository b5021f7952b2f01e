package sheets

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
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
	for column, cell := range l.Header.Cells {
		if found := deskCount.FindStringSubmatch(cell.Text); found != nil {
			counts[strings.ToLower(found[1])] = column
		}
	}
	var factors []int
	for column, cell := range l.Header.Cells {
		if found := perDesk.FindStringSubmatch(cell.Text); found != nil {
			l.Meanings[column] = words.Meaning{Unknown: 1} // or it could pass for all the seats
			if count, listed := counts[strings.ToLower(found[1])]; listed {
				factors = []int{count, column}
			}
		}
	}
	rows, hasRows := counts["row"]
	if columns, hasColumns := counts["col"]; factors == nil && hasRows && hasColumns {
		factors = []int{rows, columns}
	}
	if seats := l.Column(roomSeatsColumn); seats != tabular.Absent {
		l.seats = []int{seats}
	} else if factors != nil {
		l.seats = factors
		l.Claim("a factor of the seats", factors...)
	}
}

// guessColumns finds the rooms and their seats by their values, under a header in words that we do not know.
func (l *roomList) guessColumns() {
	const usualLeast = 8 // seats of the largest room; less is a floor or a wing
	fewest, seats := 0, tabular.Absent
	for column := range l.Header.Cells {
		if _, taken := l.Roles[column]; taken || !l.IsOpen(column) || noCapacity.MatchString(l.Header.Text(column)) || l.ProfileOf(tabular.Key{column}).Filled < len(l.Data) || len(l.Data) > 1 && l.CountsRows(column) {
			continue
		}
		if l.name == tabular.Absent && l.Repeats(tabular.Key{column}) == 0 {
			l.name = column
			l.Claim(roomColumn.Label, column)
			l.r.Account.Warn(account.Guess, l.Header.Place, "%s is taken for the rooms; head it %q if it is, or else the one that is", l.ColumnName(column), roomColumn.Label)
			continue
		}
		sum, largest := 0, 0
		whole := !slices.ContainsFunc(l.Data, func(row cells.Row) bool {
			count, ok := when.Count(row.Cell(column))
			sum, largest = sum+count, max(largest, count)
			return !ok
		})
		// Of several capacities, the least is the one for exams, and the safe one.
		if whole && largest >= usualLeast && !perDesk.MatchString(l.Header.Text(column)) && (seats == tabular.Absent || sum < fewest) {
			fewest, seats = sum, column
		}
	}
	if l.seats == nil && seats != tabular.Absent {
		l.seats = []int{seats}
		l.Claim(roomSeatsColumn.Label, seats)
		l.r.Account.Warn(account.Guess, l.Header.Place, "%s is taken for the seats; head it %q if it is, or else the one that is", l.ColumnName(seats), roomSeatsColumn.Label)
	}
}
