// Package report writes a timetable as one self-contained, printable HTML page.
package report

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/people"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/system/phrase"
)

// Input is what a report is made from.
type Input struct {
	Instance  *ettp.Instance
	Goal      ettp.Goal
	Timetable ettp.Timetable
	Bound     *int64   // a proven lower bound on the total, if there is one
	History   []Sample // of the run that made the timetable, if known
	// ShowStudents adds the ids of the hardest-hit students and of those with a clash, and the
	// wishes and pairs of exams that concern only a few.
	ShowStudents bool

	Rooms [][]ettp.Share // of each exam, if the instance has any
	// DoorLists adds the ids of the students in each room. Without it or ShowStudents, the page has no student ids.
	DoorLists bool
}

// Sample is the state of a run at one moment.
type Sample struct {
	Seconds float64
	Total   *int64 // nil before the first valid timetable
	Bound   int64
}

var (
	//go:embed report.html
	pageSource string
	//go:embed rooms.html
	roomsSource string
	//go:embed report.css
	style string
	//go:embed report.js
	script string

	pageTemplate = template.Must(template.New("report").Parse(pageSource + roomsSource))
)

type page struct {
	Style  template.CSS
	Script template.JS

	Name, Stamp      string
	Verdict, Detail  string
	Valid            bool
	Figures          []figure
	Violations       []string
	Grid             grid
	Seats, Closeness []bar
	Pairs            []pair
	FewestShared     int
	Students         []student
	Chart            *chart
	Costs            []bar
	Unmet            []ettp.Wish
	FurtherUnmet     int
	Clashes          []clash
	Plans            []plan
	Doors            []door
}

type clash struct {
	Student, Slot string
	Exams         []string
}

type figure struct{ Value, Label string }

type bar struct {
	Label, Value string
	Percent      float64
	Alarm        bool
}

type student struct {
	ID    string
	Exams int
	ettp.Burden
}

const (
	listed           = 15 // rows in the tables of pairs and students
	listedViolations = 200
	listedWishes     = 1000
)

// Write renders the report. The timetable may be invalid, and the page then says so.
// The page is for publishing: it shows nothing of the instance's Provisions.
func Write(w io.Writer, input Input) error {
	in, solution := input.Instance, ettp.Solution{Timetable: input.Timetable, Rooms: input.Rooms}
	if !input.Timetable.Fits(in) || !seating.Fits(in, input.Rooms) {
		return errors.New("the timetable is not one of this instance")
	}
	if err := in.ValidateGoal(input.Goal); err != nil {
		return err
	}
	input.Goal = input.Goal.For(in)
	judged := ettp.EvaluateSolution(in, input.Goal, solution)
	burdens := ettp.Burdens(in, input.Goal, input.Timetable)
	published, unmet, fewestShared := seating.Publish(in, input.Rooms), judged.Unmet, 1
	if !input.ShowStudents {
		unmet, fewestShared = publicWishes(in, input.Timetable, judged), crowd
	}
	p := page{
		Style:        template.CSS(style),
		Script:       template.JS(script),
		Name:         in.Title(),
		Stamp:        in.Edition.Stamp(),
		Valid:        judged.Valid(),
		Figures:      figures(input, judged),
		Grid:         newGrid(in, input.Timetable, published),
		Closeness:    closeness(burdens),
		Costs:        costBars(judged.Costs),
		Unmet:        unmet[:min(len(unmet), listedWishes)],
		Pairs:        costliest(input, fewestShared),
		FewestShared: fewestShared,
		Chart:        newChart(in, input.History),
	}
	p.Verdict, p.Detail = verdict(input, judged)
	p.Seats = seats(in, p.Grid)
	p.Plans = newPlans(in, input.Timetable, published, p.Grid)
	p.FurtherUnmet = len(unmet) - len(p.Unmet)
	for _, v := range finding.Of(judged).Violations[:min(len(judged.Violations), listedViolations)] {
		p.Violations = append(p.Violations, publicMessage(in, v))
	}
	if input.ShowStudents {
		p.addStudents(in, input.Timetable, burdens)
	}
	if input.DoorLists {
		p.Doors = newDoors(in, solution)
	}
	return pageTemplate.Execute(w, p)
}

func (p *page) addStudents(in *ettp.Instance, tt ettp.Timetable, burdens []ettp.Burden) {
	for k, b := range burdens {
		p.Students = append(p.Students, student{ID: in.Students[k].ID, Exams: len(in.Students[k].Exams), Burden: b})
	}
	slices.SortStableFunc(p.Students, func(a, b student) int { return cmp.Compare(b.Penalty, a.Penalty) })
	p.Students = p.Students[:min(listed, len(p.Students))]
	for _, c := range people.Clashes(in, tt) {
		p.Clashes = append(p.Clashes, clash{Student: in.Students[c.Student].ID, Exams: in.ExamIDs(c.Exams), Slot: in.SlotName(tt[c.Exams[0]])})
	}
}

