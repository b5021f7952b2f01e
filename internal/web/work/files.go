package work

import (
	"cmp"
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

var (
	enrolmentsRole = tabular.EnrolmentsSheet.Label
	aboutRole      = tabular.AboutSheet.Label
)

func isTable(s cells.Sheet) bool { return !s.Empty() && !s.Hidden && s.Name != aboutRole }

// holding is a file with what each of its sheets holds.
type holding struct {
	File
	sheets []cells.Sheet
	roles  []string
	lone   int // its only table, or -1
}

// examine guesses from its name what a damaged copy held, so that a new one can take its place.
func (o origin) examine(ctx context.Context, file File, encoding string) (*holding, error) {
	var set tabular.FileSet
	content, err := o.content(file)
	switch {
	case errors.Is(err, store.ErrDamaged):
		set.Sheets, err = []cells.Sheet{cells.NewSheet(tabular.Stem(file.Name), file.Name, [][]string{{"?"}})}, nil
	case err == nil:
		err = set.Add(ctx, content, encoding)
	}
	h := &holding{File: file, sheets: set.Sheets, roles: sheets.Roles(set.Sheets), lone: slices.IndexFunc(set.Sheets, isTable)}
	if h.lone >= 0 && slices.ContainsFunc(h.sheets[h.lone+1:], isTable) {
		h.lone = -1
	}
	if h.lone >= 0 {
		h.roles[h.lone] = cmp.Or(file.As, h.roles[h.lone])
	}
	for k, sheet := range h.sheets {
		if slices.Contains(file.Omit, sheet.Name) {
			h.roles[k] = ""
		}
	}
	return h, err
}

// parts lists what the file holds of a problem.
func (h *holding) parts() (parts []string) {
	for _, role := range h.roles {
		if role != "" && role != aboutRole && !slices.Contains(parts, role) {
			parts = append(parts, role)
		}
	}
	return parts
}

func (h *holding) has(role string) bool { return slices.Contains(h.roles, role) }

func (h *holding) isTimetable() bool {
	own := slices.ContainsFunc(h.sheets, func(s cells.Sheet) bool { return s.Name == enrolmentsRole })
	return h.has(sheets.TimetableRole) && !own
}

// omit leaves out the sheets with a role.
func (h *holding) omit(role string) {
	for k := range h.roles {
		if h.roles[k] == role {
			h.roles[k], h.Omit = "", append(slices.Clone(h.Omit), h.sheets[k].Name)
		}
	}
}

// text is that of the sheet with a role in some files, or nil.
func text(files []*holding, role string) [][]string {
	for _, h := range files {
		if k := slices.Index(h.roles, role); k >= 0 {
			table, _ := h.sheets[k].Table() // reading it reports any fault
			return table.Rows
		}
	}
	return nil
}

// settled returns the files, with As for each lone table that its name might not bring to its part.
// Several files of enrolments keep their names, which may be those of their exams.
func settled(held []*holding) (files []File) {
	lists := 0
	for _, h := range held {
		if h.has(enrolmentsRole) {
			lists++
		}
	}
	for _, h := range held {
		switch {
		case h.lone < 0 || h.roles[h.lone] == "":
		case h.roles[h.lone] != enrolmentsRole, lists == 1 && (len(held) > 1 || tabular.IsPart(h.sheets[h.lone].Name)):
			h.As = h.roles[h.lone]
		}
		files = append(files, h.File)
	}
	return files
}
