//go:build !amd64 || purego

package search

// The portable code in quote.go and board.go serves here; these are never called.
var hasVectorKernels = false

func priceKernel(uint64, *[64]int32, *int16, *int16, int, *[2 * window]int16, *uint64, int64, *quote) (lone, cheap uint64) {
	panic("search: no vector kernels on this platform")
}

func relinkKernel(*int32, *int32, int, *int16, *int16, int, *uint64, *uint64, uint64, uint64) {
	panic("search: no vector kernels on this platform")
}

func surveyKernel(*int16, *int32, *[12]int16, int, *int32, int, int32, *uint64) {
	panic("search: no vector kernels on this platform")
}

func shiftKernel(*bond, int, *int16, *int16, *int32, *int32) {
	panic("search: no vector kernels on this platform")
}
