package changes

import (
	"maps"
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
)

// Past is what is over. Its zero value has nothing.
type Past struct {
	Slots int       // the first so many
	Until time.Time // as slots have their times; zero if they have no dates
}

func (p Past) has(w When) bool {
	if w.Date == "" {
		return 0 < w.Slot && w.Slot <= p.Slots
	}
	return w.Date+" "+w.Start < p.Until.Format("2006-01-02 15:04")
}

// holds reports whether a record has an exam in the past. One that the problem has lost may have its time only in the seating list.
func (p Past) holds(r *Record, exam string) bool {
	return p.has(r.Exams[exam].When) || len(r.Seats[exam]) > 0 && p.has(r.Seats[exam][0].When)
}

// Compare tells no student of an exam that is over, and does not count one that has left the problem since as dropped.
func (p Past) Compare(before, after *Record) *List {
	old, now := *before, *after
	old.Exams, old.Seats, now.Seats = maps.Clone(old.Exams), maps.Clone(old.Seats), maps.Clone(now.Seats)
	for _, id := range append(keysOf(before.Exams, nil), keysOf(before.Seats, nil)...) {
		_, kept := after.Exams[id]
		if !p.holds(before, id) || kept && !p.holds(after, id) {
			continue
		}
		delete(old.Seats, id)
		delete(now.Seats, id)
		if !kept {
			delete(old.Exams, id)
		}
	}
	return Compare(&old, &now)
}

// Broken lists the violations of a start that concern only exams that are over, and says how to be rid of them.
func (p Past) Broken(in *ettp.Instance, goal ettp.Goal, start ettp.Solution) (violations []ettp.Violation, remedy string) {
	if p.Slots == 0 {
		return nil, ""
	}
	start.Timetable = slices.Clone(start.Timetable)
	for e, t := range start.Timetable {
		if t == ettp.Gone {
			start.Timetable[e] = ettp.Unplaced
		}
	}
	open := func(e int) bool { return start.Timetable[e] < 0 || start.Timetable[e] >= p.Slots }
	var exams []int
	for _, v := range ettp.EvaluateSolution(in, goal, start).Violations {
		if len(v.Exams) == 0 { // as when a room is too full
			for e, t := range start.Timetable {
				if slices.Contains(v.Slots, t) {
					v.Exams = append(v.Exams, e)
				}
			}
		}
		if len(v.Exams) == 0 || slices.ContainsFunc(v.Exams, open) || v.Kind == "unseated" && (start.Rooms == nil || start.Rooms[v.Exams[0]] == nil) {
			continue
		}
		violations, exams = append(violations, v), append(exams, v.Exams...)
	}
	if violations == nil {
		return nil, ""
	}
	slices.Sort(exams)
	ids := strings.Join(in.ExamIDs(slices.Compact(exams)), ", ")
	return violations, `what is over cannot be mended, so leave it out: add a row to the rules with "exclude" under "rule" and "` + ids + `" under "exams"`
}
