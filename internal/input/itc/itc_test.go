package itc

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
)

const small = `[Exams:6]
120, 1, 2, 3
60, 1, 4
60, 2, 3
90, 5, 6
60
60, 4
[Periods:4]
15:04:2005, 09:00:00, 120, 0
15:04:2005, 13:00:00, 60, 0
15:04:2005, 16:00:00, 120, 11
18:04:2005, 09:00:00, 120, 0
[Rooms:2]
5, 0
3, 13
[PeriodHardConstraints]
2, AFTER, 0
0, EXAM_COINCIDENCE, 3
1, EXCLUSION, 3
[RoomHardConstraints]
1, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 2
NONMIXEDDURATIONS, 10
FRONTLOAD, 2, 3, 100
`

const smallSolution = "0, 0\n1, 0\n2, 1\n0, 0\n2, 0\n3, 0\n"

var smallCosts = map[string]int64{
	"two_in_a_row":    7,         // student 1 in periods 0 and 1
	"two_in_a_day":    2 * 5,     // students 2 and 3 in periods 0 and 2
	"period_spread":   1 + 2 + 1, // those, and student 4 in periods 1 and 3
	"mixed_durations": 10,        // exams 0 and 3
	"front_load":      100,       // exam 1, which wins the tie with 2 and 3
	"room_penalty":    13,        // exam 2
	"period_penalty":  2 * 11,    // exams 2 and 4
}

// edited is the small problem with pairs of old and new text replaced.
func edited(t *testing.T, edits ...string) string {
	t.Helper()
	for pair := range slices.Chunk(edits, 2) {
		if !strings.Contains(small, pair[0]) {
			t.Fatalf("the problem has no %q", pair[0])
		}
	}
	return strings.NewReplacer(edits...).Replace(small)
}

func mustRead(t *testing.T, text string) (*ettp.Instance, *account.Account) {
	t.Helper()
	log := &account.Account{}
	in, err := Read(t.Context(), "small.exam", text, log)
	if err != nil {
		t.Fatal(err)
	}
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in, log
}

func judge(t *testing.T, in *ettp.Instance, text string) *ettp.Evaluation {
	t.Helper()
	solution, err := ReadSolution(t.Context(), "small.sln", text, in)
	if err != nil {
		t.Fatal(err)
	}
	return ettp.EvaluateSolution(in, ettp.Goal{}, solution)
}

func costsOf(ev *ettp.Evaluation) map[string]int64 {
	costs := map[string]int64{}
	for _, cost := range ev.Costs {
		costs[cost.Name] = cost.Total
	}
	return costs
}

func wantError(t *testing.T, err error, line int, cause string) {
	t.Helper()
	bad, ok := errors.AsType[*cells.Error](err)
	if !ok || !strings.HasPrefix(bad.File, "small.") || bad.Line != line || !strings.Contains(bad.Cause, cause) {
		t.Errorf("got %v, want line %d and %q", err, line, cause)
	}
}

