package ettp

import (
	"maps"
	"slices"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
)

// checkRooms checks and charges everything about rooms but the rules. For those it returns
// the rooms of each paper other than those for a need, or nil if the instance has none.
func (j *judge) checkRooms(shares [][]Share) (general [][]int) {
	in := j.in
	if len(in.Rooms) == 0 {
		return nil
	}
	if j.goal.Objective != ITC2007 {
		j.list(rule.Split, rule.SplitFar, rule.MixedDurations, rule.RoomPenalty)
	}
	used, minutes := make([][]int, len(in.Exams)), make([]int, len(in.Exams)) // by paper
	seated := make([]int, len(in.Slots)*len(in.Rooms))
	for e, t := range j.tt {
		if t == Unplaced {
			continue
		}
		var own []Share
		if e < len(shares) && (len(in.candidates[e]) > 0 || len(in.Needs(e)) > 0) {
			least := min(len(in.candidates[e]), 1) // a room in which nobody sits is not used, unless nobody takes the exam
			own = slices.DeleteFunc(slices.Clone(shares[e]), func(s Share) bool { return s.Room < 0 || s.Room >= len(in.Rooms) || s.Students < least })
		}
		j.checkShares(e, own)
		paper := j.setting.Paper[e]
		minutes[paper] = max(minutes[paper], in.Exams[e].Minutes)
		for _, share := range own {
			seated[t*len(in.Rooms)+share.Room] += share.Students
			if !slices.Contains(used[paper], share.Room) {
				used[paper] = append(used[paper], share.Room)
			}
		}
	}
	j.checkRoomSeats(seated)
	j.checkLateRooms(used)
	j.chargeRooms(used, minutes)
	for paper, rooms := range used {
		used[paper] = slices.DeleteFunc(rooms, func(room int) bool { return in.Rooms[room].For != "" })
	}
	return used
}

// checkShares asks that an exam's rooms are open, and take exactly the students they are for.
func (j *judge) checkShares(e int, shares []Share) {
	in, t := j.in, j.tt[e]
	placed := map[string]int{}
	for _, share := range shares {
		room := in.Rooms[share.Room]
		placed[room.For] += share.Students
		if slices.Contains(room.Closed, t) {
			j.report("room-closed", []int{e}, []int{t}, func() finding.Text {
				return finding.Say("exam %s is in room %s, which is closed in %s", finding.Exam(e), finding.Room(share.Room), finding.Slot(t))
			})
		}
	}
	if maps.Equal(placed, in.Needs(e)) {
		return
	}
	j.report("unseated", []int{e}, []int{t}, func() finding.Text {
		if len(shares) == 0 {
			return finding.Say("exam %s has no room", finding.Exam(e))
		}
		return finding.Say("the rooms of exam %s do not seat its %d student{s}, each in a room meant for them", finding.Exam(e), len(in.candidates[e]))
	})
}

// checkRoomSeats counts each room at the start of each slot, with the earlier slots that are still running.
func (j *judge) checkRoomSeats(seated []int) {
	in, rooms := j.in, len(j.in.Rooms)
	for t := range in.Slots {
		students := make([]int, rooms)
		for earlier := range t + 1 {
			if in.Overlap(earlier, t) {
				for room := range students {
					students[room] += seated[earlier*rooms+room]
				}
			}
		}
		for k, room := range in.Rooms {
			if students[k] > room.Seats && seated[t*rooms+k] > 0 {
				j.report("room-seats", nil, []int{t}, func() finding.Text {
					return finding.Say("room %s has %d student{s} for %d seat{s} in %s", finding.Room(k), students[k], room.Seats, finding.Slot(t))
				})
			}
		}
	}
}

// chargeRooms takes the rooms and the duration of each paper.
func (j *judge) chargeRooms(used [][]int, minutes []int) {
	in := j.in
	type cell struct{ slot, room int }
	durations := map[cell][]int{}
	chargeIf := func(due bool, name string) {
		if due {
			j.charge(name, in.CostWeight(name))
		}
	}
	for paper, rooms := range used {
		for k, number := range rooms {
			room := in.Rooms[number]
			j.charge(rule.RoomPenalty, room.Cost)
			split := slices.ContainsFunc(rooms[:k], func(other int) bool { return in.Rooms[other].For == room.For })
			near := slices.ContainsFunc(rooms[:k], func(other int) bool {
				return in.Rooms[other].For == room.For && room.Near != "" && in.Rooms[other].Near == room.Near
			})
			chargeIf(split, rule.Split)
			chargeIf(split && !near, rule.SplitFar)
			at := cell{j.tt[paper], number}
			if !slices.Contains(durations[at], minutes[paper]) {
				chargeIf(durations[at] != nil, rule.MixedDurations)
				durations[at] = append(durations[at], minutes[paper])
			}
		}
	}
}
