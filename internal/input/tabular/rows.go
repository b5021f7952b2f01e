package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/words"
)

const (
	HeaderRows = 30     // how far down a header may stand, under titles and notes
	SampleRows = 20_000 // by which a reading is tested before it is trusted
)

// Body is the rows of a sheet below its header.
type Body struct {
	Sheet  cells.Sheet
	Header cells.Row // line 0 when there is none
	From   int       // the first line that may hold data
	// Keep vouches for a row that would otherwise pass for a comment, a total or a remark.
	Keep func(cells.Row) bool

	lastLabel   string // rows in a run share their first cell, so its verdict is kept
	lastVerdict verdict
}

// verdict is why a row holds no data, or empty.
type verdict string

const (
	aboveHeader    verdict = "skipped, as it is above the table"
	repeatedHeader verdict = "skipped, as it repeats the header"
	ruledLine      verdict = "skipped, as it is a ruled line"
	Comment        verdict = "skipped as a comment"
	Total          verdict = "skipped as a total"
	HeadCount      verdict = "skipped as a count"
	Remark         verdict = "skipped as a heading or a remark"
)

func NewBody(sheet cells.Sheet, header cells.Row) *Body {
	return &Body{Sheet: sheet, Header: header, From: header.Line + 1, Keep: func(cells.Row) bool { return false }}
}

// Place is the line of the header, or without one, the sheet.
func (b *Body) Place() cells.Place { return cells.Place{File: b.Sheet.Source, Line: b.Header.Line} }

// Sample returns the rows of head that hold data.
func (b *Body) Sample(head []cells.Row) []cells.Row {
	return slices.DeleteFunc(slices.Clone(head), func(row cells.Row) bool { return b.Judge(row) != "" })
}

// Each gives read the rows that hold data, and accounts for the others.
func (r *Pass) Each(b *Body, read func(cells.Row) error) error {
	const betweenChecks = 4096
	count := 0
	var lastTotal cells.Place
	for row, err := range b.Sheet.Rows {
		count++
		if err == nil && count%betweenChecks == 0 {
			err = r.Ctx.Err()
		}
		if err != nil {
			return err
		}
		switch why := b.Judge(row); {
		case row.Line == b.Header.Line:
		case why == "":
			if lastTotal.Line != 0 { // a total at the foot is usual; one amid the data may be an id
				r.Account.WarnRow(account.Skipped, lastTotal, string(Total))
				lastTotal.Line = 0
			}
			if err := read(row); err != nil {
				return err
			}
		case why == Total:
			lastTotal = row.Place
			r.Account.NoteRow(account.Skipped, row.Place, string(why))
		case why == Remark, why == aboveHeader && row.Filled() > 1 && row.Filled() >= b.Header.Filled() && All(row.Texts(), Code.MatchString),
			why == Comment && HashedID.MatchString(row.Text(0)):
			r.Account.WarnRow(account.Skipped, row.Place, string(why))
		default:
			r.Account.NoteRow(account.Skipped, row.Place, string(why))
		}
	}
	return nil
}

var (
	HashedID = regexp.MustCompile(`^#[\pL\d]\S*$`)
	// counted may be "31 students" or "Candidates: 31".
	counted = regexp.MustCompile(`^\(?\d{1,5} (\pL{5,}[\pL ]*)\)?$|^(\pL[\pL .]*) ?[:=] ?\d{1,5}$`)
	// rowCount is what database clients print under a result.
	rowCount = regexp.MustCompile(`(?i)^\(?\d+ (?:rows?|row\(s\)|records?)(?: (?:selected|affected|returned|in set)\b.*)?[.)]*$`)
)

// Judge says why a row holds no data, or "" if it does.
func (b *Body) Judge(row cells.Row) verdict {
	if row.Line < b.From {
		return aboveHeader
	}
	if len(row.Cells) == len(b.Header.Cells) && slices.EqualFunc(row.Cells, b.Header.Cells, func(a, b cells.Cell) bool { return a.Text == b.Text }) {
		return repeatedHeader
	}
	if strings.HasPrefix(row.Text(1), "row") && rowCount.MatchString(strings.Join(row.Texts(), " ")) { // split at its spaces
		return Total
	}
	first := slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return cell.Text != "" })
	label := row.Cells[first]
	if label.Text != b.lastLabel {
		b.lastLabel, b.lastVerdict = label.Text, JudgeLabel(label)
	}
	why, rest := b.lastVerdict, row.Cells[first+1:]
	switch {
	case why == Comment && first > 0,
		why == Total && slices.ContainsFunc(rest, func(cell cells.Cell) bool { return !isTotalCell(cell) }),
		why == ruledLine && slices.ContainsFunc(rest, func(cell cells.Cell) bool { return !isRuled(cell.Text) }):
		why = ""
	}
	if why == "" && b.Header.Filled() > 1 && row.Filled() == 1 && (row.Cell(first+1).Spread || IsProse(label.Text)) {
		why = Remark
	}
	if why != "" && b.Keep(row) {
		return ""
	}
	return why
}

func IsProse(text string) bool { return strings.Count(text, " ") >= 2 }

func isRuled(text string) bool { return strings.Trim(text, "-=_+:` ") == "" }

// isTotalCell takes a number, with or without a word, for part of a total.
func isTotalCell(cell cells.Cell) bool {
	return cell.Text == "" || cell.Spread || unicode.IsDigit(rune(cell.Text[0])) || words.Parse(cell.Text).Has("total", "count", "student")
}

var totalWords = words.NewSet("total totals totale totaal totalt subtotal sum summe gesamt gesamtsumme gesamtergebnis insgesamt ergebnis somme suma razem celkem count anzahl")

// JudgeLabel is Judge by the first cell alone.
func JudgeLabel(label cells.Cell) verdict {
	text := label.Text
	switch {
	case label.Kind != cells.Text:
		return ""
	case text[0] == '#' || strings.HasPrefix(text, "//"):
		return Comment
	case rowCount.MatchString(text):
		return Total
	case len(text) > 1 && isRuled(text):
		return ruledLine
	case !strings.Contains(text, " ") && unicode.IsDigit(rune(text[len(text)-1])) && !strings.Contains(text, ":"):
		return "" // as most ids are
	}
	if found := counted.FindStringSubmatch(text); found != nil {
		if meaning := words.Parse(found[1] + found[2]); meaning.Known() && meaning.Plural && meaning.Has("student", "exam", "course", "enrolment") {
			return HeadCount
		}
	}
	fields := strings.Fields(text)
	before, _, _ := strings.Cut(text, ":")
	first, last := totalWords.Has(fields[0]) || totalWords.Has(before), totalWords.Has(fields[len(fields)-1])
	if !first && !last {
		return ""
	}
	// "Grand total", "Total students: 3", "Total for MA101" and "MA101 Total", but not "Total Quality" or "SUM 101".
	meaning := words.Parse(before)
	subtotal := len(fields) > 1 && meaning.Numbered && (last || strings.HasPrefix(strings.ToLower(text), "total "))
	if subtotal || meaning.Unknown == 0 && !meaning.Numbered || totalWords.Has(before) {
		return Total
	}
	return ""
}

// NoteBeside warns of a cell that stands under no header.
func (r *Pass) NoteBeside(row cells.Row) {
	r.Account.WarnRow(account.Ignored, row.Place, "a cell beside the table is not read")
}
