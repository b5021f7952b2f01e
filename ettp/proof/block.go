package proof

import (
	"context"
	"slices"

	"ettp-cg/ettp"
)

// Limits on a Block.
const (
	MaxBlockExams = 24
	MaxBlockNodes = 1 << 24
)

// pollEvery is how many steps of a tight loop pass between looks at the context.
const pollEvery = 256

// BlockCost returns the least weighted cost of placing the block's exams, and whether
// maxNodes sufficed. It is a Russian-doll search (Verfaillie, Lemaître and Schiex):
// the optimum of each tail of the list bounds the longer ones. Heavy exams should come first.
func (c *Certificate) BlockCost(ctx context.Context, in *ettp.Instance, block Block, maxNodes int) (cost int64, solved bool, err error) {
	n, slots := len(block.Exams), len(in.Slots)
	if n > MaxBlockExams || len(block.Weights) != n*(n-1)/2 {
		return 0, false, &Fault{"too many exams, or not one weight for each pair"}
	}
	if err := checkExams(in, block.Exams, "it"); err != nil {
		return 0, false, err
	}
	s := blockSearch{
		Block:      block,
		ctx:        ctx,
		in:         in,
		table:      slices.Clone(c.Table),
		maxClashes: c.MaxClashes,
		nodesLeft:  maxNodes,
		tail:       make([]int64, n+1),
		clashes:    make([]int, slots),
		cost:       make([]int64, n*slots),
		blockers:   make([]int, n*slots),
	}
	if c.Objective == ettp.BackToBackStudents {
		s.table[0] = 0
	}
	heaviest := maxLoad / max(slices.Max(s.table), 1) / (MaxBlockExams * MaxBlockExams)
	if slices.ContainsFunc(block.Weights, func(w int64) bool { return w < 0 || w > heaviest }) {
		return 0, false, &Fault{"a weight is negative or overflows"}
	}
	for s.first = n - 1; s.first >= 0; s.first-- {
		s.tail[s.first] = impossible
		if !s.place(s.first, 0) {
			return 0, false, ctx.Err()
		}
		if s.tail[s.first] == impossible {
			return 0, true, nil // there is no timetable, so any cost is true
		}
	}
	return s.tail[0], true, nil
}

// weight is that of the pair of exams j < i.
func (b *Block) weight(i, j int) int64 { return b.Weights[i*(i-1)/2+j] }

type blockSearch struct {
	Block
	ctx        context.Context
	in         *ettp.Instance
	table      ettp.Table
	maxClashes int
	nodesLeft  int

	first    int     // the doll being solved is exams first..n-1
	tail     []int64 // the optimum of each doll
	clashes  []int   // per slot
	cost     []int64 // per exam and slot, against the placed exams
	blockers []int   // likewise, conflicts
}

func (s *blockSearch) fits(i, t int) bool {
	return s.clashes[t]+s.blockers[i*len(s.clashes)+t] <= s.maxClashes
}

// place tries each slot for exam i, and reports whether the search may go on.
func (s *blockSearch) place(i int, paid int64) bool {
	n, slots := len(s.Exams), len(s.clashes)
	if i == n {
		s.tail[s.first] = min(s.tail[s.first], paid)
		return true
	}
	s.nodesLeft--
	if s.nodesLeft < 0 || s.nodesLeft%pollEvery == 0 && s.ctx.Err() != nil {
		return false
	}
	var later int64 // the least that the exams after i pay to those before it
	for j := i + 1; j < n; j++ {
		cheapest := int64(impossible)
		for t, cost := range s.cost[j*slots : (j+1)*slots] {
			if cost < cheapest && s.fits(j, t) {
				cheapest = cost
			}
		}
		if cheapest == impossible {
			return true
		}
		later += cheapest
	}
	for t := range slots {
		own := s.cost[i*slots+t]
		if !s.fits(i, t) || paid+later+own+s.tail[max(i, s.first+1)] >= s.tail[s.first] {
			continue
		}
		s.mark(i, t, 1)
		if !s.place(i+1, paid+own) {
			return false
		}
		s.mark(i, t, -1)
	}
	return true
}

// mark puts exam i in slot t for sign 1, and takes it out for sign -1.
func (s *blockSearch) mark(i, t, sign int) {
	slots, reach := s.in.Slots, s.table.Reach()
	s.clashes[t] += sign * s.blockers[i*len(slots)+t]
	for j := i + 1; j < len(s.Exams); j++ {
		if s.in.Conflicts().Adjacent(int(s.Exams[i]), int(s.Exams[j])) {
			s.blockers[j*len(slots)+t] += sign
		}
		w := int64(sign) * s.weight(j, i)
		for u := max(t-reach, 0); w != 0 && u <= min(t+reach, len(slots)-1); u++ {
			s.cost[j*len(slots)+u] += w * s.table.At(slots[u].Position-slots[t].Position)
		}
	}
}
