package rule

import (
	"iter"
	"slices"

	"ettp-cg/coloring"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/primitive"
)

// AtMost gives no student more than Count of the exams in any run of Days calendar days,
// or starting within less than Minutes. A wish is charged for each student with more.
var AtMost = register(atMost{})

type atMost struct{}

func (atMost) Spec() Spec {
	return Spec{Name: "at-most", Words: []string{"at most", "max", "maximum", "no more than", "höchstens"}, When: Limit}
}

func (atMost) Describe(r Rule, s *Setting) finding.Text {
	if len(r.Exams) == 0 {
		return finding.Say("no student %s have more than %d exam{s} in any %s", r.may(), r.Count, r.span())
	}
	return finding.Say("no student %s have more than %d of %s in any %s", r.may(), r.Count, s.subject(r), r.span())
}

// within reports whether a slot and a later one fall in one span.
func (atMost) within(r Rule, s *Setting, first, last int) bool {
	if r.Minutes > 0 {
		return s.starts[last].Sub(s.starts[first]).Minutes() < float64(r.Minutes)
	}
	return s.daysBetween(first, last) < r.Days
}

// counted yields each student's exams among those of the rule. The slice is reused.
func (atMost) counted(r Rule, s *Setting) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		named, concerned := make([]bool, len(s.Paper)), coloring.NewSet(s.students)
		for _, e := range s.named(r) {
			named[e] = true
			for _, student := range s.Candidates(e) {
				concerned.Add(int(student))
			}
		}
		var exams []int32
		student := 0
		for taken := range s.Enrolled() {
			if exams = exams[:0]; concerned.Has(student) {
				exams = slices.DeleteFunc(append(exams, taken...), func(e int32) bool { return !named[e] })
			}
			if student++; !yield(exams) {
				return
			}
		}
	}
}

func (k atMost) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	for exams := range k.counted(r, s) {
		if len(exams) <= r.Count {
			continue
		}
		exams = slices.DeleteFunc(exams, func(e int32) bool { return at.Slots[e] < 0 })
		slices.SortStableFunc(exams, func(a, b int32) int { return at.Slots[a] - at.Slots[b] })
		for i := 0; i < len(exams)-r.Count; i++ {
			first, last := at.Slots[exams[i]], at.Slots[exams[i+r.Count]]
			if !k.within(r, s, first, last) {
				continue
			}
			var crowded []int
			for _, e := range exams[i : i+r.Count+1] {
				crowded = append(crowded, int(e))
			}
			report(Breach{crowded, []int{first, last}, 1, func() finding.Text {
				return finding.Say("a student has exams %s from %s on: more than %d in %s", finding.List(finding.Exam, crowded), finding.Slot(first), r.Count, r.span())
			}})
			break
		}
	}
}

func (k atMost) Lower(r Rule, s *Setting, to Lowering) {
	var students [][]int32
	for exams := range k.counted(r, s) {
		students = append(students, slices.Clone(exams))
	}
	var sets [][]int
	end := 0
	for first := range s.slots() {
		var set []int
		for t := first; t < s.slots() && k.within(r, s, first, t); t++ {
			set = append(set, t)
		}
		if first+len(set) > end { // or the set before holds this one
			sets, end = append(sets, set), first+len(set)
		}
	}
	to.window(primitive.Patterns(students, min(r.Count, len(s.Paper))+1), sets, r.Count)
}
