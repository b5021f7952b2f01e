package format

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
)

// entry is a variable with its coefficient.
type entry struct {
	variable    string
	coefficient int64
}

// constraint is one row of the integer program: Σ entries ≤ bound.
type constraint struct {
	entries []entry
	equal   bool // = in place of ≤
	bound   int64
}

// program generates the linearised integer program, whose optimum is the least
// total. docs/models.md states it. It holds no rows: a writer walks it as often as it needs.
type program struct {
	in     *ettp.Instance
	goal   ettp.Goal
	slotAt []int // per grid cell; -1 when closed

	// Callbacks of the current walk. A variable is declared before its first row.
	declare func(name string, cost int64, binary bool)
	emit    func(constraint)
}

func newProgram(in *ettp.Instance, goal ettp.Goal) *program {
	p := &program{in: in, goal: goal, slotAt: slices.Repeat([]int{-1}, in.Span())}
	for t, slot := range in.Slots {
		p.slotAt[slot.Position] = t
	}
	return p
}

// name numbers from 1, as in x_3_12.
func name(prefix string, indices ...int) string {
	for _, index := range indices {
		prefix += "_" + number(index+1)
	}
	return prefix
}

func x(exam, slot int, coefficient int64) entry { return entry{name("x", exam, slot), coefficient} }

func (p *program) atMost(bound int64, entries ...entry) { p.emit(constraint{entries, false, bound}) }

// pairs yields the conflicting pairs until ctx ends.
func (p *program) pairs(ctx context.Context) iter.Seq[coloring.Edge] {
	return func(yield func(coloring.Edge) bool) {
		for pair := range p.in.Conflicts().Edges() {
			if ctx.Err() != nil || !yield(pair) {
				return
			}
		}
	}
}

// slotsIn lists the slots in grid cells from..to.
func (p *program) slotsIn(from, to int) []int {
	from, to = min(max(from, 0), len(p.slotAt)), min(to+1, len(p.slotAt))
	return slices.DeleteFunc(slices.Clone(p.slotAt[from:max(from, to)]), func(t int) bool { return t < 0 })
}

func (p *program) walk(ctx context.Context) {
	sittings, of := p.in.Sittings()
	for e := range p.in.Exams {
		var once, barred []entry
		for t := range p.in.Slots {
			p.declare(name("x", e, t), 0, true)
			if once = append(once, x(e, t, 1)); !sittings[of[e]].Open.Has(t) {
				barred = append(barred, x(e, t, 1))
			}
		}
		if p.emit(constraint{once, true, 1}); barred != nil {
			p.atMost(0, barred...)
		}
	}
	if p.goal.Objective == ettp.BackToBackStudents {
		p.studentCosts(ctx)
	} else {
		p.pairCosts(ctx)
	}
	p.clashes(ctx)
	if p.goal.Model == ettp.Advanced {
		p.pairRest(ctx)
	}
	p.seats()
	for _, rule := range p.in.Rules {
		p.rule(rule)
	}
}

// pairCosts gives each pair one variable u, at least p(d) for their distance d:
// u ≥ Σ p(|t−s|)·x(j,s) − M·(1 − x(i,t)) for each slot t.
func (p *program) pairCosts(ctx context.Context) {
	table := p.goal.Table()
	table[0] = 0 // clashes are charged on their own variables
	most := slices.Max(table)
	for pair := range p.pairs(ctx) {
		u := name("u", pair.U, pair.V)
		p.declare(u, int64(pair.Weight), false)
		for t, slot := range p.in.Slots {
			entries := []entry{{u, -1}}
			for _, s := range p.slotsIn(slot.Position-table.Reach(), slot.Position+table.Reach()) {
				if cost := table.At(p.in.Slots[s].Position - slot.Position); cost > 0 {
					entries = append(entries, x(pair.V, s, cost))
				}
			}
			if len(entries) > 1 {
				p.atMost(most, append(entries, x(pair.U, t, most))...)
			}
		}
	}
}

// adjacent forces flag to 1 when the two exams are in consecutive cells.
func (p *program) adjacent(a, b int, flag string) {
	for t, slot := range p.in.Slots {
		entries := []entry{{flag, -1}, x(a, t, 1)}
		for _, s := range p.slotsIn(slot.Position-1, slot.Position+1) {
			if s != t {
				entries = append(entries, x(b, s, 1))
			}
		}
		p.atMost(1, entries...)
	}
}

func (p *program) studentCosts(ctx context.Context) {
	for pair := range p.pairs(ctx) {
		p.declare(name("a", pair.U, pair.V), 0, false)
		p.adjacent(pair.U, pair.V, name("a", pair.U, pair.V))
	}
	for k, student := range p.in.Students {
		if len(student.Exams) > 1 {
			p.declare(name("h", k), 1, false)
		}
		for i, b := range student.Exams {
			for _, a := range student.Exams[:i] {
				p.atMost(0, entry{name("a", int(a), int(b)), 1}, entry{name("h", k), -1})
			}
		}
	}
}

