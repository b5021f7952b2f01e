package view

import (
	"slices"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
	"ettp-cg/internal/web/work"
)

// Problem is the instance and the goal.
type Problem struct {
	Exams        []Exam           `json:"exams"`
	Slots        []Slot           `json:"slots"`
	Rooms        []Room           `json:"rooms"`
	Rules        []Rule           `json:"rules"`
	Kinds        []Kind           `json:"kinds"`
	Objective    ettp.Objective   `json:"objective"`
	Objectives   []ettp.Objective `json:"objectives"`
	AllowClashes bool             `json:"allow_clashes"`
	Zone         string           `json:"zone"`
	Past         int              `json:"past"` // the slots that have begun
	Weights      []Weight         `json:"weights"`
	// Written has the fields of the rooms, and of the students who have any, as their sheets have them.
	Written []sheets.RowEdit `json:"written"`
}

// Weight is that of a cost which applies to the problem.
type Weight struct {
	Name   string `json:"name"`
	Weight int64  `json:"weight"`
}

func newWeights(s *work.State) (weights []Weight) {
	names := map[ettp.Objective][]string{ettp.Clock: rule.ClockCosts, ettp.ITC2007: rule.CompetitionCosts}[s.Goal.Objective]
	if len(s.In.Rooms) > 0 {
		names = append(slices.Clone(names), rule.Split, rule.SplitFar, rule.MixedDurations)
	}
	for _, name := range names {
		weights = append(weights, Weight{Name: strings.ReplaceAll(name, "_", " "), Weight: s.In.CostWeight(name)})
	}
	return weights
}

// Exam is one of the instance's.
type Exam struct {
	ID       string `json:"id"`
	Title    string `json:"title"`
	Students int    `json:"students"`
	Minutes  int    `json:"minutes"`
}

// Slot has no Date, Time or Until without a calendar.
type Slot struct {
	Name    string `json:"name"`
	Date    string `json:"date"`
	Time    string `json:"time"`
	Until   string `json:"until"`
	Limited bool   `json:"limited"` // it has seats of its own
	Seats   int    `json:"seats"`   // the fewer of its own and of its open rooms; 0 is no limit
}

// Room is one of the instance's.
type Room struct {
	Name   string `json:"name"`
	Seats  int    `json:"seats"`
	For    string `json:"for"`
	Closed []int  `json:"closed"`
}

func newProblem(s *work.State) *Problem {
	in := s.In
	p := &Problem{Rules: newRules(s), Kinds: kinds(), Objective: s.Goal.Objective, Objectives: s.Objectives(), AllowClashes: s.Goal.FewestClashes}
	p.Past, p.Weights = s.Past(), newWeights(s)
	if zone := s.Location(); zone != nil {
		p.Zone = zone.String()
	}
	p.Written = append(s.Problem.Written(tabular.RoomsSheet), s.Problem.Written(tabular.StudentsSheet)...)
	for e, exam := range in.Exams {
		p.Exams = append(p.Exams, Exam{ID: exam.ID, Title: exam.Title, Students: len(in.Candidates(e)), Minutes: exam.Minutes})
	}
	for _, room := range in.Rooms {
		p.Rooms = append(p.Rooms, Room{Name: room.Name, Seats: room.Seats, For: room.For, Closed: room.Closed})
	}
	for t := range in.Slots {
		p.Slots = append(p.Slots, newSlot(in, t))
	}
	return p
}

func newSlot(in *ettp.Instance, t int) Slot {
	given := in.Slots[t]
	slot := Slot{Name: work.SlotName(in, t), Limited: given.Seats > 0, Seats: given.Seats}
	if in.Dated() {
		slot.Date, slot.Time, slot.Until = given.Start.Format(time.DateOnly), work.SlotTime(in, t), seating.EndText(given, given.Minutes)
	}
	inRooms := 0
	for _, room := range in.Rooms {
		if !slices.Contains(room.Closed, t) {
			inRooms += room.Seats
		}
	}
	if len(in.Rooms) > 0 && (slot.Seats == 0 || inRooms < slot.Seats) {
		slot.Seats = inRooms
	}
	return slot
}
