// Package diagnose says why a problem has no timetable: by proof where the primitives
// contradict each other, and by trial where they are merely in the way.
package diagnose

import (
	"context"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/primitive"
	"ettp-cg/pricing"
)

// prover looks for contradictions. It works on groups of tied exams.
type prover struct {
	in             *ettp.Instance
	exams, grouped *primitive.Model
	groups         [][]int
	of             []int
	open           []coloring.Set // per group
	causes         []finding.Text
}

// Causes returns nil if it finds no contradiction. Each cause is a proof. Too few slots is
// left to the slot master.
func Causes(ctx context.Context, p *lower.Lowered) []finding.Text {
	if !p.In.Ruled() && p.Limit == nil {
		return nil
	}
	d := &prover{in: p.In, exams: p.Exams, grouped: p.Model}
	if p.Exams.Clashes != nil {
		d.grouped, _ = p.Exams.Merge()
	}
	d.groups, d.of = p.Exams.Groups()
	d.open = d.grouped.OpenSlots()
	d.checkTies()
	d.checkCycles()
	d.checkWindows()
	// Each of the remaining checks would only repeat what those before have found.
	for _, check := range []func(context.Context){d.checkOpen, d.checkLinks, d.checkCrowding, d.checkChanges} {
		if d.causes == nil {
			check(ctx)
		}
	}
	return d.causes
}

func (d *prover) find(cause finding.Text) { d.causes = append(d.causes, cause) }

// name calls a group "exam A" or "exams A + B (tied together)".
func (d *prover) name(group int) finding.Text {
	exams := finding.Each(finding.Exam, d.groups[group])
	if len(exams) == 1 {
		return finding.Say("exam %s", exams[0])
	}
	return finding.Say("exams %s (tied together)", finding.Join(exams, " + "))
}

var standing = map[primitive.Origin]string{
	primitive.FromSeats:     "the seats of the slots",
	primitive.FromDurations: "the lengths of the slots",
	primitive.FromAbsences:  "the days students are away",
	primitive.FromExtraTime: "extra time that runs into the next slot",
	primitive.FromPast:      "the past, which stays as it is",
	primitive.FromCalendar:  "slots that overlap",
}

// cite names origins in brackets, each once.
func (d *prover) cite(origins ...primitive.Origin) finding.Text {
	var names []finding.Text
	for _, origin := range slices.Compact(slices.Sorted(slices.Values(origins))) {
		if origin < 0 {
			names = append(names, finding.Say("%s", standing[origin]))
		} else {
			names = append(names, finding.Rule(int(origin)))
		}
	}
	if names == nil {
		return nil
	}
	return finding.Say(" (%s)", finding.Join(names, "; "))
}

func (d *prover) ties(group int) (origins []primitive.Origin) {
	for _, tie := range d.exams.Ties {
		if d.of[tie.Vertices[0]] == group {
			origins = append(origins, tie.Origin)
		}
	}
	return origins
}

// closers lists what closes a slot to the group.
func (d *prover) closers(group int) (origins []primitive.Origin) {
	for _, place := range d.grouped.Places {
		if slices.Contains(place.Vertices, group) && slices.Contains(place.Cost, primitive.Closed) {
			origins = append(origins, place.Origin)
		}
	}
	for _, load := range d.grouped.Loads {
		if load.Weight == 0 && load.Size[group] > slices.Min(load.Limit) {
			origins = append(origins, load.Origin)
		}
	}
	return origins
}

func (d *prover) clashLimit() int {
	if d.exams.Clashes == nil {
		return 0
	}
	return d.exams.Clashes.PerSlot
}

// perSlot is how many exams that all conflict can share a slot.
func (d *prover) perSlot() int { return pricing.Limits{Edges: d.clashLimit()}.PerClique() }

func (d *prover) checkTies() {
	for k, exams := range d.groups {
		var clashes []finding.Text
		for i, b := range exams {
			for _, a := range exams[:i] {
				if shared := d.exams.Graph.Weight(a, b); shared > 0 {
					clashes = append(clashes, finding.Say("exams %s and %s are tied together%s but share %d student{s}",
						finding.Exam(a), finding.Exam(b), d.cite(d.ties(k)...), shared))
				}
			}
		}
		if len(clashes) > d.clashLimit() {
			d.causes = append(d.causes, clashes...)
		}
	}
	for _, link := range d.exams.Links {
		if group := d.of[link.First]; link.Weight == 0 && group == d.of[link.Second] {
			if separates, _ := link.Separates(); separates {
				d.find(finding.Say("exams %s and %s must be apart%s but are tied together%s",
					finding.Exam(link.First), finding.Exam(link.Second), d.cite(link.Origin), d.cite(d.ties(group)...)))
			}
		}
	}
}

