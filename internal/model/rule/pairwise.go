package rule

import (
	"iter"

	"ettp-cg/internal/model/finding"
)

// pairwise is the shape of the kinds that ask something of the slots of two exams.
type pairwise struct {
	spec Spec
	// pairs picks the pairs of a rule's exams that it is about.
	pairs func(r Rule) iter.Seq2[int, int]
	// demand completes "exam A must … exam B".
	demand func(r Rule) string
	kept   func(r Rule, s *Setting, first, second int) bool
}

// successive yields each exam with the next listed.
func successive(r Rule) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for k := 1; k < len(r.Exams) && yield(r.Exams[k-1], r.Exams[k]); k++ {
		}
	}
}

// everyPair yields each exam with every one listed later.
func everyPair(r Rule) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for k, first := range r.Exams {
			for _, second := range r.Exams[k+1:] {
				if !yield(first, second) {
					return
				}
			}
		}
	}
}

// equivalent serves a rule that holds for every pair as soon as it does for successive
// ones. A wish is still charged for every pair.
func equivalent(r Rule) iter.Seq2[int, int] {
	if r.Weight == 0 {
		return successive(r)
	}
	return everyPair(r)
}

func always(text string) func(Rule) string { return func(Rule) string { return text } }

func (p pairwise) Spec() Spec { return p.spec }

func (p pairwise) Describe(r Rule, s *Setting) finding.Text {
	if len(r.Exams) == 2 {
		return finding.Say("%s %s %s %s", finding.Exam(r.Exams[0]), r.must(), p.demand(r), finding.Exam(r.Exams[1]))
	}
	return finding.Say("each of %s %s %s %s", s.subject(r), r.must(), p.demand(r), p.others(r))
}

func (p pairwise) others(r Rule) string {
	if p.spec.Reversed != nil {
		return "the next listed"
	}
	return "the others"
}

// countPairs stops counting once it is past most.
func (p pairwise) countPairs(r Rule, most int) (count int) {
	for range p.pairs(r) {
		if count++; count > most {
			break
		}
	}
	return count
}

func (p pairwise) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	for a, b := range p.pairs(r) {
		p.checkPair(r, s, at, a, b, 1, report)
	}
}

func (p pairwise) checkPair(r Rule, s *Setting, at *Placement, a, b int, times int64, report func(Breach)) {
	first, second := at.Slots[a], at.Slots[b]
	if first < 0 || second < 0 || p.kept(r, s, first, second) {
		return
	}
	report(Breach{[]int{a, b}, []int{first, second}, times, func() finding.Text {
		return finding.Say("exam %s in %s %s %s exam %s in %s", finding.Exam(a), finding.Slot(first), r.must(), p.demand(r), finding.Exam(b), finding.Slot(second))
	}})
}

func (p pairwise) Lower(r Rule, s *Setting, to Lowering) {
	relation := to.relation(r, p.broken(r, s))
	for a, b := range p.pairs(r) {
		to.link(a, b, relation)
	}
}

func (p pairwise) broken(r Rule, s *Setting) func(first, second int) bool {
	return func(first, second int) bool { return !p.kept(r, s, first, second) }
}
