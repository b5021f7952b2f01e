package work

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/store"
)

// File is one that a step refers to.
type File struct {
	Name   string   `json:"name"`
	Digest string   `json:"digest"`
	As     string   `json:"as,omitempty"`   // what its one table is read as, whatever its name
	Omit   []string `json:"omit,omitempty"` // its sheets that a later file has replaced

	data []byte // of one that may not be saved yet
}

func newFile(file tabular.File) File {
	return File{Name: file.Name, Digest: store.Digest(file.Data), data: file.Data}
}

func sameFiles(a, b []File) bool {
	return slices.EqualFunc(a, b, func(a, b File) bool {
		return a.Name == b.Name && a.Digest == b.Digest && a.As == b.As && slices.Equal(a.Omit, b.Omit)
	})
}

// keyOf stands for some files in any order, and the slots that they are loaded with.
func keyOf(files []File, slots int) string {
	var parts []string
	for _, file := range files {
		parts = append(parts, file.Name+file.Digest)
	}
	slices.Sort(parts)
	return store.Digest(fmt.Appendf(nil, "%q %d", parts, slots))[:32]
}

func (o origin) content(file File) (tabular.File, error) {
	if file.data != nil {
		return tabular.File{Name: file.Name, Data: file.data}, nil
	}
	data, err := o.saved.Get(file.Digest)
	if errors.Is(err, store.ErrDamaged) {
		err = fmt.Errorf("the saved copy of %s cannot be read, as %w; drop that file here again, or a newer one", file.Name, err)
	}
	return tabular.File{Name: file.Name, Data: data}, err
}

// controls are the page's own, by the flag that each stands for.
var controls = map[string]string{
	"--layout": "“Layout”", "--header-row": "“Header row”", "--student-column": "“Student column”", "--exam-column": "“Exam column”",
	"--status-column": "“Status column”", "--list-separator": "“Separator of lists”", "--sheets": "“Sheets of enrolments”",
	"--encoding": "“Encoding”", "--slots": "a calendar on this page",
}

// open makes one document of a draft's files.
func (o origin) open(ctx context.Context, draft Draft) (*sheets.Document, error) {
	files := draft.Sheets.Files
	d := &sheets.Document{Name: draft.Name, Source: draft.Name, Options: tabular.Options(draft.Sheets.Reading), SetAside: true}
	d.Opening.Controls = controls
	for _, file := range files {
		content, err := o.content(file)
		first := len(d.Sheets)
		if err == nil {
			err = d.Add(ctx, content, d.Options.Encoding)
		}
		if err != nil {
			return nil, err
		}
		if len(files) == 1 {
			d.Source = file.Name
		}
		if len(files) == 1 && file.As == "" {
			d.NameLoneTable(content)
		}
		own := slices.DeleteFunc(d.Sheets[first:], func(s cells.Sheet) bool { return slices.Contains(file.Omit, s.Name) })
		if k := slices.IndexFunc(own, isTable); k >= 0 && file.As != "" && (file.As != enrolmentsRole || !d.Options.GoesBySheets()) {
			own[k].Name = file.As
		}
		d.Sheets = d.Sheets[:first+len(own)]
	}
	return d, nil
}
