package moves

import (
	"math/bits"
	"slices"
)

// shelf holds up to 64 exams of one slot.
type shelf struct {
	used  uint64
	exams [64]int32
	links []uint64 // per exam of the problem: its neighbours on this shelf
}

// board is a complete timetable with the tables that price moves; see the package comment.
type board struct {
	*Landscape
	slot     []int32
	position []int32    // shelf × 64 + bit
	shelves  [][]*shelf // per slot, at least one
	load16   []int16    // exactly one of the two load tables is in use
	load32   []int32
	saving   []int64
	refund   []int64 // per vertex: its present place cost and its saving
	total    int64   // pair and place cost
}

func newBoard(p *Landscape, slots []int32) board {
	n := p.Vertices()
	b := board{
		Landscape: p, slot: slices.Clone(slots), position: make([]int32, n), shelves: make([][]*shelf, p.Slots()),
		saving: make([]int64, n), refund: make([]int64, n),
	}
	if p.narrow {
		b.load16 = make([]int16, n*p.stride)
	} else {
		b.load32 = make([]int32, n*p.stride)
	}
	for t := range b.shelves {
		b.addShelf(t)
	}
	for e, t := range slots {
		s, bit := b.shelve(e, int(t))
		for k, u := range p.graph.Neighbours(e) {
			s.links[u] |= bit
			if weight := p.graph.Weights(e)[k]; p.narrow {
				b.load16[int(u)*p.stride+int(t)] += int16(weight)
			} else {
				b.load32[int(u)*p.stride+int(t)] += weight
			}
		}
	}
	for e, t := range slots {
		b.total += b.cost(e, int(t)) + p.Place[t][e] // each pair is seen twice
	}
	b.total /= 2
	return b
}

func (b *board) addShelf(t int) {
	row := b.shelves[t]
	if len(row) < cap(row) && row[:len(row)+1][len(row)] != nil {
		b.shelves[t] = row[:len(row)+1]
		return
	}
	b.shelves[t] = append(row, &shelf{links: make([]uint64, b.Vertices())})
}

// shelve puts e on the first free place of slot t.
func (b *board) shelve(e, t int) (*shelf, uint64) {
	for k := 0; ; k++ {
		if k == len(b.shelves[t]) {
			b.addShelf(t)
		}
		s := b.shelves[t][k]
		if i := bits.TrailingZeros64(^s.used); i < 64 {
			s.used |= 1 << i
			s.exams[i] = int32(e)
			b.slot[e], b.position[e] = int32(t), int32(k<<6|i)
			b.refund[e] = b.Place[t][e] + b.saving[e]
			return s, 1 << i
		}
	}
}

// move puts e in slot to and updates the tables, but not the total.
func (b *board) move(e, to int) {
	from := int(b.slot[e])
	row := b.shelves[from]
	left, leftBit := row[b.position[e]>>6], uint64(1)<<(b.position[e]&63)
	left.used &^= leftBit
	for len(row) > 1 && row[len(row)-1].used == 0 {
		row = row[:len(row)-1]
		b.shelves[from] = row
	}
	entered, enteredBit := b.shelve(e, to)
	b.relink(e, from, to, left, entered, leftBit, enteredBit)
}

// relink tells the neighbours of e that it went from one slot and shelf to another.
func (b *board) relink(e, from, to int, left, entered *shelf, leftBit, enteredBit uint64) {
	neighbours, weights := b.graph.Neighbours(e), b.graph.Weights(e)
	switch {
	case len(neighbours) == 0:
	case b.vector:
		relinkKernel(&neighbours[0], &weights[0], len(neighbours), &b.load16[from], &b.load16[to], b.stride,
			&left.links[0], &entered.links[0], leftBit, enteredBit)
	default:
		if b.narrow {
			shiftLoad(b.load16, b.stride, from, to, neighbours, weights)
		} else {
			shiftLoad(b.load32, b.stride, from, to, neighbours, weights)
		}
		leftLinks, enteredLinks := left.links, entered.links
		for _, u := range neighbours {
			leftLinks[u] ^= leftBit
			enteredLinks[u] ^= enteredBit
		}
	}
}

func shiftLoad[L int16 | int32](load []L, stride, from, to int, neighbours, weights []int32) {
	for k, u := range neighbours {
		row, w := int(u)*stride, L(weights[k])
		load[row+from] -= w
		load[row+to] += w
	}
}

// shared is the number of students e shares with the exams of slot t.
func (b *board) shared(e, t int) int64 {
	if b.narrow {
		return int64(b.load16[e*b.stride+t])
	}
	return int64(b.load32[e*b.stride+t])
}

// cost is the pair and place cost of e if it sat in slot t and nothing else moved.
func (b *board) cost(e, t int) int64 {
	if b.narrow {
		return pairCost(b.Landscape, b.load16[e*b.stride:], t) + b.Place[t][e]
	}
	return pairCost(b.Landscape, b.load32[e*b.stride:], t) + b.Place[t][e]
}

// blocked reports whether e has a neighbour in slot t.
func (b *board) blocked(e, t int) bool {
	return slices.ContainsFunc(b.shelves[t], func(s *shelf) bool { return s.links[e] != 0 })
}

// set moves every exam to its slot in slots.
func (b *board) set(slots []int32) {
	for e, t := range slots {
		if from := b.slot[e]; from != t {
			b.total += b.cost(e, int(t)) - b.cost(e, int(from))
			b.move(e, int(t))
		}
	}
}
