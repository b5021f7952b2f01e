// Package enrolments finds who takes which exam. Every layout that a sheet could have is a rival. Each is tried on the
// first rows and collects objections, and one is taken only if it is clearly ahead (rivals.go).
//
// To add a layout:
//
//  1. Name it in tabular.Layouts.
//  2. Say where its students and exams are with a side (layout.go), and read that in enroller.go.
//  3. Propose it in addRivals, and say what speaks against it in objections.go.
//  4. Write it in the property test, sheets/layouts_test.go, and name it in the page's reading.js.
package enrolments
