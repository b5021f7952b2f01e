package seating

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// NoRoom is the room of a student whom a solution does not seat.
const NoRoom = -1

// Seat is where one student sits one exam.
type Seat struct{ Student, Exam, Slot, Room int }

// Seats seats the students of every exam that has a slot, in order of slot, room, exam and id.
// Students keep their room in the instance's Seating while it has a share for them. The others fill the rooms that are for them in runs of ids.
func Seats(in *ettp.Instance, solution ettp.Solution) []Seat {
	order := make([]int, len(in.Students))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return CompareIDs(in.Students[a].ID, in.Students[b].ID) })
	left := make([][]ettp.Share, len(in.Exams))
	for e, shares := range solution.Rooms {
		left[e] = slices.Clone(shares)
	}
	var seats []Seat
	for _, student := range order {
		for _, e := range in.Students[student].Exams {
			if slot := solution.Timetable[e]; slot >= 0 {
				seats = append(seats, Seat{Student: student, Exam: int(e), Slot: slot, Room: NoRoom})
			}
		}
	}
	fill := func(takes func(seat Seat, room int) bool) {
		for k, seat := range seats {
			shares := left[seat.Exam]
			i := slices.IndexFunc(shares, func(s ettp.Share) bool {
				return seat.Room == NoRoom && s.Students > 0 && OfRoom(in, s.Room) == OfStudent(in, seat.Student) && takes(seat, s.Room)
			})
			if i >= 0 {
				shares[i].Students--
				seats[k].Room = shares[i].Room
			}
		}
	}
	if in.Seating != nil {
		fill(func(seat Seat, room int) bool {
			place, told := in.Seating[seat.Exam][seat.Student]
			return told && place.Room == room
		})
	}
	fill(func(Seat, int) bool { return true })
	slices.SortStableFunc(seats, func(a, b Seat) int { return cmp.Or(a.Slot-b.Slot, a.Room-b.Room, a.Exam-b.Exam) })
	return seats
}

// CompareIDs is natural order: runs of digits compare as numbers, and case comes last.
func CompareIDs(a, b string) int {
	x, y := strings.ToLower(a), strings.ToLower(b)
	for x != "" && y != "" {
		i, j := digits(x), digits(y)
		var order int
		if i > 0 && j > 0 {
			first, second := strings.TrimLeft(x[:i], "0"), strings.TrimLeft(y[:j], "0")
			order = cmp.Or(len(first)-len(second), strings.Compare(first, second))
		} else {
			i, j = 1, 1
			order = cmp.Compare(x[0], y[0])
		}
		if order != 0 {
			return order
		}
		x, y = x[i:], y[j:]
	}
	return cmp.Or(len(x)-len(y), strings.Compare(a, b))
}

// digits counts those that a text begins with.
func digits(text string) int {
	count := 0
	for count < len(text) && text[count] >= '0' && text[count] <= '9' {
		count++
	}
	return count
}

// Minutes is how long an exam lasts without extra time: its duration, or else its slot's. It is 0 if neither is known.
func Minutes(in *ettp.Instance, exam, slot int) int {
	return cmp.Or(in.Exams[exam].Minutes, in.Slots[slot].Minutes)
}

// EndText is the time of day some minutes into a slot, or empty without minutes or dates.
func EndText(slot ettp.Slot, minutes int) string {
	if minutes == 0 || slot.Start.IsZero() {
		return ""
	}
	return slot.Start.Add(time.Duration(minutes) * time.Minute).Format("15:04")
}

// Names lists the rooms of some shares for people.
func Names(in *ettp.Instance, shares []ettp.Share) string {
	names := make([]string, len(shares))
	for k, share := range shares {
		names[k] = in.Rooms[share.Room].Name
	}
	return strings.Join(names, "; ")
}

// Fits reports whether rooms is nil, or gives each exam only rooms of the instance.
func Fits(in *ettp.Instance, rooms [][]ettp.Share) bool {
	wrong := func(s ettp.Share) bool { return s.Room < 0 || s.Room >= len(in.Rooms) || s.Students < 0 }
	return rooms == nil || len(rooms) == len(in.Exams) && !slices.ContainsFunc(slices.Concat(rooms...), wrong)
}

// Entry is a Seat in words. What is not known is empty.
type Entry struct {
	Exam  string `json:"exam"`
	Title string `json:"title,omitempty"`
	Slot  int    `json:"slot"` // from 1
	Date  string `json:"date,omitempty"`
	Start string `json:"start,omitempty"`
	End   string `json:"end,omitempty"` // with the student's extra time
	Room  string `json:"room,omitempty"`
}

// Entry puts the seat in words.
func (s Seat) Entry(in *ettp.Instance) Entry {
	exam, slot := in.Exams[s.Exam], in.Slots[s.Slot]
	entry := Entry{Exam: exam.ID, Title: exam.Title, Slot: s.Slot + 1}
	if in.Dated() {
		entry.Date = slot.Start.Format(time.DateOnly)
		entry.Start = slot.Start.Format("15:04")
		entry.End = EndText(slot, in.Provisions[s.Student].Minutes(Minutes(in, s.Exam, s.Slot)))
	}
	if s.Room != NoRoom {
		entry.Room = in.Rooms[s.Room].Name
	}
	return entry
}
