package rule

import "fmt"

// Limits on all rules together. A few words can stand for more than the solver can hold or follow in its time.
const (
	// MaxPairs is for the pairs among the exams that rules list: about one rule over a thousand exams.
	MaxPairs = 500_000
	// MaxCovered is for the enrolments that rules about each student cover. Any problem may have EnrolmentsCovered times its own.
	MaxCovered        = 500_000
	EnrolmentsCovered = 10
)

// Tally adds up the size of rules.
type Tally struct {
	sizes                      []int
	enrolments, pairs, covered int
}

// NewTally is given the students of each exam.
func NewTally(sizes []int) *Tally {
	t := &Tally{sizes: sizes}
	for _, size := range sizes {
		t.enrolments += size
	}
	return t
}

// Add counts a valid rule, and fails if that passes a limit.
func (t *Tally) Add(r Rule) error {
	kind := Of(r.Kind)
	if r.AboutEachStudent() && len(r.Exams) == 0 {
		t.covered += t.enrolments
	} else if r.AboutEachStudent() {
		for _, e := range distinct(r.Exams) {
			t.covered += t.sizes[e]
		}
	}
	if most := max(MaxCovered, EnrolmentsCovered*t.enrolments); t.covered > most {
		return fmt.Errorf("with it, the rules about each student's exams cover more than the limit of %d enrolments; keep the few that matter most", most)
	}
	if k, ok := kind.(interface{ countPairs(r Rule, most int) int }); ok {
		t.pairs += k.countPairs(r, MaxPairs)
	}
	if t.pairs > MaxPairs {
		return fmt.Errorf("with its %d exams, the rules are about more than the limit of %d pairs of exams; name fewer, or divide them into groups", len(r.Exams), MaxPairs)
	}
	return nil
}
