package primitive

import "slices"

// Rooms seats parties. A party sits in its vertex's slot, in one room or split over several.
type Rooms struct {
	Seats []int // per room
	Near  []int // per room: a number it shares with the rooms near it

	// Moments lists, per slot, the instants at which its rooms' seats are counted.
	// Slots that overlap share some; any other slot has one of its own.
	Moments [][]int
	// Overlaps lists, per slot, the slots that share a moment with it, itself included.
	Overlaps [][]int

	Parties []Party

	Split int64 // for each room of a party after the first
	Far   int64 // for each group of near rooms after the first
	Mixed int64 // for each duration after the first, in one room and slot
}

// Party is the students of one paper who can sit in the same rooms.
type Party struct {
	Vertex   int
	Exams    []int // of the instance, for messages and outputs
	Need     string
	Size     int
	Duration int       // a class, counted from 0
	Cost     [][]int64 // per slot and room, for using the room at all; may be Closed. Rows are shared
	// Overruns lists, per slot, the later ones in which no other party may have its rooms, as extra time goes on. It may be nil.
	Overruns [][]int

	Whole, Alone             bool  // hard: one room only; no other party in its rooms
	WholeWeight, AloneWeight int64 // the same as wishes
}

// RunsInto is Overruns for one slot.
func (p *Party) RunsInto(slot int) []int {
	if p.Overruns == nil {
		return nil
	}
	return p.Overruns[slot]
}

// Share is some of a party's students in one room.
type Share struct{ Room, Students int }

// MomentCount is the number of different moments.
func (r *Rooms) MomentCount() (count int) {
	for _, moments := range r.Moments {
		count = max(count, slices.Max(moments)+1)
	}
	return count
}

// Fits reports whether the party could sit in the slot if it were the only one there.
func (r *Rooms) Fits(p *Party, slot int) bool {
	largest, sum := -1, 0
	for room, seats := range r.Seats {
		if p.Cost[slot][room] < Closed {
			largest = max(largest, seats)
			sum += seats
		}
	}
	return largest >= p.Size || largest >= 0 && !p.Whole && sum >= p.Size
}

// OwnCost is what a party's shares cost whoever else is in the rooms.
func (r *Rooms) OwnCost(p *Party, slot int, shares []Share) (cost int64) {
	for k, share := range shares {
		cost += p.Cost[slot][share.Room]
		if k == 0 {
			continue
		}
		cost += r.Split
		if !slices.ContainsFunc(shares[:k], func(s Share) bool { return r.Near[s.Room] == r.Near[share.Room] }) {
			cost += r.Far
		}
	}
	if len(shares) > 1 {
		cost += p.WholeWeight
	}
	return cost
}

// Divide shares out groups of the given sizes over the rooms listed for each, within the
// seats, by augmenting paths. Students who fit nowhere are left out, and counted.
func Divide(sizes []int, rooms [][]int, seats []int) (shares [][]Share, unseated int) {
	d := divider{shares: make([][]Share, len(sizes)), free: slices.Clone(seats), seen: make([]bool, len(seats))}
	for group, list := range rooms {
		for _, room := range list {
			d.shares[group] = append(d.shares[group], Share{Room: room})
		}
	}
	for group, left := range sizes {
		for left > 0 {
			clear(d.seen)
			seated := d.seat(group, left)
			if seated == 0 {
				break
			}
			left -= seated
		}
		unseated += left
	}
	return d.shares, unseated
}

type divider struct {
	shares [][]Share
	free   []int
	seen   []bool
}

// seat adds up to most students of a group to one of its rooms, and returns how many.
func (d *divider) seat(group, most int) int {
	for k := range d.shares[group] {
		share := &d.shares[group][k]
		if d.seen[share.Room] {
			continue
		}
		d.seen[share.Room] = true
		if d.free[share.Room] == 0 {
			d.vacate(share.Room, most)
		}
		if seated := min(most, d.free[share.Room]); seated > 0 {
			share.Students += seated
			d.free[share.Room] -= seated
			return seated
		}
	}
	return 0
}

// vacate moves up to most students out of a room, to other rooms of their group.
func (d *divider) vacate(room, most int) {
	for group, shares := range d.shares {
		k := slices.IndexFunc(shares, func(s Share) bool { return s.Room == room && s.Students > 0 })
		if k < 0 {
			continue
		}
		if moved := d.seat(group, min(most, shares[k].Students)); moved > 0 {
			shares[k].Students -= moved
			d.free[room] += moved
			return
		}
	}
}
