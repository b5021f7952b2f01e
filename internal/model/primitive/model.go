// Package primitive is the problem as the solver sees it. Every rule and objective is
// lowered to the few shapes here, each of them hard or weighted, so that search,
// diagnosis and the integer program need to know no kind of rule.
//
// A vertex is an exam, or after Merge, a group of exams that must share a slot.
// Throughout, a Weight of 0 makes a primitive hard.
package primitive

import (
	"slices"

	"ettp-cg/coloring"
)

// Closed is the cost of a slot or room that may not be used. It exceeds any real
// cost, and a few hundred of it can be summed.
const Closed = 1 << 54

// Origin says where a primitive comes from: the index of a rule, or one of the constants.
type Origin int

// The origins that are not rules.
const (
	FromSeats Origin = -1 - iota
	FromDurations
	FromAbsences
	FromCalendar
	FromExtraTime
	FromPast
)

// Model is a lowered problem. Its cost is Constant plus that of every primitive,
// and no primitive's cost is negative.
type Model struct {
	Slots int
	// Graph weighs each pair of vertices by the students they share.
	Graph *coloring.Graph
	// Pair is the cost of one such student, by the two slots. It is symmetric, and its
	// diagonal is one number: the price of a clash.
	Pair     [][]int64
	Constant int64

	Ties     []Tie
	Places   []Place
	Links    []Link
	Spacings []Spacing
	Loads    []Load
	Windows  []Window

	Rooms       *Rooms       // nil without rooms
	Clashes     *Clashes     // nil forbids all clashes
	BackToBacks *BackToBacks // nil unless the objective counts students
	Changes     *Changes     // nil without a limit

	// ClashPrice, if not 0, is the weight of the last window, which counts the students
	// with a clash. It exceeds the sum of all other costs.
	ClashPrice int64
}

// Vertices is their number.
func (m *Model) Vertices() int { return m.Graph.Len() }

// Tie keeps vertices in one slot.
type Tie struct {
	Vertices []int
	Origin   Origin
}

// Place charges each of its vertices by the slot it is in.
type Place struct {
	Vertices []int
	Cost     []int64 // per slot; may be Closed
	Origin   Origin
}

// Relation says which pairs of slots break a rule.
type Relation struct {
	rows []coloring.Set
}

// NewRelation tabulates broken, which is given the slots of a first and a second vertex.
func NewRelation(slots int, broken func(first, second int) bool) *Relation {
	r := &Relation{make([]coloring.Set, slots)}
	for first := range slots {
		r.rows[first] = coloring.NewSet(slots)
		for second := range slots {
			if broken(first, second) {
				r.rows[first].Add(second)
			}
		}
	}
	return r
}

// Broken reports whether the two slots break the rule.
func (r *Relation) Broken(first, second int) bool { return r.rows[first].Has(second) }

// Separates reports whether the two vertices can never share a slot, and whether
// that is all the relation asks.
func (r *Relation) Separates() (separates, only bool) {
	separates, only = true, true
	for t, row := range r.rows {
		separates = separates && row.Has(t)
		only = only && row.Common(row) == 1
	}
	return separates, separates && only
}

// Orders reports whether the first vertex must be in an earlier slot than the second.
func (r *Relation) Orders() bool {
	for first, row := range r.rows {
		for second := range first + 1 {
			if !row.Has(second) {
				return false
			}
		}
	}
	return true
}

// Satisfiable reports whether any two slots keep the rule.
func (r *Relation) Satisfiable() bool {
	return slices.ContainsFunc(r.rows, func(row coloring.Set) bool { return row.Common(row) < len(r.rows) })
}

// Link is a rule between two vertices.
type Link struct {
	First, Second int
	*Relation
	Weight int64
	Origin Origin
}

// Spacing is a hard, symmetric Link between every two vertices that share a student.
// A weighted one is part of Model.Pair.
type Spacing struct {
	*Relation
	Origin Origin
}

// NoLimit is the Limit of a slot that holds any load.
const NoLimit = 1 << 30

// Load limits the summed size of the vertices in each slot. Weight is charged for each unit above.
type Load struct {
	Size   []int // per vertex
	Limit  []int // per slot
	Weight int64
	Origin Origin
}

// Pattern is students with the same exams. A vertex is listed once for each exam in it.
type Pattern struct {
	Vertices []int32
	Students int
	Member   int // one of the students, for messages
}

// Window allows a student at most Count exams within any one of some Sets of consecutive slots.
// Weight is charged for each student with more.
type Window struct {
	Patterns []Pattern // only those with more than Count exams
	Sets     [][]int
	Count    int
	Weight   int64
	Origin   Origin
}

// BackToBacks charges Weight for each student with exams in adjacent cells of the grid.
type BackToBacks struct {
	Patterns  []Pattern
	Positions []int // the cell of each slot
	Weight    int64
}

// Clashes are the limits of the models that allow some; docs/models.md defines them.
// Such a model is never merged, so its vertices are exams.
type Clashes struct {
	Positions            []int // the cell of each slot
	PerSlot, Run         int
	RestAfter, RestSlots int
	RestAfterPairs       bool  // the rest follows each back-to-back pair, not a run of clash slots
	Bonus                int64 // charged for each window that holds a clash
	BonusWindow          int
}

// Span is the number of cells.
func (c *Clashes) Span() int { return c.Positions[len(c.Positions)-1] + 1 }

// Assignment is a slot for each vertex and, with rooms, the shares of each booking.
type Assignment struct {
	Slots  []int
	Shares [][]Share
}
