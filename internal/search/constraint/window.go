package constraint

import (
	"math/bits"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// window follows how many exams each pattern has in each set of slots. It keeps no counts.
// A slot is a mask of the sets that hold it, and adding up masks bit by bit counts for all
// sets at once. The same trick, across a vertex's patterns, picks the few worth counting.
type window struct {
	view
	*windowPlan
	held    []uint64 // per vertex: the folded mask of its slot
	levels  []uint64
	counted []bool // per pattern, during a recount
	picked  []int32
	near    []int32
}

type windowPlan struct {
	primitive.Window
	words  int
	masks  []uint64 // slots × words
	folded []uint64 // per slot: its words ORed together
	around []neighbourhood
}

// buckets is a set of a vertex's patterns. Pattern k of its list falls in bucket k mod 128.
type buckets [2]uint64

func (b *buckets) add(k int) { b[k>>6&1] |= 1 << (k & 63) }

// neighbourhood is what a window knows of one vertex.
type neighbourhood struct {
	patterns []int32
	others   []int32   // the vertices that share a pattern with it
	shared   []buckets // which ones, parallel to others
	always   buckets   // the patterns with two exams in one vertex
}

func (s *Set) addWindow(w primitive.Window, slots int) {
	p := &windowPlan{Window: w, words: (len(w.Sets) + 63) / 64, folded: make([]uint64, slots), around: make([]neighbourhood, len(s.touching))}
	p.masks = make([]uint64, slots*p.words)
	for k, set := range w.Sets {
		for _, t := range set {
			p.masks[t*p.words+k>>6] |= 1 << (k & 63)
			p.folded[t] |= 1 << (k & 63)
		}
	}
	for c, pattern := range w.Patterns {
		for i, v := range pattern.Vertices {
			if !slices.Contains(pattern.Vertices[:i], v) {
				p.around[v].patterns = append(p.around[v].patterns, int32(c))
			}
		}
	}
	shared := make([]buckets, len(p.around))
	for v := range p.around {
		p.around[v].gather(v, w.Patterns, shared)
	}
	maker := func() term {
		return &window{
			windowPlan: p, held: make([]uint64, len(p.around)), near: make([]int32, len(p.around)),
			levels: make([]uint64, w.Count+1), counted: make([]bool, len(w.Patterns)),
		}
	}
	s.add(maker, func(v int) bool { return p.around[v].patterns != nil }, len(w.Patterns), 1)
}

// gather fills in the neighbourhood from its patterns. It leaves scratch empty, as it finds it.
func (n *neighbourhood) gather(v int, patterns []primitive.Pattern, scratch []buckets) {
	for k, c := range n.patterns {
		members := patterns[c].Vertices
		for i, u := range members {
			if slices.Contains(members[:i], u) {
				n.always.add(k)
			}
			if int(u) == v {
				continue
			}
			if scratch[u] == (buckets{}) {
				n.others = append(n.others, u)
			}
			scratch[u].add(k)
		}
	}
	slices.Sort(n.others)
	for _, u := range n.others {
		n.shared, scratch[u] = append(n.shared, scratch[u]), buckets{}
	}
}

// pick lists the patterns of v that may have Count other exams in the sets of either mask.
func (w *window) pick(v int, first, second uint64) []int32 {
	n, held, near, found := &w.around[v], w.held, w.near, 0
	for k, u := range n.others { // without a branch, as none is predictable
		near[found] = int32(k)
		found += int(count(held[u]&(first|second) != 0))
	}
	w.picked = w.picked[:0]
	if found < w.Count && n.always == (buckets{}) {
		return nil
	}
	for word := 0; word < len(n.always) && word<<6 < len(n.patterns); word++ {
		for rest := n.always[word] | w.tally(n, near[:found], word, first, second); rest != 0; rest &= rest - 1 {
			for k := word<<6 | bits.TrailingZeros64(rest); k < len(n.patterns); k += 64 * len(n.always) {
				w.picked = append(w.picked, n.patterns[k])
			}
		}
	}
	return w.picked
}

// tally returns one word of the buckets that Count of the given others have in one mask's sets.
// It counts to three, which for a higher Count only picks more.
func (w *window) tally(n *neighbourhood, near []int32, word int, first, second uint64) uint64 {
	var oneA, twoA, threeA, oneB, twoB, threeB uint64
	for _, k := range near {
		mask, shared := w.held[n.others[k]], n.shared[k][word&1]
		a, b := shared&-uint64(count(mask&first != 0)), shared&-uint64(count(mask&second != 0))
		oneA, twoA, threeA = oneA|a, twoA|oneA&a, threeA|twoA&a
		oneB, twoB, threeB = oneB|b, twoB|oneB&b, threeB|twoB&b
	}
	switch w.Count {
	case 1:
		return oneA | oneB
	case 2:
		return twoA | twoB
	}
	return threeA | threeB
}

// crowded counts the sets in which a pattern has too many exams.
func (w *window) crowded(pattern int32) (sets int) {
	levels := w.levels // levels[k] marks the sets with more than k
	for word := range w.words {
		clear(levels)
		for _, v := range w.Patterns[pattern].Vertices {
			mask := w.masks[int(w.slots[v])*w.words+word]
			for k := len(levels) - 1; k > 0; k-- {
				levels[k] |= levels[k-1] & mask
			}
			levels[0] |= mask
		}
		sets += bits.OnesCount64(levels[w.Count])
	}
	return sets
}

// charge accounts for a pattern going from one number of crowded sets to another.
func (w *window) charge(s *Score, pattern int32, before, after int) {
	if w.Weight == 0 {
		s.breach(int64(after-before), w.fines[pattern])
	} else {
		s.Cost += w.Weight * int64(w.Patterns[pattern].Students*(min(after, 1)-min(before, 1)))
	}
}

func (w *window) recount() (s Score) {
	for v, slot := range w.slots {
		w.held[v] = w.folded[slot]
	}
	clear(w.counted)
	for v, mask := range w.held {
		for _, c := range w.pick(v, mask, 0) {
			if !w.counted[c] {
				w.counted[c] = true
				w.charge(&s, c, 0, w.crowded(c))
			}
		}
	}
	return s
}

func (w *window) move(v int, from int32) (s Score) {
	to := w.slots[v]
	w.held[v] = w.folded[to]
	if w.words == 1 && w.masks[from] == w.masks[to] {
		return s
	}
	for _, c := range w.pick(v, w.folded[from], w.folded[to]) {
		w.slots[v] = from
		before := w.crowded(c)
		w.slots[v] = to
		w.charge(&s, c, before, w.crowded(c))
	}
	return s
}

func (w *window) undo(v int, _ int32) { w.held[v] = w.folded[w.slots[v]] }

func (w *window) blame(v int, visit visitor) (cost int64) {
	for _, c := range w.pick(v, w.held[v], 0) {
		sets := int64(w.crowded(c))
		if sets > 0 && w.Weight == 0 {
			visit(int(c), sets, sets)
		}
		cost += min(sets, 1) * w.Weight * int64(w.Patterns[c].Students)
	}
	return cost
}
