package sheets

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/tabular"
)

// asRead returns the sheets, with those of enrolments split into cells as their reading has them.
func (d *Document) asRead(ctx context.Context) ([]cells.Sheet, []enrolments.Sketch) {
	r, _ := d.begin(ctx) // Read reports what is wrong
	sheets, sketches := slices.Clone(d.Sheets), r.Sketches(d.Source)
	for _, sketch := range sketches {
		sheets[slices.IndexFunc(sheets, func(s cells.Sheet) bool { return s.Source == sketch.Sheet.Source })] = sketch.Sheet
	}
	return sheets, sketches
}

// WriteWorkbook writes the text of every sheet. Under the same options it reads back as the same problem.
func (d *Document) WriteWorkbook(ctx context.Context, w io.Writer) error {
	sheets, _ := d.asRead(ctx)
	about := tabular.FindSheet(sheets, tabular.AboutSheet)
	if about < 0 {
		about, sheets = len(sheets), append(sheets, cells.NewSheet(tabular.AboutSheet.Label, d.Source, newAbout().Rows))
	}
	tables, names := make([]cells.Table, len(sheets)), []string{tabular.AboutSheet.Label}
	for k, sheet := range sheets {
		var err error
		if tables[k], err = sheet.Table(); err != nil {
			return err
		}
		if k != about {
			names = append(names, sheet.Name)
		}
	}
	tabs := cells.TabNames(names)
	tabs = slices.Insert(tabs[1:], about, tabular.AboutSheet.Label)
	rows := slices.DeleteFunc(tables[about].Rows, func(row []string) bool { return len(row) > 0 && strings.EqualFold(row[0], tabular.FullNameSetting) })
	for k, tab := range tabs {
		if tab != tables[k].Name {
			rows = append(rows, []string{tabular.FullNameSetting, tab, strconv.Quote(tables[k].Name)})
		}
		tables[k].Name = tab
	}
	tables[about].Rows = rows
	return cells.WriteWorkbook(w, tables...)
}

func newAbout() cells.Table {
	return cells.Table{Name: tabular.AboutSheet.Label, Rows: [][]string{{tabular.VersionLabel, strconv.Itoa(tabular.NewestVersion)}}}
}

// About is the about sheet of an output, which says what that is of.
func About(in *ettp.Instance) cells.Table {
	about := newAbout()
	about.Rows = append(about.Rows, []string{"session", in.Title()})
	if stamp := in.Edition.Stamp(); stamp != "" {
		about.Rows = append(about.Rows, []string{"as of", stamp})
	}
	return about
}

// WriteWorkbook writes tables, and the about sheet that states their version.
func WriteWorkbook(w io.Writer, tables ...cells.Table) error {
	if !slices.ContainsFunc(tables, func(t cells.Table) bool { return strings.EqualFold(t.Name, tabular.AboutSheet.Label) }) {
		tables = append(slices.Clone(tables), newAbout())
	}
	return cells.WriteWorkbook(w, tables...)
}
