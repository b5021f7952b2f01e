package anneal

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

// Skip is how much of the way from start to settle a run leaves out, to keep what its timetable has.
type Skip float64

// The usual choices.
const (
	FromHot  Skip = 0
	FromWarm Skip = 0.5
	FromCool Skip = 0.85
)

// What a budget must buy, in sweeps, for each part of Run. They were chosen on the Toronto instances.
const (
	leastPenaltySweeps = 10
	draftSweeps        = 2000
	trialSweeps        = 1e5
	trialShare         = 0.04
	mostRounds         = 100
)

// worthwhile is a number of moves past which a problem is surely exhausted. It
// matters for the tiny ones only.
func (a *Annealer) worthwhile() float64 {
	const sweeps = 2000 // doubled for each vertex
	return math.Ldexp(sweeps*float64(a.Sweep()), min(a.Vertices(), 64))
}

func (a *Annealer) sweeps(b Budget) float64 { return b.worth(a.rate) / float64(a.Sweep()) }

// Run spends the budget on the problem, in rounds that each cool a population.
// A penalty walk wins by percents on most problems and loses on those with a tight clique,
// so with time to spare both ways get a short trial, and the one that leads gets most rounds.
func (a *Annealer) Run(ctx context.Context, skip Skip, b Budget) {
	b = b.limit(a.worthwhile(), a.rate)
	sweeps := a.sweeps(b)
	allowed := a.AllowsPenaltyWalk() && a.Model.Changes == nil && sweeps > leastPenaltySweeps
	best := map[bool]int64{true: math.MaxInt64, false: math.MaxInt64} // by whether the round was penalised
	run := func(penalised bool, b Budget) {
		best[penalised] = min(best[penalised], a.round(ctx, skip, penalised, b))
	}
	if sweeps > draftSweeps {
		// A round improves on the best only at its end, so a short one comes first,
		// for a run that is killed.
		started, before := time.Now(), a.Moves()
		run(allowed, b.Take(trialShare))
		a.measureRate(started, before) // a penalty walk can be far quicker than the pilot
		if allowed && sweeps > trialSweeps {
			run(false, b.Take(trialShare))
		}
	}
	if allowed && skip == FromHot && a.runDenseFirst(ctx, b) {
		return
	}
	rounds := 1 + int(min(sweeps/a.roundSweeps, mostRounds))
	for k := range rounds {
		penalisedLeads, leadersTurn := float64(best[true]) <= (1+a.lead)*float64(best[false]), k%a.turns != a.turns/2
		run(allowed && penalisedLeads == leadersTurn, b.Take(1/float64(rounds-k)))
	}
}

// round cools a new population and returns the lowest energy it ends with.
func (a *Annealer) round(ctx context.Context, skip Skip, penalised bool, b Budget) int64 {
	if a.over(ctx, b) {
		return a.Best.Energy
	}
	hot := a.start * math.Pow(a.settle/a.start, float64(skip))
	a.populate(a.Best, a.populationFor(a.sweeps(b)))
	if skip == FromHot && (len(a.replicas) > 1 || !penalised) {
		// The replicas start as copies, and must forget that.
		a.step(ctx, a.forgetHeat*hot, 0, b.Take(forgetShare))
		a.temperature = 0
	}
	if penalised {
		hot *= a.penaltyHeat
		a.allowBreaches(hot, a.penalties)
	}
	a.cool(ctx, hot, b)
	return slices.MinFunc(a.replicas, func(x, y replica) int { return cmp.Compare(x.Energy, y.Energy) }).Energy
}

func (a *Annealer) over(ctx context.Context, b Budget) bool {
	return ctx.Err() != nil || a.unbeatable() || b.Expired()
}

// forgetShare is the part of a round in which its replicas grow apart.
const forgetShare = 0.02

// populationFor splits the sweeps between more replicas and a slower cooling of each, so that
// both grow as their square root.
func (a *Annealer) populationFor(sweeps float64) int {
	const most, walkMemory = 192, 96 << 20
	size := min(sweeps/a.replicaSweeps, a.replicasPerRoot*math.Sqrt(sweeps), most, walkMemory/float64(a.PenaltyWalkBytes()))
	workers := len(a.walkers)
	return max(int(size)/workers, 1) * workers
}

// cool takes the population from hot to the end, and ends any penalty walks where it has settled.
func (a *Annealer) cool(ctx context.Context, hot float64, b Budget) {
	const sweepsPerStep, mostSteps = 3, 300
	steps := int(min(max(a.sweeps(b)/float64(len(a.replicas))/sweepsPerStep, a.fewestSteps), mostSteps))
	settle := min(max(a.validHeat*a.settle, settleOverEnd*a.end), hot)
	cooling := math.Log(a.start/a.settle) / float64(steps)
	a.descend(ctx, geometric(hot, settle, steps), cooling, b.Take(1-a.coldShare))
	a.makeValid(ctx, b)
	a.descend(ctx, geometric(settle, min(a.end, settle), steps/5+5), 0, b)
}

// descend gives each temperature the same share of the budget.
func (a *Annealer) descend(ctx context.Context, schedule []float64, cooling float64, b Budget) {
	for k, temperature := range schedule {
		if ctx.Err() != nil || a.unbeatable() || b.Expired() && k > 0 {
			return
		}
		a.step(ctx, temperature, cooling, b.Take(1/float64(len(schedule)-k)))
	}
}

// Hurry cools the fittest replicas of an interrupted run from where they stand.
func (a *Annealer) Hurry(ctx context.Context, b Budget) {
	slices.SortStableFunc(a.replicas, func(x, y replica) int { return cmp.Compare(x.mean, y.mean) })
	a.replicas = a.replicas[:min(len(a.walkers), len(a.replicas))]
	if a.temperature == 0 { // no step was made
		a.temperature = a.settle
	}
	a.cool(ctx, min(a.temperature, a.start), b.limit(a.worthwhile()/8, slowestRate))
}
