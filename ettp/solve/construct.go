package solve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/ettp/search"
)

// construct bounds the slots and builds the timetable that the search starts from,
// which may still be invalid. If there are too few slots it fills in result.Causes instead.
func (p *pipeline) construct(ctx context.Context, result *Result) (ettp.Timetable, error) {
	colours, err := p.generateColumns(ctx, result)
	if err != nil {
		return nil, err
	}
	if result.Slots.Needed > len(p.in.Slots) {
		return nil, p.refute(ctx, result)
	}
	began := time.Now()
	// Even an interrupted run needs a timetable, and the first attempt is short.
	patient, cancel := Grace(ctx, 500*time.Millisecond)
	defer cancel()
	if p.Start != nil && ettp.Evaluate(p.in, p.Goal, p.Start).Valid() {
		p.monitor.stage("start", began, p.monitor.settle(p.Start))
		return p.Start, nil
	}
	tt, complete := p.repair(patient, colours, 100*len(colours)+20_000)
	if !complete && !p.Goal.AllowsClashes() {
		if err := p.insist(ctx, result); err != nil || result.Causes != nil {
			return nil, err
		}
		limited, cancel := p.within(ctx, 0.2)
		defer cancel()
		tt, _ = p.repair(limited, tt, 2000*len(colours))
	}
	tt = search.Complete(p.in, p.Goal, tt)
	name := "repair"
	if p.Start == nil && !p.in.Ruled() && !p.Goal.AllowsClashes() {
		name, tt = "repair and ordering", search.Order(ctx, p.in, p.Goal, tt, p.Seed)
	}
	p.monitor.stage(name, began, fmt.Sprintf("%s in %d slots", p.monitor.settle(tt), len(p.in.Slots)))
	return tt, nil
}

// Grace returns a context that ends a while after ctx does, for work that is worth
// finishing even after an interrupt.
func Grace(ctx context.Context, period time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(period, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// generateColumns runs the slot master and returns the colouring to start from.
func (p *pipeline) generateColumns(ctx context.Context, result *Result) ([]int, error) {
	const share, longest, nodes = 0.03, 3 * time.Second, 20_000
	began, rounds := time.Now(), 1000
	if p.Moves > 0 {
		rounds = int(min(5+p.Moves/1e8, 100))
	}
	allowed := min(share, float64(longest)/float64(max(p.Time, 1)))
	limited, cancel := p.within(ctx, allowed)
	defer cancel()
	cover, err := newCover(limited, p.in, p.Goal, p.Seed, nodes)
	if err != nil {
		return nil, err
	}
	defer cover.Close()
	settled := func(ceiling int) bool { return ceiling <= cover.Needed || cover.Needed > len(p.in.Slots) }
	if cover.Needed <= len(p.in.Slots) {
		if err := cover.Generate(limited, rounds, settled); err != nil {
			return nil, err
		}
	}
	result.Slots = slotBound(cover.ColourBound)
	p.monitor.stage("column generation", began, result.Slots.String())
	if p.Start != nil {
		return p.Start, nil
	}
	if p.Greedy || cover.Needed > len(p.in.Slots) {
		return coloring.Blank(p.in.Conflicts()), nil
	}
	began = time.Now()
	limited, cancel = p.within(ctx, allowed/3)
	defer cancel()
	colours, err := cover.Dive(limited)
	if err == nil {
		p.monitor.stage("dive", began, fmt.Sprintf("%d columns fixed", slices.Max(colours)+1))
	}
	return colours, err
}

// insist gives the slot master more time, when no timetable comes easily.
func (p *pipeline) insist(ctx context.Context, result *Result) error {
	if result.Slots.Converged {
		return nil
	}
	began := time.Now()
	limited, cancel := p.within(ctx, 0.06)
	defer cancel()
	slots, err := decideSlots(limited, p.in, p.Goal, 300)
	if err != nil {
		return err
	}
	p.monitor.stage("more column generation", began, slots.String())
	if slots.Needed > result.Slots.Needed {
		result.Slots = slots
	}
	if slots.Needed > len(p.in.Slots) {
		return p.refute(ctx, result)
	}
	return nil
}

func (p *pipeline) refute(ctx context.Context, result *Result) error {
	limited, cancel := p.within(ctx, 0.5)
	defer cancel()
	cause, certificate, err := result.Slots.refute(limited, p.in, p.Goal)
	result.Causes, result.Certificate = []string{cause}, certificate
	return err
}

// repair fits a colouring into the slots without clashes, keeping sittings together,
// open slots, seats and Apart rules. The other rules are left to the search.
func (p *pipeline) repair(ctx context.Context, colours []int, steps int) (tt ettp.Timetable, complete bool) {
	sittings, of := p.in.Sittings()
	palette, start := coloring.Palette{Colours: len(p.in.Slots)}, make([]int, len(sittings))
	for k, s := range sittings {
		if start[k] = colours[s.Exams[0]]; p.in.Ruled() {
			palette.Allowed, palette.Size = append(palette.Allowed, s.Open), append(palette.Size, s.Students)
		}
	}
	for _, slot := range p.in.Slots {
		palette.Capacity = append(palette.Capacity, slot.Seats)
	}
	if p.Moves == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(p.Time/4, 300*time.Millisecond))
		defer cancel()
	}
	start, complete = coloring.Repair(ctx, sittingGraph(p.in, len(sittings), of), start, palette, steps, rand.New(rand.NewPCG(p.Seed, uint64(steps))))
	for _, k := range of {
		tt = append(tt, start[k])
	}
	return tt, complete
}

// sittingGraph joins the sittings that share a student or must be apart.
func sittingGraph(in *ettp.Instance, sittings int, of []int) *coloring.Graph {
	if len(in.Rules) == 0 {
		return in.Conflicts()
	}
	var edges []coloring.Edge
	for e := range in.Conflicts().Edges() {
		edges = append(edges, coloring.Edge{U: of[e.U], V: of[e.V]})
	}
	for _, rule := range in.Rules {
		for k, a := range rule.Exams {
			for _, b := range rule.Exams[:k] {
				if rule.Kind != ettp.Apart {
					break
				}
				edges = append(edges, coloring.Edge{U: of[a], V: of[b]})
			}
		}
	}
	return coloring.FromEdges(sittings, edges)
}
