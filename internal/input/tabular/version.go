package tabular

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/when"
	"ettp-cg/internal/input/words"
)

// The version of our workbooks stands in the about sheet. Sheets that state none are of the newest.
const (
	// PolicyVersion gave a meaning to sheets and columns that version 1 ignored: rooms, students, costs and weights.
	PolicyVersion = 2
	// ReadingVersion brought stated layouts, the durations of an export, the courses sheet, and more columns of the calendar.
	ReadingVersion = 3
	NewestVersion  = ReadingVersion
	VersionLabel   = "ettp-cg format"
)

// OptIn ends a warning about something that a later version brought.
func OptIn(stated, needed int) string {
	return fmt.Sprintf("as the about sheet says format version %d; change that to %d to have it read", stated, needed)
}

// readAbout takes the version and the settings.
func (r *Pass) readAbout(setting func(*Pass, cells.Row) error) error {
	r.Version = NewestVersion
	k := FindSheet(r.Unread, AboutSheet)
	if k < 0 {
		return nil
	}
	sheet := r.Take(k)
	r.Account.Note(account.Used, cells.Place{File: sheet.Source}, "read for the version of the format")
	for row, err := range sheet.Rows {
		if err != nil {
			return err
		}
		if err := setting(r, row); err != nil {
			return err
		}
		label := slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return strings.EqualFold(cell.Text, VersionLabel) })
		if label < 0 {
			continue
		}
		stated, ok := when.Count(row.Cell(label + 1))
		if !ok || stated > NewestVersion {
			return row.Failf("format version %s; this release reads up to version %d", cells.Excerpt(row.Text(label+1)), NewestVersion)
		}
		r.Version = stated
	}
	return nil
}

// withheld is the role of a column that the version of its workbook does not have.
const withheld = "withheld"

// NewColumn is Column for one that a later version brought.
func (t *Table) NewColumn(name words.Name, since int) int { return t.Since(since, t.Column(name)) }

// Since returns a claimed column, unless the workbook is older than it.
func (t *Table) Since(version, column int) int {
	if column == Absent || t.pass.Version >= version {
		return column
	}
	t.Roles[column] = withheld
	t.pass.Account.Note(account.Ignored, t.Header.Place, "%s is not read, %s", t.ColumnName(column), OptIn(t.pass.Version, version))
	t.pass.Account.Last().Warning = t.Filled(column)
	return Absent
}
