// Package tree closes components of the conflict graph with trees that package proof walks.
// It finds the cost to prove and an order of branching, and judges whether the walk is in reach.
// docs/branching.md describes the method.
package tree

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
)

// Work is counted in the units of proof.TreeSearch.Estimate.
const (
	// workPerNanosecond is what a thread is expected to do, with a margin for the estimate's error.
	workPerNanosecond = 0.7
	// mostWork leaves the same margin to what the checker allows.
	mostWork = proof.MaxTreeWork * 7 / 10
	// leastWork pays for the tables and a first look.
	leastWork = 3e8
	// firstLook is the effort of the first estimate, and of the annealing before it.
	firstLook = 3e7
	// mostGain is the factor by which a better ceiling and order may shrink that estimate.
	mostGain = 8
	// tuningShare of the estimate goes to a better ceiling, and as much again to the order.
	tuningShare = 0.025
)

// mostKinds is the number of exams, with twins counted once, beyond which no tree is tried.
const mostKinds = 40

// Options steers Close.
type Options struct {
	// Time is what all the components may take. It is turned into an amount of work, so the
	// outcome does not depend on the clock; a deadline belongs in the context.
	Time    time.Duration
	Threads int
	Seed    uint64
}

// Close returns a tree for each component whose optimum it proves, under the terms of the
// certificate. It leaves the others out, most of them at once, and stops when ctx ends.
func Close(ctx context.Context, in *ettp.Instance, c *proof.Certificate, components [][]int, options Options) (trees []proof.Tree) {
	search, err := c.NewTreeSearch(in)
	if err != nil {
		return nil // these terms allow no trees
	}
	options.Threads = max(options.Threads, 1)
	p := prover{Options: options, in: in, table: c.Table, search: search}
	p.left = int64(min(workPerNanosecond*float64(options.Time)*float64(options.Threads), mostWork))
	var hopeful []*candidate
	for _, component := range components {
		if p.left < leastWork || ctx.Err() != nil {
			break
		}
		if c := p.look(ctx, component); c != nil {
			hopeful = append(hopeful, c)
		}
	}
	slices.SortStableFunc(hopeful, func(a, b *candidate) int { return cmp.Compare(a.work, b.work) })
	for _, c := range hopeful {
		if c.work > mostGain*p.left || p.tune(ctx, c) != nil || c.work > p.left {
			continue
		}
		p.left -= c.work
		tree, err := search.Prove(ctx, c.exams, c.ceiling, p.Threads)
		if err == nil {
			trees = append(trees, tree)
		}
	}
	return trees
}

type prover struct {
	Options
	in     *ettp.Instance
	table  ettp.Table
	search *proof.TreeSearch
	left   int64 // work
}

// candidate is a tree that is yet to be walked.
type candidate struct {
	exams   []int32 // in the order of branching
	ceiling int64   // the cost of a timetable of theirs
	work    int64   // estimated
}

// look returns nil for a component that is hopeless, or has no timetable at hand.
func (p *prover) look(ctx context.Context, component []int) *candidate {
	if len(component) < 2 || len(component) > proof.MaxTreeExams {
		return nil
	}
	exams, kinds := order(p.in, component, usualPower)
	if kinds > mostKinds {
		return nil
	}
	ceiling, found := p.anneal(ctx, exams, firstLook)
	if !found {
		return nil
	}
	work, err := p.estimate(ctx, exams, ceiling, firstLook)
	if err != nil {
		return nil
	}
	return &candidate{exams, ceiling, work}
}

// tune spends a small share of a large tree's work on making it smaller: on a lower ceiling,
// and on the best of a few orders by a fresh estimate.
func (p *prover) tune(ctx context.Context, c *candidate) error {
	effort := int64(tuningShare * float64(min(c.work, p.left)))
	if effort < firstLook {
		return nil
	}
	ceiling, found := p.anneal(ctx, c.exams, effort)
	if found {
		c.ceiling = min(c.ceiling, ceiling)
	}
	powers := []float64{0, usualPower, 2 * usualPower}
	c.work = math.MaxInt64
	for _, power := range powers {
		exams, _ := order(p.in, c.exams, power)
		work, err := p.estimate(ctx, exams, c.ceiling, effort/int64(len(powers)))
		if err != nil {
			return err
		}
		if work < c.work {
			c.exams, c.work = exams, work
		}
	}
	return nil
}

func (p *prover) estimate(ctx context.Context, exams []int32, ceiling, effort int64) (int64, error) {
	p.left -= effort
	return p.search.Estimate(ctx, exams, ceiling, effort)
}
