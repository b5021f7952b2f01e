package sweep

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/resize"
)

// Span is a range of slots or days, with both ends. It is a flag's value.
type Span struct{ First, Last int }

var spanPattern = regexp.MustCompile(`^\s*(\d{1,9})\s*(?:(?:\.\.|-)\s*(\d{1,9})\s*)?$`)

// Type names the value in help.
func (*Span) Type() string { return "FROM..TO" }

func (s *Span) String() string {
	if s.Last == 0 {
		return ""
	}
	return fmt.Sprintf("%d..%d", s.First, s.Last)
}

// Set reads 18..24, 18-24 or one number.
func (s *Span) Set(text string) error {
	parts := spanPattern.FindStringSubmatch(text)
	if parts == nil {
		return errors.New("give a range such as 18..24; `ettp-cg solve --slots min` finds the fewest")
	}
	first, _ := strconv.Atoi(parts[1]) // the pattern has checked both
	last := first
	if parts[2] != "" {
		last, _ = strconv.Atoi(parts[2])
	}
	if first < 1 || last < first || last > ettp.MaxSlots {
		return fmt.Errorf("give a rising range from 1 to the limit of %d", ettp.MaxSlots)
	}
	s.First, s.Last = first, last
	return nil
}

// Around is the numbers within reach of one.
func Around(middle, reach int) Span {
	return Span{First: max(middle-reach, 1), Last: min(middle+reach, ettp.MaxSlots)}
}

// Slots lists the numbers of a span of slots.
func (s Span) Slots() (sizes []int) {
	for size := s.First; size <= s.Last; size++ {
		sizes = append(sizes, size)
	}
	return sizes
}

// Days lists the number of slots up to the end of each day of a span of days, past the calendar if need be.
func (s Span) Days(whole *ettp.Instance) ([]int, error) {
	if !whole.Dated() {
		return nil, errors.New("the slots have no dates, so there are no days to sweep; give --slots")
	}
	in := resize.To(whole, len(whole.Slots))
	for range s.Last - len(resize.Days(whole)) {
		resize.AddSlots(in, resize.FurtherDay(in))
		if len(in.Slots) > ettp.MaxSlots {
			return nil, fmt.Errorf("%d days would have more than the limit of %d slots", s.Last, ettp.MaxSlots)
		}
	}
	return resize.Days(in)[s.First-1 : s.Last], nil
}
