package proof

import (
	"context"
	"fmt"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

// maxSlotDepth limits the branches above a leaf, and with that the checker's memory.
const maxSlotDepth = 1000

// SlotNode is a branch or a leaf of a slot proof. A tree lists them in preorder: a branch, the
// case in which its two exams share a slot, and the case in which they do not.
type SlotNode struct {
	// Pair makes the node a branch. Where they share a slot, the first exam takes on the second's conflicts.
	Pair []int32 `json:"pair,omitempty"`
	// Exams and Weights make it a leaf. They are as in SlotProof, under the conflicts of the case.
	Exams   []int32 `json:"exams,omitempty"`
	Weights []int64 `json:"weights,omitempty"`
}

// separation says which exams cannot share a slot: by their students, or by the branches taken.
type separation struct {
	rows  []coloring.Set // the instance's own until first changed
	owned []bool
	added [][2]int32
}

func newSeparation(in *ettp.Instance) *separation {
	s := &separation{owned: make([]bool, len(in.Exams))}
	for e := range in.Exams {
		s.rows = append(s.rows, in.Conflicts().Row(e))
	}
	return s
}

func (s *separation) has(a, b int) bool { return s.rows[a].Has(b) }

func (s *separation) add(a, b int32) {
	if !s.has(int(a), int(b)) {
		s.flip(a, b)
		s.flip(b, a)
		s.added = append(s.added, [2]int32{a, b})
	}
}

// undo keeps only the first pairs that were added.
func (s *separation) undo(kept int) {
	for _, pair := range s.added[kept:] {
		s.flip(pair[0], pair[1])
		s.flip(pair[1], pair[0])
	}
	s.added = s.added[:kept]
}

func (s *separation) flip(a, b int32) {
	if !s.owned[a] {
		s.rows[a], s.owned[a] = slices.Clone(s.rows[a]), true
	}
	s.rows[a][b>>6] ^= 1 << (b & 63)
}

// slotWalk checks that every case of a tree needs the slots.
type slotWalk struct {
	in     *ettp.Instance
	apart  *separation
	needed int
	unread []SlotNode
}

func checkSlotTree(ctx context.Context, in *ettp.Instance, p *SlotProof, clashes int) error {
	if len(p.Exams)+len(p.Weights) > 0 {
		return &Fault{"the slot proof has both a tree and exams of its own"}
	}
	if clashes > 0 {
		return &Fault{"the slot proof cannot branch under a model with clashes"}
	}
	w := &slotWalk{in: in, apart: newSeparation(in), needed: p.Needed, unread: p.Tree}
	if err := w.check(ctx, 0); err != nil {
		return err
	}
	if len(w.unread) > 0 {
		return &Fault{phrase.Sprintf("the slot proof has %d node{s} after the end of its tree", len(w.unread))}
	}
	return nil
}

// check reads one subtree.
func (w *slotWalk) check(ctx context.Context, depth int) error {
	if len(w.unread) == 0 {
		return &Fault{"the tree of the slot proof leaves a case open"}
	}
	if depth > maxSlotDepth {
		return &Fault{fmt.Sprintf("the tree of the slot proof is deeper than %d", maxSlotDepth)}
	}
	node := w.unread[0]
	w.unread = w.unread[1:]
	if len(node.Pair) == 0 {
		return checkWeights(ctx, w.in, w.apart, &SlotProof{Needed: w.needed, Exams: node.Exams, Weights: node.Weights}, 0)
	}
	if err := w.checkPair(node); err != nil {
		return err
	}
	first, second := node.Pair[0], node.Pair[1]
	before := len(w.apart.added)
	defer w.apart.undo(before)
	for e := range w.in.Exams {
		if w.apart.has(int(second), e) {
			w.apart.add(first, int32(e))
		}
	}
	if err := w.check(ctx, depth+1); err != nil {
		return err
	}
	w.apart.undo(before)
	w.apart.add(first, second)
	return w.check(ctx, depth+1)
}

func (w *slotWalk) checkPair(node SlotNode) error {
	if len(node.Pair) != 2 || len(node.Exams)+len(node.Weights) > 0 {
		return &Fault{"a branch of the slot proof needs a pair of exams, and nothing else"}
	}
	if err := checkExams(w.in, node.Pair, "a branch of the slot proof"); err != nil {
		return err
	}
	if w.apart.has(int(node.Pair[0]), int(node.Pair[1])) {
		return &Fault{"a branch of the slot proof is on exams that cannot share a slot"}
	}
	return nil
}
