package search

import (
	"context"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/anneal"
	"ettp-cg/internal/search/moves"
)

// NewClashStarter is NewStarter for a problem under FewestClashes. It looks for the clashes
// that involve the fewest students, counting a student once for each, and stops at floor.
func NewClashStarter(ctx context.Context, p *lower.Lowered, from ettp.Solution, threads int, seed uint64, floor int) *Starter {
	strict := p.Strict()
	m := strict.Model
	separated := map[[2]int]bool{}
	for _, link := range m.Links {
		if link.Weight == 0 && link.Broken(0, 0) {
			separated[[2]int{min(link.First, link.Second), max(link.First, link.Second)}] = true
		}
	}
	forbidding := int64(p.In.Enrolments())
	s := &Starter{problem: strict, rng: moves.Random(seed), repairers: make([]moves.Repairer, min(threads, mostRepairers)), enough: int64(floor)}
	s.price = func(repairer *moves.Tabu) {
		repairer.SetPrices(func(u, v int) int64 {
			if separated[[2]int{u, v}] {
				return forbidding
			}
			return int64(m.Graph.Weight(u, v))
		}, forbidding)
	}
	s.insert(ctx, from)
	return s
}

// reduceClashes anneals on the students with a clash alone, unless they are proven to be the fewest.
func (s *searcher) reduceClashes(ctx context.Context, p *lower.Lowered, b *anneal.Budget) {
	const share = 0.2
	if p.Evaluate(s.current).ClashStudents <= s.ClashFloor {
		return
	}
	m, students := p.Model.Costless(), p.Model.Windows[len(p.Model.Windows)-1]
	students.Weight = 1
	m.Windows = append(m.Windows, students)
	floor := func() int64 { return int64(s.ClashFloor) }
	s.stage(ctx, stage{p, m, m.Pair, anneal.FromWarm, floor}, b.Take(share))
}

// ClashBound returns a number of students who have a clash in any timetable. A clique with more
// exams than there are slots must hold a clash, so of some students who between them take all
// its pairs, one has it. Those are counted as one and set aside, and the next clique is sought.
func ClashBound(ctx context.Context, in *ettp.Instance) (bound int) {
	const mostCliques, nodes = 200, 20_000
	students := slices.DeleteFunc(slices.Collect(in.Enrolled()), func(exams []int32) bool { return len(exams) > len(in.Slots) })
	bound = len(in.Students) - len(students)
	for range mostCliques {
		g, err := coloring.FromCliques(ctx, len(in.Exams), students, ettp.MaxConflicts)
		if err != nil { // time is up
			break
		}
		clique, _ := coloring.MaxClique(ctx, g, nodes)
		if len(clique) <= len(in.Slots) {
			break
		}
		slices.SortStableFunc(clique, func(a, b int) int { return int(g.Strength(b) - g.Strength(a)) })
		students = withoutCover(students, clique[:len(in.Slots)+1])
		bound++
	}
	return bound
}

// withoutCover sets aside students until each pair of the clique is taken by one of them.
func withoutCover(students [][]int32, clique []int) [][]int32 {
	covered := map[[2]int32]bool{}
	var within []int32
	return slices.DeleteFunc(students, func(exams []int32) (needed bool) {
		within = slices.DeleteFunc(append(within[:0], exams...), func(e int32) bool { return !slices.Contains(clique, int(e)) })
		for k, second := range within {
			for _, first := range within[:k] {
				needed = needed || !covered[[2]int32{first, second}]
				covered[[2]int32{first, second}] = true
			}
		}
		return needed
	})
}
