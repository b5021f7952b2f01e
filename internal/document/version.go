package document

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/account"
	"ettp-cg/internal/cells"
	"ettp-cg/internal/when"
	"ettp-cg/internal/words"
)

// The version of our workbooks stands in the about sheet. Sheets that state none are of the newest.
const (
	// policyVersion gave a meaning to sheets and columns that version 1 ignored: rooms, students, costs and weights.
	policyVersion = 2
	// readingVersion brought stated layouts, the durations of an export, the courses sheet, and more columns of the calendar.
	readingVersion = 3
	newestVersion  = readingVersion
	versionLabel   = "ettp-cg format"
)

// optIn ends a warning about something that a later version brought.
func optIn(stated, needed int) string {
	return fmt.Sprintf("as the about sheet says format version %d; change that to %d to have it read", stated, needed)
}

// readAbout takes the version and the settings.
func (r *reading) readAbout() error {
	r.version = newestVersion
	k := findSheet(r.unread, aboutSheet)
	if k < 0 {
		return nil
	}
	sheet := r.take(k)
	r.Account.Note(account.Used, cells.Place{File: sheet.Source}, "read for the version of the format")
	for row, err := range sheet.Rows {
		if err != nil {
			return err
		}
		if err := r.readSetting(row); err != nil {
			return err
		}
		label := slices.IndexFunc(row.Cells, func(cell cells.Cell) bool { return strings.EqualFold(cell.Text, versionLabel) })
		if label < 0 {
			continue
		}
		stated, ok := when.Count(row.Cell(label + 1))
		if !ok || stated > newestVersion {
			return row.Failf("format version %s; this release reads up to version %d", cells.Excerpt(row.Text(label+1)), newestVersion)
		}
		r.version = stated
	}
	return nil
}

// withheld is the role of a column that the version of its workbook does not have.
const withheld = "withheld"

// newColumn is column for one that a later version brought.
func (t *table) newColumn(name words.Name, since int) int { return t.since(since, t.column(name)) }

// since returns a claimed column, unless the workbook is older than it.
func (t *table) since(version, column int) int {
	if column == absent || t.r.version >= version {
		return column
	}
	t.roles[column] = withheld
	t.r.Account.Note(account.Ignored, t.header.Place, "%s is not read, %s", t.columnName(column), optIn(t.r.version, version))
	t.r.Account.Last().Warning = t.filled(column)
	return absent
}
