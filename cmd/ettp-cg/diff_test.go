package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ettp-cg/internal/input/cells"
)

func writeSheets(t *testing.T, folder string, sheets map[string]string) {
	for name, text := range sheets {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// Between the two timetables students come and go, as do exams, a room and a day, and somebody gets extra time.
func TestDiffListsTheStudentsWhoseRowsDiffer(t *testing.T) {
	for seed := range uint64(12) {
		rng, problem, out := rand.New(rand.NewPCG(seed, 0)), t.TempDir(), t.TempDir()
		at := func(name string) string { return filepath.Join(out, name) }
		enrolments := []string{"student,exam", "s0,OLD"}
		for s := range 30 {
			for _, e := range rng.Perm(5)[:2] {
				enrolments = append(enrolments, fmt.Sprintf("s%d,E%d", s, e))
			}
		}
		slots, rooms := "date,start,length\n", "room,seats\nHall,9\nGym,8\nLab,6\n"
		for day := range 7 {
			slots += fmt.Sprintf("2027-06-1%d,09:00,3:00\n", day)
		}
		writeSheets(t, problem, map[string]string{"enrolments.csv": strings.Join(enrolments, "\n"), "slots.csv": slots, "rooms.csv": rooms})
		ask(t, 0, "solve", problem, "--moves", "2e4", "-o", at("old.csv"), "--seating", at("told.csv"))
		enrolments = append(slices.Delete(enrolments, 1, 3+rng.IntN(3)), fmt.Sprint("late,E", rng.IntN(5)), "s9,NEW")
		writeSheets(t, problem, map[string]string{"enrolments.csv": strings.Join(enrolments, "\n")})
		writeSheets(t, problem, []map[string]string{
			nil,
			{"rooms.csv": strings.Replace(rooms, "Gym", "Annexe", 1)},
			{"slots.csv": strings.Replace(slots, "2027-06-10,09:00,3:00\n", "", 1)},
			{"students.csv": "student,extra time\ns20,30 min\n"},
		}[seed%4])
		solved := ask(t, 0, "solve", problem, "--moves", "2e4", "--start", at("old.csv"), "--max-changes", "min", "--seating-in", at("told.csv"), "-o", at("new.csv"), "--seating", at("now.csv"))
		ask(t, 0, "diff", problem, at("old.csv"), at("new.csv"), "--seating-in", at("told.csv"), "-o", at("tell.csv"))

		copies, want := map[[6]string]int{}, map[string]bool{}
		for _, row := range slices.Concat(readCSV(t, at("told.csv")), readCSV(t, at("now.csv"))) {
			copies[[6]string(row)]++
		}
		for row, count := range copies {
			if count == 1 {
				want[row[0]] = true
			}
		}
		var got []string
		for _, row := range readCSV(t, at("tell.csv"))[1:] {
			got = append(got, row[0])
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(maps.Keys(want))) || solved.StudentsToTell != len(want) {
			t.Errorf("seed %d: diff lists %v and solve counts %d, but the rows of %v differ", seed, got, solved.StudentsToTell, want)
		}
	}
}

func TestDiffKeepsTextAsText(t *testing.T) {
	const student, exam = "=1+1<i>", "@A<script>"
	problem, out := t.TempDir(), t.TempDir()
	at := func(name string) string { return filepath.Join(out, name) }
	writeSheets(t, problem, map[string]string{"enrolments.csv": "student,exam\n" + student + "," + exam + "\n007," + exam, "about.csv": "ettp-cg session,+<i>June"})
	writeSheets(t, out, map[string]string{"old.sol": exam + " 1\n", "new.sol": exam + " 2\n"})
	ask(t, 0, "diff", problem, at("old.sol"), at("new.sol"), "--slots", "2", "-o", at("tell.csv"), "-o", at("tell.xlsx"), "-o", at("tell.html"))
	for _, cell := range slices.Concat(readCSV(t, at("tell.csv"))...) {
		if strings.IndexAny(cell, "=+@") == 0 {
			t.Errorf("the cell %s would be a formula", cell)
		}
	}
	if page, _ := os.ReadFile(at("tell.html")); strings.Contains(string(page), "<i>") || !strings.Contains(string(page), "@A&lt;script&gt;") {
		t.Errorf("the page is %s", page)
	}
	data, _ := os.ReadFile(at("tell.xlsx"))
	sheets, err := cells.Workbook(t.Context(), "tell.xlsx", data)
	if err != nil {
		t.Fatal(err)
	}
	table, err := sheets[0].Table()
	if err != nil || table.Rows[1][0] != "007" || table.Rows[2][0] != student || table.Rows[2][4] != exam {
		t.Errorf("the workbook has %q: %v", table.Rows, err)
	}
}
