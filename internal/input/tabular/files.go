package tabular

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/paths"
)

// The endings of the files that can hold sheets.
var (
	WorkbookEndings = []string{".xlsx", ".xlsm", ".ods", ".xls"}
	FolderEndings   = []string{".csv", ".tsv"} // of the sheets in a folder, where a .txt file is prose
	TextEndings     = []string{".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".psv", ""}
)

// File is an input that is already in memory.
type File struct {
	Name string
	Data []byte
}

// FileSet is the sheets of some files.
type FileSet struct {
	Files   []string // that were read
	Sheets  []cells.Sheet
	Opening account.Account
}

// Stem is the name of a file without its folder and its ending.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func IsWorkbook(file File) bool {
	return slices.Contains(WorkbookEndings, paths.Ending(file.Name)) || cells.IsWorkbook(file.Data)
}

// Add takes a file's sheets. Registries save text and web pages under the ending .xls.
func (d *FileSet) Add(ctx context.Context, file File, encoding string) error {
	source := file.Name
	for k := 2; slices.ContainsFunc(d.Sheets, func(s cells.Sheet) bool { return s.Source == source || strings.HasPrefix(s.Source, source+" [") }); k++ {
		source = fmt.Sprintf("%s (%d)", file.Name, k)
	}
	d.Files = append(d.Files, file.Name)
	if cells.IsWorkbook(file.Data) || IsWorkbook(file) && paths.Ending(file.Name) != ".xls" {
		sheets, err := cells.Workbook(ctx, source, file.Data)
		d.Sheets = append(d.Sheets, withFullNames(sheets)...)
		return err
	}
	text, err := d.Opening.Decode(source, file.Data, cmp.Or(encoding, cells.DeclaredEncoding(file.Data)))
	if err != nil {
		return err
	}
	if !cells.IsMarkup(text) {
		d.Sheets = append(d.Sheets, cells.CSV(Stem(file.Name), source, text))
		return nil
	}
	sheets, err := cells.Markup(ctx, source, text)
	if len(sheets) == 1 && sheets[0].Name == cells.FirstTable {
		sheets[0].Name = Stem(file.Name)
	}
	d.Sheets = append(d.Sheets, sheets...)
	return err
}

// FullNameSetting labels a row of the about sheet with a tab and its full name. A sheet's name may be its exam, or say
// what it holds, but a workbook takes only 31 letters, no two alike, and not every sign.
const FullNameSetting = SettingPrefix + "sheet name"

// withFullNames gives the sheets of one workbook the names that its about sheet has for them.
func withFullNames(sheets []cells.Sheet) []cells.Sheet {
	names := map[string]string{}
	if k := slices.IndexFunc(sheets, func(s cells.Sheet) bool { return s.Name == AboutSheet.Label }); k >= 0 {
		for row, err := range sheets[k].Rows {
			if err != nil {
				break // reading the sheet reports it
			}
			if name, err := strconv.Unquote(row.Text(2)); err == nil && strings.EqualFold(row.Text(0), FullNameSetting) {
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
