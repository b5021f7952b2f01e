package ettp

import (
	"cmp"
	"slices"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
)

// checkSlots checks what a slot asks of its exams: seats, length, cost and absences.
// An exam without a slot has been reported already and breaks nothing more.
func (j *judge) checkSlots() {
	in := j.in
	seated := make([]int, len(in.Slots))
	minutes, away := j.provide()
	costly := slices.ContainsFunc(in.Slots, func(s Slot) bool { return s.Cost > 0 })
	for e, t := range j.tt {
		if t == Unplaced {
			continue
		}
		seated[t] += len(in.candidates[e])
		if costly {
			j.charge(rule.PeriodPenalty, in.Slots[t].Cost)
		}
		if !within(minutes[e], in.SlotMinutes(t)) {
			j.report("duration", []int{e}, []int{t}, func() finding.Text {
				return finding.Say("exam %s lasts %d minute{s}, but %s has only %d", finding.Exam(e), minutes[e], finding.Slot(t), in.SlotMinutes(t))
			})
		}
		if away[e] > 0 {
			j.report("away", []int{e}, []int{t}, func() finding.Text {
				return finding.Say("exam %s is in %s, when %d of its students {is|are} away", finding.Exam(e), finding.Slot(t), away[e])
			})
		}
	}
	j.PeakStudents = slices.Max(append(seated, 0))
	for t, slot := range in.Slots {
		if !within(seated[t], slot.Seats) {
			j.report("seats", nil, []int{t}, func() finding.Text {
				return finding.Say("%s has %d student{s} for %d seat{s}", finding.Slot(t), seated[t], slot.Seats)
			})
		}
	}
}

// provide returns how long each exam lasts with extra time, and how many of its students are away.
func (j *judge) provide() (minutes, away []int) {
	in := j.in
	minutes, away = make([]int, len(in.Exams)), make([]int, len(in.Exams))
	for e, exam := range in.Exams {
		minutes[e] = exam.Minutes
	}
	for student, p := range in.Provisions {
		for _, e := range in.Students[student].Exams {
			minutes[e] = max(minutes[e], p.Minutes(in.Exams[e].Minutes))
			if slices.Contains(p.Away, j.tt[e]) {
				away[e]++
			}
		}
	}
	return minutes, away
}

// checkRules takes the rooms of each paper, or nil to leave rooms aside.
func (j *judge) checkRules(rooms [][]int) {
	at := &rule.Placement{Slots: j.tt, Rooms: rooms}
	for k, r := range j.setting.Rules {
		cost := cmp.Or(r.Cost, rule.Wishes)
		if r.Weight > 0 {
			j.list(cost)
		}
		rule.Of(r.Kind).Check(r, j.setting, at, func(b rule.Breach) {
			if r.Weight == 0 {
				j.reportRule(k, r.Kind, b.Exams, b.Slots, b.Message)
				return
			}
			j.charge(cost, r.Weight*b.Times)
			if cost == rule.Wishes && len(j.Unmet) < MaxListed {
				wish := finding.Finding{Kind: r.Kind, Exams: b.Exams, Slots: b.Slots, Rule: k, Cost: r.Weight * b.Times, Text: b.Message()}
				j.Unmet = append(j.Unmet, Wish{j.keep(&finding.Of(j).Unmet, wish), wish.Cost})
			}
		})
	}
}
