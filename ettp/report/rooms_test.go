package report

import (
	"regexp"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/testkit"
)

func office(t *testing.T) Input {
	in, solution := testkit.Office(t)
	return Input{Instance: in, Timetable: solution.Timetable, Rooms: solution.Rooms}
}

func expect(t *testing.T, page, absent string, present ...string) {
	t.Helper()
	for _, want := range present {
		if !strings.Contains(page, want) {
			t.Errorf("%q is missing", want)
		}
	}
	if found := regexp.MustCompile(absent).FindString(page); found != "" {
		t.Errorf("the page holds %q", found)
	}
}

func TestRoomsCostsAndWishes(t *testing.T) {
	input := office(t)
	input.Goal.Objective = ettp.Clock
	input.Instance.Rules = []ettp.Rule{{Kind: ettp.Never, Exams: []int{1}, Slots: []int{1}, Weight: 7}}
	expect(t, render(t, input), `>s\d+<|penalty per student`,
		"<em>Hall; Gym</em>", "<th>Hall</th><td><span>1</span>", "<span>split far</span>", "not every wish is met",
		"<td>7</td>", "<b>2</b> students with two in a row")
	input.ShowStudents = true
	expect(t, render(t, input), `Of those that`, "<td>2</td><td>1</td><td>64</td>")

	input.Instance.Rooms[2].For = ""
	expect(t, render(t, input), `<span>1</span>`, "<th>Hall <i>8 seats</i></th><td><span>1 <i>8</i></span>")
}

func TestNeedsStayPrivate(t *testing.T) {
	const private = `dyslexia|Annexe|>s2<|11:30|15:15|150 minutes|are away|meant for`
	input := office(t)
	input.DoorLists = true
	expect(t, render(t, input), private, "Gym · Monday 7 June 2027 · 09:00–11:00", "<td>s10</td><td>s11</td><td>s12</td>")

	in := input.Instance
	in.Slots[0].Minutes = 120
	in.Rooms[2].Closed, in.Rooms[2].Seats = []int{0}, 0
	in.Provisions[0] = ettp.Provision{Away: []int{1}}
	input.Rooms[1] = input.Rooms[1][:1]
	expect(t, render(t, input), private, "Not valid: 5 violations")
}

func TestClashesAreNamedOnlyOnRequest(t *testing.T) {
	input := Input{Instance: testkit.Build(t, 2, 1, []int32{0, 1}), Goal: ettp.Goal{FewestClashes: true}, Timetable: ettp.Timetable{0, 0}}
	expect(t, render(t, input), `>s1<`, "Valid with clashes allowed: 1 student")
	input.ShowStudents = true
	expect(t, render(t, input), `Not valid`, "<td>s1</td><td>1, 2</td><td>slot 1</td>")
}

func TestSlotsThatStartTogetherAreBothShown(t *testing.T) {
	input := office(t)
	slots := input.Instance.Slots
	slots[1].Start = slots[0].Start
	expect(t, render(t, input), `>Closed<`, "<h4>09:00 · slot 1 ", "<h4>09:00 · slot 2 ")
}