// clashes forbids them, or counts them with c(i,j,t) and marks clash slots with k(t).
func (p *program) clashes(ctx context.Context) {
	for t := range p.in.Slots {
		var held []entry
		if p.goal.AllowsClashes() {
			p.declare(name("k", t), 0, true)
		}
		for pair := range p.pairs(ctx) {
			both := []entry{x(pair.U, t, 1), x(pair.V, t, 1)}
			if p.goal.AllowsClashes() {
				clash := name("c", pair.U, pair.V, t)
				p.declare(clash, p.goal.ClashWeight*int64(pair.Weight), false)
				both, held = append(both, entry{clash, -1}), append(held, entry{clash, 1})
			}
			p.atMost(1, both...)
		}
		if p.goal.AllowsClashes() {
			p.atMost(0, append(held, entry{name("k", t), -int64(p.goal.MaxClashes)})...)
		}
	}
	if p.goal.AllowsClashes() {
		p.clashSlots()
	}
}

// clashSlots may treat a clean slot as a clash slot, which only ever costs.
func (p *program) clashSlots() {
	g := p.goal
	marks := func(from, n int) (entries []entry) {
		for _, t := range p.slotsIn(from, from+n-1) {
			entries = append(entries, entry{name("k", t), 1})
		}
		return entries
	}
	for cell := range p.slotAt {
		if run := marks(cell, g.MaxRun+1); len(run) > g.MaxRun {
			p.atMost(int64(g.MaxRun), run...)
		}
		if run := marks(cell, g.RestAfter); g.Model == ettp.Capped && len(run) == g.RestAfter {
			for _, later := range marks(cell+g.RestAfter, g.RestSlots) {
				p.atMost(int64(g.RestAfter), append(slices.Clone(run), later)...)
			}
		}
		if bonus := g.WindowBonus(p.in); bonus > 0 && cell+g.BonusWindow <= len(p.slotAt) {
			clean := entry{name("f", cell), 1}
			p.declare(clean.variable, -bonus, true)
			p.atMost(1, clean)
			for _, mark := range marks(cell, g.BonusWindow) {
				p.atMost(1, clean, mark)
			}
		}
	}
}

// pairRest sets r(i,t) when exam i belongs to a back-to-back pair starting in slot t,
// and then keeps the exams that conflict with i out of the rest.
func (p *program) pairRest(ctx context.Context) {
	g := p.in.Conflicts()
	for t, slot := range p.in.Slots {
		if slot.Position+1+p.goal.RestSlots >= len(p.slotAt) || p.slotAt[slot.Position+1] < 0 || ctx.Err() != nil {
			continue
		}
		rest := p.slotsIn(slot.Position+2, slot.Position+1+p.goal.RestSlots)
		for i := range g.Len() {
			resting := name("r", i, t)
			if g.Degree(i) > 0 {
				p.declare(resting, 0, false)
			}
			for _, j := range g.Neighbours(i) {
				p.atMost(1, x(i, t, 1), x(int(j), t+1, 1), entry{resting, -1})
				p.atMost(1, x(int(j), t, 1), x(i, t+1, 1), entry{resting, -1})
				entries := []entry{{resting, 1}}
				for _, s := range rest {
					entries = append(entries, x(int(j), s, 1))
				}
				p.atMost(1, entries...)
			}
		}
	}
}

func (p *program) seats() {
	for t, slot := range p.in.Slots {
		var entries []entry
		for e := 0; e < len(p.in.Exams) && slot.Seats > 0; e++ {
			entries = append(entries, x(e, t, int64(len(p.in.Candidates(e)))))
		}
		if entries != nil {
			p.atMost(int64(slot.Seats), entries...)
		}
	}
}

// rule adds the rules that the open slots of each exam do not already keep.
func (p *program) rule(rule ettp.Rule) {
	for t := range p.in.Slots {
		switch rule.Kind {
		case ettp.Apart:
			var entries []entry
			for _, e := range rule.Exams {
				entries = append(entries, x(e, t, 1))
			}
			p.atMost(1, entries...)
		case ettp.AtMost:
			p.workload(rule, t)
		case ettp.Together, ettp.Before, ettp.Followed:
			for k, second := range rule.Exams[1:] {
				entries := []entry{x(rule.Exams[k], t, 1)}
				for s := t; s < len(p.in.Slots); s++ {
					if rule.Kind == ettp.Together && s == t || rule.Kind == ettp.Before && s > t || rule.Kind == ettp.Followed && p.in.Follows(t, s) {
						entries = append(entries, x(second, s, -1))
					}
				}
				p.atMost(0, entries...)
			}
		}
	}
}

// workload limits each student in the days from that of slot first, if it opens its day.
func (p *program) workload(rule ettp.Rule, first int) {
	if first > 0 && p.in.Day(first-1) == p.in.Day(first) {
		return
	}
	for _, student := range p.in.Students {
		if len(student.Exams) <= rule.Count {
			continue
		}
		var entries []entry
		for t := first; t < len(p.in.Slots) && p.in.Day(t)-p.in.Day(first) < rule.Days; t++ {
			for _, e := range student.Exams {
				entries = append(entries, x(int(e), t, 1))
			}
		}
		p.atMost(int64(rule.Count), entries...)
	}
}

// legend is the comment at the head of an exported program.
func (p *program) legend() []string {
	lines := []string{"Written by ettp-cg. The objective is the total; x_e_t is 1 when exam e is in slot t."}
	for e, exam := range p.in.Exams {
		lines = append(lines, fmt.Sprintf("exam %d is %+.80q", e+1, exam.ID))
	}
	return lines
}
