package document

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

const (
	headerRows = 30     // how far down a header may stand, under titles and notes
	sampleRows = 20_000 // by which a reading is tested before it is trusted
)

// body is the rows of a sheet below its header.
type body struct {
	sheet  cells.Sheet
	header cells.Row // line 0 when there is none
	from   int       // the first line that may hold data
	// keep vouches for a row that would otherwise pass for a comment, a total or a remark.
	keep func(cells.Row) bool

	lastLabel   string // rows in a run share their first cell, so its verdict is kept
	lastVerdict verdict
}

// verdict is why a row holds no data, or empty.
type verdict string

const (
	aboveHeader    verdict = "skipped, as it is above the table"
	repeatedHeader verdict = "skipped, as it repeats the header"
	ruledLine      verdict = "skipped, as it is a ruled line"
	comment        verdict = "skipped as a comment"
	total          verdict = "skipped as a total"
	headCount      verdict = "skipped as a count"
	remark         verdict = "skipped as a heading or a remark"
)

func newBody(sheet cells.Sheet, header cells.Row) *body {
	return &body{sheet: sheet, header: header, from: header.Line + 1, keep: func(cells.Row) bool { return false }}
}

// sample returns the rows of head that hold data.
func (b *body) sample(head []cells.Row) []cells.Row {
	return slices.DeleteFunc(slices.Clone(head), func(row cells.Row) bool { return b.judge(row) != "" })
}

// each gives read the rows that hold data, and accounts for the others.
func (r *reading) each(b *body, read func(cells.Row) error) error {
	const betweenChecks = 4096
	count := 0
	var lastTotal cells.Place
	for row, err := range b.sheet.Rows {
		count++
		if err == nil && count%betweenChecks == 0 {
			err = r.ctx.Err()
		}
		if err != nil {
			return err
		}
		switch why := b.judge(row); {
		case row.Line == b.header.Line:
		case why == "":
			if lastTotal.Line != 0 { // a total at the foot is usual; one amid the data may be an id
				r.Account.WarnRow(account.Skipped, lastTotal, string(total))
				lastTotal.Line = 0
			}
			if err := read(row); err != nil {
				return err
			}
		case why == total:
			lastTotal = row.Place
			r.Account.NoteRow(account.Skipped, row.Place, string(why))
		case why == remark, why == aboveHeader && row.Filled() > 1 && row.Filled() >= b.header.Filled() && all(row.Texts(), code.MatchString),
			why == comment && hashedID.MatchString(row.Text(0)):
			r.Account.WarnRow(account.Skipped, row.Place, string(why))
		default:
			r.Account.NoteRow(account.Skipped, row.Place, string(why))
		}
	}
	return nil
}

var (
	hashedID = regexp.MustCompile(`^#[\pL\d]\S*$`)
	// counted may be "31 students" or "Candidates: 31".
	counted = regexp.MustCompile(`^\(?\d{1,5} (\pL{5,}[\pL ]*)\)?$|^(\pL[\pL .]*) ?[:=] ?\d{1,5}$`)
	// rowCount is what database clients print under a result.
	rowCount = regexp.MustCompile(`(?i)^\(?\d+ (?:rows?|row\(s\)|records?)(?: (?:selected|affected|returned|in set)\b.*)?[.)]*$`)
)

func (b *body) judge(row cells.Row) verdict {
	if row.Line < b.from {
		return aboveHeader
	}
	if len(row.Cells) == len(b.header.Cells) && slices.EqualFunc(row.Cells, b.header.Cells, func(a, b cells.Cell) bool { return a.Text == b.Text }) {
		return repeatedHeader
	}
	if strings.HasPrefix(row.Text(1), "row") && rowCount.MatchString(strings.Join(row.Texts(), " ")) { // split at its spaces
		return total
	}
	first := slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return cell.Text != "" })
	label := row.Cells[first]
	if label.Text != b.lastLabel {
		b.lastLabel, b.lastVerdict = label.Text, judgeLabel(label)
	}
	why, rest := b.lastVerdict, row.Cells[first+1:]
	switch {
	case why == comment && first > 0,
		why == total && slices.ContainsFunc(rest, func(cell cells.Cell) bool { return !isTotalCell(cell) }),
		why == ruledLine && slices.ContainsFunc(rest, func(cell cells.Cell) bool { return !isRuled(cell.Text) }):
		why = ""
	}
	if why == "" && b.header.Filled() > 1 && row.Filled() == 1 && (row.Cell(first+1).Spread || isProse(label.Text)) {
		why = remark
	}
	if why != "" && b.keep(row) {
		return ""
	}
	return why
}

func isProse(text string) bool { return strings.Count(text, " ") >= 2 }

func isRuled(text string) bool { return strings.Trim(text, "-=_+:` ") == "" }

// isTotalCell takes a number, with or without a word, for part of a total.
func isTotalCell(cell cells.Cell) bool {
	return cell.Text == "" || cell.Spread || unicode.IsDigit(rune(cell.Text[0])) || words.Parse(cell.Text).Has("total", "count", "student")
}

var totalWords = words.NewSet("total totals totale totaal totalt subtotal sum summe gesamt gesamtsumme gesamtergebnis insgesamt ergebnis somme suma razem celkem count anzahl")

func judgeLabel(label cells.Cell) verdict {
	text := label.Text
	switch {
	case label.Kind != cells.Text:
		return ""
	case text[0] == '#' || strings.HasPrefix(text, "//"):
		return comment
	case rowCount.MatchString(text):
		return total
	case len(text) > 1 && isRuled(text):
		return ruledLine
	case !strings.Contains(text, " ") && unicode.IsDigit(rune(text[len(text)-1])) && !strings.Contains(text, ":"):
		return "" // as most ids are
	}
	if found := counted.FindStringSubmatch(text); found != nil {
		if meaning := words.Parse(found[1] + found[2]); meaning.Known() && meaning.Plural && meaning.Has("student", "exam", "course", "enrolment") {
			return headCount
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
		return total
	}
	return ""
}

// noteBeside warns of a cell that stands under no header.
func (r *reading) noteBeside(row cells.Row) {
	r.Account.WarnRow(account.Ignored, row.Place, "a cell beside the table is not read")
}