// checkWindows fills the calendar from the start, which fits the most exams that a window allows.
func (d *prover) checkWindows() {
	for _, window := range d.exams.Windows {
		if window.Weight > 0 {
			continue
		}
		held, total := make([]int, d.exams.Slots), 0
		for t := range held {
			room := d.perSlot()
			for _, set := range window.Sets {
				if set[0] <= t && t <= set[len(set)-1] {
					room = min(room, window.Count-sum(held[set[0]:t]))
				}
			}
			held[t], total = room, total+room
		}
		if k := slices.IndexFunc(window.Patterns, func(c primitive.Pattern) bool { return len(c.Vertices) > total }); k >= 0 {
			d.find(finding.Say("student %s has %d exam{s}, but with at most %d close together the calendar holds %d%s",
				d.in.Students[window.Patterns[k].Member].ID, len(window.Patterns[k].Vertices), window.Count, total, d.cite(window.Origin)))
		}
	}
}

func sum(numbers []int) (total int) {
	for _, n := range numbers {
		total += n
	}
	return total
}

// checkOpen names the groups that no slot is open to.
func (d *prover) checkOpen(context.Context) {
	var minutes []int
	for k, open := range d.open {
		if open.First() >= 0 {
			continue
		}
		if minutes == nil {
			minutes = lower.Minutes(d.in)
		}
		longest, students, fits := 0, 0, false
		for _, e := range d.groups[k] {
			longest, students = max(longest, minutes[e]), students+len(d.in.Candidates(e))
		}
		for t := range d.in.Slots {
			fits = fits || d.in.SlotMinutes(t) == 0 || d.in.SlotMinutes(t) >= longest
		}
		switch seats, unseated := d.in.MostSeats(), d.unseated(k); {
		case seats > 0 && students > seats:
			d.find(finding.Say("%s: %d student{s}, but the largest slot has %d seat{s}", d.name(k), students, seats))
		case !fits:
			d.find(finding.Say("%s: %d minute{s}, with any extra time, which is longer than every slot", d.name(k), longest))
		case unseated != nil:
			d.find(finding.Say("%s: %s", d.name(k), unseated))
		default:
			d.find(finding.Say("%s: no slot is long enough, seats its %d student{s} and is allowed by the rules%s", d.name(k), students, d.cite(d.closers(k)...)))
		}
	}
}

// unseated describes a booking of the group that the rooms cannot hold in any slot, if there is one.
func (d *prover) unseated(group int) finding.Text {
	rooms := d.grouped.Rooms
	for k := 0; rooms != nil && k < len(rooms.Bookings); k++ {
		booking, fits := &rooms.Bookings[k], false
		for t := 0; t < d.grouped.Slots && booking.Vertex == group; t++ {
			fits = fits || rooms.Fits(booking, t)
		}
		if fits || booking.Vertex != group {
			continue
		}
		switch {
		case booking.Class.Private():
			return finding.Say("%d student{s} need{s|} a room for %q, and the rooms for that never have so many seats", booking.Size, booking.Class.Need)
		case booking.Whole:
			return finding.Say("%d student{s} must sit in one room, and no room open to them is that large", booking.Size)
		}
		return finding.Say("%d student{s}, and the rooms open to them never have so many seats", booking.Size)
	}
	return nil
}

// checkChanges counts exams that must move: those whose slot is gone or closed to them,
// and one of each of some clashing pairs that have no exam in common.
func (d *prover) checkChanges(context.Context) {
	changes := d.exams.Changes
	if changes == nil {
		return
	}
	var reasons []finding.Text
	homes := slices.Repeat([]int{-1}, len(d.of)) // of the exams not yet counted
	for e, home := range changes.Homes {
		switch {
		case home == nil:
		case home[0].Slot < 0:
			reasons = append(reasons, finding.Say("the slot of %s is gone", finding.Exam(e)))
		case !d.open[d.of[e]].Has(home[0].Slot):
			reasons = append(reasons, finding.Say("%s cannot stay in %s", finding.Exam(e), finding.Slot(home[0].Slot)))
		default:
			homes[e] = home[0].Slot
		}
	}
	for e := range d.exams.Graph.Edges() {
		if d.exams.Clashes == nil && homes[e.U] == homes[e.V] && homes[e.U] >= 0 {
			homes[e.U], homes[e.V] = -1, -1
			reasons = append(reasons, finding.Say("%s clashes with %s", finding.Exam(e.U), finding.Exam(e.V)))
		}
	}
	if len(reasons) > changes.Limit {
		d.find(finding.Say("at least %d exam{s} must move, but the limit is %d: %s", len(reasons), changes.Limit, finding.Join(reasons, "; ")))
	}
}
