package master

import (
	"context"
	"encoding/binary"
	"slices"

	"ettp-cg/master/internal/clp"
)

// restricted is a colouring LP over the columns found so far.
type restricted struct {
	lp       *clp.Model
	known    pool
	columns  [][]int32
	solution clp.Solution // the last optimum
}

func newRestricted(rows int) (restricted, error) {
	lp, err := clp.New(slices.Repeat([]float64{1}, rows), slices.Repeat([]float64{clp.Infinity}, rows))
	return restricted{lp: lp, known: pool{}}, err
}

// add makes columns of those sorted sets that are new.
func (r *restricted) add(sets [][]int32) (added int, err error) {
	var columns []clp.Column
	for _, set := range sets {
		if r.known.admit(set) {
			r.columns = append(r.columns, set)
			columns = append(columns, clp.Column{Cost: 1, Rows: set})
		}
	}
	return len(columns), r.lp.Add(columns)
}

// resolve solves the LP and returns its duals as integers.
func (r *restricted) resolve(ctx context.Context) ([]int64, error) {
	solution, err := r.lp.Solve(ctx)
	if err != nil {
		return nil, err
	}
	r.solution = solution
	weights := make([]int64, len(solution.Duals))
	for v, dual := range solution.Duals {
		weights[v] = int64(min(max(dual, 0), 1) * dualScale)
	}
	return weights, nil
}

// pool remembers which vertex sets are columns already.
type pool map[string]struct{}

func key(set []int32) string {
	data := make([]byte, 0, 2*len(set))
	for _, v := range set {
		data = binary.AppendUvarint(data, uint64(v))
	}
	return string(data)
}

// admit adds a sorted set and reports whether it was new.
func (p pool) admit(set []int32) bool {
	k := key(set)
	_, known := p[k]
	p[k] = struct{}{}
	return !known
}
