// Package search improves timetables by population annealing over Kempe chains.
//
// # Memory layout
//
// Each thread owns a board. Its load table has one row per exam and one column per
// grid cell, padded at both ends: the students the exam shares with that cell. The
// cost of an exam in any slot is a dot product over one short window of its row.
//
// The exams of a slot stand on shelves of 64. A shelf keeps, for every exam of the
// problem, a word whose bits mark its neighbours on that shelf, so growing a chain
// costs one OR per exam whatever the size of the instance.
//
// # Moves
//
// The Kempe chains between two slots do not interact, so one pass finds and prices
// them all, and accepts each on its own (as Swendsen and Wang flip clusters). A
// "move" in a budget is one exam priced against one other slot.
//
// While the large exams settle, a replica is usually a thaw: single moves on tables of
// its own, with clashes allowed for a fine.
//
// Rules, clash limits and objectives that are no sum over pairs are terms. A move
// that passes the cheap pair-cost test is shown to the terms, and taken back if
// they object. A problem without terms never reaches that code.
package search