func figures(input Input, judged *ettp.Evaluation) []figure {
	in := input.Instance
	count := func(n int, label string) figure { return figure{Value: strconv.Itoa(n), Label: label} }
	list := []figure{count(len(in.Exams), "exams"), count(len(in.Students), "students"), count(len(in.Slots), "slots")}
	if input.Goal.Objective != ettp.Clock && input.Goal.Objective != ettp.ITC2007 {
		list = append(list,
			figure{Value: fmt.Sprintf("%.3f", in.PerStudent(judged.Penalty)), Label: "penalty per student"},
			count(int(judged.BackToBacks), "back-to-backs"),
			count(judged.BackToBackStudents, "students with a back-to-back"))
	}
	if in.Dated() {
		for _, f := range people.Count(in, input.Timetable).Figures() {
			list = append(list, count(f.Students, "students with "+f.With))
		}
	}
	return append(list, count(judged.ClashStudents, "students with a clash"), count(judged.PeakStudents, "students in the fullest slot"))
}

func verdict(input Input, judged *ettp.Evaluation) (headline, detail string) {
	if !judged.Valid() {
		return phrase.Sprintf("Not valid: %d violation{s}. Do not publish this timetable.", judged.Broken), ""
	}
	headline = "Valid: no student has two exams at once, and every rule is kept."
	if len(judged.Unmet) > 0 {
		headline = "Valid: no student has two exams at once, and every rule is kept, but not every wish is met."
	}
	switch {
	case judged.ClashStudents > 0 && input.Goal.FewestClashes:
		headline = phrase.Sprintf("Valid with clashes allowed: %d student{s} ha{s|ve} two exams at once and need{s|} an arrangement.", judged.ClashStudents)
	case judged.ClashStudents > 0:
		headline = phrase.Sprintf("Valid under the %s model, but %d student{s} ha{s|ve} two exams at once and need{s|} an arrangement.", input.Goal.Model, judged.ClashStudents)
	}
	measure := "penalty for exams that fall close together"
	switch input.Goal.Objective {
	case ettp.BackToBack:
		measure = "count of back-to-backs"
	case ettp.BackToBackStudents:
		measure = "count of students with a back-to-back"
	}
	if len(judged.Costs) > 1 {
		measure = "total of all costs"
	}
	detail = fmt.Sprintf("The %s comes to %d. ", measure, judged.Total)
	bound, rivals := input.Bound, "timetable"
	if input.Goal.FewestClashes {
		rivals = "timetable with so few clashes"
	}
	switch {
	case bound == nil:
	case *bound == judged.Total:
		detail += "It is proven that no " + rivals + " does better: the gap is 0%."
	default:
		detail += fmt.Sprintf("It is proven that no %s gets below %d, so at most %s could still be saved. That gap is a guarantee, not an estimate: the true room may be far smaller.",
			rivals, *bound, phrase.Percent(ettp.Gap(judged.Total, *bound), 1))
	}
	return headline, detail
}

func percentOf[N int | int64](part, whole N) float64 {
	return math.Round(1000*float64(part)/float64(max(whole, 1))) / 10
}

func seats(in *ettp.Instance, g grid) (bars []bar) {
	most := 0
	for _, c := range g.slots {
		most = max(most, c.Students)
	}
	for t, c := range g.slots {
		b := bar{Label: c.Name, Value: strconv.Itoa(c.Students), Percent: percentOf(c.Students, most)}
		limit := in.Slots[t].Seats
		if limit > 0 {
			b.Value = fmt.Sprintf("%d / %d", c.Students, limit)
			b.Percent = min(percentOf(c.Students, limit), 100)
			b.Alarm = c.Students > limit
		}
		bars = append(bars, b)
	}
	return bars
}

// closeness sorts the students by the distance between their two closest exams.
func closeness(burdens []ettp.Burden) (bars []bar) {
	labels := []string{"Same slot", "1 slot apart", "2 slots apart", "3 slots apart", "4 slots apart", "5 slots apart", "6 or more apart", "Only one exam"}
	counts := make([]int, len(labels))
	for _, b := range burdens {
		if b.Closest < 0 {
			counts[len(labels)-1]++
		} else {
			counts[min(b.Closest, len(labels)-2)]++
		}
	}
	for k, count := range counts {
		bars = append(bars, bar{
			Label:   labels[k],
			Value:   fmt.Sprintf("%d (%.0f%%)", count, percentOf(count, len(burdens))),
			Percent: percentOf(count, slices.Max(counts)),
			Alarm:   k == 0,
		})
	}
	return bars
}
