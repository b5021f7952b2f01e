// Package people says what a timetable means for students, by counting them one by one.
package people

import (
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

// Counts has the students to whom each thing happens at least once.
type Counts struct {
	TwoInARow          int `json:"two_in_a_row"`
	TwoInADay          int `json:"two_in_a_day"`      // in a row or not
	ThreeIn24Hours     int `json:"three_in_24_hours"` // from the first start to the third, as for "at most"
	EveningThenMorning int `json:"evening_then_morning"`
}

// Figure is one of the Counts, with words that follow "students with".
type Figure struct {
	Students int
	With     string
}

// Figures lists the counts for people.
func (c *Counts) Figures() []Figure {
	return []Figure{
		{Students: c.TwoInARow, With: "two in a row"},
		{Students: c.TwoInADay, With: "two in a day"},
		{Students: c.ThreeIn24Hours, With: "three in 24 hours"},
		{Students: c.EveningThenMorning, With: "an evening and then a morning"},
	}
}

// Count takes a timetable that fits a dated instance. Exams without a slot are left out.
func Count(in *ettp.Instance, tt ettp.Timetable) *Counts {
	counts, setting := &Counts{}, rule.NewSetting(in, in.Rules)
	for _, student := range in.Students {
		var row, day, three, night bool
		exams := inOrder(student, tt)
		for i, e := range exams {
			first := tt[e]
			for k, later := range exams[i+1:] {
				second := tt[later]
				if in.Day(second) > in.Day(first)+1 {
					break
				}
				row = row || in.Follows(first, second)
				day = day || in.Day(first) == in.Day(second)
				three = three || k > 0 && in.Slots[second].Start.Sub(in.Slots[first].Start) < 24*time.Hour
				setting.Clock(first, second, func(name string, _ int64) { night = night || name == rule.EveningMorning })
			}
		}
		counts.TwoInARow += oneIf(row)
		counts.TwoInADay += oneIf(day)
		counts.ThreeIn24Hours += oneIf(three)
		counts.EveningThenMorning += oneIf(night)
	}
	return counts
}

func oneIf(happens bool) int {
	if happens {
		return 1
	}
	return 0
}

// inOrder lists those of a student's exams that have a slot, the earliest first.
func inOrder(student ettp.Student, tt ettp.Timetable) []int {
	exams := make([]int, 0, len(student.Exams))
	for _, e := range student.Exams {
		if tt[e] >= 0 {
			exams = append(exams, int(e))
		}
	}
	slices.SortStableFunc(exams, func(a, b int) int { return tt[a] - tt[b] })
	return exams
}

// Clash is two or more exams of one student, each at the same time as another of them.
type Clash struct {
	Student int
	Exams   []int // the earliest first
}

// Clashes lists them by student, who may have several.
func Clashes(in *ettp.Instance, tt ettp.Timetable) []Clash {
	var clashes []Clash
	for k, student := range in.Students {
		exams := inOrder(student, tt)
		for len(exams) > 0 {
			size := 1
			for size < len(exams) && slices.ContainsFunc(exams[:size], func(e int) bool { return in.Overlap(tt[e], tt[exams[size]]) }) {
				size++
			}
			if size > 1 {
				clashes = append(clashes, Clash{Student: k, Exams: exams[:size]})
			}
			exams = exams[size:]
		}
	}
	return clashes
}
