package master

import (
	"cmp"
	"context"
	"slices"

	"ettp-cg/coloring"
)

// negligible is a share that is only the LP solver's noise.
const negligible = 1e-9

// piece is a share of one colour in a fractional colouring.
type piece struct {
	share   float64
	members []int
	barred  coloring.Set // the neighbours of the members
}

// extension spreads a fractional colouring of a subgraph's rows over the other vertices, the
// most constrained first, as Brélaz's DSATUR does with whole colours.
type extension struct {
	*subgraph
	pieces  []*piece
	waiting coloring.Set
	room    []float64 // per waiting vertex: the shares that it could still join
}

// extend tries to cover every vertex with the last optimum, and with empty colours up to the
// given total. It returns the vertices that fall short, the worst first. With none, the LP of
// the whole graph is at most the total; if the shares were whole, so are the pieces.
func (s *subgraph) extend(ctx context.Context, total float64) (short []int, pieces []*piece, err error) {
	e := &extension{subgraph: s, waiting: coloring.NewSet(len(s.conflicts)), room: make([]float64, len(s.conflicts))}
	for _, v := range s.outside {
		e.waiting.Add(v)
		e.room[v] = total
	}
	e.start(total)
	lacking := make([]float64, len(s.conflicts))
	for range s.outside {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		v := e.mostConstrained()
		e.waiting.Remove(v)
		lacking[v] = 1 - e.room[v]
		if lacking[v] > tolerance {
			short = append(short, v)
		} else {
			e.cover(v)
		}
	}
	slices.SortStableFunc(short, func(u, v int) int { return cmp.Compare(lacking[v], lacking[u]) })
	return short, e.pieces, nil
}

// start makes a piece of each column, without the vertices that are covered enough anyway.
func (e *extension) start(total float64) {
	surplus := make([]float64, len(e.conflicts))
	for _, v := range e.rows {
		surplus[v] = -1
	}
	for k, share := range e.shares {
		for _, v := range e.columns[k] {
			surplus[v] += share
		}
	}
	for k, share := range e.shares {
		p := e.open(share)
		for _, v := range e.columns[k] {
			if surplus[v] >= share-negligible {
				surplus[v] -= share
			} else {
				e.put(v, p)
			}
		}
	}
	for left := total - e.value; left > tolerance; left-- {
		e.open(min(left, 1))
	}
}

func (e *extension) open(share float64) *piece {
	p := &piece{share: share, barred: coloring.NewSet(len(e.conflicts))}
	e.pieces = append(e.pieces, p)
	return p
}

func (e *extension) mostConstrained() int {
	best := e.waiting.First()
	for v := range e.waiting.All() {
		if e.room[v] < e.room[best] {
			best = v
		}
	}
	return best
}

// cover puts v in pieces with a share of 1 in all, those first in which it bars the fewest others.
func (e *extension) cover(v int) {
	type choice struct {
		*piece
		spared int
	}
	neighbours := slices.Clone(e.conflicts[v])
	neighbours.Keep(e.waiting)
	var choices []choice
	for _, p := range e.pieces {
		if !p.barred.Has(v) {
			choices = append(choices, choice{piece: p, spared: neighbours.Common(p.barred)})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return b.spared - a.spared })
	missing := 1.0
	for k := 0; k < len(choices) && missing > tolerance; k++ {
		p := choices[k].piece
		if p.share > missing+tolerance {
			e.pieces = append(e.pieces, &piece{share: p.share - missing, members: slices.Clone(p.members), barred: slices.Clone(p.barred)})
			p.share = missing
		}
		e.put(v, p)
		missing -= p.share
	}
}

func (e *extension) put(v int, p *piece) {
	p.members = append(p.members, v)
	fresh := slices.Clone(e.conflicts[v])
	fresh.Drop(p.barred)
	fresh.Keep(e.waiting)
	for u := range fresh.All() {
		p.barred.Add(u)
		e.room[u] -= p.share
	}
}
