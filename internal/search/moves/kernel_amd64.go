//go:build !purego

package moves

import "golang.org/x/sys/cpu"

// widestKernels is the best that this processor runs.
func widestKernels() kernels {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 || !cpu.X86.HasBMI2:
		return portable
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512BW:
		return avx2
	}
	return avx512
}

// priceKernel is board.price for 16-bit loads. left and entered point at the blocks of the
// two slots in the row of vertex 0. Each skip is the column of the other slot among them.
//
//go:noescape
func priceKernel(used uint64, exams *[64]int32, left, entered *int16, stride int,
	leftTaps, enteredTaps *int16, leftSkip, enteredSkip, blocks int,
	opposite *uint64, place, refund *int64, limit int64, q *prices) (lone, cheap uint64)

// relinkKernel is board.relink for 16-bit loads and n > 0 neighbours. from and to
// point at the two columns in the row of exam 0.
//
//go:noescape
func relinkKernel(neighbours, weights *int32, n int, from, to *int16, stride int,
	left, entered *uint64, leftBit, enteredBit uint64)

// Both forms of the kernels of a penalty walk are assembled from penalty_amd64.h.

//go:noescape
func cheapAVX2(costs *int32, slots int, limit int32) uint64

//go:noescape
func cheapAVX512(costs *int32, slots int, limit int32) uint64

//go:noescape
func shiftAVX2(s *shifting, first, end int)

//go:noescape
func shiftAVX512(s *shifting, first, end int)

// nthKernel is kernels.nth, with BMI2.
func nthKernel(word uint64, n int) int
