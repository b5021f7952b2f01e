// Package bound proves lower bounds on the objective: cliques packed into the pair
// weights, small components solved exactly, and semidefinite relaxations of the heavy
// cores. They use as much of the rules as package relax states. Every bound it returns is
// the number that package proof derives from the certificate.
package bound

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/tree"
	"ettp-cg/master"
)

// Method names a way to bound.
type Method string

// The methods.
const (
	Auto Method = ""     // whichever promises most in the time
	LP   Method = "lp"   // the clique master
	SDP  Method = "sdp"  // the clique master with semidefinite cores
	Tree Method = "tree" // only in a result: Auto has closed components by branching
)

// DefaultTime is the limit when Options sets none.
const DefaultTime = 30 * time.Second

// When each stage must end, as a share of the time. What is left is for the checker.
const (
	smallEnds = 0.3  // solving small components
	lpEnds    = 0.98 // the clique master, when no core follows it
	treesEnd  = 0.8
	coresEnd  = 0.99
)

// The checker repeats every search, so merging cliques into blocks gets less than half
// of the time that the LP leaves.
const (
	mergeShare   = 0.4
	longestMerge = 2 * time.Second
)

// Options steers Compute.
type Options struct {
	Method  Method
	Time    time.Duration // for the whole call, checking included
	Rounds  int           // if set, stop the LP after this many rounds, and cores after a few sweeps for each; without Time it is then reproducible
	Threads int           // 0 is one
	Seed    uint64
	// Progress is told of each rise. The total is an estimate until Compute returns.
	Progress func(method Method, total float64)
}

// Result is a checked bound.
type Result struct {
	Total       int64
	LP          int64 // the bound of the clique master alone
	Certificate *proof.Certificate
	Method      Method // the one that gave Total
	Converged   bool   // more time would give little more
	Rounds      int    // of clique pricing
	Note        string // why a method that was asked for was not used
}

// Compute returns the best bound it can prove within the limits. When ctx ends it
// still returns a valid bound, after the short time it takes to check it.
func Compute(ctx context.Context, in *ettp.Instance, goal ettp.Goal, options Options) (*Result, error) {
	if options.Method != Auto && options.Method != LP && options.Method != SDP {
		return nil, fmt.Errorf("unknown method %q: use lp or sdp", options.Method)
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if err := in.ValidateGoal(goal); err != nil {
		return nil, err
	}
	if options.Time == 0 && options.Rounds == 0 {
		options.Time = DefaultTime
	}
	if options.Progress == nil {
		options.Progress = func(Method, float64) {}
	}
	options.Threads = max(options.Threads, 1)
	run := &run{Options: options, started: time.Now(), relaxation: newRelaxation(in, goal)}
	return run.compute(ctx)
}

// run is one call of Compute.
type run struct {
	Options
	*relaxation
	started   time.Time
	packing   *master.Packing
	sweepTime time.Duration // of the last core
}

// until limits ctx to a share of the run's time.
func (r *run) until(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if r.Time == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, r.started.Add(time.Duration(share*float64(r.Time))))
}

func (r *run) compute(ctx context.Context) (*Result, error) {
	components := r.graph.Components()
	small, cancel := r.until(ctx, smallEnds)
	r.priceSeats(small)
	r.solveSmall(small, slices.DeleteFunc(slices.Clone(components), r.leftToCores))
	cancel()
	r.packing = r.newPacking(r.Options)

	share := lpShare(r.graph.EdgeCount(), r.Time)
	plan, note := r.planCores(share)
	ends := lpEnds
	if plan != nil {
		ends = time.Since(r.started).Seconds()/r.Time.Seconds() + share
	}
	result, err := r.packCliques(ctx, ends)
	if err != nil {
		return nil, err
	}
	result.LP, result.Rounds = result.Total, r.packing.Rounds()
	if err := r.addTrees(ctx, components, result); err != nil {
		return nil, err
	}
	if r.blank.Trees != nil {
		plan, note = r.planCores(0)
	}
	if r.Method == SDP {
		result.Note = note
	}
	if plan != nil && ctx.Err() == nil {
		err = r.addCores(ctx, plan, result)
	}
	return result, err
}

