//go:build !amd64 || purego

package exhaust

// The portable code in field.go serves here; these are never called.
const hasVectorKernels = false

func leastSumKernel(*float64, *float64, int, int) float64 {
	panic("exhaust: no vector kernels on this platform")
}

func addKernel(*float64, *float64, *float64, int) {
	panic("exhaust: no vector kernels on this platform")
}
