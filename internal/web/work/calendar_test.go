package work

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/sheets"
)

const unevenDays = "date,start,length,seats,cost / 2027-06-07,09:00,3:00,50, / 2027-06-07,14:00,2:00,20,7 / 2027-06-08,09:30,3:00,50, / 2027-06-10,09:00,,50,3"

func openWith(t *testing.T, slots string) desk {
	return open(t, file("enrolments.csv", "student,exam / s1,A / s1,B / s2,C / s2,D"), file("slots.csv", slots), file("rules.csv", "rule,exams,when / fixed,C,3"))
}

func TestAnUnchangedFormChangesNothing(t *testing.T) {
	example, err := Example(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range []desk{openWith(t, unevenDays), openWith(t, "slot,seats,cost / 1,5, / 2,9,4 / 3,,"), open(t, example.Files...)} {
		before := d.state
		if d.edit(CalendarOf(before.In.Slots)) != before || d.Snapshot().Undo != "" {
			t.Errorf("%v has become %v", before.In.Slots, d.state.In.Slots)
		}
	}
}

func TestTheFormChangesOnlyWhatIsChangedInIt(t *testing.T) {
	d := openWith(t, unevenDays)
	want := slices.Clone(d.edit(placed).In.Slots)
	form := CalendarOf(want)
	form.Last = "2027-06-11"
	form.Starts[1].Minutes = 150
	want[1].Minutes = 150
	want = append(want, ettp.Slot{Start: want[0].Start.AddDate(0, 0, 4), Minutes: 180, Seats: 50}, ettp.Slot{Start: want[1].Start.AddDate(0, 0, 4), Minutes: 150, Seats: 20})
	if got := d.edit(form).In.Slots; !slices.Equal(got, ettp.Calendar(want)) || d.news != "Set the calendar" {
		t.Errorf("%s: %v", d.news, got)
	}
}

func TestANewCalendarSaysWhatItCosts(t *testing.T) {
	d := openWith(t, unevenDays)
	form := CalendarOf(d.edit(placed, Pin{Exam: 2, Pinned: true}).In.Slots)
	form.DaysOff = append(form.DaysOff, "2027-06-08")
	d.edit(form)
	d.says("without a slot: C.", "No longer pinned: C.", "line 2 meant Tue 8 Jun 09:30, and now means Thu 10 Jun 09:00.", "Undo")
	d.must(d.Undo(d.revision))
	if len(d.state.Pinned) != 1 || !d.state.Judged.Valid() {
		t.Errorf("Undo gives %v with the pins %v", d.state.Solution, d.state.Pinned)
	}
}

func TestAnEditOutdatesTheVerdictButKeepsItsCauses(t *testing.T) {
	d := openWith(t, unevenDays)
	d.edit(RuleEdit{Add: &sheets.RuleText{Rule: "never", Exams: "C", When: "Tuesday"}})
	if run := d.solve(Request{}); run.Result.Status != solve.Infeasible {
		t.Fatalf("got %+v", run.Result)
	}
	d.edit(RuleEdit{Line: 3, Weight: "5"})
	if run := d.Snapshot().Run; run == nil || !run.Outdated {
		t.Errorf("after an edit: %+v", run)
	}
	d.edit(update(may))
	if run := d.Snapshot().Run; run != nil {
		t.Errorf("with other files the verdict is still %s", run.Result.Status)
	}
}

func TestMovingAStartKeepsItsSitting(t *testing.T) {
	d := openWith(t, "date,start,length / 2027-06-07,09:00,2:00 / 2027-06-07,14:00,2:00 / 2027-06-08,09:00,2:00 / 2027-06-08,14:00,2:00")
	form := CalendarOf(d.edit(placed, Pin{Exam: 0, Pinned: true}).In.Slots)
	form.Starts[0].Time = "09:30"
	d.edit(form)
	d.shows("A1*, B2, C3, D4")
	form.Starts[0].Time = "17:00"
	form = CalendarOf(d.edit(form).In.Slots)
	d.shows("A2*, B1, C4, D3")
	form.Starts = []Start{{Time: "14:00", Minutes: 120, Row: 2}} // the evening takes the place of the afternoon
	d.edit(form)
	d.shows("A1*, B0, C2, D0")
}
