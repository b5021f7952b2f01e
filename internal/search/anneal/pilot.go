package anneal

import (
	"context"
	"math"
	"time"
)

// temperatures are those that matter for a problem, as a pilot run measured them.
type temperatures struct {
	start  float64 // the large exams start to settle
	settle float64 // only details are left
	end    float64 // nothing moves uphill
}

// geometric returns n ≥ 2 temperatures from hot to cold.
func geometric(hot, cold float64, n int) []float64 {
	steps := make([]float64, n)
	for k := range steps {
		steps[k] = hot * math.Pow(cold/hot, float64(k)/float64(n-1))
	}
	return steps
}

// How the temperatures are read off a pilot. They were chosen on the Toronto instances.
const (
	pilotSteps    = 32
	pilotHeat     = 8     // the pilot starts at this many mean masses
	startMobility = 0.1   // start is where mobility is this far above its floor
	settleExcess  = 0.04  // settle is where energy is this share above its floor
	endShare      = 0.125 // of the finest cost
	// The least ratios between the three.
	startOverSettle, settleOverEnd, startOverEnd = 8, 3, 16
)

// guess stands in if the pilot is cut short, or too brief to measure anything.
func guess(mass, finest float64) temperatures {
	const startPerMass, usualStartOverSettle = 1.2, 20
	t := temperatures{start: max(startPerMass*mass, 2*finest), end: endShare * finest}
	t.settle = max(t.start/usualStartOverSettle, settleOverEnd*t.end)
	return t
}

// PilotShare is the part of a budget that is worth giving to Pilot.
const PilotShare = 0.02

// Pilot anneals quickly from far too hot. That gives a first good timetable, the
// temperatures, and the rate of moves.
func (a *Annealer) Pilot(ctx context.Context, b Budget) {
	b = b.limit(a.worthwhile()/8, slowestRate)
	schedule := geometric(pilotHeat*max(a.mass, a.Finest), a.end, pilotSteps)
	// Mobility is the share of moves that are made, weighted by the vertices' mass.
	mobility, energy := make([]float64, pilotSteps), make([]float64, pilotSteps)
	started, before := time.Now(), a.Moves()
	a.populate(a.Best, len(a.walkers))
	for k, temperature := range schedule {
		if ctx.Err() != nil || a.unbeatable() {
			return
		}
		if b.Expired() && k > 0 {
			temperature = a.end
		}
		moves, travelled := a.Moves(), a.travelled()
		a.step(ctx, temperature, 0, b.Take(1/float64(pilotSteps-k)))
		mobility[k] = (a.travelled() - travelled) / max(a.mass*float64(a.Moves()-moves), a.Unit)
		energy[k] = a.replicas[0].mean
		if k > 0 {
			energy[k] = min(energy[k], energy[k-1]) // a rise on cooling is noise
		}
	}
	made := a.Moves() - before
	a.measureRate(started, before)
	if made < pilotSteps*a.Sweep()*int64(len(a.walkers))/4 {
		return
	}
	a.start = max(crossing(schedule, mobility, mobility[pilotSteps-1]+startMobility), startOverEnd*a.end)
	a.settle = crossing(schedule, energy, energy[pilotSteps-1]*(1+settleExcess))
	a.settle = max(min(a.settle, a.start/startOverSettle), settleOverEnd*a.end)
}

// measureRate is given an earlier time, and the moves made until then.
func (a *Annealer) measureRate(started time.Time, before int64) {
	if made, took := a.Moves()-before, time.Since(started); made > 0 && took > 0 {
		a.rate = float64(made) / took.Seconds()
	}
}

// crossing interpolates the coldest temperature at which a curve reaches the level.
func crossing(schedule, curve []float64, level float64) float64 {
	for k := len(curve) - 2; k >= 0; k-- {
		if curve[k] > level {
			share := (level - curve[k+1]) / (curve[k] - curve[k+1])
			return schedule[k+1] * math.Pow(schedule[k]/schedule[k+1], share)
		}
	}
	return schedule[0]
}
