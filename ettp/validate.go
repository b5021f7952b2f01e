package ettp

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"ettp-cg/internal/model/rule"
)

// Validate checks everything that callers may have changed.
func (in *Instance) Validate() error {
	if in.Seating != nil && len(in.Seating) != len(in.Exams) {
		return errors.New("a published seating needs an entry for each exam")
	}
	if in.conflicts == nil {
		return errors.New("the instance was not made by NewInstance")
	}
	for _, check := range []func() error{in.validateSlots, in.validateRooms, in.validateProvisions, in.validateCosts} {
		if err := check(); err != nil {
			return err
		}
	}
	tally := rule.NewTally(in.Sizes())
	for k, r := range in.Rules {
		err := r.validate(in)
		if err == nil {
			err = tally.Add(rule.From(r))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", in.RuleName(k), err)
		}
	}
	return nil
}

func badWeight(weight int64) bool { return weight < 0 || weight > MaxWeight }

func (in *Instance) validateSlots() error {
	switch {
	case len(in.Slots) == 0:
		return errors.New("there are no slots")
	case len(in.Slots) > MaxSlots:
		return fmt.Errorf("%d slots; the limit is %d", len(in.Slots), MaxSlots)
	case in.Span() > MaxSpan:
		return fmt.Errorf("the calendar has %d cells (days × daily start times); the limit is %d", in.Span(), MaxSpan)
	}
	for t, slot := range in.Slots {
		switch {
		case t == 0 && slot.Position != 0 || t > 0 && slot.Position <= in.Slots[t-1].Position:
			return fmt.Errorf("slot %d: positions must start at 0 and increase", t+1)
		case slot.Day < 0 || slot.Day > MaxSpan || (slot.Day > 0) != (in.Slots[0].Day > 0) || t > 0 && slot.Day < in.Slots[t-1].Day:
			return fmt.Errorf("slot %d: either no slot has a day, or all have, in order", t+1)
		case slot.Minutes < 0 || slot.Seats < 0:
			return fmt.Errorf("slot %d: negative length or seats", t+1)
		case badWeight(slot.Cost):
			return fmt.Errorf("slot %d: the cost must be between 0 and %d", t+1, MaxWeight)
		case slot.Start.IsZero() == in.Dated() || t > 0 && in.Dated() && slot.Start.Before(in.Slots[t-1].Start):
			return fmt.Errorf("slot %d: either no slot has a start, or all have, in order", t+1)
		}
	}
	return nil
}

func (in *Instance) validateRooms() error {
	if len(in.Rooms) > MaxRooms {
		return fmt.Errorf("%d rooms; the limit is %d", len(in.Rooms), MaxRooms)
	}
	for _, room := range in.Rooms {
		switch {
		case room.Seats < 0 || room.Seats > MaxEnrolments:
			return fmt.Errorf("room %s: the seats must be between 0 and %d", room.Name, MaxEnrolments)
		case badWeight(room.Cost):
			return fmt.Errorf("room %s: the cost must be between 0 and %d", room.Name, MaxWeight)
		case outside(room.Closed, len(in.Slots)):
			return fmt.Errorf("room %s: closed in a slot that does not exist", room.Name)
		}
	}
	return nil
}

func (in *Instance) validateProvisions() error {
	const mostExtra = 10_000
	for _, student := range slices.Sorted(maps.Keys(in.Provisions)) {
		switch p := in.Provisions[student]; {
		case student < 0 || student >= len(in.Students):
			return errors.New("there is a provision for a student who does not exist")
		case outside([]int{p.ExtraPercent, p.ExtraMinutes}, mostExtra):
			return fmt.Errorf("student %s: extra time must be from 0 to below %d", in.Students[student].ID, mostExtra)
		case outside(p.Away, len(in.Slots)):
			return fmt.Errorf("student %s: away in a slot that does not exist", in.Students[student].ID)
		}
	}
	return nil
}

func (in *Instance) validateCosts() error {
	for _, name := range slices.Sorted(maps.Keys(in.CostWeights)) {
		if _, known := rule.DefaultWeights[name]; !known {
			return fmt.Errorf("there is no cost named %q", name)
		}
		if badWeight(in.CostWeights[name]) {
			return fmt.Errorf("cost %s: the weight must be between 0 and %d", name, MaxWeight)
		}
	}
	return in.ValidateGoal(Goal{})
}

// ValidateGoal checks the goal, and that the instance has the dates it may need.
func (in *Instance) ValidateGoal(goal Goal) error {
	goal = goal.For(in)
	if goal.dated() && !in.Dated() {
		return fmt.Errorf("the objective %s needs slots with dates and times, as a slots sheet gives", goal.Objective)
	}
	return goal.Validate()
}
