// Package changes says what differs between two timetables, and whom to tell. It serves solve, diff and the page.
package changes

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/model/seating"
)

// Record is a timetable by names and dates, so that it outlasts any change to the problem. Saved work holds it as JSON.
type Record struct {
	Exams map[string]Exam `json:"exams"` // those that have a slot, by id
	// Seats has the rows of the seating list, by exam. It is nil where only the exams are compared.
	Seats map[string][]Group `json:"seats,omitempty"`
	Score Score              `json:"score,omitzero"`
}

// Exam is when and where one is held.
type Exam struct {
	Title string `json:"title,omitempty"`
	When
	Rank  int      `json:"rank,omitempty"` // among the slots that start together
	Rooms []string `json:"rooms,omitempty"`
}

// When is a slot. Its number counts from 1, and is 0 if the problem no longer has it.
type When struct {
	Slot  int    `json:"slot,omitempty"`
	Date  string `json:"date,omitempty"`
	Start string `json:"start,omitempty"`
}

// Place is what a row of the seating list tells a student. With a date it has no slot's number, as a new day changes those.
type Place struct {
	When
	End  string `json:"end,omitempty"`
	Room string `json:"room,omitempty"`
}

// Group is the students of an exam who are told the same.
type Group struct {
	Place
	Students []string `json:"students"`
}

// Score is the verdict on a timetable.
type Score struct {
	Valid bool             `json:"valid"`
	Total int64            `json:"total"`
	Costs map[string]int64 `json:"costs"`
}

func (w When) String() string {
	date, err := time.Parse(time.DateOnly, w.Date)
	switch {
	case err == nil:
		return date.Format("Mon 2 Jan ") + w.Start
	case w.Slot == 0:
		return "a slot that is gone"
	}
	return fmt.Sprint("slot ", w.Slot)
}

func (p Place) String() string {
	return strings.TrimSuffix(strings.TrimSuffix(p.When.String()+"–"+p.End, "–")+", "+p.Room, ", ")
}

func whenOf(slot int, start time.Time) When {
	if start.IsZero() {
		return When{Slot: slot}
	}
	return When{Slot: slot, Date: start.Format(time.DateOnly), Start: start.Format("15:04")}
}

// Of records the exams of a solution.
func Of(in *ettp.Instance, solution ettp.Solution) *Record {
	r := &Record{Exams: map[string]Exam{}}
	for e, t := range solution.Timetable {
		exam := Exam{Title: in.Exams[e].Title}
		if t >= 0 {
			exam.When = whenOf(t+1, in.Slots[t].Start)
			exam.Rank = t - slices.IndexFunc(in.Slots, func(s ettp.Slot) bool { return s.Start.Equal(in.Slots[t].Start) })
		}
		if solution.Rooms != nil {
			for _, share := range slices.SortedFunc(slices.Values(solution.Rooms[e]), func(a, b ettp.Share) int { return a.Room - b.Room }) {
				exam.Rooms = append(exam.Rooms, in.Rooms[share.Room].Name)
			}
		}
		if t != ettp.Unplaced {
			r.Exams[in.Exams[e].ID] = exam
		}
	}
	return r
}

// Whole also records each student's places, and the score.
func Whole(in *ettp.Instance, solution ettp.Solution, judged *ettp.Evaluation) *Record {
	r := Of(in, solution)
	r.Score, r.Seats = ScoreOf(judged), map[string][]Group{}
	for _, seat := range seating.Seats(in, solution) {
		r.seat(in.Students[seat.Student].ID, seat.Entry(in))
	}
	return r
}

// ScoreOf takes the verdict from an evaluation.
func ScoreOf(judged *ettp.Evaluation) Score {
	score := Score{Valid: judged.Valid(), Total: judged.Total, Costs: map[string]int64{}}
	for _, cost := range judged.Costs {
		score.Costs[cost.Name] = cost.Total
	}
	return score
}

