package timetables

import (
	"fmt"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/when"
)

// twins lists the slots that start together with a slot, which must be the first of them.
func (r *timetableReader) twins(slot int) []int {
	var twins []int
	slots := r.Instance.Slots
	for t := slot; t < len(slots) && slots[t].Start.Equal(slots[slot].Start); t++ {
		twins = append(twins, t)
	}
	return twins
}

// startsWith reports whether other is among the twins of a slot, which may be Gone.
func (r *timetableReader) startsWith(slot, other int) bool {
	return slot != ettp.Gone && slices.Contains(r.twins(slot), other)
}

// settleTwins chooses among slots that start together: by the row's end, which outlasts
// a changed calendar, and then by its number.
func (r *timetableReader) settleTwins(p *placing, end string, minutes int) error {
	if p.slot == ettp.Gone {
		return nil
	}
	twins := r.twins(p.slot)
	if len(twins) == 1 {
		return nil
	}
	_, ends := r.Instance.Hours()
	clocks, _ := when.ParseClocks(tabular.WithoutDate(end)) // what is no time matches no slot
	ending := slices.DeleteFunc(slices.Clone(twins), func(t int) bool {
		return len(clocks) == 0 || !showsTime(clocks[0], ends[t])
	})
	if len(ending) > 0 {
		twins = ending
	} else if !p.hasNumber && minutes > 0 { // the exam's own end, in the shortest slot that holds it
		if k := slices.IndexFunc(twins, func(t int) bool { return r.Instance.Slots[t].Minutes >= minutes }); k >= 0 {
			twins = twins[k : k+1]
		}
	}
	switch {
	case len(twins) == 1:
		p.slot = twins[0]
	case p.hasNumber && slices.Contains(twins, p.number-1):
		p.slot = p.number - 1
	default:
		return fmt.Errorf("%s and slot %d start together; give the number or the end of the one that is meant", r.Instance.SlotName(twins[0]), twins[1]+1)
	}
	return nil
}

// StartTogether reports whether two dated slots have one start, so that a timetable needs their ends.
func StartTogether(in *ettp.Instance) bool {
	for t := 1; t < len(in.Slots) && in.Dated(); t++ {
		if in.Slots[t].Start.Equal(in.Slots[t-1].Start) {
			return true
		}
	}
	return false
}

// ownMinutes is how long a row says that its exam lasts, or else the instance does.
func (r *timetableReader) ownMinutes(t *tabular.Table, row cells.Row, p placing, columns tabular.Times) int {
	clocks, _ := when.ParseClocks(tabular.WithoutDate(row.Text(columns.Start))) // what cannot be read is not known
	if end, err := when.ParseClock(tabular.WithoutDate(row.Text(columns.End))); err == nil {
		clocks = []when.Clock{{}, end}
	}
	length, _ := t.Length(row, columns.Length)
	if len(clocks) > 1 {
		minutes, _ := tabular.MinutesUntil(when.Clock{Minutes: when.MinuteOfDay(p.start)}, clocks[len(clocks)-1])
		length = max(length, minutes)
	}
	if e, found := r.finder.Find(p.exam); found {
		length = max(length, r.Instance.Exams[e].Minutes)
	}
	return length
}
