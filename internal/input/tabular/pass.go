// Package tabular is what the readers of sheets share. A Pass goes once through some files, and keeps the account.
// A Table is a sheet with a header, whose columns a reader claims by name.
package tabular

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
	"ettp-cg/internal/input/when"
)

// Pass is what the readers share while they go once through some files.
type Pass struct {
	Ctx     context.Context
	Options Options
	Version int // of the workbook
	Account account.Account
	Notes   []string // the remarks that every command shows

	Sheets        []cells.Sheet // but for the about sheet
	Unread        []cells.Sheet
	Register      *register.Register
	unreadColumns []unreadColumn
}

// NewPass starts with what the about sheet says. It gives the rows that it does not know to setting.
func NewPass(ctx context.Context, files FileSet, options Options, setting func(*Pass, cells.Row) error) (*Pass, error) {
	r := &Pass{Ctx: ctx, Options: options, Unread: slices.Clone(files.Sheets), Register: register.New(register.Verbatim)}
	r.Account.Entries, r.Account.Controls = slices.Clone(files.Opening.Entries), files.Opening.Controls
	err := r.readAbout(setting)
	r.Sheets = slices.Clone(r.Unread)
	return r, err
}

// Fork returns a pass over the same sheets that leaves no trace on this one.
func (r *Pass) Fork(options Options) *Pass {
	return &Pass{Ctx: r.Ctx, Options: options, Account: account.Account{Controls: r.Account.Controls}, Version: r.Version, Sheets: r.Sheets, Unread: slices.Clone(r.Sheets), Register: register.New(register.Verbatim)}
}

// Take removes a sheet from those not yet read.
func (r *Pass) Take(k int) cells.Sheet {
	sheet := r.Unread[k]
	r.Unread = slices.Delete(r.Unread, k, k+1)
	return sheet
}

// Use notes what a sheet is read as, and warns of what it has that looks left out.
func (r *Pass) Use(sheet cells.Sheet, as string) {
	at := cells.Place{File: sheet.Source}
	r.Account.Note(account.Used, at, "read as the %s", as)
	if sheet.Hidden {
		r.Account.Warn(account.Check, at, "the sheet is hidden, and is read all the same")
	}
	marks := sheet.Marks()
	if marks.Hidden > 0 {
		r.Account.Warn(account.Check, at, "%d row{s} {is|are} hidden or filtered out, and {is|are} read all the same", marks.Hidden)
	}
	if marks.Struck > 0 {
		at.Line = marks.Struck
		r.Account.Warn(account.Check, at, "cells that are struck through, such as here, are read all the same; delete those that do not count")
	}
}

// Tell adds to the account what every command shows.
func (r *Pass) Tell(at cells.Place, note string) {
	r.Account.Note(account.Used, at, "%s", note)
	r.Notes = append(r.Notes, r.Account.Last().String())
}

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
