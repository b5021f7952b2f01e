package search

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// clashTerm keeps the limit on clashes in a slot, the rules on runs of clash slots,
// and the bonus, which it counts as a cost for each window that misses it.
type clashTerm struct {
	graph     *coloring.Graph
	goal      ettp.Goal
	positions []int
	bonus     int64

	members []coloring.Set
	clashes []int // per slot
	marked  []int // clash slots before each cell
	pattern score
}

func newClashTerm(in *ettp.Instance, goal ettp.Goal, bonus int64) *clashTerm {
	c := &clashTerm{
		graph: in.Conflicts(), goal: goal, positions: in.Positions(), bonus: bonus,
		clashes: make([]int, len(in.Slots)), marked: make([]int, in.Span()+1),
	}
	for range in.Slots {
		c.members = append(c.members, coloring.NewSet(len(in.Exams)))
	}
	return c
}

func (c *clashTerm) excess(t int32) int64 { return int64(max(c.clashes[t]-c.goal.ClashLimit(), 0)) }

func (c *clashTerm) start(slots []int32) score {
	for e, t := range slots {
		c.clashes[t] += c.members[t].Common(c.graph.Row(e))
		c.members[t].Add(e)
	}
	c.pattern = c.measurePattern()
	total := c.pattern
	for t := range c.clashes {
		total.breaches += c.excess(int32(t))
	}
	return total
}

func (c *clashTerm) moved(slots []int32, e int, from int32) score {
	to, row := slots[e], c.graph.Row(e)
	c.members[from].Remove(e)
	left, met := c.members[from].Common(row), c.members[to].Common(row)
	c.members[to].Add(e)
	if left == 0 && met == 0 {
		return score{}
	}
	change := score{breaches: -c.excess(from) - c.excess(to)}
	c.clashes[from] -= left
	c.clashes[to] += met
	change.breaches += c.excess(from) + c.excess(to)
	if left > 0 && c.clashes[from] == 0 || met > 0 && c.clashes[to] == met {
		now := c.measurePattern()
		change.cost, change.breaches = now.cost-c.pattern.cost, change.breaches+now.breaches-c.pattern.breaches
		c.pattern = now
	}
	return change
}

func (c *clashTerm) measurePattern() (s score) {
	g, marked := &c.goal, c.marked
	if !g.AllowsClashes() || slices.Max(c.clashes) == 0 {
		return s
	}
	clear(marked)
	for t, position := range c.positions {
		marked[position+1] = min(c.clashes[t], 1)
	}
	span := len(marked) - 1
	for cell := range span {
		marked[cell+1] += marked[cell]
	}
	count := func(from, n int) int { return marked[min(from+n, span)] - marked[min(from, span)] }
	for cell := range span {
		s.breaches += int64(bit(count(cell, g.MaxRun+1) > g.MaxRun))
		if g.Model == ettp.Capped && count(cell, g.RestAfter) == g.RestAfter {
			s.breaches += int64(count(cell+g.RestAfter, g.RestSlots))
		}
		if cell+g.BonusWindow <= span && count(cell, g.BonusWindow) > 0 {
			s.cost += c.bonus
		}
	}
	return s
}
