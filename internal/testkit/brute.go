package testkit

import (
	"iter"
	"maps"
	"slices"

	"ettp-cg/ettp"
)

// Timetables yields every timetable. The slice is reused.
func Timetables(in *ettp.Instance) iter.Seq[ettp.Timetable] {
	return func(yield func(ettp.Timetable) bool) {
		tt := make(ettp.Timetable, len(in.Exams))
		for yield(tt) {
			e := 0
			for ; e < len(tt) && tt[e] == len(in.Slots)-1; e++ {
				tt[e] = 0
			}
			if e == len(tt) {
				return
			}
			tt[e]++
		}
	}
}

// Optimum evaluates every timetable, with every seating, and returns the best, or nil if none is valid.
func Optimum(in *ettp.Instance, goal ettp.Goal) (best *ettp.Evaluation) {
	pairs := slices.Collect(in.Conflicts().Edges())
	for tt := range Timetables(in) {
		clashes := false
		for k := 0; k < len(pairs) && !clashes && !goal.AllowsClashes() && !goal.FewestClashes; k++ {
			clashes = tt[pairs[k].U] == tt[pairs[k].V] // a shortcut for speed only
		}
		if clashes {
			continue
		}
		ev := ettp.Evaluate(in, goal, tt)
		if !ev.Valid() || best != nil && !ev.Better(best) { // rooms can only make it worse
			continue
		}
		for rooms := range Seatings(in) {
			ev := ettp.EvaluateSolution(in, goal, ettp.Solution{Timetable: tt, Rooms: rooms})
			if ev.Valid() && (best == nil || ev.Better(best)) {
				best = ev
			}
		}
	}
	return best
}

// Seatings yields every way to share out the students of all exams over the rooms meant for them.
func Seatings(in *ettp.Instance) iter.Seq[[][]ettp.Share] {
	return func(yield func([][]ettp.Share) bool) {
		rooms := make([][]ettp.Share, len(in.Exams))
		var fill func(e int) bool
		fill = func(e int) bool {
			if e == len(rooms) || len(in.Rooms) == 0 {
				return yield(rooms)
			}
			for _, rooms[e] = range divisions(in, 0, in.Needs(e)) {
				if !fill(e + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// divisions lists the ways to seat the students left of each need in the rooms from the given one on.
func divisions(in *ettp.Instance, room int, left map[string]int) (all [][]ettp.Share) {
	if len(left) == 0 {
		return [][]ettp.Share{nil}
	}
	if room == len(in.Rooms) {
		return nil
	}
	need := in.Rooms[room].For
	all = divisions(in, room+1, left)
	most, wanted := left[need]
	for students := min(most, 1); wanted && students <= min(most, in.Rooms[room].Seats); students++ {
		rest := maps.Clone(left)
		rest[need] -= students
		if rest[need] == 0 {
			delete(rest, need)
		}
		for _, shares := range divisions(in, room+1, rest) {
			all = append(all, append([]ettp.Share{{Room: room, Students: students}}, shares...))
		}
	}
	return all
}
