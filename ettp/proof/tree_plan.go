package proof

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"ettp-cg/ettp"
)

// treePattern is the students who take the same two or more of a tree's exams. In a plan, an
// exam is known by its place in the tree's order.
type treePattern struct {
	exams    []uint8 // increasing
	students int64
}

func treePatterns(in *ettp.Instance, exams []int32) (patterns []treePattern) {
	taken := map[int32][]uint8{}
	for v, e := range exams {
		for _, student := range in.Candidates(int(e)) {
			taken[student] = append(taken[student], uint8(v))
		}
	}
	counts := map[string]int64{}
	for _, list := range taken {
		if len(list) > 1 {
			counts[string(list)]++
		}
	}
	for _, list := range slices.Sorted(maps.Keys(counts)) {
		patterns = append(patterns, treePattern{[]uint8(list), counts[list]})
	}
	return patterns
}

// treePlan lists what a walk computes at each depth, which is the same on every branch.
//
// A pattern is priced in the row of its first waiting exam, once for each slot that exam may
// take. The bound at a node is the cost of the finished patterns, plus the least entry of each
// waiting exam's row. Placing an exam hands its patterns on to their next exams.
type treePlan struct {
	*treeTables
	root  treeStep   // hands each pattern to its first exam
	steps []treeStep // per exam
	rows  int        // of a walker; row 0 stays zero
	cells int        // of a walker's held slots; cell 0 stays zero
}

// treeStep is what placing one exam changes.
type treeStep struct {
	row        int     // the exam's own, by then
	neighbours []uint8 // the later exams that share a student with it
	twins      []uint8 // those of them with exactly its students
	finished   []treeTerm
	handed     []treeHandover
}

// treeHandover makes a new version of a waiting exam's row, with more patterns or fewer slots.
type treeHandover struct {
	exam     uint8
	from, to int
	terms    []treeTerm // the patterns that come to the row
	students int64      // in those
	// Patterns that were in the row before keep their old prices, from the row base. Where
	// that is row 0 they are priced anew, and priced lists them after the terms.
	base   int
	priced []treeTerm
}

// treeTerm is a pattern at one step.
type treeTerm struct {
	students    int64
	completions []uint16
	from, to    int32   // the cells of its held slots, before and after the step
	rest        []uint8 // its waiting exams but the first
}

func newTreePlan(ctx context.Context, tables *treeTables, exams int, patterns []treePattern) (*treePlan, error) {
	p := &treePlan{treeTables: tables, steps: make([]treeStep, exams), rows: 1, cells: 1}
	taking := make([][]int, exams)
	for k, pattern := range patterns {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.addPattern(pattern)
		for _, v := range pattern.exams {
			taking[v] = append(taking[v], k)
		}
	}
	latest := make([]rowVersion, exams)
	p.numberRows(&p.root, latest)
	for v := range p.steps {
		step := &p.steps[v]
		step.row = latest[v].row
		for _, u := range step.neighbours {
			if slices.Equal(taking[u], taking[v]) {
				step.twins = append(step.twins, u)
			}
			if latest[u].row != 0 {
				step.handover(u) // its cheapest slot may be gone
			}
		}
		p.numberRows(step, latest)
	}
	return p, nil
}

func (p *treePlan) addPattern(pattern treePattern) {
	step, term := &p.root, treeTerm{students: pattern.students, completions: p.completions(len(pattern.exams))}
	for k, v := range pattern.exams {
		term.from, term.to, term.rest = term.to, int32(p.cells), pattern.exams[k+1:]
		p.cells++
		h := step.handover(v)
		h.terms = append(h.terms, term)
		h.students += pattern.students
		step = &p.steps[v]
		for _, u := range term.rest {
			if !slices.Contains(step.neighbours, u) {
				step.neighbours = append(step.neighbours, u)
			}
		}
	}
	term.from = term.to
	step.finished = append(step.finished, term)
}

func (s *treeStep) handover(exam uint8) *treeHandover {
	k := slices.IndexFunc(s.handed, func(h treeHandover) bool { return h.exam == exam })
	if k < 0 {
		k = len(s.handed)
		s.handed = append(s.handed, treeHandover{exam: exam})
	}
	return &s.handed[k]
}

// rowVersion is an exam's row at some depth, and the patterns in it.
type rowVersion struct {
	row     int
	terms   []treeTerm
	waiting int // the sum of their rests
}

// numberRows also puts the heaviest handovers first, as they are the likeliest to close a node.
func (p *treePlan) numberRows(step *treeStep, latest []rowVersion) {
	// New bars raise a price the more, the more exams wait. Below this mean, they do not repay the time.
	const worthRepricing = 3
	slices.SortStableFunc(step.handed, func(a, b treeHandover) int { return cmp.Compare(b.students, a.students) })
	for k := range step.handed {
		h := &step.handed[k]
		old := &latest[h.exam]
		h.from, h.to = old.row, p.rows
		h.base, h.priced = old.row, h.terms
		if old.waiting >= worthRepricing*len(old.terms) {
			h.base, h.priced = 0, slices.Concat(h.terms, old.terms)
		}
		old.row, old.terms = h.to, append(old.terms, h.terms...)
		for _, term := range h.terms {
			old.waiting += len(term.rest)
		}
		p.rows++
	}
}
