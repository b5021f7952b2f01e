package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/system/phrase"
)

// changeLimit is --max-changes.
type changeLimit struct {
	most   *int
	fewest bool
}

func (l *changeLimit) Type() string   { return "N|min" }
func (l *changeLimit) String() string { return "" }

func (l *changeLimit) Set(value string) error {
	most, err := strconv.ParseInt(value, 0, 0)
	switch {
	case strings.EqualFold(value, "min"):
		*l = changeLimit{fewest: true}
	case err != nil:
		return errors.New("give a whole number, or min")
	default:
		*l = changeLimit{most: new(int(most))}
	}
	return nil
}

// pastOf reads --from. The zone may be nil.
func pastOf(from string, in *ettp.Instance, zone *time.Location) (past changes.Past, err error) {
	if from == "" {
		return past, nil
	}
	if past.Slots, past.Until, err = when.Before(from, in.Slots, time.Now().In(cmp.Or(zone, time.Local))); err != nil {
		return past, usage("--from: " + err.Error())
	}
	return past, nil
}

// warnOfPast says what is broken among the exams that are over, and returns the remedy, if one is needed.
func (a *app) warnOfPast(p *problem, start *format.Reading, past changes.Past) string {
	const shown = 10
	broken, remedy := past.Broken(p.Instance, p.goal, ettp.Solution{Timetable: start.Start(), Rooms: start.Rooms})
	for _, v := range broken[:min(len(broken), shown)] {
		a.warn("in the past, " + v.Message)
	}
	if len(broken) > shown {
		a.warn(phrase.Sprintf("the past has %d more violation{s}", len(broken)-shown))
	}
	return remedy
}

// checkPast refuses a problem that has lost the slot or a room of an exam that has been sat, as that would get another.
func checkPast(in *ettp.Instance, start *format.Reading, past changes.Past) error {
	for e, t := range start.Start() {
		id := in.Exams[e].ID
		switch lost := start.Lost[id]; {
		case t == ettp.Gone && !lost.Start.IsZero() && lost.Start.Before(past.Until):
			return usage(fmt.Sprintf("--from: exam %s was sat on %s, which is no longer a slot; keep the slots that are past", id, lost.Start.Format("2006-01-02 15:04")))
		case 0 <= t && t < past.Slots && lost.Rooms != nil:
			return usage(fmt.Sprintf(`--from: exam %s was sat in %s, which is no longer a room; keep its row, and write under "closed" when it is lost`, id, lost.Rooms[0]))
		}
	}
	return nil
}

// addChanges lists what a run has made of its start.
func (c *presenter) addChanges(start *format.Reading, result *solve.Result, fewest bool, past changes.Past) {
	before, after := changes.OfFile(c.in, start, c.problem.seats), changes.Whole(c.in, result.Solution(), result.Evaluation)
	list := past.Compare(before, after)
	c.Moved, c.Added = list.Moved, list.Added
	var lines []string
	for _, move := range list.Moved {
		from := "a slot that is gone"
		if move.From > 0 {
			from = c.in.SlotName(move.From - 1)
		}
		lines = append(lines, fmt.Sprintf("%s: from %s to %s", move.Exam, from, c.in.SlotName(move.To-1)))
	}
	heading := phrase.Sprintf("%d exam{s} moved", len(lines))
	for _, id := range list.Added {
		lines = append(lines, fmt.Sprintf("%s: had no slot, now in %s", id, c.in.SlotName(after.Exams[id].Slot-1)))
	}
	if len(list.Added) > 0 {
		heading += fmt.Sprintf(", and %d placed", len(list.Added))
	}
	c.listChanges(heading, lines)
	if fewest && result.Evaluation.Valid() {
		c.ChangesProven = &result.ChangesProven
		c.line(map[bool]string{true: "It is proven that no valid timetable moves fewer.", false: "None that moves fewer was found, but that is not proven."}[result.ChangesProven])
	}
	if start.Rooms != nil {
		c.RoomChanges, lines = list.RoomChanges, nil
		for _, change := range list.RoomChanges {
			lines = append(lines, fmt.Sprintf("%s: from %s to %s", change.Exam, strings.Join(change.From, " + "), strings.Join(change.To, " + ")))
		}
		c.listChanges(phrase.Sprintf("%d exam{s} changed rooms", len(lines)), lines)
	}
	switch {
	case c.problem.seats != nil:
		c.StudentsToTell = new(len(list.Students))
		command := "ettp-cg diff"
		if past.Slots > 0 {
			command += " --from"
		}
		c.line(phrase.Sprintf("%d student{s} to tell; `%s` lists them.", len(list.Students), command))
	case slices.ContainsFunc(start.Rooms, func(shares []ettp.Share) bool { return len(shares) > 1 }):
		c.line("Students of an exam in several rooms may have changed rooms all the same. With --seating-in and the published seating list, they stay.")
	}
}

func (t *text) listChanges(heading string, lines []string) {
	if lines == nil {
		t.line(heading + ".")
		return
	}
	t.line(heading + ":")
	t.list(lines, len(lines))
}