func (r *Record) seat(student string, e seating.Entry) {
	place := Place{When: When{Date: e.Date, Start: e.Start}, End: e.End, Room: e.Room}
	if e.Date == "" {
		place.Slot = e.Slot
	}
	k := slices.IndexFunc(r.Seats[e.Exam], func(g Group) bool { return g.Place == place })
	if k < 0 {
		k, r.Seats[e.Exam] = len(r.Seats[e.Exam]), append(r.Seats[e.Exam], Group{Place: place})
	}
	r.Seats[e.Exam][k].Students = append(r.Seats[e.Exam][k].Students, student)
}

// OfFile records a timetable file, with the exams, times and rooms that the problem no longer has.
// The students' places are those of a seating list, or without one, as the file seats today's students.
func OfFile(in *ettp.Instance, reading *format.Reading, list []timetables.SeatRow) *Record {
	solution := ettp.Solution{Timetable: reading.Start(), Rooms: reading.Rooms}
	r := Of(in, solution)
	for id, lost := range reading.Lost {
		exam := r.Exams[id]
		if exam.Slot == 0 {
			exam.When = whenOf(0, lost.Start)
		}
		exam.Rooms = append(exam.Rooms, lost.Rooms...)
		r.Exams[id] = exam
	}
	r.Seats = map[string][]Group{}
	for _, row := range list {
		r.seat(row.Student, row.Entry)
	}
	if list != nil {
		return r
	}
	for _, seat := range seating.Seats(in, solution) {
		entry := seat.Entry(in)
		if reading.Lost[entry.Exam].Rooms != nil { // who sat in which is not known
			entry.Room = strings.Join(r.Exams[entry.Exam].Rooms, " or ")
		}
		r.seat(in.Students[seat.Student].ID, entry)
	}
	for e, t := range solution.Timetable {
		exam := r.Exams[in.Exams[e].ID]
		for k := 0; t == ettp.Gone && k < len(in.Candidates(e)); k++ {
			r.seat(in.Students[in.Candidates(e)[k]].ID, seating.Entry{Exam: in.Exams[e].ID, Date: exam.Date, Start: exam.Start, Room: strings.Join(exam.Rooms, " or ")})
		}
	}
	return r
}

// Seating gives the recorded rooms in the numbers of an instance, for its field of that name.
func (r *Record) Seating(in *ettp.Instance) []map[int]ettp.Place {
	if len(in.Rooms) == 0 {
		return nil
	}
	students := make(map[string]int, len(in.Students))
	for k, student := range in.Students {
		students[student.ID] = k
	}
	places := make([]map[int]ettp.Place, len(in.Exams))
	for e, exam := range in.Exams {
		places[e] = map[int]ettp.Place{}
		for _, group := range r.Seats[exam.ID] {
			room := slices.IndexFunc(in.Rooms, func(room ettp.Room) bool { return room.Name == group.Room })
			for _, id := range group.Students {
				if k, known := students[id]; known && room >= 0 && slices.Contains(in.Students[k].Exams, int32(e)) {
					places[e][k] = ettp.Place{Room: room}
				}
			}
		}
	}
	return places
}

// OfList records a seating list alone.
func OfList(list []timetables.SeatRow) *Record {
	r := &Record{Seats: map[string][]Group{}}
	for _, row := range list {
		r.seat(row.Student, row.Entry)
	}
	return r
}

// sameTime goes by the date where there is one, as a new day changes the numbers.
func (e Exam) sameTime(other Exam) bool {
	if cmp.Or(e.Date, other.Date) == "" {
		return e.Slot == other.Slot
	}
	return e.Date == other.Date && e.Start == other.Start && e.Rank == other.Rank
}

// keysOf lists those of two maps, in natural order.
func keysOf[V Exam | []Group | Place | []Notice | int64](a, b map[string]V) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.SortFunc(keys, seating.CompareIDs)
	return slices.Compact(keys)
}
