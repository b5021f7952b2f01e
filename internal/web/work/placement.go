package work

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
)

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

// retimed keeps each sitting's exams together when its slot gets another key. One that has gone does not join the sitting that takes its time.
func (p *Placement) retimed(keys map[string]string) *Placement {
	if p.Exams == nil {
		return p
	}
	next := *p
	next.Slots, next.File = slices.Clone(p.Slots), nil
	taken := slices.Collect(maps.Values(keys))
	for k, key := range p.Slots {
		if next.Slots[k] = keys[key]; keys[key] == "" && !slices.Contains(taken, key) {
			next.Slots[k] = key // it has gone, and may come back
		}
	}
	return &next
}
