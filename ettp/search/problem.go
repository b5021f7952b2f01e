package search

import (
	"math"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// window is the number of cells the vector kernel reads around a slot: 7 before, 8 after.
const (
	window       = 16
	windowBefore = 7
)

// problem is what the boards of one annealing run share.
type problem struct {
	graph  *coloring.Graph
	table  ettp.Table
	column []int // of each slot in the load table
	stride int
	narrow bool // loads and costs fit 16 and 32 bits
	vector bool // use the AVX2 kernels

	// kernels[window+d] prices a chain exam moving d cells: the coefficients of the
	// window it leaves, then of the window it enters.
	kernels [2*window + 1][2 * window]int16

	strength []int64
	scale    ettp.Table // the part of the table that temperatures are measured against
	thawable bool       // see thaw.go

	// Set only with terms.
	newTerms  func() []term // a fresh set for one walker
	sitting   [][]int       // the exams that must move with each exam, itself included
	open      []coloring.Set
	anchor    []int32 // the timetable that changes are counted from
	repairing bool    // only breaches count, at a fixed price
}

func newProblem(g *coloring.Graph, table ettp.Table, positions []int) *problem {
	pad := max(table.Reach(), window/2)
	p := &problem{graph: g, table: table, scale: table, stride: positions[len(positions)-1] + 1 + 2*pad}
	for _, position := range positions {
		p.column = append(p.column, pad+position)
	}
	var heaviest, dearest int64
	for e := range g.Len() {
		p.strength = append(p.strength, g.Strength(e))
		heaviest = max(heaviest, p.strength[e])
	}
	for _, cost := range table {
		dearest = max(dearest, cost)
	}
	p.narrow = max(heaviest, dearest) <= math.MaxInt16
	p.thawable = p.narrow && heaviest*dearest < 1<<28
	p.vector = p.narrow && table.Reach() <= windowBefore && hasVectorKernels
	for d := -window; d <= window && p.vector; d++ {
		for k := range window {
			// Neighbours in the two slots move with the chain, so they cost the same after.
			offset := k - windowBefore
			if offset != 0 && offset != d {
				p.kernels[window+d][k] = int16(-table.At(offset))
			}
			if offset != 0 && offset != -d {
				p.kernels[window+d][window+k] = int16(table.At(offset))
			}
		}
	}
	return p
}

func (p *problem) exams() int { return p.graph.Len() }
func (p *problem) slots() int { return len(p.column) }

// sweep is the number of moves that tries every exam in every slot.
func (p *problem) sweep() int64 { return int64(p.exams()) * int64(p.slots()) }

// between is the cost of one student shared by two slots.
func (p *problem) between(a, b int) int64 { return p.table.At(p.column[a] - p.column[b]) }

// unit is 1 for the standard penalty, and in proportion for other tables.
func (p *problem) unit() float64 { return float64(max(slices.Max(p.scale), 1)) / 16 }

// worthwhile is a number of moves past which a problem is surely exhausted. It
// matters for the tiny ones only.
func (p *problem) worthwhile() float64 {
	return math.Ldexp(2000*float64(p.sweep()), min(p.exams(), 64))
}
