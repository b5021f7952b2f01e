// Package enrolments finds who takes which exam. Every layout that a sheet could have is a rival. Each is tried on the
// first rows and collects objections, and one is taken only if it is clearly ahead (rivals.go).
package enrolments
