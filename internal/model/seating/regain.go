package seating

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
)

// Regain returns students to the rooms that the instance's Seating has for them, even if that splits an exam.
// It concerns the exams of a valid solution that are in their slot of the start, and not in the first few slots.
//
// Keep's flow finds the most who can stay, if any exam may use any open room. Rules may forbid that, and fewer
// splits may do, so narrower choices are judged too.
func Regain(in *ettp.Instance, solution, start ettp.Solution, past int, judge func(ettp.Solution) *ettp.Evaluation) ettp.Solution {
	r := &regainer{in: in, capacity: Capacity(in), Solution: solution, told: make([]map[int]int, len(in.Exams))}
	exams := make([][]int, len(in.Slots))
	for e, slot := range solution.Timetable {
		if len(in.Candidates(e)) > 0 {
			exams[slot] = append(exams[slot], e)
		}
		if slot != start.Timetable[e] {
			continue // its students must be told anyway
		}
		r.told[e] = toldRooms(in, e)
		for room := range r.told[e] {
			if start.Rooms != nil && !uses(start.Rooms[e], room) { // the start has left it on purpose
				delete(r.told[e], room)
			}
		}
	}
	for slot := past; slot < len(in.Slots); slot++ {
		for r.improve(slot, exams[slot], judge) {
		}
	}
	return Keep(in, r.Solution)
}

type regainer struct {
	ettp.Solution
	in       *ettp.Instance
	capacity primitive.Capacity
	told     []map[int]int // by exam and room
}

func uses(shares []ettp.Share, room int) bool {
	return slices.ContainsFunc(shares, func(s ettp.Share) bool { return s.Room == room })
}

// staying counts the students of some exams who have the room that they were told.
func (r *regainer) staying(s ettp.Solution, exams []int) (count int) {
	for _, e := range exams {
		for _, share := range s.Rooms[e] {
			count += min(share.Students, r.told[e][share.Room])
		}
	}
	return count
}

// improve takes the valid choice in which most students stay, and of those the cheapest. It reports whether any more do.
func (r *regainer) improve(slot int, exams []int, judge func(ettp.Solution) *ettp.Evaluation) bool {
	all := r.flow(slot, exams, func(int, int) bool { return true })
	most := r.staying(r.Solution, exams)
	if r.staying(all, exams) == most {
		return false
	}
	var best *ettp.Evaluation
	chosen := r.Solution
	try := func(s ettp.Solution) {
		if staying := r.staying(s, exams); staying > most || staying == most && best != nil {
			if judged := judge(s); judged.Valid() && (staying > most || judged.Better(best)) {
				chosen, best, most = s, judged, staying
			}
		}
	}
	try(all)
	for spare := range r.in.Rooms {
		try(r.flow(slot, exams, func(e, room int) bool { return room == spare || r.told[e][room] > 0 }))
		for _, one := range exams {
			if r.staying(all, []int{one}) > r.staying(r.Solution, []int{one}) {
				try(r.flow(slot, []int{one}, func(e, room int) bool { return room == spare || r.told[e][room] > 0 }))
			}
		}
	}
	r.Solution = chosen
	return best != nil
}

// flow shares out some exams of a slot over their rooms, and the open ones that they are offered.
func (r *regainer) flow(slot int, exams []int, offered func(exam, room int) bool) ettp.Solution {
	k, rooms := newKeeper(r.capacity, r.Solution), slices.Clone(r.Rooms)
	var splits []split
	for _, e := range exams {
		rooms[e] = slices.Clone(rooms[e])
		for room := range r.in.Rooms {
			if offered(e, room) && !uses(rooms[e], room) && !slices.Contains(r.in.Rooms[room].Closed, slot) {
				rooms[e] = append(rooms[e], ettp.Share{Room: room})
			}
		}
		splits = append(splits, splitsOf(r.in, rooms[e], r.told[e])...)
	}
	for k.improve(slot, splits) {
	}
	for _, e := range exams {
		rooms[e] = slices.DeleteFunc(rooms[e], isEmpty)
	}
	return ettp.Solution{Timetable: r.Timetable, Rooms: rooms}
}
