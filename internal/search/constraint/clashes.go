package constraint

import (
	"ettp-cg/coloring"
	"ettp-cg/internal/model/primitive"
)

// clashes follows the limit on clashes in a slot, the rules on runs of clash slots, and the
// bonus. Each slot is a constraint, and the runs together are one more.
type clashes struct {
	view
	*primitive.Clashes
	graph   *coloring.Graph
	members []coloring.Set
	held    []int // clashes per slot
	marked  []int
	pattern Score // without fines
}

func (s *Set) addClashes(m *primitive.Model) {
	c := m.Clashes
	if c == nil {
		return
	}
	conflicting := func(v int) bool { return m.Graph.Degree(v) > 0 }
	s.add(func() term {
		t := &clashes{Clashes: c, graph: m.Graph, held: make([]int, m.Slots), marked: make([]int, c.Span()+1)}
		for range m.Slots {
			t.members = append(t.members, coloring.NewSet(m.Vertices()))
		}
		return t
	}, conflicting, m.Slots+1, 1)
	if c.RestAfterPairs {
		s.add(func() term {
			return &rests{Clashes: c, graph: m.Graph, near: make([]int16, m.Vertices()*c.Span()), breaches: make([]int16, m.Vertices())}
		}, conflicting, m.Vertices(), 1)
	}
}

func (c *clashes) excess(slot int32) int64 { return int64(max(c.held[slot]-c.PerSlot, 0)) }

func (c *clashes) hold(s *Score, slot int32, more int) {
	before := c.excess(slot)
	c.held[slot] += more
	s.breach(c.excess(slot)-before, c.fines[slot])
}

func (c *clashes) remeasure(s *Score) {
	cost, breaches := c.Pattern(c.held, c.marked)
	s.Cost += cost - c.pattern.Cost
	s.breach(breaches-c.pattern.Breaches, c.fines[len(c.held)])
	c.pattern = Score{Cost: cost, Breaches: breaches}
}

func (c *clashes) recount() (s Score) {
	clear(c.held)
	for _, members := range c.members {
		clear(members)
	}
	for v, slot := range c.slots {
		c.hold(&s, slot, c.members[slot].Common(c.graph.Row(v)))
		c.members[slot].Add(v)
	}
	c.pattern = Score{}
	c.remeasure(&s)
	return s
}

func (c *clashes) move(v int, from int32) (s Score) {
	to, row := c.slots[v], c.graph.Row(v)
	c.members[from].Remove(v)
	left, met := c.members[from].Common(row), c.members[to].Common(row)
	c.members[to].Add(v)
	if left == 0 && met == 0 {
		return s
	}
	c.hold(&s, from, -left)
	c.hold(&s, to, met)
	if left > 0 && c.held[from] == 0 || met > 0 && c.held[to] == met {
		c.remeasure(&s)
	}
	return s
}

func (c *clashes) undo(v int, from int32) { c.move(v, from) }

func (c *clashes) blame(v int, visit visitor) int64 {
	slot := c.slots[v]
	own := int64(c.members[slot].Common(c.graph.Row(v)))
	if own == 0 {
		return 0
	}
	if excess := c.excess(slot); excess > 0 {
		visit(int(slot), excess, min(own, excess))
	}
	if c.pattern.Breaches > 0 {
		visit(len(c.held), c.pattern.Breaches, c.pattern.Breaches)
	}
	return c.pattern.Cost
}

// rests follows the rule on rests after back-to-back pairs. Each exam is a constraint.
type rests struct {
	view
	*primitive.Clashes
	graph    *coloring.Graph
	near     []int16 // per exam and cell: its neighbours there
	breaches []int16 // per exam
}

func (r *rests) row(v int) []int16 {
	span := len(r.near) / len(r.breaches)
	return r.near[v*span:][:span]
}

func (r *rests) update(s *Score, v int, near []int16) {
	if now := r.Unrested(near, r.Positions[r.slots[v]]); now != r.breaches[v] {
		s.breach(int64(now-r.breaches[v]), r.fines[v])
		r.breaches[v] = now
	}
}

func (r *rests) recount() (s Score) {
	clear(r.near)
	clear(r.breaches)
	for v := range r.slots {
		near := r.row(v)
		for _, u := range r.graph.Neighbours(v) {
			near[r.Positions[r.slots[u]]]++
		}
		r.update(&s, v, near)
	}
	return s
}

func (r *rests) move(v int, from int32) (s Score) {
	left, entered, span := r.Positions[from], r.Positions[r.slots[v]], r.Span()
	r.update(&s, v, r.row(v))
	for _, u := range r.graph.Neighbours(v) {
		near := r.near[int(u)*span:][:span]
		near[left]--
		near[entered]++
		r.update(&s, int(u), near)
	}
	return s
}

func (r *rests) undo(v int, from int32) { r.move(v, from) }

func (r *rests) blame(v int, visit visitor) int64 {
	if n := int64(r.breaches[v]); n > 0 {
		visit(v, n, n)
	}
	for _, u := range r.graph.Neighbours(v) {
		distance := r.Positions[r.slots[v]] - r.Positions[r.slots[u]]
		if n := int64(r.breaches[u]); n > 0 && distance != 0 && distance >= -1 && distance <= r.RestSlots+1 {
			visit(int(u), n, min(n, 2))
		}
	}
	return 0
}
