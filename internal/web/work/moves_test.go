package work

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp/solve"
	"ettp-cg/internal/input/sheets"
)

func TestAPinHoldsItsRoomThroughImprove(t *testing.T) {
	d := drafted(t)
	d.edit(set("rooms", "Hall", "cost", "50"), Pin{Exam: 2, Pinned: true}, Reseat{Exam: 2, Room: 0})
	for _, request := range []Request{{Improve: true}, {}} {
		d.solve(request)
		if s := d.state; s.Solution.Timetable[2] != 2 || s.Solution.Rooms[2][0].Room != 0 || s.Solution.Rooms[1][0].Room != 1 {
			t.Errorf("%+v gives %s", request, timetableOf(s))
		}
	}
	d.edit(closing("Hall", "Wednesday"))
	if d.solve(Request{Improve: true}); !d.state.Judged.Valid() || d.state.Solution.Timetable[2] != 2 {
		t.Errorf("with its room closed: %s", timetableOf(d.state))
	}
}

func TestWhatImproveChangedStaysUntilItIsDismissed(t *testing.T) {
	d := drafted(t)
	d.solve(Request{Improve: true})
	if d.edit(Pin{Exam: 0, Pinned: true}).Improved == nil {
		t.Error("an edit ends the list")
	}
	if d.edit(Dismiss{}).Improved != nil || d.Snapshot().Undo != "Pinned A" {
		t.Errorf("got %+v", d.Snapshot())
	}
}

func TestTheBestFreeRoomNeverMakesThingsWorse(t *testing.T) {
	d, rng := drafted(t), rand.New(rand.NewPCG(1, 22))
	d.edit(set("rooms", "Hall", "cost", "5"), set("rooms", "Tent", "seats", "1"), closing("Lab", "Monday"), closing("Hall", "Tuesday"))
	steps := 0
	for range 60 {
		exam := rng.IntN(4)
		before := d.edit(Move{Exam: rng.IntN(4), Slot: rng.IntN(2)}, Reseat{Exam: rng.IntN(4), Room: rng.IntN(3)})
		after := d.edit(Move{Exam: exam, Slot: before.Solution.Timetable[exam]})
		if after == before {
			continue
		}
		if steps++; !after.Judged.Better(before.Judged) || !slices.Equal(after.Solution.Timetable, before.Solution.Timetable) {
			t.Fatalf("%s has become %s", timetableOf(before), timetableOf(after))
		}
	}
	if steps < 5 {
		t.Errorf("only %d rooms were changed", steps)
	}
}

func TestAMoveTellsOfAPinnedPartner(t *testing.T) {
	d := open(t, may)
	d.edit(week, placed, Pin{Exam: 3, Pinned: true}, RuleEdit{Add: &sheets.RuleText{Rule: "together", Exams: "C, D"}}, Move{Exam: 2, Slot: 2})
	d.says("D (pinned; its pin has moved too)")
	d.shows("A1, B2, C3, D3*")
}

func TestStoppingAFreshStartKeepsABetterTimetable(t *testing.T) {
	d := drafted(t)
	worse := d.state
	d.solve(Request{})
	best := d.state
	expect := func() {
		t.Helper()
		if s := d.Snapshot(); s.Run.Failure != nil || best.Judged.Better(s.State.Judged) {
			t.Errorf("%d has become %d, with %v", best.Judged.Total, s.State.Judged.Total, s.Run.Failure)
		}
	}
	d.must(d.Solve(d.revision, Request{Seconds: 60}))
	d.Stop()
	d.workers.Wait()
	expect()

	// What a real run has when it is stopped is a matter of timing, so this one is made up.
	found := solve.Snapshot{Timetable: worse.Solution.Timetable, Rooms: worse.Solution.Rooms, Evaluation: worse.Judged}
	d.run = &run{Run: Run{From: d.state, Best: found, Result: &solve.Result{Snapshot: found, Status: solve.Feasible}}}
	d.must(d.finish(d.run, true))
	if expect(); !d.run.Worse || d.run.Kept {
		t.Errorf("got %+v", d.run)
	}
}
