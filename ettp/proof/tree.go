package proof

import (
	"context"
	"crypto/sha256"
	"fmt"
	"runtime"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

// Limits on a Tree.
const (
	MaxTreeExams = 128
	MaxTreeSlots = 21
	MaxTreeWork  = 1 << 36 // in the units of TreeSearch.Estimate

	maxTreePatterns = 1 << 12
)

// Tree claims that the pairs among its exams cost at least Bound, and takes their whole weight.
// The order of the exams fixes the tree: each level branches on the slot of the next one.
// docs/branching.md has the proof.
type Tree struct {
	Exams []int32 `json:"exams"`
	Bound int64   `json:"bound"` // not multiplied by the scale

	// walked is the digest of the claim that TreeSearch.Prove established, so that this
	// process need not walk the tree again. No file can set it.
	walked [sha256.Size]byte
}

// TreeSearch walks trees of one instance, which share its tables. It is not safe for concurrent use.
type TreeSearch struct {
	in      *ettp.Instance
	table   ettp.Table
	maxWork int64
	tables  *treeTables // made when first needed
}

// NewTreeSearch returns a *Fault if the certificate's terms or slots allow no trees.
func (c *Certificate) NewTreeSearch(in *ettp.Instance) (*TreeSearch, error) {
	if err := c.checkSubject(in); err != nil {
		return nil, err
	}
	if c.MaxClashes > 0 || c.Objective == ettp.BackToBackStudents {
		return nil, &Fault{"trees need a pair objective and no clashes"}
	}
	if len(in.Slots) == 0 || len(in.Slots) > MaxTreeSlots {
		return nil, &Fault{phrase.Sprintf("trees need between 1 and %d slot{s}", MaxTreeSlots)}
	}
	if dearestStudent(in.Positions(), c.Table) >= noCompletion {
		return nil, &Fault{fmt.Sprintf("trees need weights under which no student can pay %d", noCompletion)}
	}
	return &TreeSearch{in: in, table: slices.Clone(c.Table), maxWork: MaxTreeWork}, nil
}

// Prove walks the tree that branches on the exams in the given order. The bound it returns is
// their least cost, or the ceiling if that is lower. A tree beyond the limits is a *Fault.
func (s *TreeSearch) Prove(ctx context.Context, exams []int32, ceiling int64, threads int) (Tree, error) {
	plan, patterns, err := s.plan(ctx, exams)
	if err != nil {
		return Tree{}, err
	}
	bound, err := plan.walk(ctx, ceiling, threads, s.maxWork)
	if err != nil {
		return Tree{}, err
	}
	return Tree{Exams: slices.Clone(exams), Bound: bound, walked: s.digest(patterns, bound)}, nil
}

// check returns a *Fault unless the tree's claim is true.
func (s *TreeSearch) check(ctx context.Context, tree Tree) error {
	patterns, err := s.patterns(tree.Exams)
	if err != nil || tree.walked == s.digest(patterns, tree.Bound) {
		return err
	}
	proven, err := s.Prove(ctx, tree.Exams, tree.Bound, runtime.GOMAXPROCS(0))
	if err == nil && proven.Bound < tree.Bound {
		return &Fault{fmt.Sprintf("its exams can be placed for %d, below its bound of %d", proven.Bound, tree.Bound)}
	}
	return err
}

func (s *TreeSearch) patterns(exams []int32) ([]treePattern, error) {
	if len(exams) == 0 || len(exams) > MaxTreeExams {
		return nil, &Fault{phrase.Sprintf("it must have between 1 and %d exam{s}", MaxTreeExams)}
	}
	if err := checkExams(s.in, exams, "it"); err != nil {
		return nil, err
	}
	patterns := treePatterns(s.in, exams)
	if len(patterns) > maxTreePatterns {
		return nil, &Fault{fmt.Sprintf("its students take more than %d different sets of its exams", maxTreePatterns)}
	}
	return patterns, nil
}

func (s *TreeSearch) plan(ctx context.Context, exams []int32) (*treePlan, []treePattern, error) {
	patterns, err := s.patterns(exams)
	if err != nil {
		return nil, nil, err
	}
	if s.tables == nil {
		s.tables = newTreeTables(s.in.Positions(), s.table)
	}
	plan, err := newTreePlan(ctx, s.tables, len(exams), patterns)
	return plan, patterns, err
}

// digest covers all that the truth of a bound depends on.
func (s *TreeSearch) digest(patterns []treePattern, bound int64) [sha256.Size]byte {
	return sha256.Sum256(fmt.Append(nil, bound, patterns, s.in.Positions(), []int64(s.table)))
}

func (l *ledger) addTrees(ctx context.Context) error {
	if len(l.Trees) == 0 {
		return nil
	}
	search, err := l.NewTreeSearch(l.in)
	if err != nil {
		return err
	}
	for k, tree := range l.Trees {
		what := fmt.Sprintf("tree %d", k)
		if err := search.check(ctx, tree); err != nil {
			return fmt.Errorf("%s: %w", what, err)
		}
		// Students are fewer than 2²⁴, so the product is within 2⁶⁰.
		whole := func(i, j int) int64 {
			return l.Scale * int64(l.in.Conflicts().Weight(int(tree.Exams[i]), int(tree.Exams[j])))
		}
		if err := l.take(tree.Exams, what, whole); err != nil {
			return err
		}
		l.add(tree.Bound, l.Scale)
	}
	return ctx.Err()
}
