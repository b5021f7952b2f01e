package ettp

import (
	"slices"

	"ettp-cg/internal/model/finding"
)

// cell is the grid position of a placed exam.
func (j *judge) cell(exam int) int { return j.in.Slots[j.tt[exam]].Position }

// checkClashes applies the model. Runs, rests and windows are measured on the
// grid, where a closed cell holds no clash.
func (j *judge) checkClashes() {
	in := j.in
	clashes := make([]int, in.Span())
	for pair := range in.conflicts.Edges() {
		a, b := pair.U, pair.V
		if !in.placed(j.tt, a) || !in.placed(j.tt, b) {
			continue
		}
		if j.tt[a] != j.tt[b] && in.Overlap(j.tt[a], j.tt[b]) {
			j.checkOverlap(a, b, pair.Weight)
		}
		switch j.cell(b) - j.cell(a) {
		case 0:
			j.Clashes++
			j.ClashLoad += int64(pair.Weight)
			clashes[j.cell(a)]++
			if !j.goal.AllowsClashes() && !j.goal.FewestClashes {
				j.report("clash", []int{a, b}, []int{j.tt[a]}, func() finding.Text {
					return finding.Say("exams %s and %s are both in %s and share %d student{s}",
						finding.Exam(a), finding.Exam(b), finding.Slot(j.tt[a]), pair.Weight)
				})
			}
		case 1:
			j.checkPairRest(a, b)
		case -1:
			j.checkPairRest(b, a)
		}
	}
	if j.goal.AllowsClashes() {
		j.checkClashSlots(clashes)
	}
}

// checkOverlap counts a clash across two slots, which no model's limits cover.
func (j *judge) checkOverlap(a, b, students int) {
	j.Clashes++
	if j.goal.FewestClashes {
		return
	}
	j.report("clash", []int{a, b}, []int{j.tt[a], j.tt[b]}, func() finding.Text {
		return finding.Say("exam %s in %s and exam %s in %s overlap and share %d student{s}",
			finding.Exam(a), finding.Slot(j.tt[a]), finding.Exam(b), finding.Slot(j.tt[b]), students)
	})
}

// checkPairRest applies the Advanced rest rule to a back-to-back pair.
func (j *judge) checkPairRest(first, second int) {
	in := j.in
	from, to := j.cell(second)+1, j.cell(second)+j.goal.RestSlots
	if j.goal.Model != Advanced || to >= in.Span() {
		return
	}
	for _, exam := range []int{first, second} {
		for _, neighbour := range in.conflicts.Neighbours(exam) {
			e := int(neighbour)
			if in.placed(j.tt, e) && j.cell(e) >= from && j.cell(e) <= to {
				j.report("rest", []int{first, second, e}, []int{j.tt[first], j.tt[second], j.tt[e]}, func() finding.Text {
					return finding.Say("exams %s and %s are back to back from %s, but exam %s, which conflicts with %s, follows in %s",
						finding.Exam(first), finding.Exam(second), finding.Slot(j.tt[first]),
						finding.Exam(e), finding.Exam(exam), finding.Slot(j.tt[e]))
				})
				return
			}
		}
	}
}

func (j *judge) checkClashSlots(clashes []int) {
	g := j.goal
	all := func(from, n int) bool { return from+n <= len(clashes) && !slices.Contains(clashes[from:from+n], 0) }
	some := func(from, n int) bool {
		return slices.ContainsFunc(clashes[from:min(from+n, len(clashes))], func(c int) bool { return c > 0 })
	}
	for t, slot := range j.in.Slots {
		cell, name := slot.Position, finding.Slot(t)
		if clashes[cell] > g.MaxClashes {
			j.report("clash-limit", nil, []int{t}, func() finding.Text {
				return finding.Say("%s holds %d clashes; the limit is %d", name, clashes[cell], g.MaxClashes)
			})
		}
		if all(cell, g.MaxRun+1) {
			j.report("clash-run", nil, []int{t}, func() finding.Text {
				return finding.Say("%d clash slot{s} in a row from %s; the limit is %d", g.MaxRun+1, name, g.MaxRun)
			})
		}
		if g.Model == Capped && all(cell, g.RestAfter) && some(cell+g.RestAfter, g.RestSlots) {
			j.report("rest", nil, []int{t}, func() finding.Text {
				return finding.Say("%d clash slot{s} in a row from %s are not followed by %d without a clash", g.RestAfter, name, g.RestSlots)
			})
		}
	}
	for cell := 0; cell+g.BonusWindow <= len(clashes); cell++ {
		if !some(cell, g.BonusWindow) {
			j.BonusWindows++
		}
	}
}
