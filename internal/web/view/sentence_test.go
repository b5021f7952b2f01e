package view

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/testkit"
	"ettp-cg/internal/web/work"
)

func TestSentencesCiteTheirRulesAndLeaveIDsAlone(t *testing.T) {
	in, _ := testkit.Office(t)
	in.Exams[0].ID, in.Rules = "exam slot 1 (Mon 7 Jun 09:00)", make([]ettp.Rule, 1)
	s := &work.State{In: in, Pinned: []int{1}, Read: &work.Read{Problem: &sheets.Contents{Origins: map[int]sheets.Origin{0: {Line: 12}}}}}
	got := sentence(s, finding.Say("in %s %d student{s} (%s; %s)", finding.Slot(1), 1, finding.Rule(0), finding.Rule(1)))
	want := []Part{{Text: "In Mon 7 Jun 14:00 1 student ("}, {Text: "the rule on line 12", Rule: 12}, {Text: "; "}, {Text: "the pin on 2", Pin: "2"}, {Text: ")"}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if got := sentence(s, finding.Exam(0)); got[0].Text != in.Exams[0].ID {
		t.Errorf("an id has become %q", got[0].Text)
	}
}
