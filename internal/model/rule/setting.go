package rule

import (
	"iter"
	"slices"
	"time"

	"ettp-cg/coloring"
)

// Instance is what kinds may ask of an *ettp.Instance.
type Instance interface {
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
}

// Setting is a problem with the tables that kinds look things up in.
type Setting struct {
	Instance
	Rules []Rule
	// Paper is the first exam of each exam's paper.
	Paper []int

	positions, days []int
	starts, ends    []time.Time
	severalADay     bool
	students        int
}

// NewSetting takes the problem's rules, which must be valid.
func NewSetting[Name ~string, R ~fields[Name]](p Instance, rules []R) *Setting {
	s := &Setting{Instance: p, Paper: p.Conflicts().Vertices(), positions: p.Positions()}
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
		if r.Weight == 0 && SpecOf(r.Kind).OnePaper {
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
