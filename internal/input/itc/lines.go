package itc

import (
	"context"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/internal/input/cells"
)

// line is a line of a file that is not blank.
type line struct {
	cells.Place
	text   string
	fields []string
}

// eachLine splits the lines of a text at commas and white space. The text starts after
// the line of at. The fields are reused from line to line.
func eachLine(ctx context.Context, at cells.Place, text string, read func(line) error) error {
	l := line{Place: at}
	for raw := range strings.Lines(text) {
		l.Line++
		l.text = trim(raw)
		if l.text == "" {
			continue
		}
		if l.text[0] == ',' { // or an exam's first student would pass for its minutes
			return l.Fail("a value is missing before the first comma")
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		l.fields = l.fields[:0]
		for field := range strings.FieldsFuncSeq(l.text, isSeparator) {
			l.fields = append(l.fields, field)
		}
		if err := read(l); err != nil {
			return err
		}
	}
	return nil
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// trim also drops the commas with which a spreadsheet pads its rows.
func trim(raw string) string { return strings.TrimSpace(strings.TrimRightFunc(raw, isSeparator)) }

func (l line) expected(form string) error {
	return l.Failf("expected %q, found %s", form, cells.Excerpt(l.text))
}

// number reads a field that must lie from 0 to most.
func (l line) number(field int, what string, most int) (int, error) {
	n, err := strconv.Atoi(l.fields[field])
	if err != nil || n < 0 || n > most {
		return 0, l.Failf("%s must be a whole number from 0 to %d, not %s", what, most, cells.Excerpt(l.fields[field]))
	}
	return n, nil
}
