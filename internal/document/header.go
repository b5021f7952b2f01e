package document

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// under makes a table of enrolments with a row for its header, or with the empty row, without one.
func (r *reading) under(sheet cells.Sheet, header cells.Row, head []cells.Row) *table {
	t := &table{body: newBody(sheet, header), r: r, meanings: meaningsOf(header), roles: map[int]string{}, quiet: true, head: head}
	hashed := 0
	for _, row := range head {
		if row.Line >= t.from && hashedID.MatchString(row.Text(0)) {
			hashed++
		}
	}
	if 2*hashed >= len(head) { // the ids look like #1001
		t.keep = func(row cells.Row) bool { return hashedID.MatchString(row.Text(0)) }
	}
	t.data, t.known = t.sample(head), map[[2]int]*profile{}
	return t
}

// findHeaders returns the table under the row that was stated, or that names both sides, or that is unlike those
// below it. Where the first row may or may not be a header, it returns both tables.
func (r *reading) findHeaders(sheet cells.Sheet, head []cells.Row) ([]*table, error) {
	under := func(headers ...cells.Row) (tables []*table) {
		for _, header := range headers {
			tables = append(tables, r.under(sheet, header, head))
		}
		return tables
	}
	if r.options.HeaderRow != "" {
		line, _ := strconv.Atoi(r.options.HeaderRow) // none is 0
		k := slices.IndexFunc(head, func(row cells.Row) bool { return row.Line == line })
		if line == 0 {
			return under(cells.Row{}), nil
		} else if k < 0 {
			return nil, cells.Place{File: sheet.Source, Line: line}.Fail("--header-row names this row, but it is empty")
		}
		return under(head[k]), nil
	}
	if header, found := r.namingRow(head); found {
		return under(header), nil
	}
	header, likeness := unlikeRow(head)
	if likeness == odd && !strings.Contains(words.Plain(sheet.Name), words.Plain(header.Text(0))) {
		return under(header, cells.Row{}), nil
	}
	return under(header), nil
}

// namingRow finds the first row that names both the students and the exams, or else a column that an option asks for.
// A column's number says nothing of a header.
func (r *reading) namingRow(head []cells.Row) (cells.Row, bool) {
	const nowhere, loosely, exactly = 0, 1, 2
	best, bestScore := cells.Row{}, 0
	for _, row := range head[:min(len(head), headerRows)] {
		t := &table{body: &body{header: row}, meanings: meaningsOf(row)}
		naming, asked, plain := exactly, false, false
		for _, of := range []*role{studentRole, examRole} {
			if option := *of.option(&r.options); option != "" && !byNumber.MatchString(option) {
				if _, found := t.statedSide(option); !found {
					naming, asked = nowhere, false
					break
				}
				asked, plain = true, true
				continue
			}
			single, numbered := t.candidatesFor(of)
			plain = plain || single != nil // a row of data such as STU001, MOD101 has only numbered words
			switch {
			case numbered != nil || slices.ContainsFunc(single, func(c candidate) bool { return c.meaning.Unknown == 0 }):
			case single != nil:
				naming = min(naming, loosely)
			default:
				naming = nowhere
			}
		}
		score := 2 * naming
		if asked {
			score = max(score, 1)
		}
		if plain && score > bestScore {
			best, bestScore = row, score
		}
		if bestScore == 2*exactly {
			break
		}
	}
	return best, bestScore > 0
}

// namesBothSides reports whether a sheet has a header that says it holds enrolments.
func (r *reading) namesBothSides(sheet cells.Sheet) bool {
	head, _ := sheet.Head(headerRows) // one that cannot be read has no header
	row, found := r.namingRow(head)
	t := &table{body: &body{header: row}, meanings: meaningsOf(row)}
	return found && !slices.ContainsFunc([]*role{studentRole, examRole}, func(of *role) bool {
		single, numbered := t.candidatesFor(of)
		option := *of.option(&r.options)
		return single == nil && numbered == nil && (option == "" || byNumber.MatchString(option))
	})
}

// likeness is how a row compares with those below it.
type likeness int

const (
	unclear likeness = iota
	likeData
	odd // it could be a header, or an id in another style
	likeHeader
)

// unlikeRow returns the last of the titles and headers at the top, or the empty row.
func unlikeRow(head []cells.Row) (header cells.Row, sureness likeness) {
	const compared = 500
	for k, row := range head[:min(len(head), headerRows)] {
		below := head[k+1 : min(k+1+compared, len(head))]
		if row.Filled() == 1 && slices.ContainsFunc(below[:min(len(below), 2)], func(other cells.Row) bool { return other.Filled() > 1 }) && header.Filled() < 2 {
			continue // a title
		}
		switch likeness := compare(row, below); {
		case likeness == likeData, likeness < likeHeader && (header.Filled() > 1 || sureness == likeHeader):
			return header, sureness
		case likeness >= odd && row.Filled() >= header.Filled()-1:
			header, sureness = row, likeness
		}
	}
	return header, sureness
}

var genericHeader = regexp.MustCompile(`(?i)^(?:col|column|field|var|spalte|colonne)[ _]?\d+$`)

// isHeaderWord recognises "Student" or "Course code", but not "Student 1".
func isHeaderWord(text string) bool {
	meaning := words.Parse(text)
	return !meaning.Numbered && (studentColumn.Fits(meaning) || examColumn.Fits(meaning))
}

// compare weighs each cell of a row against its column.
func compare(row cells.Row, below []cells.Row) likeness {
	const comparedColumns = 50
	below = slices.DeleteFunc(slices.Clone(below), func(other cells.Row) bool { return slices.Equal(other.Cells, row.Cells) })
	rest, wordy := &table{data: below}, !slices.ContainsFunc(row.Texts(), hasDigit)
	var sameMask, otherMask, otherKind, headerWord, sameValue bool
	for column, cell := range row.Cells[:min(len(row.Cells), comparedColumns)] {
		text, values := cell.Text, rest.values(key{column})
		if text == "" || cell.Spread {
			continue
		}
		masked := func(value string) bool { return hasDigit(text) && mask(value) == mask(text) }
		twin := func(value string) bool {
			return value == text || len(text) > 2 && len(value) == len(text) && masked(value)
		}
		overIDs := most(values, hasDigit)
		switch {
		case isHeaderWord(text) && overIDs, genericHeader.MatchString(text), countsOn(text, row.Text(column+1)) && !slices.Contains(values, text):
			return likeHeader
		case slices.ContainsFunc(values, twin):
			sameValue = true
		case isHeaderWord(text):
			headerWord = true
		case overIDs && hasNoDigit(text) && (wordy || isWordOrSign(text) || text[0] > unicode.MaxASCII), len(text) > 1 && !isTick(text) && all(values, isTick),
			row.Filled() > 1 && shapeOf([]string{text}) == likeExams && (shapeOf(values) == likeStudents || all(values, words.IsNumber)):
			otherKind = true
		case slices.ContainsFunc(values, masked):
			sameMask = true
		case len(values) > 1 && !slices.ContainsFunc(values, func(value string) bool { return mask(value) != mask(values[0]) || mask(value) == mask(text) }):
			otherMask = true
		}
	}
	switch {
	case sameValue, sameMask && !otherKind && !headerWord:
		return likeData
	case !sameMask && (headerWord || otherKind):
		return likeHeader
	case sameMask, otherMask:
		return odd
	}
	return unclear
}

// countsOn recognises "Paper 1" before "Paper 2", in any language.
func countsOn(first, second string) bool {
	stem, numbered := strings.CutSuffix(first, " 1")
	return numbered && second == stem+" 2"
}
