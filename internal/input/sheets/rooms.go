package sheets

import (
	"regexp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
)

var (
	roomColumn      = words.Name{Label: "room", Forms: []string{"room", "room id/code/number", "room name/title", "where", "name", "id/code"}, Also: "exam"}
	roomSeatsColumn = words.Name{Label: "seats", Forms: []string{"exam seats", "seats", "most student", "count"}, Also: seatsColumn.Also}
	closedColumn    = words.Name{Label: "closed", Forms: []string{"closed"}, Also: "room student when date day time slot", Phrases: words.NewSet("closedon awayon")}
	nearColumn      = words.Name{Label: "near", Forms: []string{"near"}, Also: "room code name", Phrases: words.NewSet("nearto nextto group roomgroup")}
	forColumn       = words.Name{Label: "for", Forms: []string{"need"}, Also: "special student", Phrases: words.NewSet("for onlyfor reservedfor fur pour para")}

	everyone = words.NewSet("all any anyone everyone everybody general")
)

// roomList reads the rooms sheet.
type roomList struct {
	*tabular.Table
	r *reading

	name, cost, near, need int
	seats, closed          []int

	index *rowIndex
	known map[string]int // rooms by the loosest spelling of their name
}

func (r *reading) readRooms(sheet cells.Sheet) error {
	t, err := r.OpenTable(sheet, roomColumn, roomSeatsColumn, costColumn, closedColumn, nearColumn, forColumn)
	if err != nil {
		return err
	}
	r.closures = map[string][]string{}
	l := &roomList{Table: t, r: r, known: map[string]int{}}
	l.name = t.Column(roomColumn)
	l.findSeats()
	l.cost, l.near, l.need = t.Column(costColumn), t.Column(nearColumn), t.Column(forColumn)
	l.closed = t.Columns(closedColumn)
	if l.name == tabular.Absent || l.seats == nil {
		l.guessColumns()
	}
	if l.name == tabular.Absent || l.seats == nil {
		return t.Header.Failf("no header row with the columns %q and %q", roomColumn.Label, roomSeatsColumn.Label)
	}
	t.WarnOfSharedGroupings()
	t.Weighty = []string{"student", "exam", "course", "count", "day"}
	l.index = r.index(tabular.RoomsSheet, t, []int{l.name}, map[string][]int{"seats": l.seats, "cost": {l.cost}, "near": {l.near}, "for": {l.need}, "closed": l.closed})
	if err := t.Each(l.readRow); err != nil {
		return err
	}
	for k, room := range r.Instance.Rooms {
		at := r.roomRows[k]
		if room.Closed != nil {
			r.noteSlots(at, "room "+room.Name+" is closed in "+rule.SlotRuns(room.Closed).In(r.Instance), room.Closed)
		}
		if other, named := l.known[register.Compactly(room.Near)]; named && r.Instance.Rooms[other].Near != room.Near {
			r.Account.WarnRow(account.Check, at, `"near" names a room, which does nothing; give the rooms that are near each other the same word`)
		}
	}
	return nil
}

func (l *roomList) readRow(row cells.Row) error {
	room, err := l.room(row)
	if err != nil {
		return err
	}
	in := l.r.Instance
	k, listed := l.known[register.Compactly(room.Name)]
	name := room.Name
	if listed {
		name = in.Rooms[k].Name
	}
	l.index.add(name, row)
	for _, column := range l.closed {
		l.r.closures[name] = append(l.r.closures[name], row.Text(column))
	}
	if listed {
		return l.addClosures(row, k, room)
	}
	if len(in.Rooms) == ettp.MaxRooms {
		return row.Failf("more than %d room{s}, which is the limit", ettp.MaxRooms)
	}
	l.known[register.Compactly(room.Name)] = len(in.Rooms)
	in.Rooms = append(in.Rooms, room)
	l.r.roomRows = append(l.r.roomRows, row.Place)
	return nil
}

