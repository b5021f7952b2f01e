package sheets

import (
	"fmt"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
)

var smallExport = text("enrolments.csv", "student,exam / s1,AA1 / s1,BB2 / s2,AA1")

func TestCalendarsOfOtherShapes(t *testing.T) {
	for sheet, want := range map[string]outcome{
		"date,Morning,Afternoon / 2027-06-07,09:00-11:00,14:00-17:00 / 2027-06-08,09:00-11:00,":  {result: "7 09:00+120; 7 14:00+180; 8 09:00+120"},
		"date,09:00,14:00,length / 2027-06-07,x,x,2:00 / 2027-06-08,,x,3:00":                     {result: "7 09:00+120; 7 14:00+120; 8 14:00+180"},
		"date,start,closed / 2027-06-07,09:00, / 2027-06-08,09:00,holiday / 2027-06-09,09:00,no": {result: "7 09:00+0; 9 09:00+0"},
		"date,start,Active / 2027-06-07,09:00,FALSE / 2027-06-08,09:00,TRUE":                     {result: "8 09:00+0"},
		"slot,date,start / P1,2027-06-07,09:00 / P2,2027-06-07,14:00":                            {result: "P1 7 09:00+0; P2 7 14:00+0"},
		"slot / Fri am / Fri pm / Mon am":                                                        {result: "Fri am day 1; Fri pm day 1; Mon am day 4"},
		"day,session / 1,AM / 1,PM / 3,AM":                                                       {result: "day 1 AM day 1; day 1 PM day 1; day 3 AM day 3"},
		"day,session / 2,AM / 1,PM":                                                              {refusal: "out of order"},
	} {
		t.Run(sheet, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, smallExport, text("slots.csv", sheet))
			want.check(t, p, err, spellSlots)
		})
	}
}

func TestRulesUseTheNamesOfSlots(t *testing.T) {
	slots := text("slots.csv", "Period / Monday Morning / Monday Afternoon / Tuesday Morning")
	for when, want := range map[string]string{"Tuesday Morning": "[2]", "Monday": "[0 1]", "mornings": "[0 2]", "2": "[1]"} {
		p, err := read(t, tabular.Options{}, smallExport, slots, text("rules.csv", "rule,exams,when / only,AA1,"+when))
		outcome{result: want}.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(in.Rules[0].Slots) })
	}
}

func TestTimetablesUseTheNamesOfSlots(t *testing.T) {
	p, err := read(t, tabular.Options{}, smallExport, text("slots.csv", "day,session / Monday,AM / Monday,PM / Tuesday,AM"))
	if err != nil {
		t.Fatal(err)
	}
	for _, sheet := range []string{"exam,day,session / AA1,Tue,am / BB2,Mon,pm", "exam,slot / AA1,Tuesday AM / BB2,monday pm"} {
		got, err := timetables.ReadTimetable(t.Context(), text("t.csv", sheet), p.Instance, "")
		if err != nil || fmt.Sprint(got.Slots) != "[2 1]" {
			t.Errorf("%s: got %+v, %v", sheet, got, err)
		}
	}
}

func TestATimetableMakesTheMissingCalendar(t *testing.T) {
	d, err := FromBytes(t.Context(), tabular.Options{}, smallExport)
	if err != nil {
		t.Fatal(err)
	}
	d.Timetable = new(text("t.csv", "Module,Date,Time,Duration / BB2,7 June 2027,10:00,2:00 / AA1,7 June 2027,9:00,3:00"))
	p, err := d.Read(t.Context())
	if err != nil || spellSlots(p.Instance) != "7 09:00+180; 7 10:00+120" {
		t.Fatalf("got %+v, %v", p, err)
	}
}

func TestSeatsAsAProduct(t *testing.T) {
	for sheet, want := range map[string]outcome{
		"Hall,No. of desks,Students per desk / H,10,2": {result: "20"},
		"room,rows,columns / H,4,6":                    {result: "24"},
		"room,rows,columns,capacity / H,4,6,12":        {result: "12", warning: "not read"},
		"room,seats per bench / H,2":                   {refusal: "seats"},
		"Sali,Kerros,Paikkoja / H,2,80 / G,3,40":       {result: "80", warning: "taken for the seats"},
	} {
		t.Run(sheet, func(t *testing.T) {
			p, err := read(t, tabular.Options{Slots: 2}, smallExport, text("rooms.csv", sheet))
			want.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(in.Rooms[0].Seats) })
		})
	}
}

func TestTitlesAndDurationsFromOtherSheets(t *testing.T) {
	export := text("enrolments.csv", "ID,Name,Course Code,Course Title,Exam Duration / s1,Ann,AA1,Algebra,2:30 / s2,Bob,AA1,Algebra,2:30 / s2,Bob,BB2,Botany,")
	for want, other := range map[outcome]tabular.File{
		{result: "[{AA1 Algebra 150} {BB2 Botany 0}]"}:                            text("slots.csv", "slot / 1"),
		{result: "[{AA1 Algebra 60} {BB2 Botany 90}]"}:                            text("exams.csv", "exam,duration / AA1,60 / BB2,90"),
		{result: "[{AA1 Algebra 150} {BB2 Plants 45}]"}:                           text("modules.csv", "code,title,exam length / BB2,Plants,45 min / CC3,Civics,60"),
		{result: "[{AA1 Algebra 0} {BB2 Botany 0}]", warning: "change that to 3"}: text("about.csv", "ettp-cg format,2"),
	} {
		p, err := read(t, tabular.Options{}, export, other)
		want.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(in.Exams) })
	}
}