func TestSpellingsHaveTheSameCosts(t *testing.T) {
	rooms := "[Rooms:2]\n5, 0\n3, 13\n"
	for name, c := range map[string]struct {
		edits   []string
		remark  string
		warning bool
	}{
		"as it is":           {},
		"CRLF, blank lines":  {edits: []string{"\n", "\r\n \r\n"}},
		"no spaces":          {edits: []string{", ", ","}},
		"tabs":               {edits: []string{", ", "\t"}},
		"padded with commas": {edits: []string{"\n", ",,\n"}},
		"no leading zeros":   {edits: []string{":04:", ":4:", "09:00:00", "9:0:0", "13:00:00", "13:00"}},
		"padded student":     {edits: []string{"60, 4", "60, 004"}},
		"letter case":        {edits: []string{"[Exams:6]", "[ exams : 6 ]", "AFTER", "after", "TWOINAROW", "TwoInARow"}},
		"no count":           {edits: []string{"[Rooms:2]", "[Rooms]"}},
		"sections reordered": {edits: []string{rooms, "", "[Exams", rooms + "[Exams"}},
		"no room rules":      {edits: []string{"[RoomHardConstraints]\n1, ROOM_EXCLUSIVE\n", ""}},
		"room without seats": {edits: []string{"Rooms:2", "Rooms:3", "3, 13", "3, 13\n0, 0"}},
		"equal starts":       {edits: []string{"13:00:00", "09:00:00", "16:00:00", "09:00:00"}},
		"reversed rule":      {edits: []string{"1, EXCLUSION, 3", "1, EXCLUSION, 3\n3, EXCLUSION, 1"}, remark: "line 20: a repeated rule"},
		"repeated weighting": {edits: []string{"TWOINADAY, 5", "TWOINADAY, 5\nTWOINADAY, 5"}, remark: "line 25: a repeated weighting"},
		"with itself":        {edits: []string{"COINCIDENCE, 3", "COINCIDENCE, 0"}, remark: "line 18: an exam coincides"},
		"after itself":       {edits: []string{"AFTER, 0", "AFTER, 2"}, remark: "line 17: a rule between", warning: true},
		"shared student":     {edits: []string{"COINCIDENCE, 3", "COINCIDENCE, 1"}, remark: "line 18: a coincidence", warning: true},
		"repeated student":   {edits: []string{"60, 4", "60, 4, 4, 4"}, remark: "line 7: student 4, exam 5 again", warning: true},
		"times out of order": {edits: []string{"13:00:00", "01:00:00"}, remark: "line 10: the periods are not in order", warning: true},
		"dates out of order": {edits: []string{"18:04", "11:04"}, remark: "line 12: the periods are not in order", warning: true},
	} {
		t.Run(name, func(t *testing.T) {
			in, log := mustRead(t, edited(t, c.edits...))
			ev := judge(t, in, smallSolution)
			if !ev.Valid() || ev.Total != 166 || !maps.Equal(costsOf(ev), smallCosts) {
				t.Errorf("costs %v, violations %v", ev.Costs, ev.Violations)
			}
			last := log.Last()
			if len(log.Entries) != 1+min(len(c.remark), 1) || !strings.Contains(last.String(), c.remark) || last.Warning != c.warning {
				t.Errorf("the account is %v", log.Entries)
			}
		})
	}
}

func TestWeightingsAtTheirEdges(t *testing.T) {
	for _, c := range []struct {
		old, edit, cost string
		want            int64
	}{
		{"2, 3, 100", "0, 3, 100", "front_load", 0},
		{"2, 3, 100", "2, 0, 100", "front_load", 0},
		{"2, 3, 100", "2, 3, 0", "front_load", 0},
		{"2, 3, 100", "2, 2, 100", "front_load", 0},
		{"2, 3, 100", "3, 2, 100", "front_load", 100},
		{"2, 3, 100", "99, 99, 100", "front_load", 600},
		{"SPREAD, 2", "SPREAD, 0", "period_spread", 0},
		{"SPREAD, 2", "SPREAD, 1", "period_spread", 1},
		{"SPREAD, 2", "SPREAD, 5000", "period_spread", 4},
	} {
		in, _ := mustRead(t, edited(t, c.old, c.edit))
		if ev := judge(t, in, smallSolution); !ev.Valid() || costsOf(ev)[c.cost] != c.want {
			t.Errorf("%s: costs %v, violations %v", c.edit, ev.Costs, ev.Violations)
		}
	}
}

func TestEachHardConstraintIsKept(t *testing.T) {
	for _, c := range []struct{ old, edit, kind, message string }{
		{"60\n", "60, 2\n", "clash", ""},
		{"\n5, 0", "\n4, 0", "room-seats", ""},
		{"3, 13", "0, 13", "room-seats", ""},
		{"13:00:00, 60", "13:00:00, 59", "duration", ""},
		{"13:00:00, 60", "13:00:00, 0", "never", "small.exam, line 10"},
		{"2, AFTER, 0", "0, AFTER, 2", "before", "small.exam, line 17"},
		{"2, AFTER, 0", "2, AFTER, 4", "before", "small.exam, line 17"},
		{"COINCIDENCE, 3", "COINCIDENCE, 4", "together", "small.exam, line 18"},
		{"1, EXCLUSION", "0, EXCLUSION", "apart", "small.exam, line 19"},
		{"1, ROOM", "3, ROOM", "alone", "small.exam, line 21"},
	} {
		in, _ := mustRead(t, edited(t, c.old, c.edit))
		found := judge(t, in, smallSolution).Violations
		if len(found) != 1 || found[0].Kind != c.kind || !strings.Contains(found[0].Message, c.message) {
			t.Errorf("%q: got %v, want %s", c.edit, found, c.kind)
		}
	}
}

