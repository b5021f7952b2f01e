package constraint

import "ettp-cg/internal/model/primitive"

// changes follows how many exams are away from their home slot.
type changes struct {
	view
	*primitive.Changes
	away primitive.Upheaval
}

func (s *Set) addChanges(c *primitive.Changes) {
	if c != nil {
		s.add(func() term { return &changes{Changes: c} }, func(v int) bool { return c.Homes[v] != nil }, 1, 1)
	}
}

func (c *changes) excess() int64 { return c.Excess(&c.away) }

func (c *changes) recount() (s Score) {
	c.away = primitive.Upheaval{}
	for v, slot := range c.slots {
		c.Count(&c.away, v, int(slot), 1)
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
	c.Count(&c.away, v, int(c.slots[v]), 1)
	c.Count(&c.away, v, int(from), -1)
}

func (c *changes) blame(v int, visit visitor) int64 {
	if caused := min(int64(c.Away(v, int(c.slots[v]))), c.excess()); caused > 0 {
		visit(0, c.excess(), caused)
	}
	return 0
}
