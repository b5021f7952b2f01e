package itc

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// sectionKind is a heading of the format.
type sectionKind struct {
	name     string
	limit    int // on its lines, which the header then counts; 0 is none
	optional bool
}

var (
	exams       = sectionKind{name: "Exams", limit: ettp.MaxExams}
	periods     = sectionKind{name: "Periods", limit: ettp.MaxSlots}
	rooms       = sectionKind{name: "Rooms", limit: ettp.MaxRooms}
	periodRules = sectionKind{name: "PeriodHardConstraints", optional: true}
	roomRules   = sectionKind{name: "RoomHardConstraints", optional: true}
	weightings  = sectionKind{name: "InstitutionalWeightings"}

	sectionKinds = []sectionKind{exams, periods, rooms, periodRules, roomRules, weightings}
)

// section is a header and the text under it.
type section struct {
	header   cells.Place
	promised int // lines; negative if the header does not say
	lines    int
	body     string
}

// splitSections finds every section, in any order, and checks its count. One that may be
// left out, and is, comes back empty.
func splitSections(ctx context.Context, source, text string) (map[sectionKind]*section, error) {
	file := map[sectionKind]*section{}
	at := cells.Place{File: source}
	var current *section
	var start, end int
	for raw := range strings.Lines(text) {
		at.Line++
		end += len(raw)
		switch content := trim(raw); {
		case content == "":
		case content[0] == '[':
			kind, promised, err := parseHeader(at, content)
			if err != nil {
				return nil, err
			}
			if earlier := file[kind]; earlier != nil {
				return nil, at.Failf("the section [%s] has already begun on line %d", kind.name, earlier.header.Line)
			}
			current = &section{header: at, promised: promised}
			file[kind] = current
			start = end
		case current == nil:
			return nil, at.Fail("expected a header such as [Exams:607], found " + cells.Excerpt(content))
		default:
			current.lines++
			current.body = text[start:end]
		}
	}
	if current == nil {
		return nil, cells.Place{File: source}.Fail("the file is empty")
	}
	for _, kind := range sectionKinds {
		if file[kind] == nil && !kind.optional {
			return nil, at.Failf("the file ends without a section [%s]", kind.name)
		}
		if file[kind] == nil {
			file[kind] = &section{}
		}
		if err := file[kind].checkCount(kind); err != nil {
			return nil, err
		}
	}
	return file, ctx.Err()
}

func parseHeader(at cells.Place, text string) (kind sectionKind, promised int, err error) {
	inner, closed := strings.CutSuffix(strings.Join(strings.Fields(text[1:]), ""), "]")
	name, count, counted := strings.Cut(inner, ":")
	k := slices.IndexFunc(sectionKinds, func(kind sectionKind) bool { return strings.EqualFold(kind.name, name) })
	if k < 0 || !closed {
		return kind, 0, at.Failf("unknown header %s: use [Exams:n], [Periods:n], [Rooms:n], [%s], [%s] or [%s]",
			cells.Excerpt(text), periodRules.name, roomRules.name, weightings.name)
	}
	kind = sectionKinds[k]
	if !counted {
		return kind, -1, nil
	}
	promised, err = strconv.Atoi(count)
	if err != nil || promised < 0 {
		return kind, 0, at.Failf("the count of [%s] must be a whole number, not %s", kind.name, cells.Excerpt(count))
	}
	return kind, promised, nil
}

func (s *section) checkCount(kind sectionKind) error {
	things := strings.ToLower(kind.name)
	switch most := max(s.promised, s.lines); {
	case kind.limit > 0 && most > kind.limit:
		return s.header.Failf("%d %s; the limit is %d", most, things, kind.limit)
	case s.promised >= 0 && s.promised != s.lines:
		return s.header.Failf("the header of [%s] promises %d line{s}, but %d follow", kind.name, s.promised, s.lines)
	case kind.limit > 0 && s.lines == 0:
		return s.header.Failf("there are no %s", things)
	}
	return nil
}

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
		l.fields = slices.AppendSeq(l.fields[:0], strings.FieldsFuncSeq(l.text, isSeparator))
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
