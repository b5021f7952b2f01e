// Package bound holds the methods behind ettp/bound and ettp/proof. An instance comes in, and parts of a certificate go out.
//
//	relax    the problem as bounds see it
//	lowrank  semidefinite cores
//	vector   their kernels
//	tree     search trees that close small components
//	slots    proofs that more slots are needed
//
// It may import search and what that may.
package bound
