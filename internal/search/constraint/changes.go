package constraint

import "ettp-cg/internal/model/primitive"

// changes follows how many exams are away from their home slot.
type changes struct {
	view
	*primitive.Changes
	away int
}

func (s *Set) addChanges(c *primitive.Changes) {
	if c != nil {
		s.add(func() term { return &changes{Changes: c} }, func(v int) bool { return c.Homes[v] != nil }, 1, 1)
	}
}

func (c *changes) excess() int64 { return int64(max(c.away-c.Limit, 0)) }

func (c *changes) recount() (s Score) {
	c.away = 0
	for v, slot := range c.slots {
		c.away += c.Away(v, int(slot))
	}
	s.breach(c.excess(), c.fines[0])
	return s
}

func (c *changes) move(v int, from int32) (s Score) {
	before := c.excess()
	c.undo(v, from)
	s.breach(c.excess()-before, c.fines[0])
	return s
}

func (c *changes) undo(v int, from int32) {
	c.away += c.Away(v, int(c.slots[v])) - c.Away(v, int(from))
}

func (c *changes) blame(v int, visit visitor) int64 {
	if caused := min(int64(c.Away(v, int(c.slots[v]))), c.excess()); caused > 0 {
		visit(0, c.excess(), caused)
	}
	return 0
}
