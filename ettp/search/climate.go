package search

import (
	"context"
	"math"
	"time"
)

// climate is the temperatures that matter for a problem, as a pilot run measured them.
type climate struct {
	hot  float64 // the large exams start to settle
	firm float64 // only details are left
	cold float64 // nothing moves uphill
	rate float64 // moves per second, all threads together
}

// geometric returns n ≥ 2 temperatures from hot to cold.
func geometric(hot, cold float64, n int) []float64 {
	temperatures := make([]float64, n)
	for k := range temperatures {
		temperatures[k] = hot * math.Pow(cold/hot, float64(k)/float64(n-1))
	}
	return temperatures
}

// pilot anneals quickly from far too hot. That gives a first good timetable, and the climate.
func (a *annealer) pilot(ctx context.Context, b budget) climate {
	// Hot is where mobility is this far above its floor, and firm where energy is.
	const steps, hotMobility, firmExcess = 32, 0.1, 0.04
	var strength float64
	for _, s := range a.strength {
		strength += float64(s) / float64(a.exams())
	}
	finest := 16 * a.unit()
	for _, cost := range a.scale {
		if cost > 0 {
			finest = min(finest, float64(cost))
		}
	}
	// Rules of thumb stand in if the pilot is cut short, or too brief to measure anything.
	c := climate{hot: max(1.2*strength*a.unit(), 2*finest), cold: 0.125 * finest, rate: slowestRate}
	c.firm = max(c.hot/20, 3*c.cold)
	temperatures := geometric(max(8*strength*a.unit(), 8*finest), c.cold, steps)
	// Mobility is the share of moves that are made, weighted by the exams' strength.
	mobility, energy := make([]float64, steps), make([]float64, steps)
	started := time.Now()
	before, _ := a.effort()
	a.populate(len(a.walkers))
	for k, temperature := range temperatures {
		if ctx.Err() != nil || a.unbeatable() {
			return c
		}
		if b.expired() && k > 0 {
			temperature = c.cold
		}
		moves, travelled := a.effort()
		a.step(ctx, temperature, 0, b.take(1/float64(steps-k)))
		movesAfter, travelledAfter := a.effort()
		mobility[k] = float64(travelledAfter-travelled) / max(strength*float64(movesAfter-moves), 1)
		energy[k] = a.replicas[0].mean
	}
	after, _ := a.effort()
	c.rate = float64(after-before) / time.Since(started).Seconds()
	if after-before < steps*a.sweep()*int64(len(a.walkers)) {
		return c
	}
	c.hot = max(crossing(temperatures, mobility, mobility[steps-1]+hotMobility), 16*c.cold)
	c.firm = crossing(temperatures, energy, energy[steps-1]*(1+firmExcess))
	c.firm = max(min(c.firm, c.hot/8), 3*c.cold)
	return c
}

// crossing interpolates the coldest temperature at which a curve reaches the level.
func crossing(temperatures, curve []float64, level float64) float64 {
	for k := len(curve) - 2; k >= 0; k-- {
		if curve[k] > level {
			share := (level - curve[k+1]) / (curve[k] - curve[k+1])
			return temperatures[k+1] * math.Pow(temperatures[k]/temperatures[k+1], share)
		}
	}
	return temperatures[0]
}
