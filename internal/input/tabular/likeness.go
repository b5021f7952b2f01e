package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

// likeness is how a row compares with those below it.
type likeness int

const (
	Unclear likeness = iota
	likeData
	Odd // it could be a header, or an id in another style
	likeHeader
)

// UnlikeRow returns the last of the titles and headers at the top, or the empty row.
func UnlikeRow(head []cells.Row) (header cells.Row, sureness likeness) {
	const compared = 500
	for k, row := range head[:min(len(head), HeaderRows)] {
		below := head[k+1 : min(k+1+compared, len(head))]
		if row.Filled() == 1 && slices.ContainsFunc(below[:min(len(below), 2)], func(other cells.Row) bool { return other.Filled() > 1 }) && header.Filled() < 2 {
			continue // a title
		}
		switch likeness := Compare(row, below); {
		case likeness == likeData, likeness < likeHeader && (header.Filled() > 1 || sureness == likeHeader):
			return header, sureness
		case likeness >= Odd && row.Filled() >= header.Filled()-1:
			header, sureness = row, likeness
		}
	}
	return header, sureness
}

var genericHeader = regexp.MustCompile(`(?i)^(?:col|column|field|var|spalte|colonne)[ _]?\d+$`)

// IsHeaderWord recognises "Student" or "Course code", but not "Student 1".
func IsHeaderWord(text string) bool {
	meaning := words.Parse(text)
	return !meaning.Numbered && (StudentColumn.Fits(meaning) || ExamColumn.Fits(meaning))
}

// Compare weighs each cell of a row against its column.
func Compare(row cells.Row, below []cells.Row) likeness {
	const comparedColumns = 50
	below = slices.DeleteFunc(slices.Clone(below), func(other cells.Row) bool { return slices.Equal(other.Cells, row.Cells) })
	rest, wordy := &Table{Data: below}, !slices.ContainsFunc(row.Texts(), HasDigit)
	var sameMask, otherMask, otherKind, headerWord, sameValue bool
	for column, cell := range row.Cells[:min(len(row.Cells), comparedColumns)] {
		text, values := cell.Text, rest.Values(Key{column})
		if text == "" || cell.Spread {
			continue
		}
		masked := func(value string) bool { return HasDigit(text) && Mask(value) == Mask(text) }
		twin := func(value string) bool {
			return value == text || len(text) > 2 && len(value) == len(text) && masked(value)
		}
		overIDs := Most(values, HasDigit)
		switch {
		case IsHeaderWord(text) && overIDs, genericHeader.MatchString(text), CountsOn(text, row.Text(column+1)) && !slices.Contains(values, text):
			return likeHeader
		case slices.ContainsFunc(values, twin):
			sameValue = true
		case IsHeaderWord(text):
			headerWord = true
		case overIDs && HasNoDigit(text) && (wordy || IsWordOrSign(text) || text[0] > unicode.MaxASCII), len(text) > 1 && !IsTick(text) && All(values, IsTick),
			row.Filled() > 1 && ShapeOf([]string{text}) == LikeExams && (ShapeOf(values) == LikeStudents || All(values, words.IsNumber)):
			otherKind = true
		case slices.ContainsFunc(values, masked):
			sameMask = true
		case len(values) > 1 && !slices.ContainsFunc(values, func(value string) bool { return Mask(value) != Mask(values[0]) || Mask(value) == Mask(text) }):
			otherMask = true
		}
	}
	switch {
	case sameValue, sameMask && !otherKind && !headerWord:
		return likeData
	case !sameMask && (headerWord || otherKind):
		return likeHeader
	case sameMask, otherMask:
		return Odd
	}
	return Unclear
}

// CountsOn recognises "Paper 1" before "Paper 2", in any language.
func CountsOn(first, second string) bool {
	stem, numbered := strings.CutSuffix(first, " 1")
	return numbered && second == stem+" 2"
}
