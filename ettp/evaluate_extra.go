package ettp

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"ettp-cg/internal/model/finding"
)

// stay is how long a student with extra time sits one exam.
type stay struct {
	student, exam int
	end           time.Time
}

// stays lists them in order. An exam without a duration takes its whole slot.
func (j *judge) stays() (stays []stay) {
	in := j.in
	if !in.Dated() || len(in.Provisions) == 0 {
		return nil
	}
	starts, ends := in.Hours()
	for _, student := range slices.Sorted(maps.Keys(in.Provisions)) {
		p := in.Provisions[student]
		for _, e := range in.Students[student].Exams {
			if t := j.tt[e]; t != Unplaced && p.ExtraPercent+p.ExtraMinutes > 0 {
				minutes := p.Minutes(cmp.Or(in.Exams[e].Minutes, int(ends[t].Sub(starts[t]).Minutes())))
				stays = append(stays, stay{student, int(e), starts[t].Add(time.Duration(minutes) * time.Minute)})
			}
		}
	}
	return stays
}

// runsInto reports whether a stay reaches a later slot that its own does not overlap.
// An exam with a duration has to fit its slot, which checkSlots sees to.
func (j *judge) runsInto(s stay, slot int) bool {
	own := j.tt[s.exam]
	return j.in.Exams[s.exam].Minutes == 0 && slot > own && !j.in.Overlap(own, slot) && j.in.Slots[slot].Start.Before(s.end)
}

// checkLateStudents asks that nobody's extra time runs into their next exam.
func (j *judge) checkLateStudents() {
	in, seen := j.in, map[[2]int]bool{}
	for _, s := range j.stays() {
		for _, next := range in.Students[s.student].Exams {
			if pair := [2]int{s.exam, int(next)}; j.runsInto(s, j.tt[next]) && !seen[pair] {
				seen[pair] = true
				j.report("extra-time", pair[:], []int{j.tt[s.exam], j.tt[next]}, func() finding.Text {
					return finding.Say("a student's extra time in exam %s lasts until %s, but their exam %s is in %s",
						finding.Exam(s.exam), s.end.Format("15:04"), finding.Exam(int(next)), finding.Slot(j.tt[next]))
				})
			}
		}
	}
}

// checkLateRooms asks that extra time ends before the room closes, and before its next sitting. It is given the
// rooms of each paper. A student may be in any of those that are for their need.
func (j *judge) checkLateRooms(used [][]int) {
	in, stays := j.in, j.stays()
	if stays == nil {
		return
	}
	users := make([][]int, len(in.Rooms))
	for paper, rooms := range used {
		for _, room := range rooms {
			users[room] = append(users[room], paper)
		}
	}
	slices.SortStableFunc(stays, func(a, b stay) int { return b.end.Compare(a.end) })
	seen := map[[2]int]bool{}
	for _, s := range stays {
		t, paper := j.tt[s.exam], j.setting.Paper[s.exam]
		if in.Exams[s.exam].Minutes > 0 && !within(int(s.end.Sub(in.Slots[t].Start).Minutes()), in.SlotMinutes(t)) {
			continue // checkSlots has reported it
		}
		for _, k := range used[paper] {
			room := in.Rooms[k]
			if room.For != in.Provisions[s.student].Need || seen[[2]int{paper, k}] {
				continue
			}
			minutes, closes := room.ClosesAfter[t]
			exams, obstacle := []int{s.exam}, finding.Text(nil)
			if closes && in.Slots[t].Start.Add(time.Duration(minutes)*time.Minute).Before(s.end) || slices.ContainsFunc(room.Closed, func(slot int) bool { return j.runsInto(s, slot) && !closes }) {
				obstacle = finding.Say("is closed before then")
			} else if next := slices.IndexFunc(users[k], func(other int) bool { return j.runsInto(s, j.tt[other]) }); next >= 0 {
				next = users[k][next]
				exams, obstacle = append(exams, next), finding.Say("has exam %s in %s", finding.Exam(next), finding.Slot(j.tt[next]))
			}
			if obstacle != nil {
				seen[[2]int{paper, k}] = true
				j.report("extra-time", exams, []int{t}, func() finding.Text {
					return finding.Say("a student's extra time in exam %s lasts until %s, but room %s %s", finding.Exam(s.exam), s.end.Format("15:04"), finding.Room(k), obstacle)
				})
			}
		}
	}
}