func TestAnExamMayNotBeSplit(t *testing.T) {
	in, _ := mustRead(t, small)
	solution, err := ReadSolution(t.Context(), "small.sln", smallSolution, in)
	if err != nil {
		t.Fatal(err)
	}
	solution.Rooms[0] = []ettp.Share{{Room: 0, Students: 2}, {Room: 1, Students: 1}}
	if found := ettp.EvaluateSolution(in, ettp.Goal{}, solution).Violations; len(found) != 1 || found[0].Kind != "one-room" {
		t.Errorf("got %v", found)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for _, c := range []struct {
		old, edit string
		line      int
		cause     string
	}{
		{small, " \n", 0, "empty"},
		{"[Exams:6]\n", "", 1, "expected a header"},
		{"Exams:6", "Exams:7", 1, "promises 7 lines, but 6 follow"},
		{"Periods:4", "Periods:3", 8, "promises 3 lines, but 4 follow"},
		{"Exams:6", "Exams:six", 1, "whole number"},
		{"Exams:6", "Exams:30001", 1, "limit is 30000"},
		{"Periods:4", "Periods:1001", 8, "limit is 1000"},
		{"[Rooms:2]\n", "[Rooms]\n" + strings.Repeat("1, 0\n", 999), 13, "1001 rooms"},
		{"[Rooms:2]\n5, 0\n3, 13\n", "[Rooms:0]\n", 13, "no rooms"},
		{"[Rooms:2]", "[Halls:2]", 13, "unknown header"},
		{"[Rooms:2]", "[Rooms:2", 13, "unknown header"},
		{"[RoomHard", "[PeriodHard", 20, "already begun on line 16"},
		{small[strings.Index(small, "[Inst"):], "", 21, "without a section [InstitutionalWeightings]"},
		{"90, 5", ", 5", 5, "missing before the first comma"},
		{"90, 5", "-90, 5", 5, "the exam's minutes"},
		{"90, 5", "90, s5", 5, `not "s5"`},
		{"18:04:2005", "31:04:2005", 12, "the date must exist"},
		{"18:04:2005", "2005:04:18", 12, "day:month:year"},
		{"13:00:00", "25:00:00", 10, "the time must be"},
		{"15:04:2005, 13", "16:04:2005, 13", 11, "period 2 has the date of period 0"},
		{"120, 11", "120", 11, "minutes, penalty"},
		{"120, 11", "120, 1000001", 11, "the period's penalty"},
		{"3, 13", "3.5, 13", 15, "the room's seats"},
		{"3, 13", "3, 13, 1", 15, "seats, penalty"},
		{"AFTER", "BEFORE", 17, "unknown rule"},
		{"AFTER, 0", "AFTER, 6", 17, "from 0 to 5"},
		{"AFTER, 0", "AFTER", 17, "exam, rule, exam"},
		{"1, ROOM", "6, ROOM", 21, "from 0 to 5"},
		{"ROOM_EXCLUSIVE", "ROOM_SHARED", 21, "ROOM_EXCLUSIVE"},
		{"TWOINADAY, 5\n", "", 22, "lack TWOINADAY"},
		{"TWOINADAY", "TWOINAROW", 24, "another value on line 23"},
		{"TWOINADAY", "THREEINADAY", 24, "unknown weighting"},
		{"2, 3, 100", "2, 3", 27, "FRONTLOAD, exams, periods, weight"},
		{"TWOINAROW, 7", "TWOINAROW, 99999999999999999999", 23, "the weight of TWOINAROW"},
	} {
		_, err := Read(t.Context(), "small.exam", edited(t, c.old, c.edit), &account.Account{})
		wantError(t, err, c.line, c.cause)
	}
}

func TestTheAccountCountsRepeatedRules(t *testing.T) {
	in, log := mustRead(t, edited(t, "1, ROOM_EXCLUSIVE\n", strings.Repeat("1, ROOM_EXCLUSIVE\n", 3)))
	if got := fmt.Sprint(len(in.Rules), log.Last().Lines); got != "6 [22 23]" {
		t.Errorf("rules and repeated lines: %s", got)
	}
}

func TestReadingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, "small.exam", small, &account.Account{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
