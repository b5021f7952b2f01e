package sheets

import (
	"testing"

	"ettp-cg/internal/input/tabular"
)

func tryWith(t *testing.T, options tabular.Options, cases map[string]outcome) {
	t.Helper()
	for content, want := range cases {
		t.Run(content, func(t *testing.T) {
			p, err := read(t, options, text("enrolments.csv", content))
			want.check(t, p, err, enrolled)
		})
	}
}

func TestResults(t *testing.T) {
	const head, first = "Student,Module,Result / 1,MA101,", "1: MA101"
	tryWith(t, tabular.Options{StatusColumn: "3"}, map[string]outcome{
		"Student,Module,Result,Status / 1,MA101,Fail,Enrolled / 2,MA101,Pass,Enrolled / 3,MA101,,Withdrawn / 4,MA101,Fail,Withdrawn": {result: first},
		"Student,Module,Grade,Dropped / 1,MA101,F,N / 2,MA101,P,N / 3,MA101,F,Y":                                                     {result: first, warning: `"Dropped" is set`},
		head + "Fail - resit / 2,MA101,Merit / 3,MA101,Compensated Pass / 4,MA101,PASS WITH DISTINCTION / 5,MA101,Condoned":          {result: first},
		head + "Not passed / 2,MA101,Pass":                                   {result: first},
		head + "nicht bestanden / 2,MA101,bestanden":                         {result: first},
		head + " / 2,MA101,Pass":                                             {result: first, warning: "is empty"},
		head + "Fail / 2,MA101,Pass / 3,MA101,Pass pending":                  {result: first + "; 3: MA101", warning: "not known"},
		head + "Fail / 1,MA101,Pass":                                         {result: first, warning: "both a pass and another result"},
		head + "Pass / 1,MA101,Fail":                                         {result: first, warning: "both a pass and another result"},
		"Student,Module,Assessment Type / 1,MA101,Exam / 2,MA101,Coursework": {result: first},
	})
}

func TestAnswersOfYesAndNo(t *testing.T) {
	const rows = " / 1,MA101,N / 2,MA101,Y"
	cases := map[string]outcome{"Student,Module,Flag7" + rows: {result: "2: MA101", warning: "a yes or an empty cell is taken to mean"}}
	for _, header := range []string{"Exempt", "IS_EXEMPT", "Withdrawn?", "Passed", "Not enrolled", "Exempt from exam", "befreit"} {
		cases["Student,Module,"+header+rows] = outcome{result: "1: MA101"}
	}
	for _, header := range []string{"Enrolled", "Sitting", "Exam required", "Has exam", "Resit", "Not withdrawn"} {
		cases["Student,Module,"+header+rows] = outcome{result: "2: MA101"}
	}
	tryWith(t, tabular.Options{StatusColumn: "3"}, cases)
	tryWith(t, tabular.Options{}, map[string]outcome{
		"Student,Module,Exempt" + rows:                                       {result: "1: MA101", warning: `"Exempt" is set`},
		"Student,Module,Fee exempt" + rows:                                   {result: "1: MA101; 2: MA101"},
		"Student,Module,Assessment Type / 1,MA101,Exam / 2,MA101,Coursework": {result: "1: MA101; 2: MA101", warning: "Coursework"},
		"Student,Module,Mode / 1,MA101,Research / 2,MA101,Coursework":        {result: "1: MA101; 2: MA101"},
	})
}

func TestSeveralColumnsOfExams(t *testing.T) {
	const (
		rows  = ` / 1,"MA101, PH101", / 2,"MA101, CH101","PH101, BI101"`
		lists = "Student,Compulsory modules,Optional modules" + rows
		all   = "1: MA101 PH101; 2: BI101 CH101 MA101 PH101"
		some  = "1: MA101 PH101; 2: CH101 MA101"
	)
	tryWith(t, tabular.Options{}, map[string]outcome{
		lists:                                  {result: all},
		"Student,Modules,Electives" + rows:     {result: all},
		"Student,Modules,Minor" + rows:         {refusal: "--exam-column 2-3"},
		"Student,Modules,Prerequisites" + rows: {result: some},
		"Student,Core 1,Core 2,Elective,Optional module / 1,MA101,PH101 / 2,MA101,CH101,PH101,BI101": {result: all},
		"Student,Module,Paper / 1,MA101,1 / 1,MA101,2 / 1,PH101,1 / 2,CH101,1 / 2,MA101,1":           {refusal: "Module+Paper"},
	})
	tryWith(t, tabular.Options{Layout: tabular.ListsLayout, ExamColumn: "2-3"}, map[string]outcome{lists: {result: all}})
	tryWith(t, tabular.Options{ExamColumn: "2"}, map[string]outcome{lists: {result: some, warning: `"Optional modules" is not read`}})
}

func TestQuestionsAmongTicks(t *testing.T) {
	const rows, both = ",MA101,PH101 / 1001,yes,x, / 1002,no,,x", "1001: MA101; 1002: PH101"
	tryWith(t, tabular.Options{}, map[string]outcome{
		"Student,Library card" + rows:                    {result: both, warning: "seems to answer a question"},
		"Student,Law,MA101,PH101 / 1001,x,x, / 1002,,,x": {result: "1001: Law MA101; 1002: PH101", warning: "Law"},
	})
	tryWith(t, tabular.Options{Layout: tabular.TicksLayout, ExamColumn: "3-4"}, map[string]outcome{"Student,Fees paid" + rows: {result: both}})
}

func TestTitlesInHeadings(t *testing.T) {
	tryWith(t, tabular.Options{StudentColumn: "1"}, map[string]outcome{
		"Module: MA101 - Algebra / 100001 / 100002 / Module: PH101 (Optics) / 100001": {result: "100001: MA101 PH101; 100002: MA101"},
		"Module: MA101 - Oral / 100001 / 100002 / Module: MA101 - Written / 100001":   {result: "100001: MA101 - Oral MA101 - Written; 100002: MA101 - Oral"},
	})
}
