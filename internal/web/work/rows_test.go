package work

import (
	"slices"
	"strings"
	"testing"

	"ettp-cg/internal/input/sheets"
)

func TestRoomsAreEdited(t *testing.T) {
	d := drafted(t)
	s := d.edit(set("rooms", "St. Mary's", "seats", "7"), set("rooms", "Hall", "seats", "9"), set("rooms", "Hall", "cost", "3"),
		closing("Lab", "2027-06-07"), closing("Lab", "2027-06-09 10:00-13:00"))
	d.says("Closed Lab", "no longer valid")
	if r := s.In.Rooms; len(r) != 3 || r[0].Seats != 9 || r[0].Cost != 3 || !slices.Equal(r[1].Closed, []int{0, 2}) || r[2].Seats != 7 {
		t.Errorf("got %+v", r)
	}
	if d.edit(closing("St. Mary's", "Monday")); d.Snapshot().Undo != "Closed St. Mary's: Monday" {
		t.Errorf("the step is %q", d.Snapshot().Undo)
	}
	if s = d.edit(set("rooms", "Lab", "closed", "")); !s.Judged.Valid() {
		t.Errorf("opened again: %v", s.Judged.Violations)
	}
	d.refuses(closing("Lab", "2027-07-01"), "2027-07-01")
	d.refuses(closing("Attic", "Monday"), "have no")
	d.refuses(set("rooms", "Lab", "seats", "many"), "many")
	d.refuses(set("rooms", "Lab", "colour", "red"), "colour")
	d.refuses(set("slots", "1", "seats", "3"), "cannot be edited")
	d.edit(RowEdit{Sheet: "rooms", Name: "Lab", Remove: true})
	d.says("Removed Lab")
	d.shows("A1 Hall, B2 Hall, C3, D4")
}

func TestRoomsCanBeMadeOnThePageAlone(t *testing.T) {
	d := open(t, may)
	s := d.edit(week, placed, set("rooms", "Hall", "seats", "9"), set("rooms", "Lab", "seats", "3"), RuleEdit{Add: &sheets.RuleText{Rule: "only", Exams: "A", Where: "Lab"}})
	if d.solve(Request{Improve: true}); !d.state.Judged.Valid() || d.state.Solution.Rooms[0][0].Room != 1 || s.Problem.Account.Warnings() != nil {
		t.Errorf("got %s with %v", whole(d.state), s.Problem.Account.Warnings())
	}
	if s = d.edit(RowEdit{Sheet: "rooms", Name: "Lab", Remove: true}, RowEdit{Sheet: "rooms", Name: "Hall", Remove: true}); s.In.Rules != nil || !strings.Contains(d.news, "line 2") {
		t.Errorf("without rooms: %s: %s", d.news, whole(s))
	}
}

func TestEditsToARoomLapseWhileTheFileLacksIt(t *testing.T) {
	d := drafted(t)
	d.edit(set("rooms", "Lab", "cost", "4"), set("rooms", "Tent", "seats", "8"))
	if s := d.edit(update(file("rooms.csv", "room,seats / Hall,5"))); s.Fault != nil || !slices.Equal(roomNames(s.In), []string{"Hall", "Tent"}) {
		t.Fatalf("got %s", whole(s))
	}
	if s := d.edit(update(halls)); s.In.Rooms[1].Cost != 4 {
		t.Errorf("got %s", whole(s))
	}
}

func TestDurationsNeedsAndCostsAreEdited(t *testing.T) {
	d := drafted(t)
	before := d.state.Judged.Total
	if s := d.edit(set("costs", "next day", "weight", "10")); s.Judged.Total != before+2*(10-4) {
		t.Errorf("%d has become %d", before, s.Judged.Total)
	}
	if s := d.edit(RowEdit{Sheet: "costs", Name: "next day", Remove: true}); s.Judged.Total != before {
		t.Errorf("%d has become %d", before, s.Judged.Total)
	}
	d.edit(RowEdit{Sheet: "rooms", Name: "Booth", Set: map[string]string{"seats": "1", "for": "scribe"}})
	for _, edit := range []RowEdit{set("exams", "A", "duration", "3:00"), set("students", "s1", "away", "Monday"), set("students", "s1", "needs", "scribe")} {
		if d.edit(edit).Judged.Valid() {
			t.Errorf("%+v breaks nothing", edit)
		}
		for field := range edit.Set {
			edit = set(edit.Sheet, edit.Name, field, "")
		}
		if s := d.edit(edit); !s.Judged.Valid() {
			t.Errorf("%+v leaves %v", edit, s.Judged.Violations)
		}
	}
	d.edit(set("students", "s1", "needs", "scribe"))
	d.solve(Request{Improve: true, Fewest: true})
	d.shows("A1 Hall Booth, B2 Hall Booth, C3 Lab, D4 Lab")
	d.refuses(set("exams", "Z", "duration", "60"), "have no")
	d.refuses(set("students", "s9", "needs", "scribe"), "have no")
	d.refuses(set("exams", "A", "duration", "long"), "long")
	d.refuses(set("costs", "noise", "weight", "1"), "noise")
}
