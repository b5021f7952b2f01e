package view

import (
	"errors"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/web/work"
)

// Match is an exam, a room or a student that a search found.
type Match struct {
	Kind   string `json:"kind"`
	Index  int    `json:"index"`
	Name   string `json:"name"`
	Detail string `json:"detail"`
	More   int    `json:"more,omitempty"` // with the last: how many are not listed
}

// Search returns a few of each kind whose name or title holds the text, after any that has it for its name.
func Search(in *ettp.Instance, text string) []Match {
	const mostOfAKind = 6
	text = strings.ToLower(strings.TrimSpace(text))
	var exact, partial []Match
	counts, more := map[string]int{}, 0
	try := func(m Match) {
		switch name := strings.ToLower(m.Name); {
		case name == text:
			exact = append(exact, m)
		case text == "" || !strings.Contains(name, text) && !strings.Contains(strings.ToLower(m.Detail), text):
		case counts[m.Kind] == mostOfAKind:
			more++
		default:
			partial = append(partial, m)
			counts[m.Kind]++
		}
	}
	for k, exam := range in.Exams {
		try(Match{Kind: "exam", Index: k, Name: exam.ID, Detail: exam.Title})
	}
	for k, room := range in.Rooms {
		try(Match{Kind: "room", Index: k, Name: room.Name})
	}
	for k, student := range in.Students {
		try(Match{Kind: "student", Index: k, Name: student.ID})
	}
	if more > 0 {
		partial[len(partial)-1].More = more
	}
	return append(exact, partial...)
}

// Student is one student's timetable.
type Student struct {
	ID       string    `json:"id"`
	Sittings []Sitting `json:"sittings"`
}

// Sitting is one of their exams, with their own room and end.
type Sitting struct {
	Exam int    `json:"exam"`
	Room string `json:"room"`
	End  string `json:"end"`
}

// NewStudent lists their exams in order of time.
func NewStudent(s *work.State, student int) (Student, error) {
	if s.Judged == nil || student < 0 || student >= len(s.In.Students) {
		return Student{}, errors.New("the timetable has no such student")
	}
	in, tt := s.In, s.Solution.Timetable
	var seats []seating.Seat
	if len(in.Rooms) > 0 { // without rooms, nobody else need be seated
		seats = s.Seats()
	}
	view := Student{ID: in.Students[student].ID}
	for _, e := range in.Students[student].Exams {
		sitting := Sitting{Exam: int(e)}
		if tt[e] >= 0 {
			seat := seating.Seat{Student: student, Exam: int(e), Slot: tt[e], Room: seating.NoRoom}
			if k := slices.IndexFunc(seats, func(s seating.Seat) bool { return s.Student == student && s.Exam == seat.Exam }); k >= 0 {
				seat.Room = seats[k].Room
			}
			entry := seat.Entry(in)
			sitting.Room, sitting.End = entry.Room, entry.End
		}
		view.Sittings = append(view.Sittings, sitting)
	}
	slices.SortStableFunc(view.Sittings, func(a, b Sitting) int { return tt[a.Exam] - tt[b.Exam] })
	return view, nil
}
