package work

import (
	"encoding/csv"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func (d desk) publish() {
	d.t.Helper()
	d.must(d.Name(d.revision, Naming{Publish: true}))
}

func (d desk) compare(from, to int) *Comparison {
	d.t.Helper()
	compared, err := d.Compare(d.revision, from, to)
	d.must(err)
	return compared
}

// affected lists the students whom the page says to tell.
func (d desk) affected() (students []string) {
	d.t.Helper()
	for _, s := range d.compare(Usual, Usual).Students {
		students = append(students, s.Student)
	}
	slices.Sort(students)
	return students
}

func TestVersionsAreNamedComparedAndRestored(t *testing.T) {
	d := drafted(t)
	first := whole(d.edit(Pin{Exam: 0, Pinned: true}))
	d.must(d.Name(d.revision, Naming{Name: "Plan A"}))
	for _, name := range []string{"", "plan  a"} {
		if d.Name(d.revision, Naming{Name: name}) == nil {
			t.Errorf("a second draft is called %q", name)
		}
	}
	d.edit(Move{Exam: 2, Slot: 3}, Pin{Exam: 0}, wishForD, set("costs", "next day", "weight", "10"))
	d.publish()
	d.publish()
	d.says("Nothing has changed since version 1")
	for _, to := range []int{2, Now} {
		if c := d.compare(1, to); fmt.Sprint(c.Moved) != "[{C 3 4}]" || len(c.Students) != 1 || c.From.Name != "Plan A" {
			t.Errorf("got %+v", c.List)
		}
	}
	if got := whole(d.edit(Restore{ID: 1})); got != first || d.state.IsPublished() || len(d.state.Marks().Moved) != 1 || d.state.stem() != "june-draft" {
		t.Errorf("got\n%s, want\n%s", got, first)
	}
	if d.must(d.Undo(d.revision)); !d.state.IsPublished() || d.state.stem() != "june-v1" {
		t.Error("Undo does not return to the publication")
	}
	if d.edit(Move{Exam: 0, Slot: 1}); d.Name(d.revision, Naming{Publish: true}) == nil {
		t.Error("a clash is published")
	}
	d.must(d.Forget(d.revision, 1))
	d.refuses(Restore{ID: 1}, "no such version")
}

func TestVersionsOutliveTheHistory(t *testing.T) {
	d := drafted(t)
	d.must(d.Name(d.revision, Naming{Name: "Plan A"}))
	d.publish()
	d.edit(update(lateMay), Move{Exam: 2, Slot: 3})
	for k := range 202 {
		d.edit(Pin{Exam: 0, Pinned: k%2 == 0})
	}
	d = reopen(t, d.folder.Path)
	if c := d.compare(1, Now); d.saved.Has(-201) || fmt.Sprint(c.Moved, c.Added, c.Dropped) != "[{C 3 4}] [] [D]" || !d.compare(1, 2).Empty() {
		t.Errorf("got %+v", c.List)
	}
	d.edit(Restore{ID: 1})
	d.shows("A1 Hall, B2 Hall, C3 Lab, E0")
}

// rowsByStudent reads a download, without the columns that tell a student nothing.
func (d desk) rowsByStudent(key string) map[string]string {
	d.t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(d.text(key), "\ufeff"))).ReadAll()
	d.must(err)
	own, student := map[string]string{}, slices.Index(rows[0], "student")
	for _, row := range slices.SortedFunc(slices.Values(rows[1:]), slices.Compare) {
		own[row[student]] += fmt.Sprintln(row)
	}
	return own
}

func TestThoseToTellAreThoseWhoseRowsDiffer(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 22))
		enrol := func(from, to, exams int) (rows []string) {
			for s := from; s < to; s++ {
				for _, e := range rng.Perm(exams)[:1+rng.IntN(2)] {
					rows = append(rows, fmt.Sprintf("s%d,%c", s, 'A'+e))
				}
			}
			return rows
		}
		exportOf := func(rows []string) string { return "student,exam / " + strings.Join(rows, " / ") }
		rows := enrol(10, 24, 3)
		d := open(t, file("may.csv", exportOf(rows)), file("rooms.csv", "room,seats / Hall,6 / Lab,5 / Gym,5 / Tent,4"))
		d.edit(week)
		d.solve(Request{})
		d.publish()
		before := d.rowsByStudent("seating.csv")

		d.edit(update(file("june.csv", exportOf(append(rows[2:], enrol(7, 10, 4)...)))))
		if seed%2 == 0 {
			d.edit(closing("Hall", "Monday"), set("students", "s23", "extra time", "25%"), set("exams", "A", "duration", "60"))
		}
		d.solve(Request{Improve: true, Fewest: true})
		unpublished := d.affected()
		d.publish()
		after := d.rowsByStudent("seating.csv")
		all := maps.Clone(before)
		maps.Copy(all, after)
		want := slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(s string) bool { return before[s] == after[s] })
		for _, got := range [][]string{unpublished, d.affected(), slices.Sorted(maps.Keys(d.rowsByStudent("changes.csv")))} {
			if !slices.Equal(got, want) || !d.state.IsPublished() {
				t.Fatalf("seed %d: %v are listed, want %v", seed, got, want)
			}
		}
	}
}
