package coloring

import "slices"

// Uncoloured marks a vertex without a colour.
const Uncoloured = -1

// FirstFit gives each uncoloured vertex in order the lowest colour its neighbours
// leave free. It extends colours in place.
func FirstFit(g *Graph, colours, order []int) {
	takenFor := slices.Repeat([]int{-1}, g.Len()+1)
	for _, v := range order {
		if colours[v] != Uncoloured {
			continue
		}
		for _, u := range g.Neighbours(v) {
			if c := colours[u]; c != Uncoloured && c < len(takenFor) {
				takenFor[c] = v
			}
		}
		for colours[v] = 0; takenFor[colours[v]] == v; {
			colours[v]++
		}
	}
}

// Blank returns a colouring of g with no vertex coloured.
func Blank(g *Graph) []int { return slices.Repeat([]int{Uncoloured}, g.Len()) }

// Greedy colours g by falling degree (Welsh and Powell).
func Greedy(g *Graph) []int {
	colours, order := Blank(g), g.Vertices()
	slices.SortStableFunc(order, func(u, v int) int { return g.Degree(v) - g.Degree(u) })
	FirstFit(g, colours, order)
	return colours
}

// Classes lists the vertices of each colour.
func Classes(colours []int) [][]int {
	var classes [][]int
	for v, c := range colours {
		for len(classes) <= c {
			classes = append(classes, nil)
		}
		if c != Uncoloured {
			classes[c] = append(classes[c], v)
		}
	}
	return classes
}
