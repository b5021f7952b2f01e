package search

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// heat says how much of the way from hot to firm a run skips, to keep what its start has.
type heat float64

const (
	melt   heat = 0
	soften heat = 0.5
	polish heat = 0.85
)

// anneal spends the budget on the problem, in rounds that each cool a population.
// Thawing wins by percents on most problems and loses on those with a tight clique,
// so with time to spare both ways get a short trial, and the winner gets the rest.
func (a *annealer) anneal(ctx context.Context, c climate, from heat, b budget) {
	const trialShare = 0.08
	const leastThawSweeps, draftSweeps, trialSweeps, roundSweeps = 10, 2000, 1e5, 2e6
	hot := c.hot * math.Pow(c.firm/c.hot, float64(from))
	sweeps := b.worth(c.rate) / float64(a.sweep())
	thawable := a.thawable && a.newTerms == nil && sweeps > leastThawSweeps
	thawed := thawable
	if sweeps > draftSweeps {
		// A round improves on the best only at its end, so a short one comes first,
		// for a run that is killed.
		draft := a.round(ctx, c, hot, thawable, b.take(trialShare))
		if thawable && sweeps > trialSweeps {
			thawed = draft <= a.round(ctx, c, hot, false, b.take(trialShare))
		}
	}
	// Past some size a population gains less than starting afresh does.
	rounds := 1 + int(min(sweeps/roundSweeps, 100))
	for k := range rounds {
		a.round(ctx, c, hot, thawable && thawed == (k%3 != 1), b.take(1/float64(rounds-k)))
	}
}

// round cools a new population and returns the lowest energy it ends with.
func (a *annealer) round(ctx context.Context, c climate, hot float64, thawed bool, b budget) int64 {
	if ctx.Err() != nil || a.unbeatable() || b.expired() {
		return a.best.energy
	}
	a.populate(a.populationFor(b.worth(c.rate) / float64(a.sweep())))
	if hot == c.hot {
		// The replicas start as copies, and must forget that.
		a.step(ctx, 4*hot, 0, b.take(0.02))
		a.temperature = hot
	}
	if thawed {
		base, perStudent, perStrength := 0.05*c.hot, 32*a.unit(), 0.5*a.unit()
		a.forEach(ctx, hot, b, func(_ *walker, r *replica, _ allowance) {
			// A clash is fined about what it would cost to move the lighter exam.
			r.thaw = newThaw(a.problem, r.slots, func(e, other, weight int) float64 {
				return base + perStudent*float64(weight) + perStrength*float64(min(a.strength[e], a.strength[other]))
			})
		})
	}
	a.cool(ctx, c, hot, b)
	return slices.MinFunc(a.replicas, func(x, y replica) int { return cmp.Compare(x.energy, y.energy) }).energy
}

// populationFor splits the sweeps between more replicas and a slower cooling of each.
func (a *annealer) populationFor(sweeps float64) int {
	const leastSweeps, most, memory = 2500, 192, 96 << 20 // the memory is for the thaws
	size := min(sweeps/leastSweeps, 0.12*math.Sqrt(sweeps), most)
	size = min(size, memory/float64(24*a.graph.EdgeCount()+6*a.exams()*(a.stride+window)))
	return max(int(size)/len(a.walkers), 1) * len(a.walkers)
}

// cool takes the population from hot to cold, and ends any thaws at the firm temperature.
func (a *annealer) cool(ctx context.Context, c climate, hot float64, b budget) {
	const sweepsPerStep, fewestSteps, mostSteps, firmShare = 3, 120, 300, 0.87
	steps := int(min(max(b.worth(c.rate)/float64(a.sweep())/float64(len(a.replicas))/sweepsPerStep, fewestSteps), mostSteps))
	firm := min(c.firm, hot)
	// A pair that clashed all the time would have its fine grow as this power of the cooling.
	const finePower = 18
	growth := math.Expm1(finePower * math.Log(c.hot/c.firm) / float64(steps))
	a.descend(ctx, geometric(hot, firm, steps), growth, b.take(firmShare))
	a.freeze(ctx, b)
	a.descend(ctx, geometric(firm, min(c.cold, firm), steps/5+5), 0, b)
}

// descend gives each temperature the same share of the budget.
func (a *annealer) descend(ctx context.Context, temperatures []float64, growth float64, b budget) {
	for k, temperature := range temperatures {
		if ctx.Err() != nil || a.unbeatable() || b.expired() && k > 0 {
			return
		}
		a.step(ctx, temperature, growth, b.take(1/float64(len(temperatures)-k)))
	}
}

// hurry cools the fittest replicas of an interrupted run from where they stand.
func (a *annealer) hurry(ctx context.Context, c climate, b budget) {
	slices.SortStableFunc(a.replicas, func(x, y replica) int { return cmp.Compare(x.mean, y.mean) })
	a.replicas = a.replicas[:min(len(a.walkers), len(a.replicas))]
	if a.temperature == 0 { // no step was made
		a.temperature = c.firm
	}
	a.cool(ctx, c, min(a.temperature, c.hot), b)
}
