package diagnose

import (
	"context"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/model/seating"
)

// checkCrowding takes each set of slots that some group is confined to, and asks
// whether everything confined to it can fit.
func (d *prover) checkCrowding(ctx context.Context) {
	const mostSets = 200
	everywhere := coloring.NewSet(d.grouped.Slots)
	for t := range d.grouped.Slots {
		everywhere.Add(t)
	}
	sets := []coloring.Set{everywhere}
	for _, open := range d.open {
		if len(sets) < mostSets && !slices.ContainsFunc(sets, func(set coloring.Set) bool { return slices.Equal(set, open) }) {
			sets = append(sets, open)
		}
	}
	slices.SortStableFunc(sets, func(a, b coloring.Set) int { return a.Common(a) - b.Common(b) })
	graph, _ := d.grouped.Separation()
	for _, set := range sets {
		confined := slices.DeleteFunc(graph.Vertices(), func(k int) bool { return set.Common(d.open[k]) < d.open[k].Common(d.open[k]) })
		d.checkClique(ctx, graph, confined, set)
		for _, load := range d.grouped.Loads {
			if load.Weight == 0 {
				d.checkLoad(confined, set, load, d.cite(load.Origin))
			}
		}
		d.checkRooms(confined, set)
		if d.causes != nil {
			return
		}
	}
}

func (d *prover) examsOf(groups []int) (exams []int) {
	for _, k := range groups {
		exams = append(exams, d.groups[k]...)
	}
	return exams
}

func (d *prover) checkClique(ctx context.Context, graph *coloring.Graph, confined []int, set coloring.Set) {
	const nodes = 5000
	if len(confined) <= d.perSlot()*set.Common(set) {
		return
	}
	clique, _ := coloring.MaxClique(ctx, graph.Induced(confined), nodes)
	if len(clique) <= d.perSlot()*set.Common(set) {
		return
	}
	var names []finding.Text
	var origins []primitive.Origin
	for i, k := range clique {
		clique[i] = confined[k]
		names, origins = append(names, d.name(clique[i])), slices.Concat(origins, d.closers(clique[i]), d.ties(clique[i]))
	}
	for _, link := range d.hardLinks() {
		if slices.Contains(clique, link.First) && slices.Contains(clique, link.Second) {
			origins = append(origins, link.Origin)
		}
	}
	// The slot master finds, and can certify, a plain clique that is too large for the whole calendar.
	exams := d.examsOf(clique)
	if set.Common(set) < d.grouped.Slots || d.exams.Graph.Induced(exams).EdgeCount() < len(exams)*(len(exams)-1)/2 {
		d.find(finding.Say("these %d exams conflict or must be apart: %s; but only these are open to them: %s%s",
			len(clique), finding.Join(names, ", "), finding.List(finding.Slot, slices.Collect(set.All())), d.cite(origins...)))
	}
}

// checkRooms counts the seats of the rooms of each class as a load.
func (d *prover) checkRooms(confined []int, set coloring.Set) {
	rooms := d.grouped.Rooms
	if rooms == nil {
		return
	}
	classes := map[primitive.Class]int{}
	for _, booking := range rooms.Bookings {
		classes[booking.Class]++
	}
	for _, class := range seating.Sorted(classes) {
		load := primitive.Load{Size: make([]int, len(d.groups)), Limit: make([]int, d.grouped.Slots)}
		for _, booking := range rooms.Bookings {
			if booking.Class == class {
				load.Size[booking.Vertex] += booking.Size
			}
		}
		for t := range set.All() {
			for k, room := range d.in.Rooms {
				if rooms.Classes[k] == class && !slices.Contains(room.Closed, t) {
					load.Limit[t] += room.Seats
				}
			}
		}
		source := finding.Say(" (the rooms)")
		if class.Private() {
			source = finding.Say(" (the rooms for %q)", class.Need)
		}
		d.checkLoad(confined, set, load, source)
	}
}

func (d *prover) checkLoad(confined []int, set coloring.Set, load primitive.Load, source finding.Text) {
	students, seats := 0, 0
	for _, k := range confined {
		students += load.Size[k]
	}
	for t := range set.All() {
		seats += min(load.Limit[t], students)
	}
	switch {
	case students <= seats:
	case len(confined) == len(d.groups):
		d.find(finding.Say("the exams need %d seat{s} in all, but the slots open to them have %d%s", students, seats, source))
	default:
		d.find(finding.Say("exams %s need %d seat{s}, but the slots open to them have %d%s: %s",
			finding.List(finding.Exam, d.examsOf(confined)), students, seats, source, finding.List(finding.Slot, slices.Collect(set.All()))))
	}
}
