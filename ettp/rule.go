package ettp

import (
	"errors"
	"fmt"
	"slices"

	"ettp-cg/internal/model/rule"
)

// RuleKind says what a Rule demands.
type RuleKind string

// The kinds of rule. Seats and durations are rules too, but live on Slot, Room and Exam.
const (
	Only          RuleKind = "only"           // each exam sits in one of Slots, and only in Rooms
	Never         RuleKind = "never"          // no exam sits in Slots, or with Rooms, in those rooms then
	Together      RuleKind = "together"       // the exams share one slot
	SamePaper     RuleKind = "same-paper"     // the exams share one slot, and count as one exam in rooms
	Apart         RuleKind = "apart"          // no two of the exams overlap, or are closer than a span
	Before        RuleKind = "before"         // each exam is in an earlier slot than the next listed
	Followed      RuleKind = "followed"       // each exam is directly followed by the next listed
	SameDay       RuleKind = "same-day"       // the exams share one day
	DifferentDays RuleKind = "different-days" // no two of the exams share a day
	AtMost        RuleKind = "at-most"        // no student has more than Count of the exams in a span
	Early         RuleKind = "early"          // each exam pays Weight for every slot before its own
	EvenLoad      RuleKind = "even-load"      // no slot has more than its share of the students
	OneRoom       RuleKind = "one-room"       // no exam is split over rooms
	Alone         RuleKind = "alone"          // no exam shares a room
)

// Rule is a hard constraint, or with a Weight, a wish. From AtMost on, a rule without
// Exams is about all exams. Apart with a span and no Exams holds for each student.
type Rule struct {
	Kind        RuleKind
	Exams       []int
	Slots       []int
	Count, Days int
	Source      string // where it was written, for messages

	// Weight is charged for each exam, pair or student that breaks the rule. 0 is hard.
	Weight int64
	// Cost is the name under which Evaluation.Costs has that. By default it is "wishes".
	Cost  string
	Rooms []int
	// A span is one of Days, Minutes, and for Apart, a Gap of free slots.
	Minutes, Gap int
}

// RuleName names a rule for people.
func (in *Instance) RuleName(rule int) string {
	if source := in.Rules[rule].Source; source != "" {
		return source
	}
	return fmt.Sprintf("rule %d", rule+1)
}

func (r Rule) spec() rule.Spec { return rule.SpecOf(r.Kind) }

func (r Rule) validate(in *Instance) error {
	switch {
	case outside(r.Exams, len(in.Exams)):
		return errors.New("names an exam that does not exist")
	case outside(r.Slots, len(in.Slots)):
		return errors.New("names a slot that does not exist")
	case outside(r.Rooms, len(in.Rooms)):
		return errors.New("names a room that does not exist")
	}
	return rule.From(r).Validate(in.Dated())
}

func outside(indices []int, count int) bool {
	return slices.ContainsFunc(indices, func(k int) bool { return k < 0 || k >= count })
}

// Ruled reports whether anything besides conflicts restricts or prices where exams go.
func (in *Instance) Ruled() bool {
	longest := 0
	for _, exam := range in.Exams {
		longest = max(longest, exam.Minutes)
	}
	for t, slot := range in.Slots {
		if slot.Seats > 0 || slot.Cost > 0 || !within(longest, in.SlotMinutes(t)) || t > 0 && in.Overlap(t-1, t) {
			return true
		}
	}
	return len(in.Rules)+len(in.Rooms)+len(in.Provisions) > 0
}
