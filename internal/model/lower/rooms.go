package lower

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
)

// rooms makes a booking of each paper's students of one class. It also returns, for the
// first exam of each paper, the booking of the ordinary class.
func rooms(in *ettp.Instance, paper []int) (r *primitive.Rooms, general []int) {
	r = &primitive.Rooms{Split: in.CostWeight(rule.Split), Far: in.CostWeight(rule.SplitFar), Mixed: in.CostWeight(rule.MixedDurations)}
	for k, room := range in.Rooms {
		r.Seats, r.Classes = append(r.Seats, room.Seats), append(r.Classes, seating.OfRoom(in, k))
		r.Near = append(r.Near, slices.IndexFunc(in.Rooms, func(other ettp.Room) bool { return other.Near == room.Near }))
		if room.Near == "" {
			r.Near[k] = k
		}
	}
	r.Capacity = seating.Capacity(in)
	_, r.Overlaps = seating.Moments(in)

	minutes := make([]int, len(in.Exams))
	for e, exam := range in.Exams {
		minutes[paper[e]] = max(minutes[paper[e]], exam.Minutes)
	}
	durations := slices.Compact(slices.Sorted(slices.Values(minutes)))
	type key struct {
		paper int
		class seating.Class
	}
	index, costs := map[key]int{}, map[seating.Class][][]int64{}
	general = slices.Repeat([]int{-1}, len(in.Exams))
	for e := range in.Exams {
		classes := seating.OfExam(in, e)
		for _, class := range seating.Sorted(classes) {
			if costs[class] == nil {
				costs[class] = roomCosts(in, class)
			}
			k, known := index[key{paper[e], class}]
			if !known {
				k = len(r.Bookings)
				index[key{paper[e], class}] = k
				r.Bookings = append(r.Bookings, primitive.Booking{Vertex: paper[e], Class: class, Cost: costs[class], Duration: slices.Index(durations, minutes[paper[e]])})
			}
			r.Bookings[k].Exams = append(r.Bookings[k].Exams, e)
			r.Bookings[k].Size += classes[class]
			if !class.Private() {
				general[paper[e]] = k
			}
		}
	}
	return r, general
}

// roomCosts is what each room costs students of a class, in each slot.
func roomCosts(in *ettp.Instance, class seating.Class) [][]int64 {
	rows := make([][]int64, len(in.Slots))
	for t := range rows {
		for k, room := range in.Rooms {
			cost := room.Cost
			if seating.OfRoom(in, k) != class || slices.Contains(room.Closed, t) {
				cost = primitive.Closed
			}
			rows[t] = append(rows[t], cost)
		}
		if t > 0 && slices.Equal(rows[t], rows[t-1]) {
			rows[t] = rows[t-1]
		}
	}
	return rows
}
