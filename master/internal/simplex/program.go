package simplex

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
)

// Errors of a program without an optimum.
var (
	ErrInfeasible = errors.New("simplex: the program is infeasible")
	ErrUnbounded  = errors.New("simplex: the program is unbounded")
	errStalled    = errors.New("simplex: rounding errors keep the optimum out of reach")
)

const (
	// A bound or a reduced cost may be missed by so much, plus so much of the largest bound or cost.
	absoluteTolerance = 1e-9
	relativeTolerance = 1e-13

	widening   = 200  // least perturbation of a bound or a cost, in tolerances
	leastPivot = 1e-7 // anything smaller may be a rounding error

	refreshEvery      = 200 // pivots, after which the values are computed anew
	pivotsPerVariable = 200 // a solve that needs more is going in circles

	none = -1
)

// Program is a linear program with the basis of its last solve.
type Program struct {
	basis

	trueLower, trueUpper []float64 // of each row
	slack                []float64 // of each row: by how much its bounds are widened

	// Of each variable.
	lower, upper, cost []float64
	value, reduced     []float64
	weight             []float64 // squared length of its edge, or 0 until that is needed
	rate               []float64 // of the leaving variable along its edge

	primalTolerance, dualTolerance float64

	edge                  direction // of the entering variable
	duals, row, alignment []float64 // multipliers of the rows: for the costs, the leaving variable and the edge
	rng                   *rand.Rand
	pivotsLeft            int
}

func tolerance(size float64) float64 { return absoluteTolerance + relativeTolerance*math.Abs(size) }

// New returns a program without columns. An absent bound is infinite.
func New(lower, upper []float64) *Program {
	rows := len(lower)
	p := &Program{
		basis:         newBasis(rows),
		trueLower:     slices.Clone(lower),
		trueUpper:     slices.Clone(upper),
		dualTolerance: absoluteTolerance,
		duals:         make([]float64, rows),
		row:           make([]float64, rows),
		alignment:     make([]float64, rows),
		rng:           rand.New(rand.NewPCG(1, 1)),
	}
	p.primalTolerance = absoluteTolerance
	for _, bound := range slices.Concat(lower, upper) {
		if !math.IsInf(bound, 0) {
			p.primalTolerance = max(p.primalTolerance, tolerance(bound))
		}
	}
	for i := range rows {
		p.addVariable(lower[i], upper[i], 0)
		p.slack = append(p.slack, p.perturbation(p.primalTolerance))
	}
	return p
}

func (p *Program) perturbation(tolerance float64) float64 {
	return widening * tolerance * (1 + p.rng.Float64())
}

func (p *Program) addVariable(lower, upper, cost float64) {
	p.lower = append(p.lower, lower)
	p.upper = append(p.upper, upper)
	p.cost = append(p.cost, cost)
	p.value = append(p.value, 0)
	p.reduced = append(p.reduced, 0)
	p.weight = append(p.weight, 0)
	p.rate = append(p.rate, 0)
}

// Add appends a column with ones in the given rows, which must be distinct.
func (p *Program) Add(cost float64, rows []int32) {
	p.columns = append(p.columns, slices.Clone(rows))
	p.place = append(p.place, none)
	p.addVariable(0, math.Inf(1), cost)
	p.dualTolerance = max(p.dualTolerance, tolerance(cost))
}

// Release drops the lower bound of a row. A row that rested on it stays where it is until a move pays.
func (p *Program) Release(row int) { p.trueLower[row] = math.Inf(-1) }

// Solve finds an optimum, from the last basis. After a cancelled solve the next one carries on.
func (p *Program) Solve(ctx context.Context) (objective float64, values, duals []float64, err error) {
	p.pivotsLeft = pivotsPerVariable * len(p.value)
	for _, share := range []float64{1, 0} {
		p.widen(share)
		if err := p.optimise(ctx); err != nil {
			return 0, nil, nil, err
		}
	}
	for v, value := range p.value {
		objective += p.cost[v] * value
	}
	return objective, slices.Clone(p.value[p.rows:]), slices.Clone(p.duals), nil
}

// widen puts each row's bounds that share of its slack outside the true ones. A row on a bound moves with it.
func (p *Program) widen(share float64) {
	for i, slack := range p.slack {
		lower := p.trueLower[i] - share*slack
		upper := p.trueUpper[i] + share*slack
		switch {
		case p.value[i] == p.lower[i] && !math.IsInf(lower, 0):
			p.value[i] = lower
		case p.value[i] >= min(p.upper[i], upper):
			p.value[i] = upper
		}
		p.lower[i] = lower
		p.upper[i] = upper
	}
}

// optimise pivots until freshly computed values and reduced costs show that the basis is optimal.
func (p *Program) optimise(ctx context.Context) error {
	for {
		if err := p.refresh(ctx); err != nil {
			return err
		}
		var err error
		switch {
		case !p.feasible():
			err = p.dual(ctx)
		case p.chooseEntering() != none:
			err = p.primal(ctx)
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// spend takes one pivot from what a solve may use.
func (p *Program) spend(ctx context.Context) error {
	p.pivotsLeft--
	if p.pivotsLeft < 0 {
		return errStalled
	}
	return ctx.Err()
}

// canMove reports whether a variable outside the basis has room in the direction of sign.
func (p *Program) canMove(v int, sign float64) bool {
	if sign > 0 {
		return p.value[v] < p.upper[v]
	}
	return p.value[v] > p.lower[v]
}

// bound is the one that a variable meets in the direction of sign.
func (p *Program) bound(v int, sign float64) float64 {
	if sign > 0 {
		return p.upper[v]
	}
	return p.lower[v]
}
