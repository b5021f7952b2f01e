package work

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

const longName = "Faculty of Engineering and Applied "

// Each is too long for a tab, holds what a tab cannot, or becomes another when it is cut or its case is ignored.
var awkwardNames = []string{
	longName + "Science", longName + "Arts", longName + "ARTS", "Sheet1", "sheet1", "'90s", "Queen's'", "😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀😀 day",
	"a[1]*?", "b:c", "History", "_x0041_", " spaced ", "=1+1", "a & <b>", `say "hi"`, "数学",
}

// awkwardFile is a CSV file, or a workbook whose tab has the usual name.
func awkwardFile(t *testing.T, rng *rand.Rand, name string, rows []string, asSheet bool) tabular.File {
	if !asSheet || rng.IntN(2) == 0 {
		return file(name+".csv", strings.Join(rows, " / "))
	}
	table := cells.Table{Name: "Sheet1"}
	for _, row := range rows {
		table.Rows = append(table.Rows, strings.Split(row, ","))
	}
	var data bytes.Buffer
	if err := cells.WriteWorkbook(&data, table); err != nil {
		t.Fatal(err)
	}
	return tabular.File{Name: name + ".xlsx", Data: data.Bytes()}
}

func spell(in *ettp.Instance) string {
	var students []string
	for _, s := range in.Students {
		students = append(students, fmt.Sprint(s.ID, s.Exams))
	}
	slices.Sort(students)
	return fmt.Sprint(in.Exams, students, in.Slots, in.Rooms)
}

func TestAwkwardlyNamedFilesReadBackFromTheWorkbook(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 0))
		classLists, enrolments := rng.IntN(2) == 0, 0 // whose names are their exams
		files := []tabular.File{
			file("slots.csv", "date,start / 2027-06-07,09:00"),
			file([]string{"rooms", "list_of_exam________________rooms"}[rng.IntN(2)]+".csv", "room,seats / Hall,99"),
		}
		for _, k := range rng.Perm(len(awkwardNames))[:2+rng.IntN(6)] {
			rows := []string{map[bool]string{true: "student", false: "student,exam"}[classLists]}
			for _, student := range rng.Perm(9)[:2+rng.IntN(4)] {
				rows = append(rows, fmt.Sprint("s", student, map[bool]string{false: fmt.Sprint(",EX", k)}[classLists]))
			}
			files, enrolments = append(files, awkwardFile(t, rng, awkwardNames[k], rows, !classLists)), enrolments+len(rows)-1
		}
		rng.Shuffle(len(files), func(a, b int) { files[a], files[b] = files[b], files[a] })
		d := open(t, files...)
		s := d.edit(Reading{Sheets: "all"})
		d.must(s.Fault)
		if s.In.Enrolments() != enrolments || len(s.In.Rooms) != 1 {
			t.Fatalf("seed %d: the page has %s, want %d enrolments", seed, spell(s.In), enrolments)
		}
		var workbook bytes.Buffer
		d.must(s.WriteProblem(t.Context(), &workbook))
		again := open(t, tabular.File{Name: "problem.xlsx", Data: workbook.Bytes()}).state
		d.must(again.Fault)
		if got, want := spell(again.In), spell(s.In); got != want {
			t.Fatalf("seed %d: the workbook has\n%s, want\n%s", seed, got, want)
		}
	}
}

func TestEverySettingReadsBackFromTheWorkbook(t *testing.T) {
	d := drafted(t)
	d.edit(update(file("exams.csv", "exam,duration / A,60 / B,60 / C,60 / D,60")))
	s := d.edit(Settings{Session: new(" Summer  2027"), Zone: new("europe/london")}, Aim{Objective: ettp.BackToBack, AllowClashes: true},
		Pin{Exam: 1, Pinned: true}, closing("Lab", "2027-06-07"), set("exams", "A", "duration", "90"), set("students", "s1", "extra time", "25%"))
	again := open(t, d.workbook())
	got := again.edit(Import(inRooms))
	if got.Title() != "Summer 2027" || got.Location().String() != "Europe/London" || !got.Goal.FewestClashes || got.Goal.Objective != ettp.BackToBack ||
		fmt.Sprint(spell(got.In), got.In.Provisions) != fmt.Sprint(spell(s.In), s.In.Provisions) || !got.Judged.Valid() || got.Problem.Account.Warnings() != nil {
		t.Errorf("got\n%s%v, want\n%s", whole(got), got.Problem.Account.Warnings(), whole(s))
	}
	if again.edit(Reseat{Exam: 1, Room: 1}).Judged.Valid() {
		t.Error("the pin has lost its room")
	}
	again.edit(Settings{Session: new(""), Zone: new("")}, Aim{Objective: ettp.Clock})
	if got := open(t, again.workbook()).state; got.Title() != "june" || got.Location() != nil || got.Goal.FewestClashes {
		t.Errorf("without the settings: %s", whole(got))
	}
	d.refuses(Settings{Zone: new("Nowhere")}, "unknown time zone")
}
