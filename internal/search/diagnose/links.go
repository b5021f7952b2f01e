package diagnose

import (
	"context"
	"slices"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/primitive"
)

func (d *prover) hardLinks() []primitive.Link {
	return slices.DeleteFunc(slices.Clone(d.grouped.Links), func(l primitive.Link) bool { return l.Weight > 0 })
}

// checkCycles finds a cycle among the links that put one group before another.
func (d *prover) checkCycles() {
	orders := map[*primitive.Relation]bool{}
	steps := slices.DeleteFunc(d.hardLinks(), func(l primitive.Link) bool {
		if _, known := orders[l.Relation]; !known {
			orders[l.Relation] = l.Orders() && l.Satisfiable()
		}
		return !orders[l.Relation]
	})
	var parts []finding.Text
	for _, step := range findCycle(steps, len(d.groups)) {
		parts = append(parts, finding.Say("%s before %s%s", d.name(step.First), d.name(step.Second), d.cite(step.Origin)))
	}
	if parts != nil {
		d.find(finding.Say(`the "before" rules form a cycle: %s`, finding.Join(parts, ", ")))
	}
}

// findCycle returns the steps of some cycle, or nil, by depth-first search.
func findCycle(steps []primitive.Link, groups int) []primitive.Link {
	leaving := make([][]primitive.Link, groups)
	for _, step := range steps {
		leaving[step.First] = append(leaving[step.First], step)
	}
	cleared := make([]bool, groups)
	var visit func(group int, path []primitive.Link) []primitive.Link
	visit = func(group int, path []primitive.Link) []primitive.Link {
		if at := slices.IndexFunc(path, func(step primitive.Link) bool { return step.First == group }); at >= 0 {
			return path[at:]
		}
		for _, step := range leaving[group] {
			if !cleared[step.Second] {
				if cycle := visit(step.Second, append(path, step)); cycle != nil {
					return cycle
				}
			}
		}
		cleared[group] = true
		return nil
	}
	for group := range groups {
		if cycle := visit(group, nil); cycle != nil {
			return cycle
		}
	}
	return nil
}

// bundle is all that is hard between two groups.
type bundle struct {
	first, second int
	links         []primitive.Link
	distinct      bool // they share a student, and so may not share a slot
}

func (b *bundle) allows(first, second int) bool {
	if b.distinct && first == second {
		return false
	}
	return !slices.ContainsFunc(b.links, func(l primitive.Link) bool {
		if l.First == b.first {
			return l.Broken(first, second)
		}
		return l.Broken(second, first)
	})
}

func (d *prover) bundles() (bundles []*bundle) {
	index := map[[2]int]*bundle{}
	for _, link := range d.hardLinks() {
		key := [2]int{min(link.First, link.Second), max(link.First, link.Second)}
		if index[key] == nil {
			b := &bundle{first: link.First, second: link.Second}
			if d.grouped.Graph.Adjacent(b.first, b.second) {
				b.distinct = d.clashLimit() == 0
				for _, spacing := range d.grouped.Spacings {
					b.links = append(b.links, primitive.Link{First: b.first, Second: b.second, Relation: spacing.Relation, Origin: spacing.Origin})
				}
			}
			index[key], bundles = b, append(bundles, b)
		}
		index[key].links = append(index[key].links, link)
	}
	return bundles
}

// checkLinks narrows the open slots along the links (arc consistency), and finds a group that is left with none.
func (d *prover) checkLinks(ctx context.Context) {
	bundles, narrowers := d.bundles(), make([][]primitive.Origin, len(d.groups))
	for changed := true; changed && ctx.Err() == nil; {
		changed = false
		for _, b := range bundles {
			narrowedFirst := d.narrow(b.first, b.second, b.allows)
			narrowedSecond := d.narrow(b.second, b.first, func(second, first int) bool { return b.allows(first, second) })
			if !narrowedFirst && !narrowedSecond {
				continue
			}
			changed = true
			origins := slices.Concat(narrowers[b.first], narrowers[b.second], d.closers(b.first), d.closers(b.second))
			for _, link := range b.links {
				origins = append(origins, link.Origin)
			}
			origins = slices.Compact(slices.Sorted(slices.Values(origins)))
			narrowers[b.first], narrowers[b.second] = origins, origins
			if d.open[b.first].First() < 0 || d.open[b.second].First() < 0 {
				what := "the rules between them"
				if slices.ContainsFunc(b.links, func(l primitive.Link) bool { return l.Orders() && l.Satisfiable() }) {
					what = "their order"
				}
				d.find(finding.Say("the slots open to %s and to %s leave no way to keep %s%s", d.name(b.first), d.name(b.second), what, d.cite(origins...)))
				return
			}
		}
	}
}

// narrow closes the slots of a group that no slot of the other goes with.
func (d *prover) narrow(group, other int, allows func(own, others int) bool) (changed bool) {
	for own := range d.open[group].All() {
		supported := false
		for t := range d.open[other].All() {
			if allows(own, t) {
				supported = true
				break
			}
		}
		if !supported {
			d.open[group].Remove(own)
			changed = true
		}
	}
	return changed
}
