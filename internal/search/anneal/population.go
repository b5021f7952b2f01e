// Package anneal cools populations of timetables: it measures a problem's temperatures,
// shares out a budget, and selects among replicas. Package moves does the walking.
package anneal

import (
	"context"
	"math"
	"slices"
	"sync"

	"ettp-cg/internal/search/moves"
)

// replica is one member of a population.
type replica struct {
	moves.Chain
	walk      *moves.PenaltyWalk // if set, it stands in for the chain, which is then an older valid one
	logWeight float64
	mean      float64 // energy during its last run
}

// Annealer runs population annealing (Hukushima and Iba) on one problem: replicas
// cool together, and those with a low free energy replace the others.
type Annealer struct {
	*moves.Landscape
	Best moves.State
	// AfterStep is called between steps, while no walker runs.
	AfterStep func(improved bool)

	temperatures
	regime
	rate    float64 // moves per second, all threads together
	mass    float64 // the mean
	walkers []*moves.Walker
	rng     moves.Random

	replicas    []replica
	temperature float64 // of the last step
}

// New starts from a valid timetable.
func New(p *moves.Landscape, start moves.State, threads int, rng moves.Random) *Annealer {
	a := &Annealer{Landscape: p, regime: regimeFor(p), rng: rng, rate: slowestRate, walkers: make([]*moves.Walker, threads), AfterStep: func(bool) {}}
	for _, mass := range p.Mass {
		a.mass += mass / float64(p.Vertices())
	}
	a.temperatures = guess(a.mass, p.Finest)
	InParallel(threads, func(k int) { a.walkers[k] = moves.NewWalker(p, start) })
	a.Best = a.walkers[0].Best.CopyTo(moves.State{})
	return a
}

// InParallel runs work for 0 to n-1 at once, and waits for all.
func InParallel(n int, work func(k int)) {
	var group sync.WaitGroup
	for k := 1; k < n; k++ {
		group.Go(func() { work(k) })
	}
	work(0)
	group.Wait()
}

// populate starts n replicas from a timetable.
func (a *Annealer) populate(start moves.State, n int) {
	a.replicas, a.temperature = a.replicas[:0], 0
	for range n {
		a.replicas = append(a.replicas, replica{Chain: moves.Chain{State: start.CopyTo(moves.State{}), ViolationWeight: moves.FirstViolationWeight}})
	}
}

// deal calls work for each replica, on so many threads. Replica k goes to thread k % threads.
func (a *Annealer) deal(threads int, work func(k int)) {
	InParallel(threads, func(thread int) {
		for k := thread; k < len(a.replicas); k += threads {
			work(k)
		}
	})
}

// forEach gives every replica to one of the walkers, with an equal allowance. Replica k always goes
// to the same one, with a stream drawn beforehand, so scheduling cannot change the result.
func (a *Annealer) forEach(ctx context.Context, temperature float64, b Budget, work func(worker int, r *replica, limit moves.Allowance)) {
	for _, w := range a.walkers {
		w.Random, w.Temperature = a.rng.Fork(), temperature
	}
	workers := min(len(a.walkers), len(a.replicas))
	a.deal(workers, func(k int) {
		if ctx.Err() == nil {
			work(k%workers, &a.replicas[k], b.each(len(a.replicas), workers, k/workers))
		}
	})
	a.temperature = temperature
	improved := false
	for _, w := range a.walkers {
		if w.Best.Better(a.Best) {
			a.Best, improved = w.Best.CopyTo(a.Best), true
		}
	}
	a.AfterStep(improved)
}

// step runs every replica at one temperature, then raises any fines to suit the cooling.
func (a *Annealer) step(ctx context.Context, temperature, cooling float64, b Budget) {
	if a.temperature > temperature {
		a.reweigh(temperature)
	}
	a.forEach(ctx, temperature, b, func(k int, r *replica, limit moves.Allowance) {
		if r.walk == nil {
			r.mean = a.walkers[k].Advance(ctx, &r.Chain, limit)
		} else {
			r.mean = a.walkers[k].AdvancePenaltyWalk(ctx, r.walk, cooling, limit)
		}
	})
}

// allowBreaches gives every replica a penalty walk.
func (a *Annealer) allowBreaches(temperature float64, how moves.PenaltySettings) {
	a.temperature = temperature
	a.deal(len(a.walkers), func(k int) {
		a.replicas[k].walk = moves.NewPenaltyWalk(a.Landscape, a.replicas[k].State, a.penaltyHeat*a.start, how)
	})
}

// makeValid ends the penalty walks. A replica that stays invalid falls back on its older state.
// It takes up to half of what is left, and usually next to nothing.
func (a *Annealer) makeValid(ctx context.Context, b Budget) {
	a.forEach(ctx, a.temperature, b.Take(0.5), func(k int, r *replica, limit moves.Allowance) {
		if r.walk == nil {
			return
		}
		if repaired, valid := a.walkers[k].MakeValid(ctx, r.walk, limit); valid {
			r.State = repaired.CopyTo(r.State)
		}
		r.walk, r.Strict = nil, true
		r.logWeight -= max(float64(r.Energy)-r.mean, 0) / a.temperature
	})
}

const (
	selection = 0.8 // below 1, so that diversity lasts longer than Boltzmann weights would let it
	essFloor  = 0.8 // resample when the effective size falls below this share
)

// reweigh accounts for cooling to the next temperature, and resamples once the
// weights have grown uneven. It uses mean energies, which carry less thermal noise
// than the final ones.
func (a *Annealer) reweigh(next float64) {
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
func (a *Annealer) resample(spacing float64) {
	var dead, copies []int
	ahead := a.rng.Unit() * spacing
	for k := range a.replicas {
		children := 0
		for ahead -= math.Exp(a.replicas[k].logWeight); ahead < 0; ahead += spacing {
			children++
		}
		a.replicas[k].logWeight = 0
		if children == 0 {
			dead = append(dead, k)
		} else {
			copies = append(copies, slices.Repeat([]int{k}, children-1)...)
		}
	}
	for i, k := range dead[:min(len(dead), len(copies))] {
		r, parent := &a.replicas[k], a.replicas[copies[i]]
		parent.State, parent.walk = parent.CopyTo(r.State), parent.walk.CopyTo(r.walk)
		*r = parent
	}
}

// unbeatable reports whether the best timetable costs nothing.
func (a *Annealer) unbeatable() bool { return a.Best.Breaches == 0 && a.Best.Energy == 0 }

// Moves counts those made so far.
func (a *Annealer) Moves() (made int64) {
	for _, w := range a.walkers {
		made += w.Moves
	}
	return made
}

func (a *Annealer) travelled() (mass float64) {
	for _, w := range a.walkers {
		mass += w.Travelled
	}
	return mass
}
