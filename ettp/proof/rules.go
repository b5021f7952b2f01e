package proof

import (
	"context"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/bound/relax"
)

// Rules marks a certificate that uses the instance's clock times, rules or rooms, and so holds
// for those only. In it, the first of a group of tied exams stands for the group.
type Rules struct {
	Fingerprint string `json:"fingerprint"`
	// SeatPrices, for each limit on the students in a slot and each slot, is what a seat is charged.
	SeatPrices [][]int64 `json:"seat_prices,omitempty"`
}

// Limits that keep the cost of an exam in a slot, times the scale, within 64 bits.
const (
	maxFixedCost = 1 << 59
	maxSeatsCost = 1 << 59
)

// scaled multiplies a cost by the scale. One that is too large is lowered, which is safe.
func scaled(cost, scale int64) int64 { return min(cost, maxFixedCost/scale) * scale }

// state sets the problem that the certificate is about.
func (l *ledger) state(context.Context) error {
	if l.Rules == nil {
		l.problem = relax.Bare(l.in, l.table, l.MaxClashes)
		return nil
	}
	goal := ettp.Goal{Objective: l.Objective, Model: l.Model, Weights: l.Table[1:]}
	if !relax.Covers(goal) || l.in.Validate() != nil || l.in.ValidateGoal(goal) != nil {
		return &Fault{"rules need a pair objective that suits the instance, and no clashes"}
	}
	l.problem = relax.Ruled(l.in, goal)
	if l.problem.Fingerprint() != l.Rules.Fingerprint {
		return &Fault{"the certificate is for other rules: the times, costs, rules, seats or rooms that it uses have changed"}
	}
	if !slices.Equal(l.problem.Table, l.Table) {
		return &Fault{"the distance table is not that of the objective"}
	}
	return nil
}

// addSeats credits every seat at its price; placeCosts charges those that are used.
func (l *ledger) addSeats(context.Context) error {
	if l.Rules == nil || l.Rules.SeatPrices == nil {
		return nil
	}
	loads := l.problem.Loads
	misshapen := func(prices []int64) bool { return len(prices) != l.problem.Slots() }
	if len(l.Rules.SeatPrices) != len(loads) || slices.ContainsFunc(l.Rules.SeatPrices, misshapen) {
		return &Fault{"the seat prices have the wrong shape"}
	}
	for k, load := range loads {
		highest := maxSeatsCost / int64(len(loads)) / int64(max(slices.Max(load.Size), 1))
		if load.Weight > 0 {
			highest = min(highest, scaled(load.Weight, l.Scale))
		}
		for t, price := range l.Rules.SeatPrices[k] {
			if price < 0 || price > highest {
				return &Fault{"a seat price is negative, overflows, or is above the weight of its wish"}
			}
			l.add(-price, int64(load.Limit[t]))
		}
	}
	return nil
}

// placeCosts is what each slot costs the exam, with its seats, or impossible.
func (l *ledger) placeCosts(exam int) []int64 {
	costs := slices.Repeat([]int64{impossible}, l.problem.Slots())
	for _, t := range l.problem.Open(exam) {
		costs[t] = scaled(l.problem.Place(exam, t), l.Scale)
		for k := 0; l.Rules != nil && k < len(l.Rules.SeatPrices); k++ {
			costs[t] += l.Rules.SeatPrices[k][t] * int64(l.problem.Loads[k].Size[exam])
		}
	}
	return costs
}

// addPlaces gives each exam that no core has placed its cheapest slot.
func (l *ledger) addPlaces(ctx context.Context) error {
	for exam := 0; l.Rules != nil && exam < len(l.placed); exam++ {
		if !l.placed[exam] {
			l.addLeast(slices.Min(l.placeCosts(exam)))
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
