package format

import (
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

var awkward = []string{"=1+1", "<script>", `A;B,"C"`, "'=x", "-5", "007", "7", "two words", "two\nlines", "Prüfung", `"quoted"`, `back\slash`, "@SUM(A1)"}

func awkwardInstance(t *testing.T) (*ettp.Instance, ettp.Timetable) {
	var text strings.Builder
	rows := [][]string{{"student", "exam"}}
	for _, id := range awkward {
		rows = append(rows, []string{"=HYPERLINK(1)", cells.Guard(id)})
	}
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		t.Fatal(err)
	}
	in := mustRead(t, filepath.Dir(files(t, "enrolments.csv", text.String(), "slots.csv", calendar)), Options{}).Instance
	var tt ettp.Timetable
	for e, exam := range in.Exams {
		if tt = append(tt, e%4); !slices.Contains(awkward, exam.ID) {
			t.Fatalf("read the id %q", exam.ID)
		}
	}
	return in, tt
}

func TestAwkwardIDsSurviveTheRoundTripAsText(t *testing.T) {
	in, tt := awkwardInstance(t)
	folder := t.TempDir()
	for name, write := range map[string]func(io.Writer) error{
		"t.sol":  func(w io.Writer) error { return WriteSol(w, in, tt) },
		"t.csv":  func(w io.Writer) error { return WriteCSV(w, in, tt) },
		"t.xlsx": func(w io.Writer) error { return WriteXLSX(w, in, ettp.Goal{}, tt) },
	} {
		if err := WriteFile(filepath.Join(folder, name), write); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadTimetable(filepath.Join(folder, name), in); err != nil || !slices.Equal(got.Timetable, tt) || got.Strangers != nil {
			t.Errorf("%s: read %+v, %v", name, got, err)
		}
	}
	if text, _ := ReadText(filepath.Join(folder, "t.csv")); !strings.Contains(text, "\n'=1+1,") || !strings.Contains(text, "\n'@SUM") {
		t.Errorf("formulas are not guarded in\n%s", text)
	}
	book, err := excelize.OpenFile(filepath.Join(folder, "t.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	for k := range awkward {
		if kind, _ := book.GetCellType("timetable", "A"+number(k+2)); kind != excelize.CellTypeInlineString {
			t.Errorf("the id in row %d has cell type %v", k+2, kind)
		}
	}
}

func TestCalendarFile(t *testing.T) {
	in, tt := awkwardInstance(t)
	in.Exams[0].Title = strings.Repeat("ü", 100)
	var text strings.Builder
	if err := WriteICS(&text, in, tt, time.Now()); err != nil {
		t.Fatal(err)
	}
	for line := range strings.SplitSeq(text.String(), "\r\n") {
		if len(line) > 75 || strings.Contains(line, "\n") || strings.ToValidUTF8(line, "") != line {
			t.Errorf("bad line %q", line)
		}
	}
	for _, want := range []string{`SUMMARY:A\;B\,"C"`, `SUMMARY:two\nlines`, `back\\slash`, in.Exams[0].Title, "DTSTART:20270121T140000\r\nDTEND:20270121T160000"} {
		if !strings.Contains(strings.ReplaceAll(text.String(), "\r\n ", ""), want) {
			t.Errorf("%q is missing", want)
		}
	}
}

func TestEditedTimetables(t *testing.T) {
	in := mustRead(t, office(t, "slots.csv", calendar), Options{}).Instance
	edited := "June, final\nStart;Date;Exam;Slot\n2:00 PM;21/01/2027;a;2\n09:00;22/01/2027;B;\n;;C D;4\n"
	if got, err := ReadTimetable(files(t, "t.csv", edited), in); err != nil || !slices.Equal(got.Timetable, ettp.Timetable{1, 2, 3}) {
		t.Errorf("read %+v, %v", got, err)
	}
	for want, path := range map[string]string{
		"line 3: the row says slot 1":         files(t, "t.csv", strings.Replace(edited, "a;2", "a;1", 1)),
		"line 2: exam A already has another":  files(t, "t.sol", "A 1\nA 2\n"),
		"line 1: expected an exam and a slot": files(t, "t.sol", "A one\n"),
	} {
		if _, err := ReadTimetable(path, in); !errors.As(err, new(*Error)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestIncompleteTimetablesAreNotWritten(t *testing.T) {
	in, tt := awkwardInstance(t)
	tt[0] = ettp.Unplaced
	for k, err := range []error{WriteSol(io.Discard, in, tt), WriteCSV(io.Discard, in, tt), WriteXLSX(io.Discard, in, ettp.Goal{}, tt), WriteICS(io.Discard, in, tt, time.Now())} {
		if !errors.Is(err, errIncomplete) {
			t.Errorf("writer %d gave %v", k, err)
		}
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := files(t, "t.sol", "old")
	err := WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, errors.New("disk full"))
	})
	entries, _ := os.ReadDir(filepath.Dir(path))
	if text, _ := ReadText(path); err == nil || text != "old" || len(entries) != 1 {
		t.Errorf("got %v, and %d files", err, len(entries))
	}
}
