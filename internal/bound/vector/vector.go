// Package vector holds the arithmetic of the semidefinite bound and of its checker. Each
// kernel has a portable form, and AVX2 and AVX-512 forms that are chosen at run time.
// Floating-point results differ between them by rounding; integer results do not.
package vector

// Sizes that the kernels work in multiples of.
const (
	Lanes  = 8  // of a bundle
	Height = 8  // rows of a product
	Width  = 16 // columns of a product, the depth of a bundle, and any other length
)

// RoundUp returns the least multiple of unit that is at least n.
func RoundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// Matrix is a view: entry (r, c) is Data[r×Row + c×Column].
type Matrix struct {
	Data        []float32
	Row, Column int
}

// Rows views data that is stored row by row.
func Rows(data []float32, width int) Matrix { return Matrix{data, width, 1} }

// Transposed is the same data with rows and columns exchanged.
func (m Matrix) Transposed() Matrix { return Matrix{m.Data, m.Column, m.Row} }

// Multiply adds a·b to dst, where a is m × k and b is k × n. b and dst are stored row by
// row, n to a row. m is a multiple of Height, n of Width, and none of the three is 0.
func Multiply(dst []float32, a Matrix, b []float32, m, n, k int) {
	_, _, _ = dst[m*n-1], a.Data[(m-1)*a.Row+(k-1)*a.Column], b[k*n-1]
	chosen.multiply(dst, a.Data, b, a.Row, a.Column, m, n, k)
}

// Bundles are the vectors of some members. Each has Blocks × Lanes independent vectors
// of Depth entries, stored by block, then entry, then lane. Depth is a multiple of Width.
type Bundles struct {
	Data          []float32
	Blocks, Depth int
}

// NewBundles returns zeros, with at least the given lanes and depth.
func NewBundles(members, lanes, depth int) Bundles {
	b := Bundles{Blocks: RoundUp(lanes, Lanes) / Lanes, Depth: RoundUp(depth, Width)}
	b.Data = make([]float32, members*b.Size())
	return b
}

// Size is the length of one member's bundle.
func (b Bundles) Size() int { return b.Blocks * b.Depth * Lanes }

// Of is the bundle of one member.
func (b Bundles) Of(member int) []float32 { return b.Data[member*b.Size():][:b.Size()] }

// At is the index, within a bundle, of an entry of a lane's vector.
func (b Bundles) At(lane, entry int) int { return (lane/Lanes*b.Depth+entry)*Lanes + lane%Lanes }

// Dots sets row n of dst to the dot products, lane by lane, of own and the bundle of
// members[n]. Rows start stride apart. There is at least one member.
func (b Bundles) Dots(dst []float32, stride int, own []float32, members []int32) {
	b.check(dst, stride, own, members)
	chosen.dots(dst, own, b.Data, members, stride, b.Blocks, b.Depth)
}

// Mix adds to dst the bundle of each members[n], times row n of factors, lane by lane.
func (b Bundles) Mix(dst, factors []float32, stride int, members []int32) {
	b.check(factors, stride, dst, members)
	chosen.mix(dst, factors, b.Data, members, stride, b.Blocks, b.Depth)
}

// check panics where a kernel would leave its slices.
func (b Bundles) check(rows []float32, stride int, bundle []float32, members []int32) {
	size := b.Size()
	_, _ = rows[(len(members)-1)*stride+b.Blocks*Lanes-1], bundle[size-1]
	for _, member := range members {
		_ = b.Data[int(member)*size+size-1]
	}
}

// Clip is the step of an augmented Lagrangian on y ≥ 0. It splits x + dual into a rest, which
// is at most weight × cost + wall, and y. The dual moves a share step of the way to the rest,
// and x becomes gain × rest. It returns cost·y. The length of x is a positive multiple of Width.
func Clip(x, dual, cost, wall []float32, weight, step, gain float32) float32 {
	last := len(x) - 1
	_, _, _ = dual[last], cost[last], wall[last]
	return chosen.clip(x, dual, cost, wall, weight, step, gain)
}

// Panel is the number of rows that IntegerDots takes at once.
const Panel = 4

// IntegerDots returns the dot products of other with the start of Panel rows that lie stride
// apart. Its length is a positive multiple of Width. Sums wrap round in 64 bits.
func IntegerDots(sums *[Panel]int64, rows []int32, stride int, other []int32) {
	_ = rows[(Panel-1)*stride+len(other)-1]
	chosen.integerDots(sums, rows, other, stride)
}

// kernels is one form of each. They trust their arguments.
type kernels struct {
	multiply    func(dst, a, b []float32, aRow, aColumn, m, n, k int)
	dots        func(dst, own, all []float32, members []int32, stride, blocks, depth int)
	mix         func(dst, factors, all []float32, members []int32, stride, blocks, depth int)
	clip        func(x, dual, cost, wall []float32, weight, step, gain float32) float32
	integerDots func(sums *[Panel]int64, rows, other []int32, stride int)
}

// available lists the forms that this processor runs, the fastest first.
var available = append(accelerated(), kernels{multiply, dots, mix, clip, integerDots})

var chosen = available[0]
