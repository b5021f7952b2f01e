package work

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/web/store"
)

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

func (h *holding) same(other *holding) bool {
	return h.Name == other.Name && h.Digest == other.Digest && slices.Equal(h.roles, other.roles)
}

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

func namesOf(held []*holding) (names []string) {
	for _, h := range held {
		names = append(names, h.Name)
	}
	return names
}

// lists returns the files that hold enrolments.
func lists(held []*holding) []*holding {
	return slices.DeleteFunc(slices.Clone(held), func(h *holding) bool { return !h.has(enrolmentsRole) })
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
	oneList := len(lists(held)) == 1
	for _, h := range held {
		switch {
		case h.lone < 0 || h.roles[h.lone] == "":
		case h.roles[h.lone] != enrolmentsRole, oneList && (len(held) > 1 || tabular.IsPart(h.sheets[h.lone].Name)):
			h.As = h.roles[h.lone]
		}
		files = append(files, h.File)
	}
	return files
}
