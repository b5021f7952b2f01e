// Package moves is one thread's Markov chain over the timetables of a lowered problem.
//
// # Memory layout
//
// Each thread owns a board. Its load table has one row per vertex and one column per
// slot: the students the vertex shares with that slot. The pair cost of a vertex in a
// slot is a dot product of its row with that slot's row of the pair table, over the few
// blocks of 16 columns in which the table is not zero. Its place cost is one more number.
//
// The vertices of a slot stand on shelves of 64. A shelf keeps, for every vertex of the
// problem, a word whose bits mark its neighbours on that shelf, so growing a chain
// costs one OR per vertex whatever the size of the instance.
//
// # Moves
//
// The Kempe chains between two slots do not interact, so one pass finds and prices
// them all, and accepts each on its own (as Swendsen and Wang flip clusters). A
// "move" in a budget is one vertex priced against one other slot.
//
// While the large exams settle, a replica is usually a penalty walk: single moves and swaps, with
// clashes and broken constraints allowed for a fine. Its own table has the whole cost of each vertex
// in each slot, so a visit is one comparison a row, and a move adds to the row of each neighbour.
//
// # Constraints
//
// All else is followed by a constraint.Tracker, which sees only the moves that pass on pair and
// place costs. So that a move which repairs something can pass, each vertex has a saving, the
// most that the tracker could gain by its moving, and that is taken off first. A saving that is
// out of date lets the wrong moves through to the tracker, but never misprices one.
package moves
