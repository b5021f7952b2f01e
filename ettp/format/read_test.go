package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ettp-cg/ettp"
)

// files writes name and content pairs to a new folder, and returns the first one's path.
func files(t *testing.T, pairs ...string) string {
	t.Helper()
	folder := t.TempDir()
	for k := 0; k < len(pairs); k += 2 {
		if err := os.WriteFile(filepath.Join(folder, pairs[k]), []byte(pairs[k+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, pairs[0])
}

func mustRead(t *testing.T, path string, options Options) *Loaded {
	t.Helper()
	loaded, err := Read(t.Context(), path, options)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func encode(e encoding.Encoding, text string) string {
	encoded, _ := e.NewEncoder().String(text)
	return encoded
}

// enrolled spells out who takes what.
func enrolled(in *ettp.Instance) string {
	var text strings.Builder
	for _, s := range in.Students {
		text.WriteString(s.ID + ":")
		for _, e := range s.Exams {
			text.WriteString(" " + in.Exams[e].ID)
		}
		text.WriteString("; ")
	}
	return text.String()
}

func TestBenchmarkFormatsAgree(t *testing.T) {
	const exm, stu = "0001 2\n0002 1\n0003 0\n0010 2\n", "s1 0001\ns1 2\ns2 0010\ns2 0001\ns3 10"
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	want := mustRead(t, files(t, "a.stu", stu, "a.exm", exm, "a.slo", "7"), Options{})
	if got := enrolled(want.Instance); got != "s1: 0001 0002; s2: 0001 0010; s3: 0010; " || len(want.Instance.Exams) != 4 {
		t.Fatalf("read %q", got)
	}
	for name, path := range map[string]string{
		"stem":    strings.TrimSuffix(files(t, "a.stu", stu, "a.exm", exm, "a.slo", "7"), ".stu"),
		"windows": files(t, "A.EXM", "\ufeff"+strings.ReplaceAll(exm, "\n", "\r\n\r\n"), "A.STU", encode(utf16, strings.ReplaceAll(stu, " ", "\t")), "A.SLO", " 7 \r\n"),
		"toronto": files(t, "a.crs", exm, "a.stu", "0001 0002 \n\n10 1\n10\n", "a.slo", "7"),
		"in":      files(t, "a.in", "4 9 7\n"+exm+stu),
	} {
		got := mustRead(t, path, Options{})
		if enrolled(got.Instance) != enrolled(want.Instance) || got.Instance.Fingerprint() != want.Instance.Fingerprint() || len(got.Instance.Slots) != 7 || got.Warnings != nil {
			t.Errorf("%s: read %q with warnings %q", name, enrolled(got.Instance), got.Warnings)
		}
	}
}

func TestWarnings(t *testing.T) {
	for want, path := range map[string]string{
		"a.stu, line 2: student s1, exam 1": files(t, "a.stu", "s1 1\ns1 01\n", "a.exm", "1 1"),
		"a.exm, line 1 gives exam 1 5":      files(t, "a.stu", "s1 1\n", "a.exm", "1 5"),
		`"MA1" and "ma1"`:                   files(t, "a.csv", "student,exam\n1,MA1\n2,ma1\n"),
		`"007" and "7"`:                     files(t, "a.csv", "student,exam\n007,A\n7,A\n"),
		"without an exam":                   files(t, "a.csv", "student,exam\n1,A\n2,\n"),
	} {
		if got := mustRead(t, path, Options{}).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("warnings %q, want %q", got, want)
		}
	}
}

func office(t *testing.T, pairs ...string) string {
	return filepath.Dir(files(t, append(pairs, "enrolments.csv", "student,exam\n1,A\n1,B\n2,C D\n")...))
}

const calendar = "date,start,length,seats\n2027-01-21,09:00,3:00,100\n2027-01-21,14:00,2:00,\n2027-01-22,09:00,3:00,100\n2027-01-25,18:00,2:00,100\n"

func TestBadInputNamesFileLineAndCause(t *testing.T) {
	var many strings.Builder
	for e := range ettp.MaxExams + 1 {
		fmt.Fprintln(&many, e)
	}
	for want, path := range map[string]string{
		`a.stu, line 2: exam "9" is not listed`:          files(t, "a.stu", "s1 1\ns1 9\n", "a.exm", "1 1"),
		"a.stu, line 3: expected a student and one":      files(t, "a.stu", "s1 1\n\ns2\n", "a.exm", "1 1"),
		"a.exm, line 2: exam 01 is already listed":       files(t, "a.stu", "s1 1\n", "a.exm", "1 1\n01 1"),
		"a.slo, line 1: the number of slots":             files(t, "a.stu", "s1 1\n", "a.slo", "1001"),
		"a.stu, line 30001: more than 30000 exams":       files(t, "a.stu", many.String()),
		"a.stu: the file is empty":                       files(t, "a.stu", "\n"),
		"a.stu, line 1: this is not a text file":         files(t, "a.stu", "PK\x03\x04\x00 and so on"),
		"a.in, line 3: the header promises 2":            files(t, "a.in", "2 1 5\n1 1\ns1 1\n"),
		`a.in, line 1: "999999999999999999999" exams`:    files(t, "a.in", "999999999999999999999 1 5\n"),
		`a.csv, line 3: the id "1.23457E+16" was`:        files(t, "a.csv", "student,exam\n1,A\n1.23457E+16,A\n"),
		"a.csv, line 2: a quoted cell is not closed":     files(t, "a.csv", "student,exam\n1,\"A\n2,B\n"),
		`a.csv, line 2: exam "A" has no student`:         files(t, "a.csv", "student,exam\n,A\n"),
		"a.csv, line 2: 3 cells under a header of 2":     files(t, "a.csv", "student,exam\n1,A,B\n"),
		"a.csv, line 1: ambiguous":                       files(t, "a.csv", "Student ID,CRN,Course Code\n1,2,3\n"),
		"a.csv, line 1: cannot tell which columns":       files(t, "a.csv", "who,what\n1,2\n"),
		"a.csv, line 3: this line is not UTF-8":          files(t, "a.csv", "student,exam\n1,Bücher\n2,B\xfccher\n"),
		"a.xlsx: not a readable":                         files(t, "a.xlsx", "student,exam\n"),
		`slots.csv, line 2: the date "01/02/2027" is am`: office(t, "slots.csv", "date,start\n01/02/2027,9:00\n"),
		"slots.csv, line 3: this slot starts at the":     office(t, "slots.csv", "date,start,length\n2027-01-21,9:00,3h\n2027-01-21,09:00,180\n"),
		`rules.csv, line 2: there is no exam "Z"`:        office(t, "rules.csv", "rule,exams\napart,A Z\n", "slots.csv", calendar),
		"rules.csv, line 2: unknown rule":                office(t, "rules.csv", "rule,exams\nsomeday,A\n", "slots.csv", calendar),
		"rules.csv, line 2: no slot of the calendar":     office(t, "rules.csv", "rule,exams,when\nonly,A,Sunday\n", "slots.csv", calendar),
		"about.csv, line 1: format version":              office(t, "about.csv", "ettp-cg format,4\n"),
	} {
		_, err := Read(t.Context(), path, Options{})
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSpellingsOfEnrolmentsAgree(t *testing.T) {
	const clean, want = "student,exam\n007,Bücher\n007,MA1\n8,MA1\n", "007: Bücher MA1; 8: MA1; "
	for name, text := range map[string]string{
		"clean":        clean,
		"semicolons":   strings.ReplaceAll(clean, ",", ";"),
		"tabs, CRLF":   strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(clean),
		"BOM":          "\ufeff" + clean,
		"UTF-16":       encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"bare UTF-16":  encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"Windows-1252": encode(charmap.Windows1252, clean),
		"decomposed":   strings.ReplaceAll(clean, "ü", "u\u0308"),
		"title":        "Enrolments, June 2027\n\n;;\n" + strings.ReplaceAll(clean, ",", ";") + ";\n",
		"hint":         "sep=;\n" + strings.ReplaceAll(clean, ",", ";"),
		"spaces":       " Matrikelnummer , MODULE \n 007 , \"Bücher\" \n\"007\" ,MA1\u00a0\n=\"8\",MA1\n",
		"reordered":    "Name,CRN,Note,Student_PIDM\nx,Bücher,\"two\nlines, too\",007\ny,MA1,5\" disk,007\nz,MA1,,8\n",
		"wide":         "Student ID,Exam 1,Exam 2,Year\n007,MA1,Bücher,1\n8,,MA1,2\n",
		"no header":    "007,MA1,Bücher\n8,MA1\n",
		"ragged":       "student,exams\n007,MA1,Bücher\n8,MA1\n",
	} {
		if got := mustRead(t, files(t, "a.csv", text), Options{}); enrolled(got.Instance) != want || got.Warnings != nil {
			t.Errorf("%s: read %q with warnings %q", name, enrolled(got.Instance), got.Warnings)
		}
	}
	for text, options := range map[string]Options{
		strings.Replace(clean, "student,exam", "who,what", 1): {StudentColumn: "WHO", ExamColumn: "what"},
		strings.Replace(clean, "student,exam\n", "", 1):       {StudentColumn: "1", ExamColumn: "2"},
		clean: {StudentColumn: "1", ExamColumn: "2"},
	} {
		if got := enrolled(mustRead(t, files(t, "a.csv", text), options).Instance); got != want {
			t.Errorf("%+v: read %q", options, got)
		}
	}
}

func TestDatesTimesAndLengthsAsPeopleTypeThem(t *testing.T) {
	want := ettp.Slot{Start: time.Date(2027, 1, 25, 13, 30, 0, 0, time.UTC), Minutes: 150, Seats: 1550}
	for _, line := range []string{
		"2027-01-25;13:30;2:30;1.55E+03", "25/01/2027;1:30 pm;2.5;1,550", "1/25/27;1.30PM;150;1.550", "25.1.2027;13.30;2,5 h;1 550",
		"Mon 25th Jan 2027;13h30;2h30;1550.0", "January 25, 2027;1330;150 min;1550", "2027-01-25T13:30:00;;02:30:00;1550", "25-Jan-27;13:30:00;2 hours 30 minutes;1550",
	} {
		if got := mustRead(t, office(t, "slots.csv", "Date;Start time;Duration;Capacity\n"+line), Options{}).Instance.Slots; got[0] != want {
			t.Errorf("%q: read %+v", line, got)
		}
	}
	settled := mustRead(t, office(t, "slots.csv", "date,start\n01/02/2027,9:00\n29/01/2027,9:00\n"), Options{}).Instance
	if got := settled.Positions(); got[1] != 3 {
		t.Errorf("29 January to 1 February has positions %v", got)
	}
}

func TestRules(t *testing.T) {
	for line, want := range map[string]ettp.Rule{
		"Fixed;A;2027-01-21 14:00":         {Kind: ettp.Only, Exams: []int{0}, Slots: []int{1}},
		"only;a, C D;1, slots 3-4":         {Kind: ettp.Only, Exams: []int{0, 2}, Slots: []int{0, 2, 3}},
		"only;A;any Thursday pm":           {Kind: ettp.Only, Exams: []int{0}, Slots: []int{1}},
		"only;A;before 25th Jan":           {Kind: ettp.Only, Exams: []int{0}, Slots: []int{0, 1, 2}},
		"only;A;Friday, January 22, 2027":  {Kind: ettp.Only, Exams: []int{0}, Slots: []int{2}},
		"only;A;22 Jan to 25 Jan mornings": {Kind: ettp.Only, Exams: []int{0}, Slots: []int{2}},
		"barred;B;evenings or Fri":         {Kind: ettp.Never, Exams: []int{1}, Slots: []int{2, 3}},
		"never;B;after 9am":                {Kind: ettp.Never, Exams: []int{1}, Slots: []int{1, 3}},
		"together;A C D;":                  {Kind: ettp.Together, Exams: []int{0, 2}},
		"directly after;A, B;":             {Kind: ettp.Followed, Exams: []int{1, 0}},
		"at most;;3 exams in 2 days":       {Kind: ettp.AtMost, Count: 3, Days: 2},
		"AT MOST;;2 per day":               {Kind: ettp.AtMost, Count: 2, Days: 1},
	} {
		got := mustRead(t, office(t, "rules.csv", "rule;exams;when\n# a comment\n"+line, "slots.csv", calendar), Options{}).Instance.Rules
		if want.Source = got[0].Source; !reflect.DeepEqual(got, []ettp.Rule{want}) || !strings.HasSuffix(want.Source, "rules.csv, line 3") {
			t.Errorf("%q: read %+v", line, got)
		}
	}
}

func TestWorkbookWithTypedCells(t *testing.T) {
	f := excelize.NewFile()
	style := func(s excelize.Style) int { id, _ := f.NewStyle(&s); return id }
	_, err := f.NewSheet("Slots")
	path := filepath.Join(t.TempDir(), "a.xlsx")
	err = errors.Join(err,
		f.SetCellStr("Sheet1", "A1", "Export"), f.SetSheetRow("Sheet1", "A3", &[]string{"Student ID", "CRN"}),
		f.SetSheetRow("Sheet1", "A4", &[]int64{123456789012, 42}), f.SetCellStyle("Sheet1", "B4", "B4", style(excelize.Style{CustomNumFmt: new("0000")})),
		f.SetCellStyle("Sheet1", "A4", "A4", style(excelize.Style{NumFmt: 11})),
		f.SetSheetRow("Slots", "A1", &[]string{"date", "start", "length", "seats"}), f.SetSheetRow("Slots", "A2", &[]float64{46419, 0.375, 0.125, 1550}),
		f.SetCellStyle("Slots", "A2", "A2", style(excelize.Style{NumFmt: 14})), f.SetCellStyle("Slots", "B2", "C2", style(excelize.Style{NumFmt: 20})),
		f.SetCellStyle("Slots", "D2", "D2", style(excelize.Style{NumFmt: 3})), f.SaveAs(path))
	if err != nil {
		t.Fatal(err)
	}
	in := mustRead(t, path, Options{}).Instance
	if want := (ettp.Slot{Start: time.Date(2027, 2, 1, 9, 0, 0, 0, time.UTC), Minutes: 180, Seats: 1550}); in.Slots[0] != want || enrolled(in) != "123456789012: 0042; " {
		t.Errorf("read %q with %+v", enrolled(in), in.Slots)
	}
}

func TestWorkbookThatUnpacksPastTheLimitIsRefused(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, CompressedSize64: 1, UncompressedSize64: MaxFileBytes + 1})
	if err == nil {
		_, err = io.WriteString(part, "x")
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(t.Context(), files(t, "a.xlsx", data.String()), Options{}); err == nil || !strings.Contains(err.Error(), "unpacks to more than") {
		t.Errorf("got %v", err)
	}
}

// The files under testdata/v1 were written in format version 1, and must open for good.
func TestVersion1StillOpens(t *testing.T) {
	in := mustRead(t, "testdata/v1/problem.xlsx", Options{}).Instance
	if len(in.Exams) != 54 || len(in.Students) != 400 || len(in.Slots) != 20 || len(in.Rules) != 8 {
		t.Fatalf("read %d exams, %d students, %d slots and %d rules", len(in.Exams), len(in.Students), len(in.Slots), len(in.Rules))
	}
	for _, ending := range []string{".sol", ".csv", ".xlsx"} {
		reading, err := ReadTimetable("testdata/v1/timetable"+ending, in)
		if err != nil {
			t.Fatal(err)
		}
		if ev := ettp.Evaluate(in, ettp.Goal{}, reading.Timetable); !ev.Valid() || ev.Total != 1474 {
			t.Errorf("%s: total %d, violations %v", ending, ev.Total, ev.Violations)
		}
	}
}
