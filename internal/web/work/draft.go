// Package work is what the page is working on: some files, the decisions made about them, and the solver's runs.
//
//	files + Draft → Document → Instance + Goal → Solution → Evaluate = State
//
// An edit makes a new Draft, which counts once its State has been built and it has been saved.
package work

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/publish/changes"
)

// Draft is everything that has been decided. It is saved as JSON, and never changed in place.
type Draft struct {
	Name string `json:"name"` // from the files
	Key  string `json:"key"`  // of those that the work began with
	Settings
	Sheets    Sheets         `json:"sheets"`
	Objective ettp.Objective `json:"objective,omitempty"`
	// AllowClashes is nil until it is set on the page, and the about sheet decides.
	AllowClashes *bool      `json:"allow_clashes,omitempty"`
	Placement    *Placement `json:"placement,omitempty"`
	Pins         []string   `json:"pins,omitempty"` // exams that the solver leaves where they are
	Proof        *Proof     `json:"proof,omitempty"`
	// Since is the timetable before the solver improved it. The changes are listed until they are dismissed.
	Since *changes.Record `json:"since,omitempty"`
	// Asked is the last run that was asked for, whose settings the page offers again.
	Asked *Request `json:"asked,omitempty"`

	tried *State // that an edit has built on the way, which spares reading its files again
}

// Settings are nil until they are set on the page, and the about sheet decides.
type Settings struct {
	Session *string `json:"session,omitempty"`
	Zone    *string `json:"zone,omitempty"`
}

// Proof is what a run has proven about the timetables without a clash.
type Proof struct {
	Bound       int64  `json:"bound"`
	Certificate string `json:"certificate,omitempty"` // its SHA-256
}

// Sheets is the files, and the changes to them.
type Sheets struct {
	Files   []File      `json:"files"`
	Reading Reading     `json:"reading"`
	Slots   []ettp.Slot `json:"slots,omitempty"` // in place of the files' own
	Rules   []RuleEdit  `json:"rules,omitempty"`
	Rows    []RowEdit   `json:"rows,omitempty"`
	// Deserted lists the exams that an update left without students. They are left out for as long as nobody takes them.
	Deserted []string `json:"deserted,omitempty"`
}

func (s Sheets) same(other Sheets) bool {
	return sameFiles(s.Files, other.Files) && s.Reading == other.Reading && slices.Equal(s.Slots, other.Slots) && slices.Equal(s.Deserted, other.Deserted) &&
		slices.EqualFunc(s.Rules, other.Rules, func(a, b RuleEdit) bool { return reflect.DeepEqual(a, b) }) &&
		slices.EqualFunc(s.Rows, other.Rows, func(a, b RowEdit) bool { return reflect.DeepEqual(a, b) })
}

// Reading is tabular.Options, with the keys that it is saved under.
type Reading struct {
	Slots         int    `json:"slots"`
	StudentColumn string `json:"student_column"`
	ExamColumn    string `json:"exam_column"`
	StatusColumn  string `json:"status_column"`
	ListSeparator string `json:"list_separator"`
	Sheets        string `json:"sheets"`
	Encoding      string `json:"encoding"`
	Layout        string `json:"layout,omitempty"`
	HeaderRow     string `json:"header_row,omitempty"`
}

// Placement is a solution with the names of what it numbers, so that it outlasts changes to the problem.
type Placement struct {
	Exams     []string   `json:"exams"`
	Slots     []string   `json:"slots"`
	Rooms     []string   `json:"rooms"`
	Timetable []int      `json:"timetable"`
	Shares    [][][2]int `json:"shares"` // room and students
	// File is the one that it was taken from, until anything is moved. Without Exams, it is yet to be read.
	File *File `json:"file,omitempty"`
}

func placementOf(in *ettp.Instance, solution ettp.Solution) *Placement {
	return &Placement{Exams: examIDs(in), Slots: slotKeys(in.Slots), Rooms: roomNames(in), Timetable: solution.Timetable, Shares: Pairs(solution.Rooms)}
}

// Pairs spells each share of each exam as its room and its students.
func Pairs(rooms [][]ettp.Share) [][][2]int {
	pairs := make([][][2]int, len(rooms))
	for e, shares := range rooms {
		for _, share := range shares {
			pairs[e] = append(pairs[e], [2]int{share.Room, share.Students})
		}
	}
	return pairs
}

func examIDs(in *ettp.Instance) []string { return in.ExamIDs(in.Conflicts().Vertices()) }

// slotKeys names a slot by its start, and its rank among those that have the same. Plain slots all have the same.
func slotKeys(slots []ettp.Slot) (keys []string) {
	ranks := map[string]int{}
	for _, slot := range slots {
		start := slot.Start.Format(time.DateTime)
		ranks[start]++
		keys = append(keys, fmt.Sprint(start, " ", ranks[start]))
	}
	return keys
}

func roomNames(in *ettp.Instance) (names []string) {
	for _, room := range in.Rooms {
		names = append(names, room.Name)
	}
	return names
}

// renumbering returns a function from a position among the old names to one among the new, or -1.
func renumbering(old, current []string) func(int) int {
	positions := make(map[string]int, len(current))
	for k, name := range current {
		positions[name] = k + 1
	}
	return func(k int) int {
		if k < 0 || k >= len(old) {
			return -1
		}
		return positions[old[k]] - 1
	}
}

// on returns the solution for an instance that may have other exams, slots and students.
func (p *Placement) on(in *ettp.Instance) ettp.Solution {
	exam := renumbering(p.Exams, examIDs(in))
	slot, room := renumbering(p.Slots, slotKeys(in.Slots)), renumbering(p.Rooms, roomNames(in))
	solution := ettp.Solution{Timetable: slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(in.Exams))}
	if len(in.Rooms) > 0 {
		solution.Rooms = make([][]ettp.Share, len(in.Exams))
	}
	for old, t := range p.Timetable {
		e := exam(old)
		if e < 0 || t == ettp.Unplaced {
			continue
		}
		solution.Timetable[e] = slot(t)
		if slot(t) < 0 {
			solution.Timetable[e] = ettp.Gone
			continue
		}
		for k := 0; old < len(p.Shares) && k < len(p.Shares[old]); k++ {
			share := ettp.Share{Room: room(p.Shares[old][k][0]), Students: p.Shares[old][k][1]}
			if share.Room >= 0 {
				solution.Rooms[e] = append(solution.Rooms[e], share)
			}
		}
	}
	seating.Complete(in, solution)
	return seating.Keep(in, solution)
}
