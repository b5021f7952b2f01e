//go:build !purego

package exhaust

import "golang.org/x/sys/cpu"

var hasVectorKernels = cpu.X86.HasAVX

// leastSumKernel is leastSum for fields of n > 0 entries.
//
//go:noescape
func leastSumKernel(a, b *float64, n, slots int) float64

// addKernel is addFields for n > 0 entries.
//
//go:noescape
func addKernel(sum, a, b *float64, n int)
