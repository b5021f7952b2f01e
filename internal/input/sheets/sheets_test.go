package sheets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
)

var (
	twoExams = text("enrolments.csv", "student,exam / 1,BIO101 / 1,GEO101")
	fourDays = text("slots.csv", "date,start / 2027-06-07,09:00 / 2027-06-08,09:00 / 2027-06-10,14:00 / 2027-06-11,09:00")
)

func TestCalendars(t *testing.T) {
	spell := func(in *ettp.Instance) (got string) {
		for _, s := range in.Slots {
			got += fmt.Sprintf("%s %d %d;", s.Start.Format("2 15:04"), s.Minutes, s.Seats)
		}
		return got
	}
	const two = "7 09:00 180 50;7 14:00 120 50;"
	for content, want := range map[string]outcome{
		"Day,Exam Date,Start Time,End Time,Max. capacity / Mon,7 June 2027,9:00,12:00,50 / Mon,7 June 2027,2 pm,4:00,50": {result: two},
		"Datum;Uhrzeit;Dauer (Min.);Plätze / 07.06.2027;9 Uhr;180;50 / 07.06.2027;14.00;120;50":                          {result: two},
		"Date;Heure de début;Heure de fin;Nombre de places / 7 juin 2027;9h00;12h00;50 / 7 juin 2027;14h;16h;50":         {result: two},
		"Slots / Session,Date,Time,No. of seats / 1,2027-06-07,9-12,50 / 2,2027-06-07,2-4 pm,50 / Total,,,100":           {result: two},
		"Start,End,Seats / 2027-06-07 09:00,2027-06-07 12:00,50 / 7 June 2027 2pm,7 June 2027 4pm,50":                    {result: two},
		"date,seats / 2027-06-07 09:00-12:00,50 / 2027-06-07 14:00 - 16:00,50":                                           {result: two},
		"date,start,end,seats / 2027-06-07,9:00,12:00,50 / ,2:00,4:00,50":                                                {result: two, warning: "14:00"},
		"date,start / 2027-06-07,2:00 / 2027-06-07,6:30":                                                                 {result: "7 14:00 0 0;7 18:30 0 0;", warning: "18:30"},
		"date,start / 2027-06-07,14:00 / 2027-06-07,07:30":                                                               {result: "7 07:30 0 0;7 14:00 0 0;"},
		"date,start / 2027-06-07,2:00 am":                                                                                {result: "7 02:00 0 0;", warning: "night"},
		"slot,date,start / 1,2027-06-08,9:00 / 2,2027-06-07,9:00":                                                        {result: "7 09:00 0 0;8 09:00 0 0;", warning: "order of time"},
		"date,start,Seats used / 2027-06-07,9:00,4":                                                                      {result: "7 09:00 0 0;", warning: "Seats used"},
		"date,start,length,end / 2027-06-07,9:00,2h,12:00":                                                               {result: "7 09:00 120 0;", warning: "disagree"},
		"date,start,seats / 2027-06-07,9:00,#REF!":                                                                       {refusal: "#REF!"},
		"date,start / 7-11 June,9:00":                                                                                    {refusal: "cannot read the date"},
		`date,start / 2027-06-07,"09:00, 14:00"`:                                                                         {refusal: "cannot read the time"},
		"date,start,length / 2027-06-07,9:00,1.30":                                                                       {refusal: "ambiguous"},
	} {
		t.Run(content, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, twoExams, text("Time slots.csv", content))
			want.check(t, p, err, spell)
		})
	}
}

func TestExamLists(t *testing.T) {
	const both = "[{BIO101 Life 90} {GEO101 Earth 120}]"
	for content, want := range map[string]outcome{
		"Subject,Catalog Nbr,Descr,Exam Length (hrs) / BIO,101,Life,1.5 / GEO,101,Earth,2":     {result: both},
		"Exam ID,Course Code,Course Title,Minutes / 1,BIO 101,Life,90 / 2,geo-101,Earth,120":   {result: both},
		"Exam,Code,Duration,Title / Final,BIO101,90,Life / Final,GEO101,2h,Earth / Total,,210": {result: both},
		"Prüfung;Bezeichnung;Prüfungsdauer / BIO101;Life;1,5 Std / GEO101;Earth;2 Std":         {result: both},
		"exam,title,duration,date / BIO101,Life,90,7 June / GEO101,Earth,120,":                 {result: both, warning: `"date"`},
		"exam,title / XX1,Other":      {result: "[{BIO101  0} {GEO101  0} {XX1 Other 0}]", warning: "none of these"},
		"exam,duration / BIO101,#N/A": {refusal: "#N/A"},
	} {
		t.Run(content, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, twoExams, text("Exam list.csv", content))
			want.check(t, p, err, func(in *ettp.Instance) string {
				var exams []string
				for _, e := range in.Exams {
					exams = append(exams, fmt.Sprintf("{%s %s %d}", e.ID, e.Title, e.Minutes))
				}
				return fmt.Sprint(exams)
			})
		})
	}
}

