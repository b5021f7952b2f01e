package bound

import (
	"context"
	"math"
	"slices"

	"ettp-cg/internal/bound/lowrank"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/model/primitive"
)

// placeCosts is what each slot costs the exam, with its seats at their prices; +Inf if it is closed.
func (r *relaxation) placeCosts(exam int) []float64 {
	costs := slices.Repeat([]float64{math.Inf(1)}, r.problem.Slots())
	for _, t := range r.problem.Open(exam) {
		costs[t] = float64(r.problem.Place(exam, t))
		for k, prices := range r.seatPrices {
			costs[t] += prices[t] * float64(r.problem.Loads[k].Size[exam])
		}
	}
	return costs
}

// placeValue is what the places and the seat prices add to a bound, but for the places of some exams, which are in order.
func (r *relaxation) placeValue(without ...int) (value float64) {
	for exam := 0; r.blank.Rules != nil && exam < r.graph.Len(); exam++ {
		_, skipped := slices.BinarySearch(without, exam)
		if least := slices.Min(r.placeCosts(exam)); !skipped && !math.IsInf(least, 1) {
			value += least
		}
	}
	for k, prices := range r.seatPrices {
		for t, price := range prices {
			value -= price * float64(r.problem.Loads[k].Limit[t])
		}
	}
	return value
}

// priceSeats charges for seats in the slots that exams would crowd into for their place costs.
// For each limit in turn, that is the dual of a transport problem.
func (r *relaxation) priceSeats(ctx context.Context) {
	for range r.problem.Loads {
		r.seatPrices = append(r.seatPrices, make([]float64, r.problem.Slots()))
	}
	for k, load := range r.problem.Loads {
		best, most := slices.Clone(r.seatPrices[k]), r.placeValue()
		const coolings = 14 // each halves the temperature
		temperature := r.dearestSeat(load)
		for step := 0; step < coolings && temperature > 0 && ctx.Err() == nil; step++ {
			r.balance(load, r.seatPrices[k], temperature)
			if value := r.placeValue(); value > most {
				best, most = slices.Clone(r.seatPrices[k]), value
			}
			temperature /= 2
		}
		r.seatPrices[k] = best
	}
}

// dearestSeat is about the most that a seat can be worth.
func (r *relaxation) dearestSeat(load primitive.Load) float64 {
	dearest := float64(load.Weight)
	for exam, places := range r.problem.Places {
		for _, cost := range places {
			if cost < relax.Closed && load.Size[exam] > 0 {
				dearest = max(dearest, float64(cost)/float64(load.Size[exam]))
			}
		}
	}
	return dearest
}

// balance moves the prices to where the load is within its limits, if each student chooses a slot by
// Boltzmann's law. It is Sinkhorn's scaling.
func (r *relaxation) balance(load primitive.Load, prices []float64, temperature float64) {
	const passes, longestStep = 30, 20 // the latter in temperatures
	var odds [][]float64
	var sizes []float64
	for exam, size := range load.Size {
		row := r.placeCosts(exam)
		least := slices.Min(row)
		if size == 0 || math.IsInf(least, 1) {
			continue
		}
		for t, cost := range row {
			row[t] = math.Exp((least - cost) / float64(size) / temperature)
		}
		odds, sizes = append(odds, row), append(sizes, float64(size))
	}
	factors, seated := slices.Repeat([]float64{1}, len(prices)), make([]float64, len(prices))
	for range passes {
		clear(seated)
		for k, row := range odds {
			var sum float64
			for t, x := range row {
				sum += x * factors[t]
			}
			for t, x := range row {
				seated[t] += x * factors[t] * sizes[k] / sum
			}
		}
		for t, price := range prices {
			step := math.Log((seated[t] + 1e-9) / (float64(load.Limit[t]) + 1e-9))
			prices[t] = allowedPrice(load, price+temperature*max(-longestStep, min(step, longestStep)))
			factors[t] = max(1e-100, min(factors[t]*math.Exp((price-prices[t])/temperature), 1e100))
		}
	}
}

// steerSeats raises the price of the seats that a core's exams overfill, and lowers that of the others.
func (r *relaxation) steerSeats(core *lowrank.Core) {
	// A slot that is overfull by the mean load moves its price by this share of what a seat has at stake.
	// A fifth of it, or four times, does as well.
	const stepShare = 0.01
	for k, load := range r.problem.Loads {
		seated := make([]float64, len(load.Limit))
		var stake, students float64
		for exam, shares := range core.Shares() {
			stake += float64(r.graph.Strength(exam) * r.problem.Dearest())
			students += float64(load.Size[exam])
			for t, share := range shares {
				seated[t] += float64(load.Size[exam]) * share
			}
		}
		step := stepShare * core.Pace * stake * float64(len(seated)) / max(students*students, 1)
		for t, limit := range load.Limit {
			r.seatPrices[k][t] = allowedPrice(load, r.seatPrices[k][t]+step*(seated[t]-float64(limit)))
		}
	}
	core.SetPlaces(r.placeCosts)
}

// allowedPrice keeps a price within what the checker accepts.
func allowedPrice(load primitive.Load, price float64) float64 {
	if load.Weight > 0 {
		price = min(price, float64(load.Weight))
	}
	if price > 0 { // and not NaN, which a core that diverges can give
		return min(price, largestCost)
	}
	return 0
}

// roundedSeatPrices is the prices for a certificate, or nil if all are 0.
func (r *relaxation) roundedSeatPrices() [][]int64 {
	rounded, charged := make([][]int64, len(r.seatPrices)), false
	for k, prices := range r.seatPrices {
		highest := float64(largestCost) / float64(len(rounded)*max(slices.Max(r.problem.Loads[k].Size), 1))
		for _, price := range prices {
			rounded[k] = append(rounded[k], int64(min(price*float64(r.blank.Scale), highest)))
		}
		charged = charged || slices.Max(rounded[k]) > 0
	}
	if !charged {
		return nil
	}
	return rounded
}
