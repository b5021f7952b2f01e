package primitive

import "slices"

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
