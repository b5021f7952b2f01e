package report

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
)

// Needs are private, so nothing here shows a room that is for one, or who sits in it.

// What fits across a printed page.
const (
	planColumns = 4
	doorColumns = 5
)

// plan is the rooms that are used in some slots of one day.
type plan struct {
	Day   string
	Slots []string
	Rows  []planRow
}

// Columns counts that of the rooms too.
func (p plan) Columns() int { return len(p.Slots) + 1 }

type planRow struct {
	Room      string
	Seats     int
	Uncounted bool // neither its seats nor its students are shown
	Uses      []use
}

// use is what one room holds in one slot.
type use struct {
	Exams    []seated
	Students int
	Closed   bool
}

type seated struct {
	ID       string
	Students int
}

func newPlans(in *ettp.Instance, tt ettp.Timetable, published []seating.Published, g grid) (plans []plan) {
	type place struct{ slot, room int }
	uses := map[place]use{}
	// Beside an exam's size, the numbers in its rooms, or their seats, would tell how many have a need.
	discreet := seating.AnyPrivate(in)
	for e, exam := range published {
		for _, share := range exam.Shares {
			at := place{slot: tt[e], room: share.Room}
			uses[at] = use{
				Exams:    append(uses[at].Exams, seated{ID: in.Exams[e].ID, Students: share.Students}),
				Students: uses[at].Students + share.Students,
			}
		}
	}
	for _, d := range g.Days {
		for slots := range slices.Chunk(d.Used(), planColumns) {
			p := plan{Day: d.Name}
			for _, c := range slots {
				p.Slots = append(p.Slots, c.Heading)
			}
			for k, room := range in.Rooms {
				row := planRow{Room: room.Name, Seats: room.Seats, Uncounted: discreet}
				for _, c := range slots {
					u := uses[place{slot: c.slot, room: k}]
					u.Closed = slices.Contains(room.Closed, c.slot)
					row.Uses = append(row.Uses, u)
				}
				if slices.ContainsFunc(row.Uses, func(u use) bool { return u.Exams != nil }) {
					p.Rows = append(p.Rows, row)
				}
			}
			if p.Rows != nil {
				plans = append(plans, p)
			}
		}
	}
	return plans
}

// door is the students of one room in one slot. Without rooms, it is those of the slot.
type door struct {
	Room, Day string
	Lists     []doorList
}

type doorList struct {
	ettp.Exam
	Time     string
	Students []string
}

// Rows lays the ids out in full rows.
func (l doorList) Rows() [][]string {
	padding := make([]string, (doorColumns-len(l.Students)%doorColumns)%doorColumns)
	return slices.Collect(slices.Chunk(slices.Concat(l.Students, padding), doorColumns))
}

// Columns is the length of each of the Rows.
func (doorList) Columns() int { return doorColumns }

func newDoors(in *ettp.Instance, solution ettp.Solution) (doors []door) {
	last := seating.Seat{Slot: ettp.Unplaced}
	for _, seat := range seating.Seats(in, solution) {
		if len(in.Rooms) > 0 && (seat.Room == seating.NoRoom || seating.OfRoom(in, seat.Room).Private()) {
			continue
		}
		if seat.Slot != last.Slot || seat.Room != last.Room {
			next := door{Room: seat.Entry(in).Room}
			if in.Dated() {
				next.Day = in.Slots[seat.Slot].Start.Format(dayLayout)
			}
			doors = append(doors, next)
		}
		d := &doors[len(doors)-1]
		if d.Lists == nil || seat.Exam != last.Exam {
			d.Lists = append(d.Lists, doorList{Exam: in.Exams[seat.Exam], Time: timeText(in, seat.Exam, seat.Slot)})
		}
		list := &d.Lists[len(d.Lists)-1]
		list.Students = append(list.Students, in.Students[seat.Student].ID)
		last = seat
	}
	return doors
}
