package search

import (
	"context"
	"math"
	"math/rand/v2"

	"ettp-cg/coloring"
)

const (
	restless   = 4    // an exam is light if its strength is below this many temperatures
	kempeEvery = 16   // sweeps between turns of the board
	kempeShare = 0.12 // the length of a turn, against the moves before it
)

// agenda lists the exams for a few passes of stir. An exam much lighter than the
// temperature would move at every visit and change little, so it comes up less often.
func (w *walker) agenda() []int32 {
	const passes = 8
	if w.visitsAt == w.temperature {
		return w.visits
	}
	exams := w.visits[:0]
	for pass := range passes {
		for e, strength := range w.strength {
			often := passes * float64(strength) * w.unit() / (restless * w.temperature)
			if float64((pass*5+e)%passes)+w.rng.unit() < often {
				exams = append(exams, int32(e))
			}
		}
	}
	w.visits, w.visitsAt = exams, w.temperature
	return exams
}

// runThawed is run for a thaw. Single moves cannot swap two large exams, so at
// intervals the board takes over for some Kempe chains.
func (w *walker) runThawed(ctx context.Context, t *thaw, a allowance) float64 {
	const batch = 256 // exams between looks at the clock
	var sum, samples float64
	end := w.moves + min(a.moves, math.MaxInt64/2)
	for exams := w.agenda(); ; {
		done := min(t.visited, len(exams))
		some := exams[done:min(done+batch, len(exams))]
		if t.visited = done + batch; t.visited >= len(exams) {
			t.visited = 0
		}
		w.stir(t, some)
		spent := 1 + int64(len(some)*w.slots())/4 // a survey is about four times as fast as a pass
		w.moves, t.sinceKempe = w.moves+spent, t.sinceKempe+spent
		if t.sinceKempe > kempeEvery*w.sweep() {
			w.swapChains(t)
		}
		sum, samples = sum+float64(t.total), samples+1
		if w.moves >= end || a.expired() || ctx.Err() != nil {
			return sum / samples
		}
	}
}

func (w *walker) swapChains(t *thaw) {
	w.loose = true
	w.set(t.slot)
	for end := w.moves + int64(kempeShare*float64(t.sinceKempe)); w.moves < end; {
		w.kempe()
	}
	w.reorderIfDue()
	t.set(w.slot)
	w.loose, t.sinceKempe = false, 0
}

// freeze raises the fines, ever faster, until no clash is left. If the allowance ends
// first it ejects the exams that still clash. It reports whether it got there.
func (w *walker) freeze(ctx context.Context, t *thaw, a allowance) bool {
	end := w.moves + min(a.moves, math.MaxInt64/2)
	for growth := 0.05; t.raiseFines(growth) > 0; growth = min(growth*1.05, 1) {
		if w.moves >= end || a.expired() || ctx.Err() != nil {
			rng := rand.New(rand.NewPCG(w.rng.next(), 0))
			slots, mended := coloring.Repair(ctx, t.graph, widened(t.slot), coloring.Palette{Colours: t.slots()}, 2*t.exams(), rng)
			if mended {
				t.set(narrowed(slots))
			}
			return mended
		}
		w.runThawed(ctx, t, allowance{w.sweep() / 2, a.until})
	}
	return true
}
