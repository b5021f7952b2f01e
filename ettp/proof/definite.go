package proof

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"ettp-cg/internal/bound/vector"
)

// Rows are scaled by powers of two until each diagonal entry is just under 2^scaledBits. An
// entry of the factor is then below maxRoot, and no product of two rows leaves 64 bits.
const (
	scaledBits = 62
	maxRoot    = 1 << (scaledBits / 2)
	maxOrder   = 1 << 13
)

// definite reports whether it can prove a symmetric matrix S positive definite. fill writes the
// entries of row i that are not 0, up to the diagonal.
//
// It is a Cholesky factorisation in fixed point. Each division leaves a remainder of at most half its pivot.
// A diagonal entry keeps back those of its row, and room for those of its column, so S − LLᵀ is diagonally dominant.
func definite(ctx context.Context, order int, fill func(i int, row []int64)) (bool, error) {
	f := factorisation{order: order, stride: vector.RoundUp(order, vector.Width)}
	f.panel = make([]int32, vector.Panel*f.stride)
	for p := range f.rows {
		f.rows[p] = make([]int64, order)
	}
	for first := 0; first < order; first += vector.Panel {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		end := min(first+vector.Panel, order)
		for i := first; i < end; i++ {
			row := f.rows[i-first][:i+1]
			clear(row)
			fill(i, row)
			if !f.scale(row) {
				return false, nil
			}
		}
		if !f.eliminate(first, end) {
			return false, nil
		}
	}
	return true, nil
}

type factorisation struct {
	order, stride int
	shifts        []int                 // of each row and its column
	factor        [][]int32             // the finished rows of L, padded with zeros
	rows          [vector.Panel][]int64 // the rows of S in hand
	panel         []int32               // and theirs of L
}

// scale shifts the next row into range. It fails for an entry that no definite matrix has.
func (f *factorisation) scale(row []int64) bool {
	i := len(row) - 1
	if row[i] <= 0 || row[i] >= 1<<scaledBits {
		return false
	}
	f.shifts = append(f.shifts, (scaledBits-bits.Len64(uint64(row[i])))/2)
	for j, entry := range row {
		shift := f.shifts[i] + f.shifts[j]
		limit := int64(1) << (scaledBits - shift)
		if entry <= -limit || entry >= limit {
			return false
		}
		row[j] = entry << shift
	}
	return true
}

// eliminate computes the rows first..end-1 of L, and uses up their diagonal entries as it goes.
func (f *factorisation) eliminate(first, end int) bool {
	clear(f.panel)
	var products [vector.Panel]int64
	for j := range end {
		if j >= first && !f.finish(j, j-first) {
			return false
		}
		vector.IntegerDots(&products, f.panel, f.stride, f.factor[j])
		for i := max(first, j+1); i < end; i++ {
			row := f.rows[i-first]
			entry, remainder := nearest(row[j]-products[i-first], int64(f.factor[j][j]))
			if entry <= -maxRoot || entry >= maxRoot || entry*entry+remainder >= row[i] {
				return false
			}
			row[i] -= entry*entry + remainder
			f.panel[(i-first)*f.stride+j] = int32(entry)
		}
	}
	return true
}

// finish gives row j, which is in the panel, the largest pivot whose square and the remainders below it fit what is left.
func (f *factorisation) finish(j, inPanel int) bool {
	root := new(big.Int).Sqrt(big.NewInt(f.rows[inPanel][j])).Int64()
	pivot := root - int64(f.order-j+3)/4
	own := slices.Clone(f.panel[inPanel*f.stride:][:vector.RoundUp(j+1, vector.Width)])
	own[j] = int32(pivot)
	f.factor = append(f.factor, own)
	return pivot > 0
}

// nearest divides to the nearest integer, and returns the size of the remainder.
func nearest(a, b int64) (quotient, remainder int64) {
	quotient, remainder = a/b, max(a%b, -(a%b))
	if 2*remainder > b {
		return quotient + 1 + 2*(a>>63), b - remainder
	}
	return quotient, remainder
}
