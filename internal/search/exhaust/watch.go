package exhaust

import (
	"math/bits"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// watch follows a window, or the back-to-backs, as vertices come and go.
type watch struct {
	count    int         // the most exams of a student in one set
	patterns [][]pattern // per vertex: those that placing it can break
	inSets   [][]int     // per slot
	members  []uint64    // per set: the vertices in it
	// For back-to-backs each slot is a set, and beside lists those in the next cells.
	beside [][]int
}

type pattern struct {
	vertices uint64
	repeats  []int32 // the further exams of vertices that have several
	price    float64
}

func (n *network) newWatches() (watches []*watch) {
	for _, window := range n.Windows {
		w := n.newWatch(window.Patterns, window.Count, window.Weight, len(window.Sets))
		for k, set := range window.Sets {
			for _, t := range set {
				w.inSets[t] = append(w.inSets[t], k)
			}
		}
		watches = append(watches, w)
	}
	if b := n.BackToBacks; b != nil && b.Weight > 0 {
		w := n.newWatch(b.Patterns, 1, b.Weight, n.Slots)
		w.beside = make([][]int, n.Slots)
		for t := range n.Slots {
			w.inSets[t] = []int{t}
			if t > 0 && b.Positions[t]-b.Positions[t-1] == 1 {
				w.beside[t], w.beside[t-1] = append(w.beside[t], t-1), append(w.beside[t-1], t)
			}
		}
		watches = append(watches, w)
	}
	return watches
}

func (n *network) newWatch(patterns []primitive.Pattern, count int, weight int64, sets int) *watch {
	w := &watch{count: count, patterns: make([][]pattern, n.Vertices()), inSets: make([][]int, n.Slots), members: make([]uint64, sets)}
	for _, given := range patterns {
		c := pattern{price: asFloat(primitive.Price(weight)) * float64(given.Students)}
		for _, v := range given.Vertices {
			if c.vertices&(1<<v) != 0 {
				c.repeats = append(c.repeats, v)
			}
			c.vertices |= 1 << v
		}
		var placed uint64
		for _, v := range n.order {
			placed |= 1 << v
			if c.vertices&(1<<v) != 0 && c.within(placed) > count {
				w.patterns[v] = append(w.patterns[v], c)
			}
		}
	}
	return w
}

// within counts the pattern's exams among some vertices.
func (c *pattern) within(vertices uint64) int {
	count := bits.OnesCount64(c.vertices & vertices)
	for _, v := range c.repeats {
		count += int(vertices >> v & 1)
	}
	return count
}

func (w *watch) toggle(v, t int) {
	for _, set := range w.inSets[t] {
		w.members[set] ^= 1 << v
	}
}

func (w *watch) work(v, t int) int { return 3 * (1 + len(w.patterns[v])) * (1 + len(w.inSets[t])) }

// price is that of the patterns that v in slot t would be the first to break.
func (w *watch) price(v, t int) (sum float64) {
	for k := range w.patterns[v] {
		c := &w.patterns[v][k]
		if w.breaks(c, v, t) && (c.price == infinite || !w.broken(c)) {
			sum += c.price
		}
	}
	return sum
}

func (w *watch) breaks(c *pattern, v, t int) bool {
	if w.beside != nil {
		return slices.ContainsFunc(w.beside[t], func(u int) bool { return c.vertices&w.members[u] != 0 })
	}
	return slices.ContainsFunc(w.inSets[t], func(set int) bool { return c.within(w.members[set]|1<<v) > w.count })
}

func (w *watch) broken(c *pattern) bool {
	for set, members := range w.members {
		if w.beside == nil && c.within(members) > w.count || w.beside != nil && c.vertices&members != 0 && w.breaks(c, 0, set) {
			return true
		}
	}
	return false
}
