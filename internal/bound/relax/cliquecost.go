package relax

import (
	"context"
	"math"
	"slices"
)

const (
	maxHistories = 1 << 12
	pollEvery    = 256 // entries of the dynamic program between looks at the context
	never        = math.MaxInt64 / 2
)

// PerSlot is the most exams of one clique that a slot with the given clashes holds.
func PerSlot(clashes int) int {
	m := 1
	for (m+1)*m/2 <= clashes {
		m++
	}
	return m
}

// histories counts the ways to fill the last reach slots, or is 0 if they are too many.
func (p *Relaxation) histories(reach int) int {
	base, count := PerSlot(p.MaxClashes)+1, 1
	for d := 0; d < reach && count <= maxHistories; d++ {
		count *= base
	}
	if reach < 0 || count > maxHistories {
		return 0
	}
	return count
}

// Reaches reports whether CliqueCosts can count pairs that many slots apart.
func (p *Relaxation) Reaches(reach int) bool { return p.histories(reach) > 0 }

// QuickReach is the longest reach that matters and that keeps CliqueCosts to a fraction of a second.
func (p *Relaxation) QuickReach(largest int) (reach int) {
	const maxWork = 1 << 26
	matters := 0
	for s := range p.Slots() {
		for t := range s {
			if p.Each(s, t) > 0 || p.tooClose(s, t) {
				matters = max(matters, s-t)
			}
		}
	}
	base := PerSlot(p.MaxClashes) + 1
	work := base * p.Slots() * (min(largest, (base-1)*p.Slots()) + 1)
	for reach < matters && p.Reaches(reach+1) && p.histories(reach+1)*work <= maxWork {
		reach++
	}
	return reach
}

// CliqueCosts returns c(0), c(1), …: the least that k exams which all conflict cost, for one
// student on each pair, counting pairs up to reach slots apart. The list stops at largest, or
// at the most that fit. It walks the slots, remembering how many exams each of the last few holds.
func (p *Relaxation) CliqueCosts(ctx context.Context, reach, largest int) ([]int64, error) {
	slots, most, histories := p.usedSlots(), PerSlot(p.MaxClashes), p.histories(reach)
	largest = min(largest, most*len(slots))
	least := slices.Repeat([]int64{never}, histories*(largest+1))
	next := slices.Clone(least)
	least[0] = 0
	for k, slot := range slots {
		behind := p.historyCosts(slot, slots[:k], reach)
		for entry, cost := range least {
			if entry%pollEvery == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			exams, history := entry/histories, entry%histories
			for m := 0; cost < never && m <= min(most, largest-exams); m++ {
				to := (exams+m)*histories + (history*(most+1)+m)%histories
				next[to] = min(next[to], cost)
				cost += behind[history] + p.Table[0]*int64(m)
			}
			least[entry] = never
		}
		least, next = next, least
	}
	var costs []int64
	for ends := range slices.Chunk(least, histories) {
		if cost := slices.Min(ends); cost < never {
			costs = append(costs, cost)
		}
	}
	return costs, nil
}

// historyCosts is what one exam in the slot pays for each history, whose digits count the
// exams in the earlier slots, the nearest in the lowest.
func (p *Relaxation) historyCosts(slot int, earlier []int, reach int) []int64 {
	costs := []int64{0}
	for d := 1; d <= reach; d++ {
		var each int64
		if d <= len(earlier) {
			each = p.Each(slot, earlier[len(earlier)-d])
			if p.tooClose(slot, earlier[len(earlier)-d]) {
				each = never
			}
		}
		shorter := len(costs)
		for k := range PerSlot(p.MaxClashes) * shorter {
			costs = append(costs, min(costs[k]+each, never))
		}
	}
	return costs
}

// usedSlots lists those that are open to some exam with a conflict.
func (p *Relaxation) usedSlots() (slots []int) {
	for t := range p.Slots() {
		used := p.Places == nil
		for e := 0; e < len(p.Places) && !used; e++ {
			used = p.Graph.Degree(e) > 0 && p.Place(e, t) < Closed
		}
		if used {
			slots = append(slots, t)
		}
	}
	return slots
}
