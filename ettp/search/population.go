package search

import (
	"context"
	"math"
	"slices"
	"sync"
)

// replica is one member of a population.
type replica struct {
	state
	thaw      *thaw // if set, it stands in for the state, which is then an older valid one
	severity  float64
	logWeight float64
	mean      float64 // energy during its last run
}

// annealer runs population annealing (Hukushima and Iba) on one problem: replicas
// cool together, and those with a low free energy replace the others.
type annealer struct {
	*problem
	walkers   []*walker
	rng       random
	best      state
	afterStep func(improved bool)

	replicas    []replica
	temperature float64 // of the last step
}

func newAnnealer(p *problem, start []int32, threads int, rng random) *annealer {
	a := &annealer{problem: p, rng: rng, walkers: make([]*walker, threads), afterStep: func(bool) {}}
	inParallel(threads, func(k int) { a.walkers[k] = newWalker(p, start) })
	a.best = a.walkers[0].best.clone()
	return a
}

func inParallel(n int, work func(k int)) {
	var group sync.WaitGroup
	for k := 1; k < n; k++ {
		group.Go(func() { work(k) })
	}
	work(0)
	group.Wait()
}

// populate starts n replicas from the best timetable.
func (a *annealer) populate(n int) {
	a.replicas, a.temperature = a.replicas[:0], 0
	for range n {
		a.replicas = append(a.replicas, replica{state: a.best.clone(), severity: 30})
	}
}

// forEach gives every replica to work, with an equal allowance. Replica k always goes
// to the same walker, with a stream drawn beforehand, so scheduling cannot change the result.
func (a *annealer) forEach(ctx context.Context, temperature float64, b budget, work func(*walker, *replica, allowance)) {
	threads := min(len(a.walkers), len(a.replicas))
	for _, w := range a.walkers {
		w.rng, w.temperature = a.rng.fork(), temperature
	}
	inParallel(threads, func(thread int) {
		for k := thread; k < len(a.replicas) && ctx.Err() == nil; k += threads {
			work(a.walkers[thread], &a.replicas[k], b.each(len(a.replicas), threads, k/threads))
		}
	})
	a.temperature = temperature
	improved := false
	for _, w := range a.walkers {
		if w.best.better(a.best) {
			a.best, improved = w.best.clone(), true
		}
	}
	a.afterStep(improved)
}

// step runs every replica at one temperature, then raises any fines by growth.
func (a *annealer) step(ctx context.Context, temperature, growth float64, b budget) {
	if a.temperature > temperature {
		a.reweigh(temperature)
	}
	a.forEach(ctx, temperature, b, func(w *walker, r *replica, limit allowance) {
		if r.thaw == nil {
			w.advance(ctx, r, limit)
		} else if r.mean = w.runThawed(ctx, r.thaw, limit); growth > 0 {
			r.thaw.raiseFines(growth)
		}
	})
}

// freeze ends the thaws. A replica that keeps a clash falls back on its older state.
// It takes up to half of what is left, and usually next to nothing.
func (a *annealer) freeze(ctx context.Context, b budget) {
	a.forEach(ctx, a.temperature, b.take(0.5), func(w *walker, r *replica, limit allowance) {
		if r.thaw != nil && w.freeze(ctx, r.thaw, limit) {
			r.state = state{slots: r.thaw.slot, energy: r.thaw.total}
		}
		if r.thaw != nil {
			r.thaw, r.logWeight = nil, r.logWeight-max(float64(r.energy)-r.mean, 0)/w.temperature
		}
	})
}

// advance continues one replica. A valid replica stays valid: if the walk ends
// among invalid timetables, it is given a short while to come back, or is undone.
func (w *walker) advance(ctx context.Context, r *replica, a allowance) {
	w.jump(r.slots)
	w.severity = r.severity
	start := w.moves
	r.mean = w.run(ctx, a)
	r.severity = w.severity
	for end := w.moves + (w.moves-start)/4; r.breaches == 0 && w.score.breaches > 0 && w.moves < end; {
		w.severity = mostSeverity
		w.walk(256)
	}
	if r.breaches == 0 && w.score.breaches > 0 {
		r.mean, r.severity = float64(r.energy), min(4*r.severity, mostSeverity)
		return
	}
	now := w.state()
	now.slots = append(r.slots[:0], now.slots...)
	r.state = now
}

const (
	selection = 0.8 // below 1, so that diversity lasts longer than Boltzmann weights would let it
	essFloor  = 0.8 // resample when the effective size falls below this share
)

// reweigh accounts for cooling to the next temperature, and resamples once the
// weights have grown uneven. It uses mean energies, which carry less thermal noise
// than the final ones.
func (a *annealer) reweigh(next float64) {
	top := math.Inf(-1)
	for k := range a.replicas {
		r := &a.replicas[k]
		r.logWeight -= selection * (1/next - 1/a.temperature) * r.mean
		top = max(top, r.logWeight)
	}
	var sum, squares float64
	for k := range a.replicas {
		a.replicas[k].logWeight -= top
		weight := math.Exp(a.replicas[k].logWeight)
		sum, squares = sum+weight, squares+weight*weight
	}
	if n := float64(len(a.replicas)); sum*sum/squares < essFloor*n {
		a.resample(sum / n)
	}
}

// resample is systematic resampling. Survivors keep their index, and so their walker.
func (a *annealer) resample(spacing float64) {
	var dead, copies []int
	ahead := a.rng.unit() * spacing
	for k := range a.replicas {
		children := 0
		for ahead -= math.Exp(a.replicas[k].logWeight); ahead < 0; ahead += spacing {
			children++
		}
		if a.replicas[k].logWeight = 0; children == 0 {
			dead = append(dead, k)
		} else {
			copies = append(copies, slices.Repeat([]int{k}, children-1)...)
		}
	}
	for i, k := range dead[:min(len(dead), len(copies))] {
		r, parent := &a.replicas[k], a.replicas[copies[i]]
		parent.slots, parent.thaw = append(r.slots[:0], parent.slots...), parent.thaw.copyTo(r.thaw)
		*r = parent
	}
}

// unbeatable reports whether the best timetable costs nothing.
func (a *annealer) unbeatable() bool { return a.best.breaches == 0 && a.best.energy == 0 }

// effort sums the walkers' counters.
func (a *annealer) effort() (moves, travelled int64) {
	for _, w := range a.walkers {
		moves, travelled = moves+w.moves, travelled+w.travelled
	}
	return moves, travelled
}
