// Package search finds a valid solution and improves it. A lower.Lowered comes in, and a solution or the reasons
// why there is none go out. This package decides what is minimised when, and in which parts.
//
//	anneal      temperatures, budgets and populations
//	moves       Kempe chains and penalty walks, on pair and place costs, with their vector kernels
//	constraint  links, loads and windows, and the one seater of rooms
//	rests       a repair for the advanced model's rule on rests
//	exhaust     branch and bound, for small problems
//	diagnose    contradictions among rules, and advice
//
// It may import model and what that may.
package search
