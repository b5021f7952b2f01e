package proof

import (
	"cmp"
	"context"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/system/phrase"
)

const maxExamWeight = 1 << 32

// SlotProof shows that the exams need at least Needed slots. Without Weights they
// all conflict; with them, no slot can hold enough weight. A Tree stands in place of both.
type SlotProof struct {
	Needed  int        `json:"slots_needed"`
	Exams   []int32    `json:"exams,omitempty"`
	Weights []int64    `json:"weights,omitempty"`
	Tree    []SlotNode `json:"tree,omitempty"`
}

// checkSlots checks that Needed − 1 slots cannot hold the exams of the proof.
func checkSlots(ctx context.Context, in *ettp.Instance, c *Certificate) error {
	p := c.SlotProof
	if len(p.Tree) > 0 {
		return checkSlotTree(ctx, in, p, c.MaxClashes)
	}
	if p.Weights != nil {
		return checkWeights(ctx, in, newSeparation(in), p, c.MaxClashes)
	}
	if err := p.checkCount(); err != nil {
		return err
	}
	if err := checkClique(ctx, in.Conflicts(), in, p.Exams, "the slot proof"); err != nil {
		return err
	}
	fewer := int64(p.Needed - 1)
	if int64(len(p.Exams)) <= fewer*int64(relax.PerSlot(c.MaxClashes)) {
		return &Fault{phrase.Sprintf("the claim of %d slot{s} needed does not follow: the clique fits in %d", p.Needed, fewer)}
	}
	return nil
}

func (p *SlotProof) checkCount() error {
	if p.Needed < 1 || p.Needed > len(p.Exams) {
		return &Fault{phrase.Sprintf("the claim of %d slot{s} needed does not follow from %d exam{s}", p.Needed, len(p.Exams))}
	}
	return nil
}

// checkWeights searches for a slot that is heavy enough to refute the proof.
func checkWeights(ctx context.Context, in *ettp.Instance, apart *separation, p *SlotProof, clashes int) error {
	if err := cmp.Or(p.checkCount(), checkExams(in, p.Exams, "the slot proof")); err != nil {
		return err
	}
	if len(p.Weights) != len(p.Exams) || slices.ContainsFunc(p.Weights, func(w int64) bool { return w < 1 || w > maxExamWeight }) {
		return &Fault{"the slot proof needs one weight for each exam, positive and without overflow"}
	}
	var sum int64
	exams := make([]weighted, len(p.Exams))
	for k, e := range p.Exams {
		exams[k] = weighted{exam: int(e), weight: p.Weights[k], size: int64(len(in.Candidates(int(e))))}
		sum += p.Weights[k]
	}
	fewer := int64(p.Needed - 1)
	if fewer == 0 {
		return nil
	}
	slices.SortStableFunc(exams, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	s := slotSearch{ctx: ctx, apart: apart}
	if clashes == 0 {
		s.sortByConflicts(exams)
	}
	seats := int64(in.MostSeats())
	if seats == 0 || seats > ettp.MaxEnrolments {
		seats = ettp.MaxEnrolments
	}
	exams = slices.DeleteFunc(exams, func(e weighted) bool { return e.size > seats })
	// In fewer slots, one would carry at least the mean weight.
	if s.reaches(exams, (sum+fewer-1)/fewer, clashes, seats) && ctx.Err() == nil {
		return &Fault{phrase.Sprintf("the claim of %d slot{s} needed does not follow: one slot can hold exams %v", p.Needed, in.ExamIDs(s.chosen))}
	}
	return ctx.Err()
}

type weighted struct {
	exam         int
	weight, size int64
}

type slotSearch struct {
	ctx    context.Context
	apart  *separation
	chosen []int
}

// sortByConflicts puts the exams last that conflict with the most weight. Any order is sound
// without clashes, and this one makes the search far smaller.
func (s *slotSearch) sortByConflicts(exams []weighted) {
	against := map[int]int64{}
	for k := 0; k < len(exams) && s.ctx.Err() == nil; k++ {
		var weight int64
		for _, other := range exams {
			if s.apart.has(exams[k].exam, other.exam) {
				weight += other.weight
			}
		}
		against[exams[k].exam] = weight
	}
	slices.SortStableFunc(exams, func(a, b weighted) int { return cmp.Compare(against[a.exam], against[b.exam]) })
}

// reaches reports whether exams from open can add the missing weight to the chosen
// ones. Each of them fits alone, and with clashes the heaviest come first. It also says
// yes, to unwind, when the context ends.
func (s *slotSearch) reaches(open []weighted, missing int64, clashes int, seats int64) bool {
	if missing <= 0 || s.ctx.Err() != nil {
		return true
	}
	// If missing × size overflows it comes out too low, and the search only goes on.
	if !slices.ContainsFunc(open, func(e weighted) bool { return e.weight*seats >= missing*e.size }) {
		return false // even the best weight per seat falls short
	}
	spare := missing // each clash lets in at most one exam beyond a clash-free set
	for _, e := range open[:min(clashes, len(open))] {
		spare -= e.weight
	}
	pivots := s.beyondCover(open, spare)
	open = slices.Clone(open)
	for _, pivot := range slices.Backward(pivots) {
		open = slices.DeleteFunc(open, func(e weighted) bool { return e == pivot })
		left, room := clashes-s.clashesWith(pivot.exam), seats-pivot.size
		s.chosen = append(s.chosen, pivot.exam)
		rest := slices.DeleteFunc(slices.Clone(open), func(e weighted) bool { return e.size > room || s.clashesWith(e.exam) > left })
		if s.reaches(rest, missing-pivot.weight, left, room) {
			return true
		}
		s.chosen = s.chosen[:len(s.chosen)-1]
	}
	return false
}

func (s *slotSearch) clashesWith(exam int) (count int) {
	for _, other := range s.chosen {
		if s.apart.has(exam, other) {
			count++
		}
	}
	return count
}

// beyondCover spends less than budget on cliques, each paying the same amount
// towards all its exams, and returns the exams left unpaid. A clash-free set of
// paid exams weighs less than budget, as it has at most one exam in each clique.
func (s *slotSearch) beyondCover(open []weighted, budget int64) []weighted {
	unpaid, owed := slices.Clone(open), make([]int64, len(open))
	for k, e := range open {
		owed[k] = e.weight
	}
	for len(unpaid) > 0 && s.ctx.Err() == nil {
		clique, price := []int{0}, owed[0]
		for k, e := range unpaid[1:] {
			if !slices.ContainsFunc(clique, func(m int) bool { return !s.apart.has(unpaid[m].exam, e.exam) }) {
				clique = append(clique, k+1)
				price = min(price, owed[k+1])
			}
		}
		budget -= price
		if budget <= 0 {
			break
		}
		for _, k := range slices.Backward(clique) {
			owed[k] -= price
			if owed[k] == 0 {
				unpaid = slices.Delete(unpaid, k, k+1)
				owed = slices.Delete(owed, k, k+1)
			}
		}
	}
	return unpaid
}
