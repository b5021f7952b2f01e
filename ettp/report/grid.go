package report

import (
	"cmp"
	"fmt"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/seating"
)

const (
	clockLayout = "15:04"
	dayLayout   = "Monday 2 January 2006"
)

// grid is the timetable as days × start times, or without dates, as a run of slots.
type grid struct {
	Dated         bool
	Rooms, Veiled bool // some exam has or is
	Days          []day
	slots         []*cell
}

type day struct {
	Name  string
	Cells []*cell // nil where closed
}

type cell struct {
	Name, Heading string
	Students      int
	Exams         []exam
	slot          int
}

type exam struct {
	ettp.Exam
	Students    int
	Time, Rooms string
	Veiled      bool
}

// column is a time of day. Slots that start together get one each.
type column struct {
	start string
	rank  int
}

func newGrid(in *ettp.Instance, tt ettp.Timetable, published []seating.Published) grid {
	g := grid{Dated: in.Dated()}
	for t, slot := range in.Slots {
		c := &cell{Name: fmt.Sprintf("Slot %d", t+1), slot: t}
		c.Heading = c.Name
		if in.Dated() {
			c.Name = slot.Start.Format("Mon 2 Jan " + clockLayout)
			c.Heading = fmt.Sprintf("%s · slot %d", slot.Start.Format(clockLayout), t+1)
		}
		g.slots = append(g.slots, c)
	}
	for e, t := range tt {
		if t < 0 {
			continue
		}
		placed := exam{Exam: in.Exams[e], Students: len(in.Candidates(e)), Time: timeText(in, e, t), Rooms: published[e].Where(in), Veiled: published[e].Veiled}
		g.Rooms, g.Veiled = g.Rooms || placed.Rooms != "", g.Veiled || placed.Veiled
		g.slots[t].Exams = append(g.slots[t].Exams, placed)
		g.slots[t].Students += placed.Students
	}
	for _, c := range g.slots {
		slices.SortFunc(c.Exams, func(a, b exam) int { return seating.CompareIDs(a.ID, b.ID) })
	}
	g.Days = []day{{Cells: g.slots}}
	if in.Dated() {
		g.Days = byDay(in, g.slots)
	}
	return g
}

func byDay(in *ettp.Instance, slots []*cell) (days []day) {
	of := make([]column, len(slots))
	for t, slot := range in.Slots {
		of[t].start = slot.Start.Format(clockLayout)
		if t > 0 && slot.Start.Equal(in.Slots[t-1].Start) {
			of[t].rank = of[t-1].rank + 1
		}
	}
	columns := slices.Compact(slices.SortedFunc(slices.Values(of), func(a, b column) int {
		return cmp.Or(cmp.Compare(a.start, b.start), a.rank-b.rank)
	}))
	for t, slot := range in.Slots {
		if t == 0 || in.Day(t) != in.Day(t-1) {
			days = append(days, day{Name: slot.Start.Format(dayLayout), Cells: make([]*cell, len(columns))})
		}
		days[len(days)-1].Cells[slices.Index(columns, of[t])] = slots[t]
	}
	return days
}

// Used lists the day's slots that have an exam.
func (d day) Used() []*cell {
	return slices.DeleteFunc(slices.Clone(d.Cells), func(c *cell) bool { return c == nil || c.Exams == nil })
}

// timeText is when an exam runs, without anyone's extra time.
func timeText(in *ettp.Instance, e, slot int) string {
	if !in.Dated() {
		return fmt.Sprintf("Slot %d", slot+1)
	}
	start := in.Slots[slot].Start.Format(clockLayout)
	end := seating.EndText(in.Slots[slot], seating.Minutes(in, e, slot))
	if end == "" {
		return start
	}
	return start + "–" + end
}
