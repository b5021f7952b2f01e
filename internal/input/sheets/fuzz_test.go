package sheets

import (
	"errors"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
)

func onlyBadInput(t *testing.T, err error) {
	t.Helper()
	if _, ok := errors.AsType[*cells.Error](err); err != nil && !ok {
		t.Fatalf("the error names no file: %v", err)
	}
}

func FuzzEnrolments(f *testing.F) {
	for k, content := range []string{
		long("ID,Subj,Crse,Status", "$s,$p,$n,Dropped"), "Student,AA1,BB2 / 1,x, / 2,x,x / Total,2,1", "Exam;Students / A;['1','2'] / B;['2']",
		"1,A1,B1 / 2,A1", "X001 AA1 / X002 AA1", "exam,student,, / A,1,,a b c / ,2 / ,3 / # 4", "Student,Exam 1,Exam 2 / 1,A,B,C", ",a1,b1 / 100000,1,0",
	} {
		f.Add(text("", content).Data, uint8(k))
	}
	choices := []tabular.Options{{}, {}, {}, {}, {StudentColumn: "1"}, {ExamColumn: "1"}, {StudentColumn: "2", ExamColumn: "1+3"}, {Sheets: "all"}, {StatusColumn: "3", ListSeparator: "space"}}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		p, err := read(t, choices[int(choice)%len(choices)], tabular.File{Name: "e.csv", Data: data})
		onlyBadInput(t, err)
		if err == nil && slices.ContainsFunc(p.Instance.Exams, func(e ettp.Exam) bool { return e.ID == "" }) {
			t.Error("an exam has no id")
		}
	})
}

func FuzzSheets(f *testing.F) {
	f.Add(fourDays.Data, []byte("exam,duration\nBIO101,2h\nTotal,2"), []byte("rule,exams,when\nnever,BIO101,7-8 June\nat most,,2 a day"))
	f.Add([]byte("slot,date,time,seats\n1,13/6/27,9-12,5\n2,,2:00,"), []byte("Dept,Catalog\nBIO,101"), []byte("rule,exam,other\nafter,BIO101,GEO101"))
	f.Fuzz(func(t *testing.T, slots, exams, rules []byte) {
		p, err := read(t, tabular.Options{}, twoExams, tabular.File{Name: "slots.csv", Data: slots}, tabular.File{Name: "exams.csv", Data: exams}, tabular.File{Name: "rules.csv", Data: rules})
		onlyBadInput(t, err)
		if err == nil && len(p.Instance.Slots) > 0 && p.Instance.Validate() != nil {
			t.Error(p.Instance.Validate())
		}
	})
}

func FuzzPolicy(f *testing.F) {
	f.Add([]byte("room,seats,cost,closed,near,for\nHall,50,2,7 June,a,\nLab,5,,,a,pc"), []byte("student,extra time,needs,away\n1,25% + 5 min,pc,Friday"),
		[]byte("cost,weight\nfront load,3\nsplit,0"), []byte("rule,exams,when,where,weight\nonly,all,,Hall,3\nexaminers apart,,2 days\nsame paper,BIO101 GEO101"))
	f.Add([]byte("room,seats\nA,1"), []byte("id,extra min\n1,5"), []byte("name,value\nb2b,1"), []byte("rule,exams,when\nexclude,GEO101\nbefore,BIO101 GEO101\nat most,,1 in 24 hours"))
	exams := text("exams.csv", "exam,duration,examiner / BIO101,2h,T1 / GEO101,1h,T1")
	f.Fuzz(func(t *testing.T, rooms, students, costs, rules []byte) {
		p, err := read(t, tabular.Options{}, twoExams, fourDays, exams,
			tabular.File{Name: "rooms.csv", Data: rooms}, tabular.File{Name: "students.csv", Data: students}, tabular.File{Name: "costs.csv", Data: costs}, tabular.File{Name: "rules.csv", Data: rules})
		onlyBadInput(t, err)
		if bad, ok := errors.AsType[*cells.Error](err); ok && bad.File == twoExams.Name {
			t.Errorf("the fault was found too late to name its sheet: %v", err)
		}
		if err == nil && ettp.Evaluate(p.Instance, ettp.Goal{}, nil).Valid() {
			t.Error("an empty timetable is valid")
		}
	})
}

func FuzzTimetable(f *testing.F) {
	p, err := read(f, tabular.Options{}, twoExams, fourDays)
	if err != nil {
		f.Fatal(err)
	}
	f.Add([]byte("BIO101 1\n\"GEO101\" 0\n# end"), true)
	f.Add([]byte("exam,slot,date,start\nBIO101,2,7/6/27,9:00\nGEO101,4,10/6/27,2:00"), false)
	f.Fuzz(func(t *testing.T, data []byte, sol bool) {
		tt, err := timetables.ReadTimetable(t.Context(), tabular.File{Name: map[bool]string{true: "t.sol", false: "t.csv"}[sol], Data: data}, p.Instance, "")
		onlyBadInput(t, err)
		if err == nil && (slices.Min(tt.Slots) < ettp.Gone || slices.Max(tt.Slots) >= len(p.Instance.Slots)) {
			t.Errorf("slots %v", tt.Slots)
		}
	})
}
