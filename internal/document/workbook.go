package document

import (
	"context"
	"io"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/cells"
)

// A sheet's name may be its exam, or say what it holds, but a workbook takes only 31 letters, no two alike, and not
// every sign. A row of the about sheet then has the tab and the full name.
const fullNameSetting = settingPrefix + "sheet name"

// withFullNames gives the sheets of one workbook the names that its about sheet has for them.
func withFullNames(sheets []cells.Sheet) []cells.Sheet {
	names := map[string]string{}
	if k := slices.IndexFunc(sheets, func(s cells.Sheet) bool { return s.Name == aboutSheet.Label }); k >= 0 {
		for row, err := range sheets[k].Rows {
			if err != nil {
				break // reading the sheet reports it
			}
			if name, err := strconv.Unquote(row.Text(2)); err == nil && strings.EqualFold(row.Text(0), fullNameSetting) {
				names[row.Text(1)] = name
			}
		}
	}
	for k, sheet := range sheets {
		if name, listed := names[sheet.Name]; listed {
			sheets[k].Name = name
		}
	}
	return sheets
}

// asRead returns the sheets, with those of enrolments split into cells as their reading has them, and the contests for those.
func (d *Document) asRead(ctx context.Context) ([]cells.Sheet, []contest) {
	r, _ := d.begin(ctx) // Read reports what is wrong
	r.rehearsal = true
	contests, _ := r.findEnrolments(d.Source)
	sheets := slices.Clone(d.sheets)
	for _, c := range contests {
		sheets[slices.IndexFunc(sheets, func(s cells.Sheet) bool { return s.Source == c.table.sheet.Source })] = c.table.sheet
	}
	return sheets, contests
}

// WriteWorkbook writes the text of every sheet. Under the same options it reads back as the same problem.
func (d *Document) WriteWorkbook(ctx context.Context, w io.Writer) error {
	sheets, _ := d.asRead(ctx)
	about := findSheet(sheets, aboutSheet)
	if about < 0 {
		about, sheets = len(sheets), append(sheets, cells.NewSheet(aboutSheet.Label, d.Source, newAbout().Rows))
	}
	tables, names := make([]cells.Table, len(sheets)), []string{aboutSheet.Label}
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
	tabs = slices.Insert(tabs[1:], about, aboutSheet.Label)
	rows := slices.DeleteFunc(tables[about].Rows, func(row []string) bool { return len(row) > 0 && strings.EqualFold(row[0], fullNameSetting) })
	for k, tab := range tabs {
		if tab != tables[k].Name {
			rows = append(rows, []string{fullNameSetting, tab, strconv.Quote(tables[k].Name)})
		}
		tables[k].Name = tab
	}
	tables[about].Rows = rows
	return cells.WriteWorkbook(w, tables...)
}

func newAbout() cells.Table {
	return cells.Table{Name: aboutSheet.Label, Rows: [][]string{{versionLabel, strconv.Itoa(newestVersion)}}}
}

// WriteWorkbook writes tables, and the about sheet that states their version.
func WriteWorkbook(w io.Writer, tables ...cells.Table) error {
	if !slices.ContainsFunc(tables, func(t cells.Table) bool { return strings.EqualFold(t.Name, aboutSheet.Label) }) {
		tables = append(slices.Clone(tables), newAbout())
	}
	return cells.WriteWorkbook(w, tables...)
}
