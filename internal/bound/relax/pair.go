package relax

import (
	"maps"
	"slices"

	"ettp-cg/internal/model/primitive"
)

// Pair is what binds two exams, apart from the number of students they share. It is for
// problems without clashes.
type Pair struct {
	problem  *Relaxation
	first    int
	conflict bool
	links    []primitive.Link
}

// Pair returns that of two different exams.
func (p *Relaxation) Pair(a, b int) Pair {
	return Pair{problem: p, first: a, conflict: p.Graph.Adjacent(a, b), links: p.links[[2]int{min(a, b), max(a, b)}]}
}

// UsualPair is that of any two exams that share students, and that no rule names.
func (p *Relaxation) UsualPair() Pair { return Pair{problem: p, conflict: true} }

// Linked lists the pairs of exams that a rule names, in order.
func (p *Relaxation) Linked() [][2]int {
	return slices.SortedFunc(maps.Keys(p.links), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
}

// Linked reports whether a rule names the pair.
func (p Pair) Linked() bool { return p.links != nil }

// Usual reports whether the exams share students and no rule names the pair. All such pairs are alike.
func (p Pair) Usual() bool { return p.conflict && !p.Linked() }

// Fixed is what the rules charge when the first exam has slot s and the second slot t, or Closed.
func (p Pair) Fixed(s, t int) (cost int64) {
	if p.conflict && (s == t || p.problem.tooClose(s, t)) {
		return Closed
	}
	for _, link := range p.links {
		if link.First == p.first && link.Broken(s, t) || link.First != p.first && link.Broken(t, s) {
			cost = min(cost+primitive.Price(link.Weight), Closed)
		}
	}
	return cost
}

// tooClose reports whether no student may have exams in both of two different slots.
func (p *Relaxation) tooClose(s, t int) bool {
	return slices.ContainsFunc(p.spacings, func(spacing primitive.Spacing) bool { return spacing.Broken(s, t) })
}

// Ring lays the slots, and one more place for an anchor, on a circle.
type Ring struct {
	Size, Anchor int
	Places       []int // of each slot
}

// Distances is the number of different ones, from 0.
func (r Ring) Distances() int { return r.Size/2 + 1 }

// Distance is the shorter way between two places.
func (r Ring) Distance(a, b int) int {
	d := max(a-b, b-a)
	return min(d, r.Size-d)
}

// Orbit sums up the placements of a pair that have one distance on a ring.
type Orbit struct {
	Least, Most int64 // for each shared student
	Fixed       int64 // the least that the rules charge; Closed if they allow none
}

// Orbits returns one for each distance.
func (p Pair) Orbits(ring Ring) []Orbit {
	orbits := slices.Repeat([]Orbit{{Fixed: Closed}}, ring.Distances())
	for s, from := range ring.Places {
		for t, to := range ring.Places {
			o, each, fixed := &orbits[ring.Distance(from, to)], p.problem.Each(s, t), p.Fixed(s, t)
			switch {
			case fixed == Closed:
			case o.Fixed == Closed:
				*o = Orbit{each, each, fixed}
			default:
				*o = Orbit{min(o.Least, each), max(o.Most, each), min(o.Fixed, fixed)}
			}
		}
	}
	return orbits
}