func TestAColumnThatNarrowsARuleIsRefused(t *testing.T) {
	for sheet, want := range map[string]outcome{
		"rule,when,who / at most,1 in 1 day,s1":            {refusal: `line 2: column "who" says "s1"`},
		"rule,when,Programme / at most,1 in 1 day,Nursing": {refusal: "holds for all students"},
		"rule,when,xyz / at most,1 in 1 day,s1; s2":        {refusal: "holds for all students"},
		"rule,when,note / at most,1 in 1 day,s1":           {result: "1"},
	} {
		p, err := read(t, tabular.Options{Slots: 2}, smallExport, text("rules.csv", sheet))
		want.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(len(in.Rules)) })
	}
}

func TestRulesPastTheLimitsAreRefusedAtTheirRow(t *testing.T) {
	var enrolments, ids []string
	for e := range 1001 {
		ids = append(ids, fmt.Sprint("E", e))
		enrolments = append(enrolments, fmt.Sprintf("s%d,E%d", e/2, e))
	}
	export := text("enrolments.csv", "student,exam / "+strings.Join(enrolments, " / "))
	examiners := text("exams.csv", "exam,examiner / "+strings.Join(ids, ",Exams Office / ")+",Exams Office")
	for rows, want := range map[string]outcome{
		"apart," + strings.Join(ids[1:], ";") + ",,1":   {result: "1"},
		"together," + strings.Join(ids, ";") + ",,":     {result: "1"},
		"same day," + strings.Join(ids, ";") + ",,1":    {refusal: "rules.csv, line 2: the rule \"same day\": with its 1001 exams"},
		"examiners apart,,,1":                           {refusal: `line 2: for examiner "Exams Office"`},
		strings.Repeat("at most,,2 in 1 day,1 / ", 500): {refusal: "line 501"},
	} {
		p, err := read(t, tabular.Options{Slots: 2}, export, examiners, text("rules.csv", "rule,exams,when,weight / "+rows))
		want.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(len(in.Rules)) })
	}
}

func TestRowsAndColumnsThatAreNoEnrolments(t *testing.T) {
	const want = "9001: AA1 BB2; 9002: AA1"
	for sheet, want := range map[string]outcome{
		"student,exam / 9001,AA1 / 9002,AA1 / 2 students,AA1 / 9001,BB2 / Candidates: 1,BB2":  {result: want},
		"Module: AA1 / 9001 / 9002 / 2 candidates /  / Module: BB2 / 9001 / (1 students)":     {result: want, warning: "no header says so"},
		"student,exam,Inscrit / 9001,AA1,Oui / 9001,BB2,Oui / 9002,AA1,Oui / 9002,BB2,Non":    {result: want, warning: "says no"},
		"Academic Year,student,exam / 2026/27,9001,AA1 / 2025/26,9001,BB2 / 2026/27,9002,AA1": {result: want, warning: "several values"},
		"student,exam / Maths part 1,AA1 / 9001,AA1 / 9001,BB2 / 9002,AA1":                    {result: want + "; Maths part 1: AA1", warning: "unlike the others"},
	} {
		t.Run(sheet, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, text("e.csv", sheet))
			want.check(t, p, err, enrolled)
		})
	}
	page := text("lists.xls", "<h2>AA1</h2><table><tr><td>Student<tr><td>9001<tr><td>9002</table><table><caption>BB2</caption><tr><td>Student<tr><td>9001</table>")
	p, err := read(t, tabular.Options{Sheets: "all"}, page)
	outcome{result: want}.check(t, p, err, enrolled)
}

func TestASlotsNameMustAgreeWithItsDate(t *testing.T) {
	p, err := read(t, tabular.Options{}, smallExport, text("slots.csv", "name,date,start / Mon,2027-06-07,09:00 / ,2027-06-08,09:00 / Wed,2027-06-09,09:00"))
	if err != nil {
		t.Fatal(err)
	}
	const rows = "exam,slot,slot name,date,start / AA1,2,,2027-06-08,09:00 / BB2,1,"
	if got, err := timetables.ReadTimetable(t.Context(), text("t.csv", rows+"Mon,2027-06-07,09:00"), p.Instance, ""); err != nil || got.Account.Warnings() != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := timetables.ReadTimetable(t.Context(), text("t.csv", rows+"Wed,2027-06-07,09:00"), p.Instance, ""); err == nil || !strings.Contains(err.Error(), "line 3") {
		t.Errorf("got %v", err)
	}
}
