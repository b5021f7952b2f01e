package format

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ettp-cg/ettp"
)

// The sheets of a problem, by the names they go by.
var (
	enrolmentsSheet = field{"enrolments", "enrollments", "enrolment", "enrollment", "registrations"}
	slotsSheet      = field{"slots", "calendar", "periods", "sessions"}
	examsSheet      = field{"exams"}
	rulesSheet      = field{"rules"}
	aboutSheet      = field{"about"}
)

// sheetsVersion is the newest layout of our workbooks. It stands in the about
// sheet; a workbook without one is of version 1.
const (
	sheetsVersion = 1
	versionLabel  = "ettp-cg format"
)

// book finds a sheet by name. The sheet is nil if there is none.
type book func(names field) (*sheet, error)

func folderFile(folder string, names field) (string, bool) {
	for _, name := range names {
		for _, ending := range []string{".csv", ".tsv"} {
			if path, found := sibling(filepath.Join(folder, name), ending); found {
				return path, true
			}
		}
	}
	return "", false
}

func isProblemFolder(path string) bool {
	_, found := folderFile(path, enrolmentsSheet)
	return found
}

func (l *Loaded) readCSV(path string) (*sheet, error) {
	text, err := l.readText(path)
	if err != nil {
		return nil, err
	}
	return new(csvSheet(path, text)), nil
}

func (l *Loaded) readOffice(ctx context.Context, path string, folder bool, options Options) (err error) {
	l.Spreadsheet = true
	if slices.Contains(workbookEndings, ending(path)) && !folder {
		defer blameWorkbook(path, &err)
		w, err := openWorkbook(path)
		if err != nil {
			return err
		}
		defer w.close()
		l.Files = append(l.Files, path)
		return l.readBook(ctx, path, w.book(options), options)
	}
	return l.readBook(ctx, path, func(names field) (*sheet, error) {
		if !folder && names[0] == enrolmentsSheet[0] {
			return l.readCSV(path)
		}
		if file, found := folderFile(path, names); folder && found {
			return l.readCSV(file)
		}
		return nil, nil
	}, options)
}

// book takes for the enrolments, failing their name, the one other sheet that has their columns.
func (w *workbook) book(options Options) book {
	return func(names field) (*sheet, error) {
		if name, found := w.find(names); found {
			return new(w.sheet(name)), nil
		}
		if names[0] != enrolmentsSheet[0] {
			return nil, nil
		}
		list := w.GetSheetList()
		fitting := slices.DeleteFunc(slices.Clone(list), func(name string) bool {
			_, err := findLayout(w.sheet(name), options)
			return err != nil
		})
		if len(fitting) > 1 {
			return nil, place{file: w.path}.fail(fmt.Sprintf("ambiguous: each of the sheets %q could hold the enrolments; name one \"enrolments\"", fitting))
		}
		return new(w.sheet(append(fitting, list[0])[0])), nil
	}
}

func checkVersion(find book) error {
	about, err := find(aboutSheet)
	if about == nil {
		return err
	}
	return about.each(row{}, func(r row) error {
		if version, ok := parseCount(r.cell(1)); r.cell(0) == versionLabel && (!ok || version > sheetsVersion) {
			return r.fail(fmt.Sprintf("format version %s; this release reads up to version %d", excerpt(r.cell(1)), sheetsVersion))
		}
		return nil
	})
}

