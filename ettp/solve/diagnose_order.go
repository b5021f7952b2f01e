package solve

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
)

// precedence is one step of a Before or Followed rule, between sittings.
type precedence struct {
	rule, first, second int
	direct              bool
}

// checkOrder finds a cycle of order rules. Failing that, it narrows the open slots
// along the rules (arc consistency) and finds a sitting that is left with none.
func (d *doctor) checkOrder(context.Context) {
	var steps []precedence
	for k, rule := range d.in.Rules {
		for i := 1; i < len(rule.Exams) && (rule.Kind == ettp.Before || rule.Kind == ettp.Followed); i++ {
			steps = append(steps, precedence{k, d.of[rule.Exams[i-1]], d.of[rule.Exams[i]], rule.Kind == ettp.Followed})
		}
	}
	if cycle := findCycle(steps, len(d.sittings)); cycle != nil {
		var parts []string
		for _, step := range cycle {
			parts = append(parts, fmt.Sprintf("%s before %s (%s)", d.name(step.first), d.name(step.second), d.in.RuleName(step.rule)))
		}
		d.find(`the "before" rules form a cycle: ` + strings.Join(parts, ", "))
		return
	}
	for changed := true; changed; {
		changed = false
		for _, step := range steps {
			changed = d.narrow(step) || changed
			if d.sittings[step.first].Open.First() < 0 || d.sittings[step.second].Open.First() < 0 {
				kinds := []ettp.RuleKind{ettp.Only, ettp.Never, ettp.Before, ettp.Followed}
				d.find(fmt.Sprintf("the slots open to %s%s and to %s%s leave no way to keep their order",
					d.name(step.first), d.rulesOn(step.first, kinds...), d.name(step.second), d.rulesOn(step.second, kinds...)))
				return
			}
		}
	}
}

// narrow closes the slots of either sitting that no slot of the other goes with.
func (d *doctor) narrow(step precedence) (changed bool) {
	first, second := d.sittings[step.first].Open, d.sittings[step.second].Open
	earliest, latest := first.First(), -1
	for t := range second.All() {
		latest = t
	}
	paired := func(t int) bool {
		return t >= 0 && t+1 < len(d.in.Slots) && first.Has(t) && second.Has(t+1) && d.in.Follows(t, t+1)
	}
	for t := range d.in.Slots {
		if first.Has(t) && (t >= latest || step.direct && !paired(t)) {
			first.Remove(t)
			changed = true
		}
		if second.Has(t) && (t <= earliest || step.direct && !paired(t-1)) {
			second.Remove(t)
			changed = true
		}
	}
	return changed
}

// findCycle returns the steps of some cycle, or nil, by depth-first search.
func findCycle(steps []precedence, sittings int) []precedence {
	leaving := make([][]precedence, sittings)
	for _, step := range steps {
		leaving[step.first] = append(leaving[step.first], step)
	}
	cleared := make([]bool, sittings)
	var visit func(sitting int, path []precedence) []precedence
	visit = func(sitting int, path []precedence) []precedence {
		if at := slices.IndexFunc(path, func(step precedence) bool { return step.first == sitting }); at >= 0 {
			return path[at:]
		}
		for _, step := range leaving[sitting] {
			if !cleared[step.second] {
				if cycle := visit(step.second, append(path, step)); cycle != nil {
					return cycle
				}
			}
		}
		cleared[sitting] = true
		return nil
	}
	for sitting := range sittings {
		if cycle := visit(sitting, nil); cycle != nil {
			return cycle
		}
	}
	return nil
}
