// Package tabular is what the readers of sheets share. A Pass goes once through some files, and keeps the account.
// A Table is a sheet with a header, whose columns a reader claims by name.
package tabular

import (
	"context"
	"slices"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/register"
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
