package instances

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

// problemDigest hashes all that decides which solutions are valid and what they cost under
// the objective ITC2007. It ignores names, and the order of the students and of the rules.
// The catalogue stores it, so a change to the recipe must be followed there.
func problemDigest(in *ettp.Instance) string {
	facts := []string{fmt.Sprintln("problem", in.Fingerprint(), in.Objective, in.PeriodSpread, len(in.Provisions))}
	for _, name := range append([]string{rule.MixedDurations}, rule.CompetitionCosts...) {
		facts = append(facts, fmt.Sprintln("weight", name, in.CostWeight(name)))
	}
	for e, exam := range in.Exams {
		facts = append(facts, fmt.Sprintln("exam", e, exam.Minutes))
	}
	for t, slot := range in.Slots {
		sameDay := t > 0 && in.Day(t) == in.Day(t-1)
		facts = append(facts, fmt.Sprintln("slot", t, slot.Position, sameDay, slot.Minutes, slot.Seats, slot.Cost))
	}
	for k, room := range in.Rooms {
		facts = append(facts, fmt.Sprintln("room", k, room.Seats, room.Cost, room.Closed, room.For != ""))
	}
	for _, r := range in.Rules {
		facts = append(facts, fmt.Sprintln("rule", r.Kind, r.Exams, r.Slots, r.Rooms, r.Count, r.Days, r.Minutes, r.Gap, r.Weight))
	}
	slices.Sort(facts)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(facts, ""))))
}
