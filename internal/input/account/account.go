// Package account records what a reader used, assumed and ignored.
package account

import (
	"cmp"
	"fmt"
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/phrase"
)

// Kind says what an Entry is about.
type Kind string

// The kinds of entry.
const (
	Used    Kind = "used"    // a file, sheet or column, and as what
	Ignored Kind = "ignored" // a file, sheet, column or cell
	Skipped Kind = "skipped" // rows
	Guess   Kind = "guess"
	Rule    Kind = "rule"  // in plain words, with its slots
	Check   Kind = "check" // something odd in the data
)

// Entry is one line of the account.
type Entry struct {
	Kind    Kind   `json:"kind"`
	File    string `json:"file"` // with the sheet, for a workbook
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
	Warning bool   `json:"warning"`         // it needs a look
	Count   int    `json:"count,omitempty"` // of the rows, when it stands for several
	Lines   []int  `json:"lines,omitempty"` // of the first thousand of them
	Slots   []int  `json:"slots,omitempty"` // that a rule matched, from 1
}

func (e Entry) String() string {
	return cells.Place{File: e.File, Line: e.Line}.String() + ": " + e.withRows()
}

// WithoutFile is String for a list that is already about one file.
func (e Entry) WithoutFile() string {
	if e.Line == 0 {
		return e.withRows()
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.withRows())
}

func (e Entry) withRows() string {
	text := e.Message
	if len(e.Lines) < 2 {
		return text
	}
	const shown = 10
	text += phrase.Sprintf(" (%d row{s}: lines %d", e.Count, e.Line)
	for _, line := range e.Lines[1:min(len(e.Lines), shown)] {
		text += fmt.Sprintf(", %d", line)
	}
	if e.Count > shown {
		text += ", …"
	}
	return text + ")"
}

// Account is the entries of one reading, in order.
type Account struct {
	Entries []Entry
	// Controls has, by flag, what a user who has no command line sees in its place.
	Controls map[string]string
	tallies  map[tally]int // index into Entries
}

type tally struct{ file, message string }

// Option names a flag, or its control.
func (a *Account) Option(flag string) string { return cmp.Or(a.Controls[flag], flag) }

// Set tells the user to give an option a value.
func (a *Account) Set(flag, value string) string {
	if control := a.Controls[flag]; control != "" {
		return "set " + control + " to " + value
	}
	return "pass " + flag + " " + value
}

// Note adds an entry that needs no look.
func (a *Account) Note(kind Kind, at cells.Place, format string, args ...any) {
	a.Entries = append(a.Entries, Entry{Kind: kind, File: at.File, Line: at.Line, Message: phrase.Sprintf(format, args...)})
}

// Warn adds an entry that needs a look.
func (a *Account) Warn(kind Kind, at cells.Place, format string, args ...any) {
	a.Note(kind, at, format, args...)
	a.Last().Warning = true
}

// Last returns the newest entry.
func (a *Account) Last() *Entry { return &a.Entries[len(a.Entries)-1] }

// NoteRow adds a row to the one entry for all rows of its file with that message.
func (a *Account) NoteRow(kind Kind, at cells.Place, message string) *Entry {
	const listed = 1000
	key := tally{file: at.File, message: message}
	index, known := a.tallies[key]
	if !known {
		if a.tallies == nil {
			a.tallies = map[tally]int{}
		}
		index = len(a.Entries)
		a.tallies[key] = index
		a.Note(kind, at, "%s", message)
	}
	entry := &a.Entries[index]
	if known && entry.Lines[len(entry.Lines)-1] == at.Line {
		return entry
	}
	entry.Count++
	if len(entry.Lines) < listed {
		entry.Lines = append(entry.Lines, at.Line)
	}
	return entry
}

// WarnRow is NoteRow for rows that need a look.
func (a *Account) WarnRow(kind Kind, at cells.Place, message string) {
	a.NoteRow(kind, at, message).Warning = true
}

// GroupByFile brings the entries of each file together, in their order.
func (a *Account) GroupByFile() {
	first := map[string]int{}
	for k, entry := range slices.Backward(a.Entries) {
		first[entry.File] = k
	}
	slices.SortStableFunc(a.Entries, func(x, y Entry) int { return first[x.File] - first[y.File] })
	a.tallies = nil
}

// Warnings spells out the entries that need a look.
func (a *Account) Warnings() []string {
	var warnings []string
	for _, entry := range a.Entries {
		if entry.Warning {
			warnings = append(warnings, entry.String())
		}
	}
	return warnings
}

// Decode is cells.Decode, and records an encoding that had to be guessed.
func (a *Account) Decode(source string, data []byte, codePage string) (string, error) {
	option := a.Option("--encoding")
	decoded, err := cells.Decode(source, data, codePage, option)
	const guess = "the text is not Unicode, and is read as Windows-1252"
	at := cells.Place{File: source}
	if decoded.Garbled != "" {
		a.Warn(Guess, at, "%s, which gives %s; name its code page with %s", guess, cells.Excerpt(decoded.Garbled), option)
	} else if decoded.Assumed {
		a.Note(Guess, at, "%s; %s names another code page", guess, option)
	}
	return decoded.Text, err
}
