// Package program writes the primitives of a problem as a linear integer program, whose
// optimum is the least total. docs/models.md states it.
package program

import (
	"context"
	"iter"
	"slices"
	"strconv"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/primitive"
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

// domain is the values of a variable, which are never negative.
type domain int

const (
	continuous domain = iota
	binary
	integer
)

// program generates the rows and holds none: a writer walks it as often as it needs.
type program struct {
	*primitive.Model

	// Callbacks of the current walk. A variable is declared before its first row.
	declare func(name string, cost int64, values domain)
	emit    func(constraint)
}

func number[N int | int64](n N) string { return strconv.FormatInt(int64(n), 10) }

// name numbers from 1, as in x_3_12.
func name(prefix string, indices ...int) string {
	for _, index := range indices {
		prefix += "_" + number(index+1)
	}
	return prefix
}

func x(exam, slot int, coefficient int64) entry { return entry{name("x", exam, slot), coefficient} }

func (p *program) atMost(bound int64, entries ...entry) { p.emit(constraint{entries, false, bound}) }

// slack declares a variable that pays for breaking a wish, and returns it to be taken off
// the wish's rows. A hard rule has none.
func (p *program) slack(name string, cost int64, values domain, coefficient int64) []entry {
	if cost == 0 {
		return nil
	}
	p.declare(name, cost, values)
	return []entry{{name, -coefficient}}
}

// pairs yields the conflicting pairs until ctx ends.
func (p *program) pairs(ctx context.Context) iter.Seq[coloring.Edge] {
	return func(yield func(coloring.Edge) bool) {
		for pair := range p.Graph.Edges() {
			if ctx.Err() != nil || !yield(pair) {
				return
			}
		}
	}
}

func (p *program) walk(ctx context.Context) {
	p.places()
	p.pairCosts(ctx)
	p.backToBacks(ctx)
	p.clashes(ctx)
	for _, tie := range p.Ties {
		for _, e := range tie.Vertices[1:] {
			for t := range p.Slots {
				p.atMost(0, x(tie.Vertices[0], t, 1), x(e, t, -1))
			}
		}
	}
	for k, link := range p.Links {
		p.link(link.First, link.Second, link.Relation, p.slack(name("l", k), link.Weight, continuous, 1))
	}
	for _, spacing := range p.Spacings {
		for pair := range p.pairs(ctx) {
			p.link(pair.U, pair.V, spacing.Relation, nil)
		}
	}
	for k, load := range p.Loads {
		p.load(k, load)
	}
	for k, window := range p.Windows {
		p.window(ctx, k, window)
	}
	p.rooms(ctx)
}

// places gives each exam one open slot.
func (p *program) places() {
	for e, costs := range p.PlaceCosts() {
		var once, barred []entry
		for t := range p.Slots {
			once = append(once, x(e, t, 1))
			var cost int64
			if costs != nil {
				cost = costs[t]
			}
			if cost == primitive.Closed {
				cost, barred = 0, append(barred, x(e, t, 1))
			}
			p.declare(name("x", e, t), cost, binary)
		}
		p.emit(constraint{once, true, 1})
		if barred != nil {
			p.atMost(0, barred...)
		}
	}
}

// pairCosts gives each pair one variable u, at least the cost of its two slots:
// u ≥ Σ p(t,s)·x(j,s) − M·(1 − x(i,t)) for each slot t. Clashes are charged on their own variables.
func (p *program) pairCosts(ctx context.Context) {
	var most int64
	for t, row := range p.Pair {
		most = max(most, slices.Max(slices.Concat(row[:t], row[t+1:], []int64{0})))
	}
	if most == 0 {
		return
	}
	for pair := range p.pairs(ctx) {
		u := name("u", pair.U, pair.V)
		p.declare(u, int64(pair.Weight), continuous)
		for t, row := range p.Pair {
			entries := []entry{{u, -1}}
			for s, cost := range row {
				if cost > 0 && s != t {
					entries = append(entries, x(pair.V, s, cost))
				}
			}
			if len(entries) > 1 {
				p.atMost(most, append(entries, x(pair.U, t, most))...)
			}
		}
	}
}

// link forbids the slots of two exams that break a relation, unless the slack is 1.
func (p *program) link(first, second int, relation *primitive.Relation, slack []entry) {
	for t := range p.Slots {
		entries := []entry{x(first, t, 1)}
		for s := range p.Slots {
			if relation.Broken(t, s) {
				entries = append(entries, x(second, s, 1))
			}
		}
		if len(entries) > 1 {
			p.atMost(1, append(entries, slack...)...)
		}
	}
}

func (p *program) backToBacks(ctx context.Context) {
	b := p.BackToBacks
	if b == nil {
		return
	}
	adjacent := primitive.NewRelation(p.Slots, func(s, t int) bool {
		return max(b.Positions[s]-b.Positions[t], b.Positions[t]-b.Positions[s]) == 1
	})
	for pair := range p.pairs(ctx) {
		flag := name("a", pair.U, pair.V)
		p.declare(flag, 0, continuous)
		p.link(pair.U, pair.V, adjacent, []entry{{flag, -1}})
	}
	for _, pattern := range b.Patterns {
		some := name("h", pattern.Member)
		p.declare(some, b.Weight*int64(pattern.Students), continuous)
		for i, second := range pattern.Vertices {
			for _, first := range pattern.Vertices[:i] {
				p.atMost(0, entry{name("a", int(first), int(second)), 1}, entry{some, -1})
			}
		}
	}
}

func (p *program) load(k int, load primitive.Load) {
	for t, limit := range load.Limit {
		var entries []entry
		for e := 0; e < len(load.Size) && limit < primitive.NoLimit; e++ {
			if load.Size[e] > 0 {
				entries = append(entries, x(e, t, int64(load.Size[e])))
			}
		}
		if entries != nil {
			p.atMost(int64(limit), append(entries, p.slack(name("o", k, t), load.Weight, continuous, 1)...)...)
		}
	}
}

func (p *program) window(ctx context.Context, k int, window primitive.Window) {
	for _, pattern := range window.Patterns {
		slack := p.slack(name("w", k, pattern.Member), window.Weight*int64(pattern.Students), binary, int64(len(pattern.Vertices)-window.Count))
		for i := 0; i < len(window.Sets) && ctx.Err() == nil; i++ {
			var entries []entry
			for _, t := range window.Sets[i] {
				for _, e := range pattern.Vertices {
					entries = append(entries, x(int(e), t, 1))
				}
			}
			p.atMost(int64(window.Count), append(entries, slack...)...)
		}
	}
}
