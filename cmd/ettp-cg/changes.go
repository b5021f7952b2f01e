package main

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

type move struct {
	Exam string `json:"exam"`
	From int    `json:"from"`
	To   int    `json:"to"`
}

type roomChange struct {
	Exam string   `json:"exam"`
	From []string `json:"from"`
	To   []string `json:"to"`
}

func (c *presenter) addMoves(start, tt ettp.Timetable) {
	var lines []string
	c.Moved = []move{}
	for _, e := range tt.Moved(start) {
		id := c.in.Exams[e].ID
		moved := move{Exam: id, To: tt[e] + 1}
		from := "a slot that is gone"
		if start[e] != ettp.Gone {
			moved.From = start[e] + 1
			from = c.in.SlotName(start[e])
		}
		c.Moved = append(c.Moved, moved)
		lines = append(lines, fmt.Sprintf("%s: from %s to %s", id, from, c.in.SlotName(tt[e])))
	}
	for e, t := range start {
		if t == ettp.Unplaced {
			lines = append(lines, fmt.Sprintf("%s: had no slot, now in %s", c.in.Exams[e].ID, c.in.SlotName(tt[e])))
		}
	}
	heading := phrase.Sprintf("%d exam{s} moved", len(c.Moved))
	if placed := len(lines) - len(c.Moved); placed > 0 {
		heading += fmt.Sprintf(", and %d placed", placed)
	}
	c.listChanges(heading, lines)
}

func (c *presenter) listChanges(heading string, lines []string) {
	if lines == nil {
		c.line(heading + ".")
		return
	}
	c.line(heading + ":")
	c.list(lines, len(lines))
}

// addRoomChanges lists the exams that had rooms and now have others, whether or not they moved.
func (c *presenter) addRoomChanges(start, now [][]ettp.Share) {
	names := func(shares []ettp.Share) []string {
		var rooms []int
		for _, share := range shares {
			rooms = append(rooms, share.Room)
		}
		slices.Sort(rooms)
		return c.in.RoomNames(rooms)
	}
	var lines []string
	c.RoomChanges = []roomChange{}
	for e, shares := range now {
		change := roomChange{Exam: c.in.Exams[e].ID, From: names(start[e]), To: names(shares)}
		if len(change.From) > 0 && !slices.Equal(change.From, change.To) {
			c.RoomChanges = append(c.RoomChanges, change)
			lines = append(lines, fmt.Sprintf("%s: from %s to %s", change.Exam, strings.Join(change.From, " + "), strings.Join(change.To, " + ")))
		}
	}
	c.listChanges(phrase.Sprintf("%d exam{s} changed rooms", len(lines)), lines)
}
