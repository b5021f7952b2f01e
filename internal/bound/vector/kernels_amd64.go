//go:build !purego

package vector

import "golang.org/x/sys/cpu"

func accelerated() (forms []kernels) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		forms = append(forms, kernels{multiplyAVX512, dotsAVX512, mixAVX512, clipAVX512, integerDotsAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		forms = append(forms, kernels{multiplyAVX2, dotsAVX2, mixAVX2, clipAVX2, integerDotsAVX2})
	}
	return forms
}

// Both forms are assembled from kernels_amd64.h.

func multiplyAVX2(dst, a, b []float32, aRow, aColumn, m, n, k int)
func dotsAVX2(dst, own, all []float32, members []int32, stride, blocks, depth int)
func mixAVX2(dst, factors, all []float32, members []int32, stride, blocks, depth int)
func clipAVX2(x, dual, cost, wall []float32, weight, step, gain float32) float32
func integerDotsAVX2(sums *[Panel]int64, rows, other []int32, stride int)

func multiplyAVX512(dst, a, b []float32, aRow, aColumn, m, n, k int)
func dotsAVX512(dst, own, all []float32, members []int32, stride, blocks, depth int)
func mixAVX512(dst, factors, all []float32, members []int32, stride, blocks, depth int)
func clipAVX512(x, dual, cost, wall []float32, weight, step, gain float32) float32
func integerDotsAVX512(sums *[Panel]int64, rows, other []int32, stride int)
