//go:build !amd64 || purego

package vector

func accelerated() []kernels { return nil }
