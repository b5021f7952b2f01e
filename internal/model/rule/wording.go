package rule

import (
	"fmt"
	"slices"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/system/phrase"
)

// subject lists the exams of a rule for people.
func (s *Setting) subject(r Rule) finding.Text {
	if len(r.Exams) == 0 {
		return finding.Say("all exams")
	}
	const long = 20
	exams := len(s.Paper)
	if len(r.Exams) < long || 2*len(r.Exams) <= exams || SpecOf(r.Kind).Exams > 1 {
		return finding.List(finding.Exam, r.Exams)
	}
	named := distinct(r.Exams)
	others := slices.DeleteFunc(s.Conflicts().Vertices(), func(e int) bool {
		_, found := slices.BinarySearch(named, e)
		return found
	})
	if len(others) == 0 {
		return finding.Say("all exams")
	}
	return finding.Say("all exams but %s", finding.List(finding.Exam, others))
}

// SlotRuns names increasing slots, and each run of them by its ends.
func SlotRuns(slots []int) finding.Text {
	if len(slots) == 0 {
		return finding.Say("(no slot)")
	}
	var runs []finding.Text
	for k := 0; k < len(slots); k++ {
		first := slots[k]
		for k+1 < len(slots) && slots[k+1] == slots[k]+1 {
			k++
		}
		run := finding.Slot(first)
		if slots[k] > first {
			run = finding.Say("%s to %s", run, finding.Slot(slots[k]))
		}
		runs = append(runs, run)
	}
	return finding.Join(runs, ", ")
}

// span words the length of time that a rule gives.
func (r Rule) span() string {
	switch {
	case r.Gap > 0:
		return phrase.Sprintf("%d free slot{s}", r.Gap)
	case r.Minutes == 60:
		return "1 hour"
	case r.Minutes > 0:
		return fmt.Sprintf("%.4g hours", float64(r.Minutes)/60)
	}
	return phrase.Sprintf("%d day{s}", r.Days)
}

// must is the verb of a demand, and may that of a limit. A wish has "should" for both.
func (r Rule) must() string { return r.verb("must") }
func (r Rule) may() string  { return r.verb("may") }

func (r Rule) verb(hard string) string {
	if r.Weight > 0 {
		return "should"
	}
	return hard
}
