package pricing

import (
	"context"
	"math"
	"slices"
)

// These were chosen on the dense parts of the Toronto graphs.
const (
	walkSteps   = 30
	leastTenure = 3 // steps
	extraTenure = 6
)

// Improve is Find for plain limits, by short tabu walks from sets that are heavy already, such
// as the columns in use. Each step pushes in the vertex that gains most once its neighbours
// leave (the PUSH operator of Zhou, Hao and Goëffon). The heaviest sets are often of many light
// vertices, so each walk also charges a vertex a random part of the weight that it bars.
func (h *Heuristic) Improve(ctx context.Context, weights []int64, floor int64, starts [][]int32, walks int) [][]int32 {
	candidates := withWeight(h.graph, weights)
	if len(candidates) == 0 || len(starts) == 0 {
		return nil
	}
	var total int64
	for _, v := range candidates {
		total += weights[v]
	}
	barred, worth := barredWeights(h.graph, weights, candidates), make([]int64, h.graph.Len())
	var found [][]int32
	for walk := 0; walk < walks && ctx.Err() == nil; walk++ {
		h.reset(weights)
		for _, v := range starts[h.rng.IntN(len(starts))] {
			if weights[v] > 0 {
				h.toggle(int(v), 1)
			}
		}
		charge := h.rng.Float64() * float64(h.weight) / float64(total)
		for _, v := range candidates {
			worth[v] = weights[v] - int64(charge*float64(barred[v]))
		}
		best, heaviest := h.walk(candidates, worth)
		if heaviest > floor {
			found = append(found, h.Extend(best))
		}
	}
	return found
}

// walk returns the heaviest set that it passes after the start.
func (h *Heuristic) walk(candidates []int, worth []int64) (best []int, heaviest int64) {
	until := make([]int, h.graph.Len())
	for v := range h.members.All() {
		until[v] = walkSteps
	}
	for step := range walkSteps {
		v := h.bestPush(candidates, worth, until, step)
		if v < 0 {
			break
		}
		for u := range h.members.All() {
			if h.graph.Adjacent(v, u) {
				h.toggle(u, -1)
				until[u] = step + leastTenure + h.rng.IntN(extraTenure)
			}
		}
		h.toggle(v, 1)
		until[v] = walkSteps
		if h.weight > heaviest {
			best, heaviest = slices.AppendSeq(best[:0], h.members.All()), h.weight
		}
	}
	return best, heaviest
}

// bestPush returns -1 if every candidate is tabu.
func (h *Heuristic) bestPush(candidates []int, worth []int64, until []int, step int) int {
	blocked := h.blockWeight
	best, most := -1, int64(math.MinInt64)
	for _, v := range candidates {
		gain := worth[v] - blocked[v]
		if gain > most && until[v] <= step {
			best, most = v, gain
		}
	}
	return best
}
