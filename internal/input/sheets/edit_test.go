package sheets

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

var (
	threeExams = text("enrolments.csv", "student,exam / s1,A / s1,B / s2,C")
	twoDays    = text("slots.csv", "date,start / 2027-06-07,09:00 / 2027-06-08,09:00")
)

func opened(t *testing.T, options tabular.Options, first tabular.File, more ...tabular.File) *Document {
	t.Helper()
	d, err := FromBytes(t.Context(), options, first, more...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestSettings(t *testing.T) {
	objective := func(in *ettp.Instance) string { return string(in.Objective) }
	for about, want := range map[string]outcome{
		"ettp-cg objective,Clock":      {result: "clock"},
		"ettp-cg objektive,clock":      {warning: "no setting"},
		"ettp-cg format version,1":     {warning: "no setting"},
		"Objective,get the exams done": {},
		"ettp-cg objective,speed":      {refusal: `about.csv, line 1: unknown objective "speed"`},
		"ettp-cg period spread,wide":   {refusal: "must be a whole number"},
	} {
		p, err := read(t, tabular.Options{}, threeExams, twoDays, text("about.csv", about))
		want.check(t, p, err, objective)
	}
	p, err := read(t, tabular.Options{Slots: 2}, threeExams, text("about.csv", "ettp-cg objective,clock"))
	outcome{refusal: "needs slots with dates"}.check(t, p, err, objective)

	export, about := text("enrolments.csv", "who,old,new / s1,A,X / s2,A,Y"), text("about.csv", "ettp-cg student column,who / ettp-cg exam column,old")
	p, err = read(t, tabular.Options{}, export, about)
	outcome{result: "s1: A; s2: A"}.check(t, p, err, enrolled)
	p, err = read(t, tabular.Options{ExamColumn: "new"}, export, about)
	outcome{result: "s1: X; s2: Y"}.check(t, p, err, enrolled)
}

func TestAWorkbookKeepsTheOptions(t *testing.T) {
	d := opened(t, tabular.Options{Slots: 3, StudentColumn: "who", ExamColumn: "new"}, text("export.csv", "who,old,new / s1,A,X / s2,A,Y"))
	if err := errors.Join(d.State(ettp.Clock, ettp.Edition{}, Settings{}), d.State(ettp.BackToBack, ettp.Edition{}, Settings{}), d.KeepOptions(t.Context())); err != nil || d.Options != (tabular.Options{}) {
		t.Fatal(err, d.Options)
	}
	p, err := rewritten(t, d)
	outcome{result: "s1: X; s2: Y 3 b2b"}.check(t, p, err, func(in *ettp.Instance) string {
		return fmt.Sprint(enrolled(in), " ", len(in.Slots), " ", in.Objective)
	})
}

func TestRulesAreEditedInTheSheetsOwnColumns(t *testing.T) {
	d := opened(t, tabular.Options{}, threeExams, twoDays, text("Regeln.csv", "June rules /  / exams,type / A B,apart / B C,together"))
	before := d.Clone()
	e, err := d.EditRules(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(e.Weigh(4, "7"), e.Remove(5), e.Add(RuleText{Rule: "fixed", Exams: "C", When: "8 June", Note: "pinned"})); err != nil {
		t.Fatal(err)
	}
	for _, err := range []error{e.Remove(5), e.Weigh(3, "1"), e.Weigh(7, "1"), e.Add(RuleText{Rule: "# nothing"})} {
		if err == nil {
			t.Error("a change to what is no rule was taken")
		}
	}
	e.Close()
	rules := func(in *ettp.Instance) (spelled string) {
		for _, r := range in.Rules {
			spelled += fmt.Sprintln(r.Kind, r.Exams, r.Slots, r.Weight, r.Source[len(r.Source)-1:])
		}
		return spelled
	}
	p, err := rewritten(t, d)
	outcome{result: "apart [0 1] [] 7 4\nonly [2] [1] 0 6\n"}.check(t, p, err, rules)
	p, err = before.Read(t.Context())
	outcome{result: "apart [0 1] [] 0 4\ntogether [1 2] [] 0 5\n"}.check(t, p, err, rules)
}

func TestVersionOneTakesNoWeight(t *testing.T) {
	e, err := opened(t, tabular.Options{}, threeExams, text("about.csv", "ettp-cg format,1")).EditRules(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := e.Add(RuleText{Rule: "apart", Exams: "A B", Weight: "5"}); err == nil || !strings.Contains(err.Error(), "change that to 2") {
		t.Errorf("got %v", err)
	}
}

func TestPreviews(t *testing.T) {
	for content, want := range map[string]string{
		"Export / Student ID,Name,Course / 1,Ann,A1": `[{column "Student ID" Student ID student} {column "Name" Name } {column "Course" Course exam}]`,
		"foo,bar,baz / 1,2,3":                        `[{column "foo" foo } {column "bar" bar } {column "baz" baz }]`,
		"1,2,3 / 1,2,3":                              `[{column 1 1 } {column 2 2 } {column 3 3 }]`,
	} {
		previews := opened(t, tabular.Options{}, text("export.csv", content)).Previews(t.Context(), cells.Place{})
		if got := fmt.Sprint(previews[0].Columns); got != want {
			t.Errorf("%s: got %s", content, got)
		}
	}
	long := opened(t, tabular.Options{}, text("export.csv", "student,exam"+strings.Repeat(" / s,A", 50)))
	rows := long.Previews(t.Context(), cells.Place{File: "export.csv", Line: 40})[0].Rows
	if len(rows) != previewRows+2 || rows[len(rows)-1].Line != 40 {
		t.Errorf("got the rows %v", rows)
	}
}
