//go:build !purego

package search

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// priceKernel is board.price for 16-bit loads. left and entered point at the two
// windows in the row of exam 0.
//
//go:noescape
func priceKernel(used uint64, exams *[64]int32, left, entered *int16, stride int,
	kernel *[2 * window]int16, opposite *uint64, limit int64, q *quote) (lone, cheap uint64)

// relinkKernel is board.relink for 16-bit loads and n > 0 neighbours. from and to
// point at the two columns in the row of exam 0.
//
//go:noescape
func relinkKernel(neighbours, weights *int32, n int, from, to *int16, stride int,
	left, entered *uint64, leftBit, enteredBit uint64)

// surveyKernel is thaw.survey for blocks × 16 cells. load points five cells before the first.
//
//go:noescape
func surveyKernel(load *int16, owed *int32, taps *[12]int16, blocks int, costs *int32, here int, limit int32, cheap *uint64)

// shiftKernel is the loop of thaw.shift, for n > 0 bonds.
//
//go:noescape
func shiftKernel(bonds *bond, n int, loadFrom, loadTo *int16, owedFrom, owedTo *int32)
