package simplex

import (
	"context"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// negligible is what is left of a zero by rounding. Leaving such multiples out keeps a sparse inverse cheap.
const negligible = 1e-13

// basis is the matrix, the choice of basic variables, and the inverse of the nucleus.
type basis struct {
	rows    int
	columns [][]int32 // of each variable; nil for a row's
	basic   []int     // the basic columns, as variables
	place   []int     // of each column's variable in basic, or none

	// inverse holds, for each tight row, how the basic columns change as its activity grows
	// while that of the other tight rows stays. It is nil for any other row.
	inverse [][]float64

	sums []float64 // scratch, for each basic column
}

// direction is how the basic variables change as one other variable grows by 1.
type direction struct {
	columns []float64 // in the order of basic
	rows    []float64 // 0 for a tight row
}

func newBasis(rows int) basis {
	return basis{
		rows:    rows,
		columns: make([][]int32, rows),
		place:   slices.Repeat([]int{none}, rows),
		inverse: make([][]float64, rows),
	}
}

func (b *basis) isBasic(v int) bool {
	if v < b.rows {
		return b.inverse[v] == nil
	}
	return b.place[v] != none
}

func zeros(buffer []float64, n int) []float64 { return append(buffer[:0], make([]float64, n)...) }

func sumOver(rows []int32, values []float64) (sum float64) {
	for _, i := range rows {
		sum += values[i]
	}
	return sum
}

func addOver(rows []int32, values []float64, amount float64) {
	for _, i := range rows {
		values[i] += amount
	}
}

// follow computes the direction of a variable outside the basis.
func (b *basis) follow(v int, d *direction) {
	d.columns = zeros(d.columns, len(b.basic))
	d.rows = zeros(d.rows, b.rows)
	if v < b.rows {
		copy(d.columns, b.inverse[v])
	}
	for _, i := range b.columns[v] {
		d.rows[i] = 1
		if b.inverse[i] != nil {
			floats.AddScaled(d.columns, -1, b.inverse[i])
		}
	}
	for k, change := range d.columns {
		if math.Abs(change) > negligible {
			addOver(b.columns[b.basic[k]], d.rows, change)
		}
	}
	for i, vector := range b.inverse {
		if vector != nil {
			d.rows[i] = 0
		}
	}
}

// changes yields each basic variable that moves in the direction, and by how much.
func (b *basis) changes(d *direction) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i, change := range d.rows {
			if change != 0 && !yield(i, change) {
				return
			}
		}
		for k, change := range d.columns {
			if change != 0 && !yield(b.basic[k], change) {
				return
			}
		}
	}
}

// change is that of one basic variable.
func (b *basis) change(d *direction, v int) float64 {
	if v < b.rows {
		return d.rows[v]
	}
	return d.columns[b.place[v]]
}

func (d *direction) squaredLength() float64 {
	return 1 + floats.Dot(d.columns, d.columns) + floats.Dot(d.rows, d.rows)
}

// along reads multipliers of the rows, which stand for a weighted sum of the basic
// variables: it gives the growth of that sum in the direction of v.
func (b *basis) along(v int, multipliers []float64) float64 {
	if v < b.rows {
		return multipliers[v]
	}
	return -sumOver(b.columns[v], multipliers)
}

// weigh finds the multipliers for the product with a direction.
func (b *basis) weigh(d *direction, multipliers []float64) {
	b.sums = zeros(b.sums, len(b.basic))
	for k, v := range b.basic {
		b.sums[k] = d.columns[k] + sumOver(b.columns[v], d.rows)
	}
	for i, vector := range b.inverse {
		multipliers[i] = -d.rows[i]
		if vector != nil {
			multipliers[i] = floats.Dot(vector, b.sums)
		}
	}
}

// single finds the multipliers for one basic variable.
func (b *basis) single(v int, multipliers []float64) {
	var places []int32
	for k, column := range b.basic {
		if column == v || v < b.rows && slices.Contains(b.columns[column], int32(v)) {
			places = append(places, int32(k))
		}
	}
	clear(multipliers)
	if v < b.rows {
		multipliers[v] = -1
	}
	for i, vector := range b.inverse {
		if vector != nil {
			multipliers[i] = sumOver(places, vector)
		}
	}
}

// exchange changes the basis, given the direction of the entering variable and the multipliers of the leaving one.
func (b *basis) exchange(entering, leaving int, d *direction, multipliers []float64) {
	pivot := b.change(d, leaving)
	changes := slices.Clone(d.columns)
	if entering < b.rows {
		b.inverse[entering] = nil
	} else {
		changes = append(changes, 1)
		b.place[entering] = len(b.basic)
		b.basic = append(b.basic, entering)
	}
	for i, vector := range b.inverse {
		if vector == nil {
			continue
		}
		if entering >= b.rows {
			vector = append(vector, 0)
		}
		if math.Abs(multipliers[i]) > negligible {
			floats.AddScaled(vector, -multipliers[i]/pivot, changes)
		}
		if leaving >= b.rows {
			vector = without(vector, b.place[leaving])
		}
		b.inverse[i] = vector
	}
	if leaving < b.rows {
		floats.Scale(1/pivot, changes)
		b.inverse[leaving] = changes
		return
	}
	b.place[b.basic[len(b.basic)-1]] = b.place[leaving]
	b.basic = without(b.basic, b.place[leaving])
	b.place[leaving] = none
}

// without fills place k with the last element.
func without[T int | float64](list []T, k int) []T {
	last := len(list) - 1
	list[k] = list[last]
	return list[:last]
}

// reinvert rids the inverse of its rounding errors, by entering the basic columns anew with partial
// pivoting. A column that depends on the others stays out, as do the rest once ctx ends.
func (b *basis) reinvert(ctx context.Context) {
	var tight []int
	for i, vector := range b.inverse {
		if vector != nil {
			tight = append(tight, i)
		}
	}
	columns := b.basic
	b.basic = nil
	clear(b.inverse)
	for _, v := range columns {
		b.place[v] = none
	}
	var d direction
	multipliers := make([]float64, b.rows)
	for _, v := range columns {
		if ctx.Err() != nil {
			return
		}
		b.follow(v, &d)
		best := tight[0]
		for _, i := range tight {
			if math.Abs(d.rows[i]) > math.Abs(d.rows[best]) {
				best = i
			}
		}
		if math.Abs(d.rows[best]) > leastPivot {
			b.single(best, multipliers)
			b.exchange(v, best, &d, multipliers)
		}
	}
}
