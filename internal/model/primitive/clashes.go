package primitive

// Pattern judges which slots hold clashes, given the clashes of each: the cost of the
// bonus that is missed, and the breaches of the limits on runs. marked is scratch space
// of Span()+1 entries.
func (c *Clashes) Pattern(clashes, marked []int) (cost, breaches int64) {
	clear(marked)
	for t, position := range c.Positions {
		marked[position+1] = min(clashes[t], 1)
	}
	span := len(marked) - 1
	for cell := range span {
		marked[cell+1] += marked[cell]
	}
	if marked[span] == 0 {
		return 0, 0
	}
	count := func(from, n int) int { return marked[min(from+n, span)] - marked[min(from, span)] }
	for cell := range span {
		if count(cell, c.Run+1) > c.Run {
			breaches++
		}
		if !c.RestAfterPairs && count(cell, c.RestAfter) == c.RestAfter {
			breaches += int64(count(cell+c.RestAfter, c.RestSlots))
		}
		if cell+c.BonusWindow <= span && count(cell, c.BonusWindow) > 0 {
			cost += c.Bonus
		}
	}
	return cost, breaches
}

// Unrested is the rule on rests after pairs, seen from an exam in the given cell with near[k]
// neighbours in cell k: with one in an adjacent cell it must have none in the rest after that
// pair. It counts the fewer of the two groups, which is how many would have to move.
func (c *Clashes) Unrested(near []int16, cell int) (count int16) {
	rest := c.RestSlots
	if cell+1+rest < len(near) && near[cell+1] > 0 {
		count += min(near[cell+1], sum(near[cell+2:cell+2+rest]))
	}
	if cell > 0 && cell+rest < len(near) && near[cell-1] > 0 {
		count += min(near[cell-1], sum(near[cell+1:cell+1+rest]))
	}
	return count
}

func sum(counts []int16) (total int16) {
	for _, count := range counts {
		total += count
	}
	return total
}
