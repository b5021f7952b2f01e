package main

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/people"
	"ettp-cg/internal/system/phrase"
)

// measures is the part of a summary that describes a timetable.
type measures struct {
	Total              int64    `json:"total"`
	Value              float64  `json:"value"`
	Penalty            float64  `json:"penalty"`
	PenaltyTotal       int64    `json:"penalty_total"`
	BackToBacks        int64    `json:"b2b"`
	BackToBackStudents int      `json:"b2b_students"`
	Clashes            int      `json:"clashes"`
	ClashStudents      int      `json:"clash_students"`
	BonusWindows       int      `json:"bonus_windows,omitempty"`
	WorstStudent       *student `json:"worst_student,omitempty"`

	Costs        map[string]int64 `json:"costs"`
	PeakStudents int              `json:"peak_students"`
	Unmet        []wish           `json:"unmet"`
	StudentsWith *people.Counts   `json:"students_with,omitempty"`
	Clashing     []clash          `json:"clashing,omitzero"`
}

type student struct {
	ID          string `json:"id"`
	Exams       int    `json:"exams"`
	Penalty     int64  `json:"penalty"`
	BackToBacks int    `json:"b2b"`
}

type violation struct {
	Kind    string   `json:"kind"`
	Exams   []string `json:"exams"`
	Slots   []int    `json:"slots"`
	Message string   `json:"message"`
}

type wish struct {
	violation
	Cost int64 `json:"cost"`
}

type clash struct {
	Student string   `json:"student"`
	Exams   []string `json:"exams"`
	Slots   []int    `json:"slots"` // of each exam
}

// amountText words a total as its objective is usually quoted.
func (c *presenter) amountText(total int64) string {
	if c.Objective == ettp.ITC2007 {
		return fmt.Sprint(total)
	}
	return fmt.Sprintf("%.3f per student (total %d)", c.in.PerStudent(total), total)
}

// byDistance reports whether the objective goes by distances in slots, so that the penalty says something about it.
func byDistance(goal ettp.Goal) bool {
	return goal.Objective != ettp.Clock && goal.Objective != ettp.ITC2007
}

func (c *presenter) addMeasures(ev *ettp.Evaluation) {
	in := c.in
	c.Valid = new(ev.Valid())
	c.measures = &measures{
		Total: ev.Total, Value: in.PerStudent(ev.Total), Penalty: in.PerStudent(ev.Penalty), PenaltyTotal: ev.Penalty,
		BackToBacks: ev.BackToBacks, BackToBackStudents: ev.BackToBackStudents,
		Clashes: ev.Clashes, ClashStudents: ev.ClashStudents, BonusWindows: ev.BonusWindows,
		PeakStudents: ev.PeakStudents, Unmet: []wish{},
	}
	c.addCosts(ev)
	if byDistance(c.goal) {
		c.field("Penalty", c.amountText(ev.Penalty))
		c.field("Back-to-backs", phrase.Sprintf("%d, for %d student{s}", ev.BackToBacks, ev.BackToBackStudents))
	}
	c.field("Clashes", phrase.Sprintf("%d, for %d student{s}", ev.Clashes, ev.ClashStudents))
	if c.goal.Bonus > 0 {
		c.field("Bonus", phrase.Sprintf("%d window{s} without a clash, %d off the total each", ev.BonusWindows, c.goal.WindowBonus(in)))
	}
	if ev.WorstStudent >= 0 {
		s, burden := in.Students[ev.WorstStudent], ev.WorstBurden
		c.WorstStudent = &student{ID: s.ID, Exams: len(s.Exams), Penalty: burden.Penalty, BackToBacks: burden.BackToBacks}
		if byDistance(c.goal) {
			c.field("Worst-off student", phrase.Sprintf("%s: penalty %d, %d back-to-back{s} in %d exam{s}", s.ID, burden.Penalty, burden.BackToBacks, len(s.Exams)))
		}
	}
	c.field("Fullest slot", phrase.Sprintf("%d student{s}", ev.PeakStudents))
}

func (c *presenter) addCosts(ev *ettp.Evaluation) {
	several := len(ev.Costs) > 1
	switch {
	case c.Objective == ettp.ITC2007:
		c.field("Total", c.amountText(ev.Total))
	case several || c.goal.Equity():
		c.field("Objective", c.amountText(ev.Total))
	}
	c.Costs = map[string]int64{}
	for _, cost := range ev.Costs {
		c.Costs[cost.Name] = cost.Total
		if several {
			c.field("  "+cost.Name, fmt.Sprint(cost.Total))
		}
	}
}

// addPeople follows addMeasures. ITC 2007 has costs of these names, which count pairs, so its text leaves them out.
func (c *presenter) addPeople(tt ettp.Timetable) {
	if !c.in.Dated() {
		return
	}
	c.StudentsWith = people.Count(c.in, tt)
	if c.Objective == ettp.ITC2007 {
		return
	}
	label := "Students"
	for _, figure := range c.StudentsWith.Figures() {
		c.field(label, fmt.Sprintf("%d with %s", figure.Students, figure.With))
		label = ""
	}
}

// addClashing lists the students for whom the office must make an arrangement.
func (c *presenter) addClashing(tt ettp.Timetable) {
	if !c.goal.FewestClashes {
		return
	}
	c.Clashing = []clash{}
	var lines []string
	for _, found := range people.Clashes(c.in, tt) {
		next := clash{Student: c.in.Students[found.Student].ID, Exams: c.in.ExamIDs(found.Exams)}
		var names []string
		for _, e := range found.Exams {
			next.Slots = append(next.Slots, tt[e]+1)
			names = append(names, c.in.SlotName(tt[e]))
		}
		if slices.Min(next.Slots) == slices.Max(next.Slots) {
			names = names[:1]
		}
		c.Clashing = append(c.Clashing, next)
		lines = append(lines, fmt.Sprintf("%s: exams %s in %s", next.Student, strings.Join(next.Exams, " and "), strings.Join(names, " and ")))
	}
	c.section("Students with a clash:", lines, len(lines))
}

// addViolations also lists the wishes that are not met. It follows addMeasures.
func (c *presenter) addViolations(ev *ettp.Evaluation) {
	var broken, unmet []string
	for _, v := range ev.Violations {
		c.Violations = append(c.Violations, c.spell(v))
		broken = append(broken, v.Message)
	}
	for _, w := range ev.Unmet {
		c.Unmet = append(c.Unmet, wish{violation: c.spell(w.Violation), Cost: w.Cost})
		unmet = append(unmet, fmt.Sprintf("%s: costs %d", w.Message, w.Cost))
	}
	c.section("Violations:", broken, ev.Broken)
	c.section("Wishes not met:", unmet, len(unmet))
}

func (c *presenter) spell(v ettp.Violation) violation {
	slots := make([]int, len(v.Slots))
	for k, t := range v.Slots {
		slots[k] = t + 1
	}
	return violation{Kind: v.Kind, Exams: c.in.ExamIDs(v.Exams), Slots: slots, Message: v.Message}
}
