package bound

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"ettp-cg/ettp/bound/internal/lapack"
	"ettp-cg/ettp/proof"
)

// coupled is the clique master and the cores, iterated together.
type coupled struct {
	*run
	cores  []*admm
	blocks [][2]int // core and block, largest core first
	spaces []lapack.Workspace
	inCore []bool // per edge
}

func (r *run) couple(plans []corePlan) *coupled {
	c := &coupled{run: r, spaces: make([]lapack.Workspace, r.Threads), inCore: make([]bool, len(r.capacity))}
	for k, plan := range plans {
		core := newADMM(r.relaxation, plan)
		c.cores = append(c.cores, core)
		for block := range core.orders() {
			c.blocks = append(c.blocks, [2]int{k, block})
		}
		for e := range core.graph.Edges() {
			c.inCore[c.edge(core, e.U, e.V)] = true
		}
	}
	c.updatePairs(true)
	return c
}

// addCores raises the result by the semidefinite bound. The dual is rounded and
// checked at widening intervals, so there is always a recent certificate to stop with.
func (r *run) addCores(ctx context.Context, plans []corePlan, result *Result) error {
	c := r.couple(plans)
	result.Converged = false
	var stepTime, checkTime time.Duration
	previous, stalls := int64(0), 0
	for iteration, due := 1, 30; ; iteration++ {
		start := time.Now()
		if err := c.step(ctx); err != nil {
			return err
		}
		stepTime = time.Since(start)
		checkTime = max(checkTime, 3*stepTime)
		last := ctx.Err() != nil || time.Since(r.started)+stepTime+checkTime*5/4 > r.Time*99/100
		if ctx.Err() != nil && checkTime > time.Second {
			return nil
		}
		if iteration < due && !last {
			continue
		}
		start = time.Now()
		certificate, err := c.checkpoint(context.WithoutCancel(ctx))
		if _, overflow := errors.AsType[*proof.Fault](err); overflow {
			result.Note = fmt.Sprintf("the semidefinite bound was given up: %v", err)
			return nil
		} else if err != nil {
			return err
		}
		checkTime, due = time.Since(start), iteration*3/2
		total := *certificate.BoundTotal
		if total > result.Total {
			result.Total, result.Certificate, result.Method = total, certificate, SDP
			r.Progress(SDP, float64(total))
		}
		if stalls++; iteration < 200 || total > previous+previous/5000 {
			previous, stalls = total, 0
		}
		if result.Converged = stalls == 2; result.Converged || last {
			return nil
		}
	}
}

func (c *coupled) edge(core *admm, i, j int) int32 {
	return c.index.Of(int32(core.exams[i]), int32(core.exams[j]))
}

// spread runs tasks 0..n-1 on the threads, each with that thread's workspace.
func (c *coupled) spread(n int, task func(k int, space *lapack.Workspace) error) error {
	var group errgroup.Group
	var next atomic.Int64
	for thread := range c.spaces {
		group.Go(func() error {
			for k := int(next.Add(1)) - 1; k < n; k = int(next.Add(1)) - 1 {
				if err := task(k, &c.spaces[thread]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// step is one iteration. The cliques and the blocks both answer to the last simplex
// step and not to each other, so they run side by side.
func (c *coupled) step(ctx context.Context) error {
	err := c.spread(len(c.blocks)+1, func(k int, space *lapack.Workspace) error {
		if k < len(c.blocks) {
			return c.cores[c.blocks[k][0]].project(c.blocks[k][1], space)
		}
		for _, core := range c.cores {
			core.couple(c.packing, c.index)
		}
		if !c.packing.Idle() {
			c.packing.Round(ctx)
		}
		return nil
	})
	if err == nil {
		c.updatePairs(false)
	}
	return err
}

func (c *coupled) updatePairs(first bool) {
	for _, core := range c.cores {
		weight := func(i, j int) float64 {
			e := c.edge(core, i, j)
			return c.packing.Capacity[e] - c.packing.Load(e)
		}
		_ = c.spread(len(core.size), func(k int, _ *lapack.Workspace) error { // cannot fail
			core.updateRow(len(core.size)-1-k, weight, first)
			return nil
		})
	}
}

// checkpoint rounds the present cliques and duals into a checked certificate.
func (c *coupled) checkpoint(ctx context.Context) (*proof.Certificate, error) {
	shares, _ := c.packing.Feasible()
	cliques, _, left := c.round(shares, c.inCore)
	scale := float64(c.blank.Scale)
	var cores []proof.Core
	for _, core := range c.cores {
		// A copy whose work blocks become the squares of the roots.
		rounded := *core
		rounded.work = make([][]float32, len(core.work))
		roots := make([][][]float32, len(core.work))
		err := c.spread(len(roots), func(k int, space *lapack.Workspace) (err error) {
			rounded.work[k] = append(rounded.work[k], core.dual[k]...)
			core.restrict(k, rounded.work[k])
			roots[k], err = space.NegativeRoot(rounded.work[k], core.orders()[k])
			return err
		})
		if err != nil {
			return nil, err
		}
		part := core.certify(&rounded, roots, func(i, j int) float64 { return float64(left[c.edge(core, i, j)]) / scale }, scale)
		for _, e := range core.exams {
			part.Exams = append(part.Exams, int32(e))
		}
		cores = append(cores, part)
	}
	return c.certify(ctx, cliques, nil, cores)
}