// addClosures takes a further row of a room for a further time at which it is closed.
func (l *roomList) addClosures(row cells.Row, k int, again ettp.Room) error {
	room := &l.r.Instance.Rooms[k]
	same := again.Seats == room.Seats && again.Cost == room.Cost && again.Near == room.Near && again.For == room.For
	if !same || !slices.ContainsFunc(l.closed, func(column int) bool { return row.Text(column) != "" }) {
		return row.Failf("room %s is already on line %d; give each room a name of its own", cells.Excerpt(again.Name), l.r.roomRows[k].Line)
	}
	room.Closed = union(room.Closed, again.Closed)
	l.r.Account.NoteRow(account.Guess, row.Place, "a room that is listed again is read as the same room, closed at a further time")
	return nil
}

func (l *roomList) room(row cells.Row) (room ettp.Room, err error) {
	if err := (tabular.Key{l.name}).Check(row); err != nil {
		return room, err
	}
	room.Name = strings.Clone(row.Text(l.name))
	if room.Name == "" {
		return room, row.Fail("the row names no room")
	}
	room.Seats = 1
	for _, column := range l.seats {
		count, ok := when.Count(row.Cell(column))
		if !ok || count > ettp.MaxEnrolments/max(room.Seats, 1) {
			return room, row.Failf("the seats of room %s must be a whole number up to %d, not %s", cells.Excerpt(room.Name), ettp.MaxEnrolments, cells.Excerpt(row.Text(column)))
		}
		room.Seats *= count
	}
	if room.Seats == 0 {
		l.r.Account.WarnRow(account.Check, row.Place, "this room has no seats")
	}
	room.Near, room.For = l.spelling(row.Text(l.near)), l.needSpelling(row.Text(l.need))
	room.Cost, err = readCost(row, l.cost)
	if err != nil {
		return room, err
	}
	room.Closed, err = l.r.absences(l.Table, row, l.closed, l.r.slotEnds())
	if room.Closed != nil && !words.IsNumber(room.Near) {
		if spilt, _ := when.Slots(room.Near, l.r.Instance.Slots, l.r.order); spilt.Slots != nil {
			l.r.Account.WarnRow(account.Check, row.Place, `"near" holds a time; if it belongs under "closed", put the whole list in quotes`)
		}
	}
	return room, err
}

// spelling returns a word under "near" as the first room with it has it.
func (l *roomList) spelling(near string) string {
	if tabular.IsNothing(near) {
		return ""
	}
	for _, room := range l.r.Instance.Rooms {
		if register.Compactly(room.Near) == register.Compactly(near) {
			return room.Near
		}
	}
	return near
}

// needSpelling does the same for what a room is for.
func (l *roomList) needSpelling(text string) string {
	needs := parseNeeds(text)
	if len(needs) == 0 || everyone.Has(text) {
		return ""
	}
	for _, room := range l.r.Instance.Rooms {
		if other := parseNeeds(room.For); len(other) == len(needs) && other.cover(needs) {
			return room.For
		}
	}
	return text
}

// noteUnneededRooms points out the rooms that will stay empty. Where nobody has a need, "for" may have been misunderstood.
func (r *reading) noteUnneededRooms() {
	needed := map[string]bool{"": true}
	for _, p := range r.Instance.Provisions {
		needed[p.Need] = true
	}
	for k, room := range r.Instance.Rooms {
		if !needed[room.For] {
			entry := r.Account.NoteRow(account.Check, r.roomRows[k], "no student has the need that this room is for, so it stays empty")
			entry.Warning = len(needed) == 1
		}
	}
}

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
	for column := range l.Unclaimed {
		if !l.IsOpen(column) || noCapacity.MatchString(l.Header.Text(column)) || l.FilledRows(tabular.Key{column}) < len(l.Data) || len(l.Data) > 1 && l.CountsRows(column) {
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
