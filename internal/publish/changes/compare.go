package changes

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/system/phrase"
)

// List is what differs between two records. Its keys are those of diff's JSON.
type List struct {
	Moved       []Move       `json:"moved"`
	RoomChanges []RoomChange `json:"room_changes"` // whether or not they moved
	Added       []string     `json:"added"`
	Dropped     []string     `json:"dropped"`
	Before      Score        `json:"before"`
	After       Score        `json:"after"`
	Students    []Student    `json:"students"`

	// Exams has each exam of the first four once, for people.
	Exams []Line `json:"-"`
}

// Move has the numbers of two slots. One that is gone is 0.
type Move struct {
	Exam string `json:"exam"`
	From int    `json:"from"`
	To   int    `json:"to"`
}

// RoomChange is an exam that had rooms, and now has others.
type RoomChange struct {
	Exam string   `json:"exam"`
	From []string `json:"from"`
	To   []string `json:"to"`
}

// Kind is the first of these that applies.
type Kind string

// The kinds of change.
const (
	Added   Kind = "added"
	Dropped Kind = "dropped"
	Moved   Kind = "moved"
	Room    Kind = "room"
	End     Kind = "end" // of a student's exam
)

// Line is the change to one exam, in words.
type Line struct {
	Exam   string `json:"exam"`
	Title  string `json:"title"`
	Change Kind   `json:"change"`
	From   string `json:"from"`
	To     string `json:"to"`
}

// Student is one whose rows in the seating list differ.
type Student struct {
	Student string   `json:"student"`
	Exams   []Notice `json:"exams"`
}

// Notice is one of those rows. An exam that is new to the student has no From, and one that they no longer sit has no To.
type Notice struct {
	Exam   string `json:"exam"`
	Title  string `json:"title,omitempty"`
	Change Kind   `json:"change"`
	From   *Place `json:"from,omitempty"`
	To     *Place `json:"to,omitempty"`
}

func (n Notice) String() string {
	name := strings.TrimSpace(n.Exam + " " + n.Title)
	switch n.Change {
	case Added:
		return fmt.Sprintf("%s is on %s (new)", name, n.To)
	case Dropped:
		return name + " is no longer in your timetable"
	}
	return fmt.Sprintf("%s is now on %s (it was %s)", name, n.To, n.From)
}

// Compare lists the students only if both records have their seats.
func Compare(before, after *Record) *List {
	l := &List{Moved: []Move{}, RoomChanges: []RoomChange{}, Added: []string{}, Dropped: []string{}, Students: []Student{}, Before: before.Score, After: after.Score}
	for _, id := range keysOf(before.Exams, after.Exams) {
		l.compareExam(id, before, after)
	}
	if before.Seats != nil && after.Seats != nil {
		l.compareSeats(before, after)
	}
	return l
}

func (e Exam) String() string {
	return Place{When: e.When, Room: strings.Join(e.Rooms, " + ")}.String()
}

func (l *List) compareExam(id string, before, after *Record) {
	old, had := before.Exams[id]
	now, has := after.Exams[id]
	line := Line{Exam: id, Title: cmp.Or(now.Title, old.Title), From: old.String(), To: now.String()}
	if had && has && old.Rooms != nil && !slices.Equal(slices.Sorted(slices.Values(old.Rooms)), slices.Sorted(slices.Values(now.Rooms))) {
		line.Change, l.RoomChanges = Room, append(l.RoomChanges, RoomChange{Exam: id, From: old.Rooms, To: append([]string{}, now.Rooms...)})
	}
	switch {
	case !had:
		line.Change, line.From, l.Added = Added, "", append(l.Added, id)
	case !has:
		line.Change, line.To, l.Dropped = Dropped, "", append(l.Dropped, id)
	case !old.sameTime(now):
		line.Change, l.Moved = Moved, append(l.Moved, Move{Exam: id, From: old.Slot, To: now.Slot})
	}
	if line.Change != "" {
		l.Exams = append(l.Exams, line)
	}
}

func (r *Record) places(exam string) map[string]Place {
	places := map[string]Place{}
	for _, group := range r.Seats[exam] {
		for _, student := range group.Students {
			places[student] = group.Place
		}
	}
	return places
}

func (l *List) compareSeats(before, after *Record) {
	notices := map[string][]Notice{}
	for _, id := range keysOf(before.Seats, after.Seats) {
		if slices.EqualFunc(before.Seats[id], after.Seats[id], func(a, b Group) bool { return a.Place == b.Place && slices.Equal(a.Students, b.Students) }) {
			continue
		}
		old, now := before.places(id), after.places(id)
		for _, student := range keysOf(old, now) {
			from, had := old[student]
			to, has := now[student]
			n := Notice{Exam: id, Title: cmp.Or(after.Exams[id].Title, before.Exams[id].Title), From: &from, To: &to}
			switch {
			case !had:
				n.Change, n.From = Added, nil
			case !has:
				n.Change, n.To = Dropped, nil
			case from.When != to.When:
				n.Change = Moved
			case from.Room != to.Room:
				n.Change = Room
			case from.End != to.End:
				n.Change = End
			default:
				continue
			}
			notices[student] = append(notices[student], n)
		}
	}
	for _, student := range keysOf(notices, nil) {
		l.Students = append(l.Students, Student{Student: student, Exams: notices[student]})
	}
}

// Empty reports whether there is nothing to tell.
func (l *List) Empty() bool { return len(l.Exams)+len(l.Students) == 0 }

// Summary counts the changes to exams.
func (l *List) Summary() string {
	return phrase.Sprintf("%d exam{s} moved, %d changed rooms, %d added and %d dropped", len(l.Moved), len(l.RoomChanges), len(l.Added), len(l.Dropped))
}
