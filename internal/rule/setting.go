package rule

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"ettp-cg/coloring"
)

// Problem is what kinds may ask of an *ettp.Instance.
type Problem interface {
	Dated() bool
	Positions() []int
	Day(slot int) int
	Follows(a, b int) bool
	Overlap(a, b int) bool
	Hours() (starts, ends []time.Time)
	Conflicts() *coloring.Graph
	Enrolled() iter.Seq[[]int32]
	Candidates(exam int) []int32
	Sizes() []int
	CostWeight(name string) int64
	SlotName(slot int) string
	ExamIDs(exams []int) []string
	RoomNames(rooms []int) []string
}

// Setting is a problem with the tables that kinds look things up in.
type Setting struct {
	Problem
	Rules []Rule
	// Paper is the first exam of each exam's paper.
	Paper []int

	positions, days []int
	starts, ends    []time.Time
	severalADay     bool
	students        int
}

// NewSetting takes the problem's rules, which must be valid.
func NewSetting[Name ~string, R ~fields[Name]](p Problem, rules []R) *Setting {
	s := &Setting{Problem: p, Paper: p.Conflicts().Vertices(), positions: p.Positions()}
	s.starts, s.ends = p.Hours()
	for range p.Enrolled() {
		s.students++
	}
	for t := range s.positions {
		s.days = append(s.days, p.Day(t))
		s.severalADay = s.severalADay || t > 0 && s.days[t] == s.days[t-1]
	}
	for _, given := range rules {
		r := From(given)
		s.Rules = append(s.Rules, r)
		if r.Weight == 0 && Of(r.Kind).Spec().OnePaper {
			s.join(r.Exams)
		}
	}
	return s
}

func (s *Setting) join(exams []int) {
	papers := s.papers(exams)
	for e, paper := range s.Paper {
		if slices.Contains(papers[1:], paper) {
			s.Paper[e] = papers[0]
		}
	}
}

func (s *Setting) slots() int { return len(s.positions) }

// named returns the exams of a rule without repeats, or all if it names none.
func (s *Setting) named(r Rule) []int {
	if len(r.Exams) == 0 {
		return s.Conflicts().Vertices()
	}
	return distinct(r.Exams)
}

// papers returns the first exam of each paper among the exams.
func (s *Setting) papers(exams []int) []int {
	papers := make([]int, len(exams))
	for k, e := range exams {
		papers[k] = s.Paper[e]
	}
	return distinct(papers)
}

// minutesBetween is the time from the end of the earlier slot to the start of the later.
func (s *Setting) minutesBetween(a, b int) int {
	return int(s.starts[max(a, b)].Sub(s.ends[min(a, b)]).Minutes())
}

func (s *Setting) daysBetween(a, b int) int { return s.days[max(a, b)] - s.days[min(a, b)] }

func (s *Setting) id(exam int) string { return s.ExamIDs([]int{exam})[0] }

// subject lists the exams of a rule for people.
func (s *Setting) subject(r Rule) string {
	if len(r.Exams) == 0 {
		return "all exams"
	}
	const long = 20
	exams := len(s.Paper)
	if len(r.Exams) < long || 2*len(r.Exams) <= exams || Of(r.Kind).Spec().Exams > 1 {
		return listed(s.ExamIDs(r.Exams))
	}
	named := distinct(r.Exams)
	others := slices.DeleteFunc(s.Conflicts().Vertices(), func(e int) bool {
		_, found := slices.BinarySearch(named, e)
		return found
	})
	if len(others) == 0 {
		return "all exams"
	}
	return "all exams but " + listed(s.ExamIDs(others))
}

// SlotRuns names increasing slots, and each run of them by its ends.
func SlotRuns(p Problem, slots []int) string {
	if len(slots) == 0 {
		return "(no slot)"
	}
	var runs []string
	for k := 0; k < len(slots); k++ {
		first := slots[k]
		for k+1 < len(slots) && slots[k+1] == slots[k]+1 {
			k++
		}
		run := p.SlotName(first)
		if slots[k] > first {
			run += " to " + p.SlotName(slots[k])
		}
		runs = append(runs, run)
	}
	return listed(runs)
}

func listed(names []string) string { return strings.Join(names, ", ") }

// span words the length of time that a rule gives.
func (r Rule) span() string {
	switch {
	case r.Gap > 0:
		return fmt.Sprintf("%d free slot(s)", r.Gap)
	case r.Minutes > 0:
		return fmt.Sprintf("%.4g hour(s)", float64(r.Minutes)/60)
	}
	return fmt.Sprintf("%d day(s)", r.Days)
}
