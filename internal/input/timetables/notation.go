package timetables

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/model/seating"
)

const separators = ";,\n\t |/+&"

// countText is what may follow a room: "(120)", "(120 students)" or ": 120".
var countText = regexp.MustCompile(`^ *(?:\( *(\d{1,9})(?: *students?)? *\)|[:=] *(\d{1,9})\b)`)

// Notation writes and reads an exam's rooms as one cell: "Hall", or "Hall (120); Gym (30)".
type Notation struct {
	rooms   []ettp.Room
	exact   map[string]int
	finder  register.Finder
	longest int // bytes that a loose spelling of a name may have
}

// NewNotation indexes the rooms.
func NewNotation(rooms []ettp.Room) *Notation {
	n := &Notation{rooms: rooms, exact: map[string]int{}}
	for k, room := range rooms {
		n.exact[room.Name] = k
		n.longest = max(n.longest, 2*len(room.Name)+len(separators))
	}
	n.finder = register.NewFinderOf("room", len(rooms), func(k int) string { return rooms[k].Name })
	return n
}

// Format writes a cell that Parse reads back. Names are quoted only if it would not otherwise.
func (n *Notation) Format(shares []ettp.Share) string {
	if len(shares) == 1 {
		shares = []ettp.Share{{Room: shares[0].Room, Students: seating.Uncounted}}
	}
	text := n.join(shares, func(name string) string { return name })
	if utf8.ValidString(text) && !strings.ContainsFunc(text, unicode.IsControl) && n.readsAs(text, shares) {
		return text
	}
	return n.join(shares, strconv.QuoteToASCII)
}

func (n *Notation) join(shares []ettp.Share, spell func(string) string) string {
	parts := make([]string, len(shares))
	for k, share := range shares {
		parts[k] = spell(n.rooms[share.Room].Name)
		if share.Students != seating.Uncounted {
			parts[k] += fmt.Sprintf(" (%d)", share.Students)
		}
	}
	return strings.Join(parts, "; ")
}

// readsAs reports whether a text gives the shares once it has been through a spreadsheet cell.
func (n *Notation) readsAs(text string, shares []ettp.Share) bool {
	rows, err := cells.NewSheet("", "", [][]string{{text}}).Head(1)
	if err != nil || len(rows) == 0 || rows[0].Check(0) != nil {
		return len(shares) == 0
	}
	read, unknown := n.Parse(rows[0].Text(0))
	return unknown == nil && slices.Equal(read, shares)
}

// Parse reads a cell. It also returns the stretches that name no room.
func (n *Notation) Parse(cell string) (shares []ettp.Share, unknown []string) {
	for {
		room, taken := n.room(cell)
		switch {
		case cell == "":
			return shares, unknown
		case taken > 0:
			share := ettp.Share{Room: room}
			share.Students, cell = cutCount(cell[taken:])
			shares = append(shares, share)
			cell = strings.TrimPrefix(strings.TrimPrefix(cell, "; "), " and ")
		case strings.IndexByte(separators, cell[0]) >= 0:
			cell = cell[1:]
		default:
			end := strings.IndexAny(cell+";", ";,\n")
			unknown = append(unknown, withoutCount(cell[:end]))
			cell = cell[end:]
		}
	}
}

// room finds the room that a text begins with, and the bytes it takes. A name may
// itself hold separators, so the longest wins.
func (n *Notation) room(text string) (room, taken int) {
	quoted, _ := strconv.QuotedPrefix(text) // empty if there is none
	name, err := strconv.Unquote(quoted)
	room, found := n.exact[name]
	if found && err == nil {
		return room, len(quoted)
	}
	return n.finder.FindPrefix(text, separators+"(:=", n.longest)
}

// withoutCount takes the number of students off the name of a room.
func withoutCount(text string) string {
	if k := strings.LastIndexAny(text, "(:="); k > 0 {
		if _, rest := cutCount(text[k:]); strings.TrimSpace(rest) == "" {
			return strings.TrimSpace(text[:k])
		}
	}
	return text
}

func cutCount(text string) (students int, rest string) {
	match := countText.FindStringSubmatch(text)
	if match == nil {
		return seating.Uncounted, text
	}
	students, _ = strconv.Atoi(match[1] + match[2]) // one is empty, and the other has at most nine digits
	return students, text[len(match[0]):]
}
