package primitive

import "slices"

// WithTieBreak returns a model in which every cost of m outweighs any difference in the
// given pair costs, as far as 64 bits allow, and those come second.
func (m *Model) WithTieBreak(pair [][]int64) *Model {
	const headroom = 256 // below Closed
	pairs := Model{Graph: m.Graph, Pair: pair}
	scaled := m.scaled(max(min(1+pairs.Ceiling(), Closed/headroom/(1+m.Ceiling())), 1))
	for s, row := range scaled.Pair {
		for t := range row {
			row[t] += pair[s][t]
		}
	}
	return scaled
}

// Ceiling is a cost that no assignment exceeds, leaving the constant aside. It is at most Closed.
func (m *Model) Ceiling() int64 {
	var sum float64 // which cannot overflow
	add := func(weight int64, times int) { sum += float64(weight) * float64(times) }
	var dearest int64
	for _, row := range m.Pair {
		dearest = max(dearest, slices.Max(row))
	}
	for e := range m.Graph.Edges() {
		add(dearest, e.Weight)
	}
	for _, place := range m.Places {
		add(dearestOpen(place.Cost), len(place.Vertices))
	}
	for _, link := range m.Links {
		add(link.Weight, 1)
	}
	for _, load := range m.Loads {
		for _, size := range load.Size {
			add(load.Weight, size)
		}
	}
	for _, window := range m.Windows {
		for _, pattern := range window.Patterns {
			add(window.Weight, pattern.Students)
		}
	}
	for k := 0; m.BackToBacks != nil && k < len(m.BackToBacks.Patterns); k++ {
		add(m.BackToBacks.Weight, m.BackToBacks.Patterns[k].Students)
	}
	if m.Clashes != nil {
		add(m.Clashes.Bonus, m.Clashes.Span())
	}
	for k := 0; m.Rooms != nil && k < len(m.Rooms.Bookings); k++ {
		r, booking := m.Rooms, &m.Rooms.Bookings[k]
		var room int64
		for _, row := range booking.Cost {
			room = max(room, dearestOpen(row))
		}
		add(room+r.Split+r.Far+r.Mixed+booking.WholeWeight+booking.AloneWeight, min(max(booking.Size, 1), len(r.Seats)))
	}
	return int64(min(sum, Closed))
}

func dearestOpen(costs []int64) (dearest int64) {
	for _, cost := range costs {
		if cost < Closed {
			dearest = max(dearest, cost)
		}
	}
	return dearest
}

// Costless returns a model with the same hard constraints, in which nothing has a weight.
func (m *Model) Costless() *Model {
	s := new(*m)
	s.Links = slices.DeleteFunc(slices.Clone(m.Links), func(l Link) bool { return l.Weight > 0 })
	s.Loads = slices.DeleteFunc(slices.Clone(m.Loads), func(l Load) bool { return l.Weight > 0 })
	s.Windows = slices.DeleteFunc(slices.Clone(m.Windows), func(w Window) bool { return w.Weight > 0 })
	s.BackToBacks = nil
	return s.scaled(0)
}

func (m *Model) scaled(factor int64) *Model {
	times := func(weight int64) int64 { return weight * factor }
	s := m.mapWeights(times)
	s.Constant *= factor
	s.Pair = nil
	for _, row := range m.Pair {
		s.Pair = append(s.Pair, mapCosts(row, times))
	}
	return s
}

// mapWeights returns a copy with every cost changed, except those of Pair and Closed ones.
func (m *Model) mapWeights(change func(int64) int64) *Model {
	s := new(*m)
	s.Places, s.Links, s.Loads, s.Windows = slices.Clone(m.Places), slices.Clone(m.Links), slices.Clone(m.Loads), slices.Clone(m.Windows)
	for k, place := range m.Places {
		s.Places[k].Cost = mapCosts(place.Cost, change)
	}
	for k, link := range m.Links {
		s.Links[k].Weight = change(link.Weight)
	}
	for k, load := range m.Loads {
		s.Loads[k].Weight = change(load.Weight)
	}
	for k, window := range m.Windows {
		s.Windows[k].Weight = change(window.Weight)
	}
	if m.BackToBacks != nil {
		s.BackToBacks = new(*m.BackToBacks)
		s.BackToBacks.Weight = change(m.BackToBacks.Weight)
	}
	if m.Clashes != nil {
		s.Clashes = new(*m.Clashes)
		s.Clashes.Bonus = change(m.Clashes.Bonus)
	}
	if m.Rooms != nil {
		s.Rooms = m.Rooms.mapWeights(change)
	}
	return s
}

func (r *Rooms) mapWeights(change func(int64) int64) *Rooms {
	s := new(*r)
	s.Split, s.Far, s.Mixed = change(r.Split), change(r.Far), change(r.Mixed)
	s.Bookings = slices.Clone(r.Bookings)
	rows := map[*int64][]int64{} // so that shared rows stay shared
	for k, booking := range r.Bookings {
		p := &s.Bookings[k]
		p.WholeWeight, p.AloneWeight = change(booking.WholeWeight), change(booking.AloneWeight)
		p.Cost = make([][]int64, len(booking.Cost))
		for t, row := range booking.Cost {
			if rows[&row[0]] == nil {
				rows[&row[0]] = mapCosts(row, change)
			}
			p.Cost[t] = rows[&row[0]]
		}
	}
	return s
}

func mapCosts(costs []int64, change func(int64) int64) []int64 {
	costs = slices.Clone(costs)
	for k, cost := range costs {
		if cost < Closed {
			costs[k] = change(cost)
		}
	}
	return costs
}
