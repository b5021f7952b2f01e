// Package relax states the problem that a bound is about: the part of a goal and its rules
// that is a sum over single exams and pairs. No valid timetable costs less than it does here.
// The checker trusts this package, so it holds no search and no floating point.
package relax

import (
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
)

// Closed is the cost of a slot that an exam may not have.
const Closed = primitive.Closed

// Links are left out once their tables over pairs of slots would have more entries than this.
const maxLinkEntries = 1 << 26

// Relaxation is indexed by exam. The first of a group of tied exams stands for them all, and the
// others have no pairs and no costs.
type Relaxation struct {
	Graph      *coloring.Graph // weighs each pair by the students it shares
	Positions  []int           // the cell of each slot
	Table      ettp.Table      // never above the cost of two slots that many cells apart
	MaxClashes int             // in one slot

	Stands []int     // per exam, the one that stands for it; nil without ties
	Places [][]int64 // per exam and slot; nil, or a nil row, is free
	Loads  []primitive.Load

	pair     [][]int64    // nil where Table says it all
	named    map[int]bool // the exams that are tied or linked
	dearest  int64
	spacings []primitive.Spacing
	links    map[[2]int][]primitive.Link // by the lower exam, then the higher
}

// Bare is the problem of the students and a distance table alone.
func Bare(in *ettp.Instance, table ettp.Table, maxClashes int) *Relaxation {
	return &Relaxation{Graph: in.Conflicts(), Positions: in.Positions(), Table: table, MaxClashes: maxClashes, dearest: max(slices.Max(table), 1)}
}

// Covers reports whether Ruled can state the goal: a sum over pairs, without clashes.
func Covers(goal ettp.Goal) bool {
	return !goal.AllowsClashes() && !goal.FewestClashes && goal.Objective != ettp.BackToBackStudents
}

// Ruled adds the real calendar, the rules and the rooms, for a valid instance and a goal that
// it Covers. Limits on a student's exams in a window are left out, as is how rooms are shared.
func Ruled(in *ettp.Instance, goal ettp.Goal) *Relaxation {
	p := Bare(in, goal.Relaxed(in).Table(), 0)
	model, of := lower.Model(in, goal).Merge()
	p.named = map[int]bool{}
	first := make([]int, model.Vertices())
	for e, v := range slices.Backward(of) {
		first[v] = e
	}
	if len(first) < len(of) {
		p.tie(model.Graph, first, of)
	}
	for s, row := range model.Pair {
		for t, cost := range row {
			if cost != p.Table.At(p.Positions[s]-p.Positions[t]) {
				p.pair = model.Pair
			}
		}
	}
	for _, row := range p.pair {
		p.dearest = max(p.dearest, slices.Max(row))
	}
	p.spacings, p.links = model.Spacings, map[[2]int][]primitive.Link{}
	for _, link := range model.Links[:min(len(model.Links), maxLinkEntries/model.Slots/model.Slots)] {
		link.First, link.Second = first[link.First], first[link.Second]
		ends := [2]int{min(link.First, link.Second), max(link.First, link.Second)}
		p.links[ends] = append(p.links[ends], link)
		p.named[link.First], p.named[link.Second] = true, true
	}
	places, loads := model.PlaceCosts(), slices.Clip(model.Loads)
	if model.Rooms != nil {
		loads = append(loads, addRooms(model, places))
	}
	p.Places = byExam(places, first, len(of))
	for _, load := range loads {
		load.Size = byExam(load.Size, first, len(of))
		if sum(load.Size) > slices.Min(load.Limit) {
			p.Loads = append(p.Loads, load)
		}
	}
	return p
}

func (p *Relaxation) tie(merged *coloring.Graph, first, of []int) {
	var edges []coloring.Edge
	for e := range merged.Edges() {
		edges = append(edges, coloring.Edge{U: first[e.U], V: first[e.V], Weight: e.Weight})
	}
	p.Graph = coloring.FromEdges(len(of), edges)
	for e, v := range of {
		p.Stands = append(p.Stands, first[v])
		if first[v] != e {
			p.named[first[v]] = true
		}
	}
}

// byExam moves each vertex's value to its first exam.
func byExam[T int | []int64](values []T, first []int, exams int) []T {
	moved := make([]T, exams)
	for v, value := range values {
		moved[first[v]] = value
	}
	return moved
}

func sum(values []int) (total int) {
	for _, value := range values {
		total += value
	}
	return total
}

// Slots is their number.
func (p *Relaxation) Slots() int { return len(p.Positions) }

// ByDistance reports whether Table is exactly what a shared student costs.
func (p *Relaxation) ByDistance() bool { return p.pair == nil }

// IsBare reports whether the rules have added nothing that a bound can use.
func (p *Relaxation) IsBare() bool {
	placed := slices.ContainsFunc(p.Places, func(row []int64) bool { return row != nil })
	return p.ByDistance() && !placed && len(p.Stands)+len(p.spacings)+len(p.links)+len(p.Loads) == 0
}

// Concerns reports whether the exam costs more, or has less choice, than in the bare problem.
func (p *Relaxation) Concerns(exam int) bool {
	return !p.ByDistance() || p.spacings != nil || p.Places != nil && p.Places[exam] != nil || p.named[exam]
}

// Each is the cost of one student with exams in the two slots.
func (p *Relaxation) Each(s, t int) int64 {
	if p.pair != nil {
		return p.pair[s][t]
	}
	return p.Table.At(p.Positions[s] - p.Positions[t])
}

// Dearest is the most that Each gives, or Table holds, and at least 1.
func (p *Relaxation) Dearest() int64 { return p.dearest }

// Place is the cost of an exam in a slot, or Closed.
func (p *Relaxation) Place(exam, slot int) int64 {
	if p.Places == nil || p.Places[exam] == nil {
		return 0
	}
	return p.Places[exam][slot]
}

// DearestPlace is the most that an open slot costs the exam.
func (p *Relaxation) DearestPlace(exam int) (dearest int64) {
	for t := 0; p.Places != nil && t < len(p.Places[exam]); t++ {
		dearest = max(dearest, p.Places[exam][t]%Closed)
	}
	return dearest
}

// Standing returns those that stand for the exams, in order and each once.
func (p *Relaxation) Standing(exams []int32) []int32 {
	if p.Stands == nil {
		return exams
	}
	standing := make([]int32, len(exams))
	for k, e := range exams {
		standing[k] = int32(p.Stands[e])
	}
	slices.Sort(standing)
	return slices.Compact(standing)
}

// Open lists the slots that the exam may have.
func (p *Relaxation) Open(exam int) (slots []int) {
	for t := range p.Slots() {
		if p.Place(exam, t) < Closed {
			slots = append(slots, t)
		}
	}
	return slots
}
