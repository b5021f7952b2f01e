package cells

import (
	"fmt"

	"ettp-cg/internal/system/phrase"
)

// Error is bad input.
type Error struct {
	File  string // with the sheet, for a workbook
	Line  int    // or row; 0 when the file as a whole is at fault
	Cause string
}

func (e *Error) Error() string { return Place{File: e.File, Line: e.Line}.String() + ": " + e.Cause }

// Place is a line of an input, or with line 0, all of it.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s, line %d", p.File, p.Line)
}

// Fail returns an *Error at this place.
func (p Place) Fail(cause string) error { return &Error{File: p.File, Line: p.Line, Cause: cause} }

// Failf is Fail with a format.
func (p Place) Failf(format string, args ...any) error {
	return p.Fail(phrase.Sprintf(format, args...))
}

// Blame gives an error this place, and leaves nil as it is.
func (p Place) Blame(err error) error {
	if err == nil {
		return nil
	}
	return p.Fail(err.Error())
}

// Break starts a new line in a Cause. No cell holds it, so a terminal can tell it from a user's text.
const Break = "\r\n"

// Excerpt quotes the start of a user's text for a message.
func Excerpt(text string) string { return fmt.Sprintf("%q", Short(text)) }

// Short is the start of a user's text.
func Short(text string) string {
	const letters = 60
	if runes := []rune(text[:min(len(text), 5*letters)]); len(runes) > letters {
		text = string(runes[:letters]) + "…"
	}
	return text
}
