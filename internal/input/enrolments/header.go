package enrolments

import (
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// under makes a table of enrolments with a row for its header, or with the empty row, without one.
func (r *Reader) under(sheet cells.Sheet, header cells.Row, head []cells.Row) *enrolmentTable {
	b, hashed := tabular.NewBody(sheet, header), 0
	for _, row := range head {
		if row.Line >= b.From && tabular.HashedID.MatchString(row.Text(0)) {
			hashed++
		}
	}
	if 2*hashed >= len(head) { // the ids look like #1001
		b.Keep = func(row cells.Row) bool { return tabular.HashedID.MatchString(row.Text(0)) }
	}
	t := &enrolmentTable{Table: r.NewTable(b, head), r: r, head: head}
	t.Quiet = true
	return t
}

// findHeaders returns the table under the row that was stated, or that names both sides, or that is unlike those
// below it. Where the first row may or may not be a header, it returns both tables.
func (r *Reader) findHeaders(sheet cells.Sheet, head []cells.Row) ([]*enrolmentTable, error) {
	under := func(headers ...cells.Row) (tables []*enrolmentTable) {
		for _, header := range headers {
			tables = append(tables, r.under(sheet, header, head))
		}
		return tables
	}
	if r.Options.HeaderRow != "" {
		line, _ := strconv.Atoi(r.Options.HeaderRow) // none is 0
		k := slices.IndexFunc(head, func(row cells.Row) bool { return row.Line == line })
		if line == 0 {
			return under(cells.Row{}), nil
		} else if k < 0 {
			return nil, cells.Place{File: sheet.Source, Line: line}.Fail(r.Account.Option("--header-row") + " names this row, but it is empty")
		}
		return under(head[k]), nil
	}
	if header, found := r.namingRow(head); found {
		return under(header), nil
	}
	header, likeness := tabular.UnlikeRow(head)
	if likeness == tabular.Odd && !strings.Contains(words.Plain(sheet.Name), words.Plain(header.Text(0))) {
		return under(header, cells.Row{}), nil
	}
	return under(header), nil
}

// namingRow finds the first row that names both the students and the exams, or else a column that an option asks for.
// A column's number says nothing of a header.
func (r *Reader) namingRow(head []cells.Row) (cells.Row, bool) {
	const nowhere, loosely, exactly = 0, 1, 2
	best, bestScore := cells.Row{}, 0
	for _, row := range head[:min(len(head), tabular.HeaderRows)] {
		t := &enrolmentTable{Table: tabular.HeaderOnly(row)}
		naming, asked, plain := exactly, false, false
		for _, of := range []*role{studentRole, examRole} {
			if option := *of.option(&r.Options); option != "" && !byNumber.MatchString(option) {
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
			case len(numbered) > 0 || slices.ContainsFunc(single, func(c tabular.Candidate) bool { return c.Meaning.Unknown == 0 }):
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

// NamesBothSides reports whether a sheet has a header that says it holds enrolments.
func (r *Reader) NamesBothSides(sheet cells.Sheet) bool {
	head, _ := sheet.Head(tabular.HeaderRows) // one that cannot be read has no header
	row, found := r.namingRow(head)
	t := &enrolmentTable{Table: tabular.HeaderOnly(row)}
	return found && !slices.ContainsFunc([]*role{studentRole, examRole}, func(of *role) bool {
		single, numbered := t.candidatesFor(of)
		option := *of.option(&r.Options)
		return single == nil && len(numbered) == 0 && (option == "" || byNumber.MatchString(option))
	})
}