func TestRulesInPlainWords(t *testing.T) {
	for content, want := range map[string]outcome{
		"rule,exams,when / never,BIO101,7-8 June":              {result: "BIO101 may not sit in slot 1 (Mon 7 Jun 09:00) to slot 2 (Tue 8 Jun 09:00)"},
		"Type,Exam,Date,Time / fixed,BIO101,2027-06-10,14:00":  {result: "BIO101 may sit only in slot 3 (Thu 10 Jun 14:00)"},
		"rule,first exam,second exam / after,BIO101,GEO101":    {result: "GEO101 must be before BIO101"},
		"Regel;Prüfungen;Wann / zusammen;BIO 101 and GEO 101;": {result: "BIO101, GEO101 must sit in one slot"},
		"rule,exams,when / never,BIO101,9 June":                {result: "BIO101 may not sit in (no slot)", warning: "no slot"},
		"rule,exams,when,priority / at most,,2 per day,high":   {result: "no student may have more than 2 exams in any 1 day", warning: "priority"},
		"rule,exams,when / never BIO101 on Friday":             {refusal: "unknown rule"},
		"rule,exams,when / apart,BIO101,GEO101,":               {refusal: "put the exams in one cell"},
	} {
		t.Run(content, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, twoExams, fourDays, text("Constraints.csv", content))
			want.check(t, p, err, func(*ettp.Instance) string {
				return p.Account.Entries[slices.IndexFunc(p.Account.Entries, func(e account.Entry) bool { return e.Kind == account.Rule })].Message
			})
		})
	}
}

func TestADocumentCanBeChangedAndWrittenBack(t *testing.T) {
	d, err := FromBytes(t.Context(), tabular.Options{}, twoExams, tabular.File{Name: "calendar.csv", Data: fourDays.Data})
	if err != nil {
		t.Fatal(err)
	}
	slots, err := d.Table("slots")
	if err != nil {
		t.Fatal(err)
	}
	d.Replace("slots", slots.Rows[:3])
	d.Replace("rules", [][]string{{"rule", "exams", "when"}, {"never", "GEO101", "Tuesday"}})
	p, err := rewritten(t, d)
	outcome{result: "2 [1] [1]"}.check(t, p, err, func(in *ettp.Instance) string {
		return fmt.Sprint(len(in.Slots), in.Rules[0].Exams, in.Rules[0].Slots)
	})
}

func TestTimetables(t *testing.T) {
	p, err := read(t, tabular.Options{}, text("enrolments.csv", "student,exam / 1,A / 1,B / 1,Total"), fourDays)
	if err != nil {
		t.Fatal(err)
	}
	const header = "exam,slot,date,start / "
	for content, want := range map[string]outcome{
		header + "A,1,2027-06-07,09:00 / B,4,2027-06-10,14:00 / Total,5,2027-06-11,09:00": {result: "[0 2 3]", warning: "calendar seems to have changed"},
		header + "A,1,2027-06-08,09:00 / B,2,2027-06-10,14:00":                            {result: "[1 2 -1]", warning: "calendar seems to have changed"},
		header + "A,3,2027-06-09,09:00 / B,1,2027-06-07,09:00":                            {result: "[-2 0 -1]", warning: "no slot of the calendar"},
		header + "A,3,2027-06-07,09:00 / B,2,2027-06-08,09:00":                            {refusal: "line 2: the row says slot 3"},
		header + "A,2,2027-06-07,09:00 / B,4,2027-06-11,09:00":                            {refusal: "line 2: the row says slot 2"},
		"Course,Date,Time / A,06/07/2027,9:00 - 11:00 / B,06/10/2027,2:00":                {result: "[0 2 -1]"},
		"exam,slot / A,0 / B,2 / Total,":                                                  {result: "[-2 1 -1]", warning: "from 0"},
		"exam,slot / A,5":                                                                 {result: "[-2 -1 -1]", warning: "1 to 4"},
	} {
		t.Run(content, func(t *testing.T) {
			tt, err := timetables.ReadTimetable(t.Context(), text("t.csv", content), p.Instance, "")
			read := &Contents{}
			if err == nil {
				read.Account = tt.Account
			}
			want.check(t, read, err, func(*ettp.Instance) string { return fmt.Sprint(tt.Slots) })
		})
	}
}

func TestTheAccountNamesEverySkippedRow(t *testing.T) {
	p, err := read(t, tabular.Options{}, text("e.csv", "June / student,exam,status,name / 1,A,,x / 2,A,Dropped,y / # later / 3,A,Dropped,z / Total,3"))
	if err != nil {
		t.Fatal(err)
	}
	var skipped []string
	for _, entry := range p.Account.Entries {
		if entry.Kind == account.Skipped || entry.Kind == account.Ignored {
			skipped = append(skipped, fmt.Sprint(entry.Kind, entry.Lines))
		}
	}
	if got := strings.Join(skipped, " "); got != "ignored[] skipped[1] skipped[4 6] skipped[5] skipped[7]" {
		t.Errorf("got %s", got)
	}
}
