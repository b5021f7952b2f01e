package proof

import (
	"context"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// What the parts of a walk count for, in units of about a nanosecond.
const (
	nodeWork  = 30
	rowWork   = 12
	termWork  = 4
	entryWork = 2

	reportedWork = 1 << 20 // between a walker's looks at the others and at the context
)

// sharedDepth is the level whose subtrees the threads share out.
const sharedDepth = 3

// treeRow is the cost of the patterns handed to an exam, for each slot that it may take.
type treeRow struct {
	least int64
	cost  [MaxTreeSlots]int64
}

// treeWalker is one thread's place in the tree.
type treeWalker struct {
	*treePlan
	all     slotSet
	bars    [][MaxTreeExams]slotSet // per depth and exam: the slots it may not take
	row     []treeRow
	held    []int32   // per cell: Σ unit over the slots of a pattern's placed exams
	common  []slotSet // per cell: the slots barred to all the rest of that pattern's exams
	floors  [MaxTreeExams]int64
	ceiling int64
	work    int64 // not yet reported
	report  func() error
}

// newWalker returns a walker at the root, and the bound there.
func (p *treePlan) newWalker(ceiling int64) (*treeWalker, int64) {
	w := &treeWalker{
		treePlan: p,
		all:      1<<p.slots - 1,
		bars:     make([][MaxTreeExams]slotSet, len(p.steps)+1),
		row:      make([]treeRow, p.rows),
		held:     make([]int32, p.cells),
		common:   make([]slotSet, p.cells),
		ceiling:  ceiling,
	}
	if p.mirrored {
		w.bars[0][0] = w.all &^ (1<<((p.slots+1)/2) - 1)
	}
	return w, w.handOn(&p.root, &w.bars[0], 0, 0)
}

// walk returns the least cost of a placement, or the ceiling if that is lower.
func (p *treePlan) walk(ctx context.Context, ceiling int64, threads int, work int64) (int64, error) {
	var best, spent, started atomic.Int64
	best.Store(ceiling)
	depth, subtrees := min(sharedDepth, len(p.steps)), int64(1)
	for range depth {
		subtrees *= int64(p.slots)
	}
	group, ctx := errgroup.WithContext(ctx)
	for range max(threads, 1) {
		group.Go(func() error {
			w, root := p.newWalker(ceiling)
			w.work = 0 // so that the sum does not depend on the threads
			w.report = func() error {
				w.ceiling = lowerTo(&best, w.ceiling)
				total := spent.Add(w.work)
				w.work = 0
				if total > work {
					return &Fault{"it is too large to walk"}
				}
				return ctx.Err()
			}
			for k := started.Add(1); k <= subtrees; k = started.Add(1) {
				if err := w.walkSubtree(int(k-1), depth, root); err != nil {
					return err
				}
			}
			return w.report()
		})
	}
	err := group.Wait()
	return best.Load(), err
}

// lowerTo returns the lower of the two, and leaves it in best.
func lowerTo(best *atomic.Int64, value int64) int64 {
	for {
		old := best.Load()
		if old <= value || best.CompareAndSwap(old, value) {
			return min(old, value)
		}
	}
}

// walkSubtree takes the digits of path for the slots of the first exams.
func (w *treeWalker) walkSubtree(path, depth int, bound int64) error {
	for v := range depth {
		t := path % w.slots
		path /= w.slots
		if bound >= w.ceiling || w.choices(v)&(1<<t) == 0 {
			return nil
		}
		bound = w.place(v, t, bound)
	}
	return w.descend(depth, bound)
}

// descend closes the node at which exam v is next.
func (w *treeWalker) descend(v int, bound int64) error {
	if bound >= w.ceiling {
		return nil
	}
	if v == len(w.steps) {
		w.ceiling = bound // every pattern is finished, so this is a placement's cost
		return nil
	}
	if w.work > reportedWork {
		if err := w.report(); err != nil {
			return err
		}
	}
	for open := w.choices(v); open != 0; open &= open - 1 {
		if err := w.descend(v+1, w.place(v, open.first(), bound)); err != nil {
			return err
		}
	}
	return nil
}

// choices returns the slots to try for exam v. If no waiting exam depends on it, the cheapest is enough.
func (w *treeWalker) choices(v int) slotSet {
	step, open := &w.steps[v], w.all&^w.bars[v][v]
	if len(step.neighbours) > 0 {
		return open
	}
	row := &w.row[step.row]
	for open != 0 && row.cost[open.first()] > row.least {
		open &= open - 1
	}
	return open & -open
}

// place puts exam v in slot t, and returns the new bound. Once that reaches the ceiling it
// stops, and leaves the next depth unfit for use.
func (w *treeWalker) place(v, t int, bound int64) int64 {
	step := &w.steps[v]
	own := &w.row[step.row]
	bound -= own.least
	if bound+own.cost[t] >= w.ceiling {
		return w.ceiling
	}
	w.work += int64(nodeWork + len(step.neighbours) + termWork*len(step.finished))
	bars := &w.bars[v+1]
	copy(bars[v+1:len(w.steps)], w.bars[v][v+1:])
	for _, u := range step.twins {
		bars[u] |= 1<<t - 1 // twins go in order
	}
	for _, u := range step.neighbours {
		bars[u] |= 1 << t
		if bars[u] == w.all {
			return w.ceiling
		}
	}
	state := w.unit[t] + w.barred[w.all]
	for k := range step.finished {
		term := &step.finished[k]
		bound += term.students * int64(term.completions[w.held[term.from]+state])
	}
	return w.handOn(step, bars, w.unit[t], bound)
}

// handOn adds a step's patterns to a bound that leaves them out. It first lets each pattern choose
// its own slot for its next exam, which is quick, and then makes them agree, one exam at a time.
// It bars the slots that no placement below the ceiling can use.
func (w *treeWalker) handOn(step *treeStep, bars *[MaxTreeExams]slotSet, unit int32, bound int64) int64 {
	held, common, barred := w.held, w.common, w.barred
	for k := range step.handed {
		h := &step.handed[k]
		own, floor := bars[h.exam], int64(0)
		for i := range h.terms {
			term := &h.terms[i]
			state, rest := held[term.from]+unit, term.barredToRest(bars, w.all)
			held[term.to], common[term.to] = state, rest
			floor += term.students * int64(term.completions[state+barred[rest&own]])
		}
		w.work += int64(termWork * len(h.terms))
		w.floors[k] = floor
		bound += floor
	}
	for k := range step.handed {
		h := &step.handed[k]
		bars[h.exam] |= w.row[h.from].tooDear(w.all&^bars[h.exam], w.ceiling-bound)
		if bound >= w.ceiling || bars[h.exam] == w.all {
			return w.ceiling
		}
		bound += w.price(h, bars) - w.row[h.from].least - w.floors[k]
	}
	for k := 0; k < len(step.handed) && bound < w.ceiling; k++ {
		h := &step.handed[k]
		bars[h.exam] |= w.row[h.to].tooDear(w.all&^bars[h.exam], w.ceiling-bound)
	}
	return bound
}

// tooDear returns the open slots that would raise the bound by the slack or more.
func (r *treeRow) tooDear(open slotSet, slack int64) (dear slotSet) {
	for ; open != 0; open &= open - 1 {
		// Without a branch, which could not be predicted.
		dear |= open & -open &^ slotSet((r.cost[open.first()]-r.least-slack)>>63)
	}
	return dear
}

func (t *treeTerm) barredToRest(bars *[MaxTreeExams]slotSet, all slotSet) slotSet {
	for _, u := range t.rest {
		all &= bars[u%MaxTreeExams] // spares a bounds check
	}
	return all
}

// price fills in the open slots of a handover's row, of which there is one at least, and returns its least entry.
func (w *treeWalker) price(h *treeHandover, bars *[MaxTreeExams]slotSet) int64 {
	const most = len(w.unit) // a power of two, so that a remainder spares the bounds check
	var (
		slots [most]uint8
		units [most]int32
		costs [most]int64
		count int
	)
	base := &w.row[h.base]
	for open := w.all &^ bars[h.exam]; open != 0; open &= open - 1 {
		t := open.first()
		slots[count], units[count], costs[count] = uint8(t), w.unit[t], base.cost[t]
		count++
	}
	held, common, barred, terms := w.held, w.common, w.barred, h.priced
	for i := len(h.terms); i < len(terms); i++ {
		common[terms[i].to] = terms[i].barredToRest(bars, w.all)
	}
	for i := range terms {
		term := &terms[i]
		rest := common[term.to]
		completions, students := term.completions[held[term.to]+barred[rest]:], term.students
		twice := (1<<w.ternary - 1) &^ rest // from free to held is two steps of a digit
		for k, t := range slots[:count] {
			costs[k%most] += students * int64(completions[units[k%most]<<(twice>>(t%uint8(most))&1)])
		}
	}
	w.work += int64(rowWork + termWork*(len(terms)-len(h.terms)) + entryWork*count*(1+len(terms)))
	to := &w.row[h.to]
	for k, t := range slots[:count] {
		to.cost[t] = costs[k]
	}
	to.least = slices.Min(costs[:count])
	return to.least
}
