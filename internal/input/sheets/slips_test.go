package sheets

import (
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
)

func TestSlipsInEnrolments(t *testing.T) {
	const two, both = "Student,Exam / 1001,MA101 / 1002,PH102", "1001: MA101; 1002: PH102"
	try(t, "x.csv", nil, enrolled, map[string]outcome{
		"Student,Module 1,Module 2,Option / 1001,MA101,PH102,CH103":                                {result: "1001: CH103 MA101 PH102"},
		"Student,Subject 1,Subject 2,Language / 1001,Law,Music,French":                             {result: "1001: Law Music", warning: `"Language" is not read`},
		"Student,First exam,Second exam / 1001,MA101,PH102":                                        {result: "1001: MA101 PH102"},
		"Student,Exam 1,Status 1,Exam 2,Status 2 / 1001,MA101,Enrolled,PH102,Dropped":              {result: "1001: MA101 PH102", warning: "Dropped"},
		"Student,Exam,Exam required / 1001,MA101,Yes / 1002,PH102,No":                              {result: both, warning: "Exam required"},
		"Student,Exam,Extra time / 1001,MA101,25% / 1002,PH102,":                                   {result: both, warning: "students sheet"},
		"Student,Exam,Grade / 1001,MA101,A / 1002,PH102,W":                                         {result: both, warning: "Grade"},
		"Student,Exam,Previous Status,Status / 1001,MA101,Enrolled,E / 1002,PH102,Waitlisted,E":    {result: both},
		"Student,Exam,Drop Date / 1001,MA101,00/00/0000 / 1002,PH102,9999-12-31 / 3,A1,2027-01-05": {result: both, warning: "Drop Date"},

		two + " / Student Number,Module / 1002,MA101":                                {result: "1001: MA101; 1002: MA101 PH102", warning: "a header"},
		two + " / Course Code,Student ID / PH102,1001":                               {refusal: "line 4: this is a second header"},
		"Student,Exam / Number,Code / 1001,MA101 / 1002,PH102":                       {result: both, warning: "a header"},
		two + " / 1003,TBC / 1004,No exams":                                          {result: both, warning: "TBC"},
		two + " / Printed by,J Smith":                                                {result: both + "; Printed by: J Smith", warning: `"Printed by"`},
		two + ` / """",MA101`:                                                        {result: `": MA101; ` + both, warning: "unlike the others"},
		two + " / '1001,PH102":                                                       {result: "'1001: PH102; " + both, warning: "'1001"},
		two + " / 1003,MA101*":                                                       {result: both + "; 1003: MA101*", warning: "MA101*"},
		two + " / 1003,MA101 (resit)":                                                {result: both + "; 1003: MA101 (resit)", warning: "resit"},
		two + " / 1003,01-Mar":                                                       {result: both + "; 1003: 01-Mar", warning: "unlike the others"},
		two + " / 1003,Sep-02":                                                       {result: both + "; 1003: Sep-02", warning: "unlike the others"},
		two + " / 1003,1/3/2027":                                                     {result: both + "; 1003: 1/3/2027", warning: "unlike the others"},
		two + " / 1003,MAR-01":                                                       {result: both + "; 1003: MAR-01"},
		two + " / 1003,DISS":                                                         {result: both + "; 1003: DISS"},
		"Student,Exam 1,Exam 2 / 1001,MA101,0 / 1002,PH102,":                         {result: "1001: 0 MA101; 1002: PH102", warning: `"0"`},
		"Student,Fees paid,MA101,PH102 / 1001,yes,x, / 1002,no,,x":                   {result: "1001: MA101; 1002: PH102", warning: "Fees paid"},
		"Student,Exams / 1001,MA101 - PH102 / 1002,PH102":                            {result: "1001: MA101 PH102; 1002: PH102"},
		"STUDENT_ID COURSE / ---- ---- / 1001 MA101 / 1002 PH102 / 2 rows selected.": {result: both},

		"Exam,Students / MA101,120 / PH102,45 / CH103,45":                                  {refusal: "seems to count"},
		"Course: MA101 / Student ID,Name / 1001,A / Course: PH102 / Student ID,Name / 1,B": {result: "1001: MA101; 1: PH102"},
		"\xd1\xa7\xba\xc5,\xbf\xce\xb3\xcc\xba\xc5 / 1,2":                                  {refusal: "--encoding"},
	})
}

func TestSlipsInOtherSheets(t *testing.T) {
	starts := func(in *ettp.Instance) (got string) {
		for _, s := range in.Slots {
			got += s.Start.Format("06-01-02 15:04;")
		}
		return got
	}
	try(t, "slots.csv", []tabular.File{twoExams}, starts, map[string]outcome{
		"date,start / 2027-06-07,9:00 / 2026-06-08,9:00":                {result: "26-06-08 09:00;27-06-07 09:00;", warning: "years"},
		"day,date,start / Mon,2027-06-08,9:00":                          {result: "27-06-08 09:00;", warning: "weekday"},
		"date,start,end / 2027-06-07,9:00,12:00 / 2027-06-07,6:30,8:30": {result: "27-06-07 06:30;27-06-07 09:00;", warning: "row above"},
		"date,start,AM/PM / 2027-06-07,7:00,PM / 2027-06-08,14:00,PM":   {result: "27-06-07 19:00;27-06-08 14:00;"},
		"date,session / 2027-06-07,AM":                                  {refusal: `under "start"`},
		"slot,start,length / 1,09:00,2":                                 {refusal: "a time without a date"},
		"date,start / Mon 7 June,9:00":                                  {refusal: "its year"},
	})
	minutes := func(in *ettp.Instance) string { return fmt.Sprint(in.Exams[0].Minutes, in.Exams[1].Minutes) }
	try(t, "exams.csv", []tabular.File{twoExams}, minutes, map[string]outcome{
		"exam,hours,minutes / BIO101,1,30 / GEO101,2,0":    {result: "90 120"},
		"exam,minutes,hours / BIO101,90,1.5 / GEO101,45,0": {result: "90 45"},
		"exam,hours,minutes / BIO101,2,90 / GEO101,2,120":  {refusal: "different lengths"},
	})
	try(t, "rules.csv", []tabular.File{twoExams, fourDays}, rulesOf, map[string]outcome{
		"rule,exam,from,to / only,BIO101,7 June,10 June":     {result: "only BIO101 slots=[0 1 2]"},
		"rule,exams,when,note / never,BIO101,7 June, 8 June": {result: "never BIO101 slots=[0]", warning: "in quotes"},
		"rule,exams,when,note / never,BIO101,7 June,Monday":  {result: "never BIO101 slots=[0]"},
		"rule,exams,when / before,BIO101,10 June":            {refusal: `"only"`},
	})
}

func TestRowsThatAreStruckThrough(t *testing.T) {
	book := excelize.NewFile()
	struck, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
	for k, row := range [][]string{{"student", "exam"}, {"1", "A"}, {"1", "B"}} {
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", k+1), &row))
	}
	if err := errors.Join(err, book.SetCellStyle("Sheet1", "A3", "B3", struck)); err != nil {
		t.Fatal(err)
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	p, err := read(t, tabular.Options{}, tabular.File{Name: "x.xlsx", Data: data.Bytes()})
	outcome{result: "1: A B", warning: "line 3: cells that are struck"}.check(t, p, err, enrolled)
}