// leftToCores reports whether a component has rules, which a core would see and a block or tree would not.
func (r *run) leftToCores(component []int) bool {
	return r.whyNoCores() == "" && slices.ContainsFunc(component, r.problem.Concerns)
}

// addTrees closes the components that branching can, and gives the cliques what is left.
func (r *run) addTrees(ctx context.Context, components [][]int, result *Result) error {
	if r.Method != Auto || r.Time == 0 {
		return nil
	}
	open := slices.DeleteFunc(components, func(component []int) bool {
		return !r.hasWeight(component[0]) || slices.ContainsFunc(component, r.problem.Concerns)
	})
	limited, cancel := r.until(ctx, treesEnd)
	defer cancel()
	deadline, _ := limited.Deadline()
	r.blank.Trees = tree.Close(limited, r.in, &r.blank, open, tree.Options{Time: time.Until(deadline), Threads: r.Threads, Seed: r.Seed})
	if r.blank.Trees == nil {
		return nil
	}
	for _, tree := range r.blank.Trees {
		k := slices.IndexFunc(open, func(component []int) bool { return slices.Contains(component, int(tree.Exams[0])) })
		r.constant += float64(tree.Bound)
		r.clearWeights(open[k], r.capacity)
	}
	cliques, _ := r.bestCliques()
	certificate, err := r.certify(context.WithoutCancel(ctx), cliques, nil, nil)
	if err != nil {
		return fmt.Errorf("the checker refused our own certificate: %w", err)
	}
	r.packing = r.newPacking(r.Options)
	r.offer(result, certificate, Tree)
	result.Converged = !slices.ContainsFunc(r.graph.Vertices(), r.hasWeight)
	return nil
}

// offer makes a checked certificate the result's, if it proves more.
func (r *run) offer(result *Result, certificate *proof.Certificate, method Method) {
	if *certificate.BoundTotal > result.Total {
		result.Total, result.Certificate, result.Method = *certificate.BoundTotal, certificate, method
		r.Progress(method, float64(result.Total))
	}
}

// bestCliques is the clique master's packing in integers, or the students' own if that is worth more.
func (r *run) bestCliques() (cliques []proof.Clique, left []int64) {
	shares, _ := r.packing.Best()
	cliques, generated, left := r.toIntegers(shares, nil)
	if own, floor, unused := r.toIntegers(r.students, nil); generated <= floor {
		return own, unused
	}
	return cliques, left
}

// simplexEdges is the size up to which CLP beats the first-order engine.
const simplexEdges = 300

// packCliques runs the clique master alone.
func (r *run) packCliques(ctx context.Context, share float64) (*Result, error) {
	limited, cancel := r.until(ctx, share)
	defer cancel()
	rounds := cmp.Or(r.Rounds, math.MaxInt)
	result := &Result{Method: LP}
	_, floor, _ := r.toIntegers(r.students, nil)
	rest := r.constant + r.placeValue() - float64(r.blank.MaxBonus)
	report := func(value float64) { r.Progress(LP, rest+max(value, floor)) }
	report(0)
	var err error
	if r.graph.EdgeCount() <= simplexEdges {
		result.Converged, err = r.packing.Simplex(limited, rounds)
		if err != nil {
			return nil, err
		}
	} else {
		result.Converged = r.packing.Ascend(limited, rounds, report)
	}
	cliques, left := r.bestCliques()
	var blocks []proof.Block
	deadline, timed := limited.Deadline()
	if timed && result.Converged {
		brief, cancel := context.WithTimeout(ctx, min(time.Duration(mergeShare*float64(time.Until(deadline))), longestMerge))
		defer cancel()
		cliques, blocks = r.merge(brief, cliques, left)
	}
	result.Certificate, err = r.certify(context.WithoutCancel(ctx), cliques, blocks, nil)
	if err != nil {
		return nil, fmt.Errorf("the checker refused our own certificate: %w", err)
	}
	result.Total = *result.Certificate.BoundTotal
	r.Progress(LP, float64(result.Total))
	return result, nil
}
