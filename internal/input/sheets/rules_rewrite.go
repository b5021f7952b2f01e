package sheets

import (
	"slices"
	"strings"

	"ettp-cg/coloring"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
)

// rewriteEnrolments applies the rules that change who takes what.
func (r *reading) rewriteEnrolments() error {
	r.excluded = map[string]bool{}
	for _, row := range r.ruleRows {
		if row.spec.Name != exclude.Name || row.idle() {
			continue
		}
		if row.exams == nil || row.when != "" || row.where != "" || row.weight != 0 {
			return row.Fail(cells.Excerpt(row.name) + ` needs exams, and nothing under "when", "where" or "weight"`)
		}
		for _, id := range row.exams {
			r.excluded[id] = true
		}
		if len(r.excluded) == len(r.Register.Exams) {
			return row.Fail("every exam is excluded")
		}
		r.Account.Note(account.Rule, row.Place, "left out, with all enrolments: %s", strings.Join(row.exams, ", "))
	}
	r.Register.Remove(r.excluded)
	r.countPapersOnce()
	return nil
}

// countPapersOnce takes a student on several codes of one paper off all but one.
func (r *reading) countPapersOnce() {
	finder := register.NewFinder(r.Register.Exams)
	var ties []coloring.Edge
	rows := map[int]cells.Place{} // a row that names the exam
	for _, row := range r.ruleRows {
		if !row.spec.OnePaper || row.weight != 0 {
			continue
		}
		exams := union(r.remaining(row.exams, finder), nil)
		for k, e := range exams {
			rows[e] = row.Place
			if k > 0 {
				ties = append(ties, coloring.Edge{U: exams[0], V: e})
			}
		}
	}
	for _, paper := range coloring.FromEdges(len(r.Register.Exams), ties).Components() {
		if students := r.Register.CountOnce(paper); students > 0 {
			r.Account.Note(account.Rule, rows[paper[0]], "%d student{s} take{s|} this paper under several codes, and {is|are} counted under one; the other codes give them no seat, and no row in the seating list", students)
		}
	}
}

// remaining finds the exams that are not excluded.
func (r *reading) remaining(ids []string, finder register.Finder) (exams []int) {
	for _, id := range slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return r.excluded[id] }) {
		e, _ := finder.Find(id) // the ids are the exams' own
		exams = append(exams, e)
	}
	return exams
}
