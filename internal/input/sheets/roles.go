package sheets

import (
	"slices"

	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// TimetableRole is that of a sheet which is no part of a problem, but an answer to it.
const TimetableRole = "timetable"

// Roles says what each sheet of one file holds: the label of a sheet, TimetableRole, or "" for anything else.
// A name that a problem's sheets go by decides, and else the header.
func Roles(sheets []cells.Sheet) []string {
	roles, tables := make([]string, len(sheets)), 0
	for k, sheet := range sheets {
		meaning := words.Parse(sheet.Name)
		names := append(slices.Clone(tabular.SheetNames), tabular.AboutSheet)
		if i := slices.IndexFunc(names, func(name words.Name) bool { return name.Fits(meaning) }); i >= 0 && !sheet.Empty() {
			roles[k] = names[i].Label
		}
		if meaning.Has("timetable") && RoleByHeader(sheet) == TimetableRole {
			roles[k] = TimetableRole
		}
		if !sheet.Empty() && !sheet.Hidden && roles[k] != tabular.AboutSheet.Label {
			tables++
		}
	}
	named := slices.Contains(roles, tabular.EnrolmentsSheet.Label)
	for k, sheet := range sheets {
		switch {
		case sheet.Empty() || sheet.Hidden || roles[k] == tabular.AboutSheet.Label || roles[k] == tabular.EnrolmentsSheet.Label:
		case tables == 1 && (roles[k] == "" || belies(sheet, roles[k])):
			roles[k] = RoleByHeader(sheet)
		case roles[k] == "" && !named && !tabular.IsAside(sheet.Name):
			roles[k] = tabular.EnrolmentsSheet.Label
		}
	}
	return roles
}

// belies recognises enrolments and timetables in a file that is called "students" or "exams".
func belies(sheet cells.Sheet, role string) bool {
	switch RoleByHeader(sheet) {
	case TimetableRole:
		return role == tabular.ExamsSheet.Label && !hasColumn(sheet, tabular.LengthColumn)
	case tabular.EnrolmentsSheet.Label:
		return role != tabular.RulesSheet.Label && hasColumn(sheet, tabular.ExamColumn) && namesStudents(sheet) && !hasColumn(sheet, tabular.LengthColumn) && !asksForProvisions(sheet)
	}
	return false
}

func asksForProvisions(sheet cells.Sheet) bool {
	return hasColumn(sheet, extraColumn) || hasColumn(sheet, tabular.NeedsColumn) || hasColumn(sheet, awayColumn)
}

// hasColumn looks in the first row that could be a header.
func hasColumn(sheet cells.Sheet, name words.Name) bool {
	head, _ := sheet.Head(tabular.HeaderRows) // one that cannot be read has no header
	k := slices.IndexFunc(head, func(row cells.Row) bool { return row.Filled() > 1 })
	return k >= 0 && tabular.HeaderOnly(head[k]).Column(name) != tabular.Absent
}

// RoleByHeader takes a sheet for enrolments unless it has the columns of another.
func RoleByHeader(sheet cells.Sheet) string {
	has := func(name words.Name) bool { return hasColumn(sheet, name) }
	exams, timed := has(tabular.ExamColumn), has(tabular.DateColumn) && has(tabular.StartColumn) || has(tabular.SlotColumn)
	switch students := namesStudents(sheet); {
	case has(words.Name{Forms: []string{"rule"}, Also: "type"}) && !students:
		return tabular.RulesSheet.Label
	case !exams && has(roomColumn) && has(roomSeatsColumn) && !timed && !students:
		return tabular.RoomsSheet.Label
	case !exams && students && asksForProvisions(sheet):
		return tabular.StudentsSheet.Label
	case students:
	case exams && timed:
		return TimetableRole
	case exams && has(tabular.LengthColumn):
		return tabular.ExamsSheet.Label
	case !exams && (timed || has(tabular.DateColumn)):
		return tabular.SlotsSheet.Label
	case !exams && has(costNameColumn) && has(words.Name{Forms: []string{"weight"}}):
		return tabular.CostsSheet.Label
	}
	return tabular.EnrolmentsSheet.Label
}

// namesStudents passes over a column "students" that holds their number, as a timetable's does.
func namesStudents(sheet cells.Sheet) bool {
	t, err := new(tabular.Pass).OpenTable(sheet, tabular.StudentColumn)
	if err != nil {
		return false
	}
	const mostDigits = 4
	isCount := func(text string) bool { return words.IsNumber(text) && len(text) <= mostDigits }
	column := t.Column(tabular.StudentColumn)
	return column != tabular.Absent && (!t.Meanings[column].Plural || !tabular.All(t.Values(tabular.Key{column}), isCount))
}
