package work

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/input/tabular"
)

// aside lists the lines of the rules that are set aside.
func aside(s *State) (lines []int) {
	for _, rule := range s.Problem.Rules {
		if rule.Aside != "" {
			lines = append(lines, rule.Line)
		}
	}
	return lines
}

func TestANewExportKeepsEveryDecision(t *testing.T) {
	d := drafted(t)
	before := d.edit(Pin{Exam: 1, Pinned: true}, RuleEdit{Line: 3, Weight: "9"}, RuleEdit{Add: &sheets.RuleText{Rule: "never", Exams: "C", When: "Monday"}},
		closing("Lab", "2027-06-07"), set("exams", "A", "duration", "90"), set("exams", "D", "duration", "60"))
	revision, saved := d.revision, d.folder.List()
	proposal, err := d.Propose(revision, update(lateMay))
	d.must(err)
	if d.state != before || d.revision != revision || !d.folder.List()[0].Saved.Equal(saved[0].Saved) {
		t.Error("the proposal has changed the work")
	}
	if taken := proposal.Files[0]; !slices.Equal(taken.Parts, []string{"enrolments"}) || !slices.Equal(taken.Replaces, []string{"may.csv"}) || proposal.Same || proposal.Refusal != "" {
		t.Errorf("got %+v", proposal)
	}

	s := d.edit(update(lateMay))
	if want := "Updated from late may.csv. " + strings.Join(proposal.Remarks, ". ") + ". Undo brings it all back."; d.news != want {
		t.Errorf("got\n%s, want\n%s", d.news, want)
	}
	d.says("2 enrolments added and 1 dropped; 1 student new and 0 gone", "New exams: E.", "Exams that have gone: D.", "Now without a slot: E.", "line 2")
	d.shows("A1 Hall, B2* Hall, C3 Lab, E0")
	if !slices.Equal(aside(s), []int{2}) || len(s.In.Rules) != 2 || s.In.Rules[0].Weight != 9 || !slices.Equal(s.In.Slots, before.In.Slots) ||
		!slices.Equal(s.In.Rooms[1].Closed, []int{0}) || s.In.Exams[0].Minutes != 90 {
		t.Errorf("got %s", whole(s))
	}
	if got := whole(reopen(t, d.folder.Path).state); got != whole(s) {
		t.Errorf("the next start has %s", got)
	}
	if again := open(t, d.workbook()).state; again.Fault != nil || spell(again.In) != spell(s.In) {
		t.Errorf("the workbook has %s", whole(again))
	}

	d.refuses(RuleEdit{Line: 2, Add: &sheets.RuleText{Rule: "never", Exams: "F", When: "Monday"}}, `no exam "F"`)
	if s = d.edit(RuleEdit{Line: 2, Add: &sheets.RuleText{Rule: "never", Exams: "E", When: "Monday"}}); aside(s) != nil || len(s.In.Rules) != 3 {
		t.Errorf("mended: %s", whole(s))
	}
	d.must(d.Undo(d.revision))
	d.must(d.Undo(d.revision))
	if whole(d.state) != whole(before) {
		t.Errorf("Undo gives\n%s, want\n%s", whole(d.state), whole(before))
	}
}

func TestTheOrderOfFilesDoesNotMatter(t *testing.T) {
	files := []tabular.File{
		may, halls, policy, inRooms, file("lengths.csv", "exam,duration / A,90 / B,60 / C,60 / D,60"),
		file("sittings.csv", "date,start,length / 2027-06-07,09:00,2:00 / 2027-06-08,09:00,2:00 / 2027-06-09,09:00,2:00 / 2027-06-10,09:00,2:00 / 2027-06-11,09:00,2:00"),
	}
	together := open(t, files...)
	together.shows(asDrafted)
	for seed := range uint64(24) {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(files), func(a, b int) { files[a], files[b] = files[b], files[a] })
		first := 1 + int(seed%4/3)*2
		d, names := open(t, files[:first]...), []string{files[0].Name}
		for _, f := range files[first:] {
			names = append(names, f.Name)
			d.edit(update(f))
		}
		if got, want := whole(d.state), whole(together.state); got != want {
			t.Fatalf("%v gives\n%s, want\n%s", names, got, want)
		}
	}
}

func TestTheSameFileAgainMakesNoStep(t *testing.T) {
	d := drafted(t)
	for _, f := range []tabular.File{may, halls, policy} {
		proposal, err := d.Propose(d.revision, update(f))
		d.must(err)
		if before := d.state; !proposal.Same || d.edit(update(f)) != before {
			t.Errorf("%s: %+v, and %s", f.Name, proposal, d.news)
		}
	}
}

func TestOneOfSeveralListsIsReplacedByItsNewCopy(t *testing.T) {
	d := open(t, file("arts.csv", "student,exam / s1,A / s1,B / s2,B"), file("science.csv", "student,exam / s3,C / s3,D / s4,D"))
	d.edit(Reading{Sheets: "all"}, week, placed, update(file("science.csv", "student,exam / s3,C / s3,E / s4,E")))
	d.shows("A1, B2, C3, E0")
	d.edit(update(may))
	d.shows("A1, B2, C3, D4")
}

func TestANewExportReplacesOnlyItsSheetOfAWorkbook(t *testing.T) {
	first := drafted(t)
	first.edit(set("exams", "D", "duration", "60"), Settings{Session: new("Summer")})
	d := open(t, first.workbook())
	s := d.edit(Import(inRooms), Pin{Exam: 0, Pinned: true}, update(lateMay))
	d.shows("A1* Hall, B2 Hall, C3 Lab, E0")
	if s.Title() != "Summer" || !slices.Equal(aside(s), []int{2}) {
		t.Errorf("got %s", whole(s))
	}
	d.edit(update(may))
	d.shows("A1* Hall, B2 Hall, C3 Lab, D4 Lab")
}

func TestEditsFindTheirRulesInANewSheet(t *testing.T) {
	d := drafted(t)
	s := d.edit(RuleEdit{Line: 3, Weight: "9"}, RuleEdit{Line: 2, Weight: "4"}, wishForD,
		update(file("rules v2. final.csv", "rule,exams,when,weight / early,B,,2 / never,A,Tuesday,")))
	d.says("1 change that you made to rules is dropped")
	if got := outline(s); !strings.HasPrefix(got, "[9 0 7]") || d.Snapshot().Undo != "Updated from rules v2. final.csv" {
		t.Errorf("%s: %s", d.Snapshot().Undo, got)
	}
	before := whole(s)
	if s = d.edit(update(d.workbook())); whole(s) != before {
		t.Errorf("its own workbook gives\n%s, want\n%s", whole(s), before)
	}
}

func TestAnExportWithOtherColumnsIsReadAnew(t *testing.T) {
	d := open(t, export)
	d.edit(columns, week, placed, update(may))
	d.says("found anew")
	d.shows("A1, B2, C3, D4")
	d.edit(Reading{StudentColumn: "exam", ExamColumn: "student"})
	d.says("The timetable is now empty")
}