func (l *Loaded) readBook(ctx context.Context, path string, find book, options Options) error {
	if err := checkVersion(find); err != nil {
		return err
	}
	var sheets [4]*sheet
	for k, names := range []field{enrolmentsSheet, examsSheet, slotsSheet, rulesSheet} {
		s, err := find(names)
		if err != nil {
			return err
		}
		if s != nil && (k == 0 || !s.empty() && s.name != sheets[0].name) {
			sheets[k] = s
		}
		if sheets[0] == nil {
			return place{file: path}.fail("the folder has no enrolments.csv")
		}
	}
	enrolments, exams, slots, rules := sheets[0], sheets[1], sheets[2], sheets[3]
	r := newRoster(verbatim)
	if err := l.readEnrolments(ctx, *enrolments, options, r); err != nil {
		return err
	}
	if exams != nil {
		if err := l.readExams(*exams, r); err != nil {
			return err
		}
	}
	l.warnLookalikes("exam", len(r.exams), func(e int) string { return r.exams[e].ID })
	l.warnLookalikes("student", len(r.students), func(s int) string { return r.students[s].ID })
	if err := r.build(ctx, enrolments.name, l); err != nil {
		return err
	}
	in, order := l.Instance, unknownOrder
	if slots != nil {
		var err error
		if in.Slots, order, err = readSlots(*slots); err != nil {
			return err
		}
	}
	if len(in.Slots) == 0 {
		in.Slots = ettp.PlainSlots(options.Slots)
	} else if options.Slots != 0 && options.Slots != len(in.Slots) {
		return place{file: slots.name}.fail(fmt.Sprintf("this calendar has %d slots, so --slots %d cannot apply; edit the calendar instead", len(in.Slots), options.Slots))
	}
	if len(in.Slots) == 0 {
		return nil // rules mean nothing yet, and the caller will ask for slots
	}
	if rules != nil {
		if err := readRules(*rules, in, order); err != nil {
			return err
		}
	}
	if err := in.Validate(); err != nil {
		return place{file: path}.fail(err.Error())
	}
	return nil
}

var (
	titleField    = field{"title", "examtitle", "description", "name", "examname", "coursetitle", "coursename", "moduletitle", "modulename"}
	durationField = field{"duration", "length", "minutes", "hours", "durationminutes", "durationmin", "durationmins", "durationhours",
		"durationh", "lengthminutes", "lengthmin", "lengthmins", "lengthhours", "lengthh", "dauer", "durata"}
)

// examColumn finds the header of a sheet with one row per exam.
func examColumn(s sheet) (header row, column int, err error) {
	rows, err := s.head()
	if err != nil {
		return header, 0, err
	}
	for _, least := range []int{2, 1} {
		for _, r := range rows {
			columns := matching(r, examHeaders)
			if columns == nil && (field{"id"}).in(r) >= 0 {
				columns = []int{field{"id"}.in(r)}
			}
			if columns != nil && len(r.cells) >= least {
				return r, columns[0], nil
			}
		}
	}
	return header, 0, place{s.name, 1}.fail(`no header row with a column "exam"`)
}

// readExams adds titles and durations, and exams that nobody takes.
func (l *Loaded) readExams(s sheet, into *roster) error {
	header, column, err := examColumn(s)
	if err != nil {
		return err
	}
	title, duration := titleField.in(header), durationField.in(header)
	finder, listed := newExamFinder(into.exams), map[int]int{}
	err = s.each(header, func(r row) error {
		id := r.cell(column)
		if id == "" {
			return r.fail("the row names no exam")
		}
		if err := checkID(r, id); err != nil {
			return err
		}
		e, found := finder.find(id)
		if !found {
			added, err := into.exam(r.place, id)
			if err != nil {
				return err
			}
			e = int(added)
		}
		minutes, err := parseLength(r.cell(duration), header.cell(duration))
		if err != nil {
			return r.fail(err.Error())
		}
		exam := ettp.Exam{ID: into.exams[e].ID, Title: strings.Clone(r.cell(title)), Minutes: minutes}
		if listed[e] != 0 && exam != into.exams[e] {
			return r.fail(fmt.Sprintf("exam %s is already described otherwise on line %d", id, listed[e]))
		}
		into.exams[e], listed[e] = exam, r.line
		return nil
	})
	for e, exam := range into.exams {
		if listed[e] == 0 && len(listed) > 0 && duration >= 0 {
			l.warn(fmt.Sprintf("%d exam(s) are not in %s and so fit any slot; the first is %s", len(into.exams)-len(listed), s.name, exam.ID))
			break
		}
	}
	return err
}

// SameFile reports whether path is one of the files that were read.
func (l *Loaded) SameFile(path string) bool {
	target, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(l.Files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(info, target)
	})
}
