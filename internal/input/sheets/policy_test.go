package sheets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/model/rule"
)

var (
	fourExams  = text("enrolments.csv", "student,exam / 007,A / 007,B / 8,B / 8,C / 9,D")
	oneNeed    = text("students.csv", "student,needs / 8,computer")
	durations  = text("exams.csv", "exam,duration,examiner / A,1h,T1 / B,2h,T1 / C,1h,T1; T2 / D,1h,t2")
	threeRooms = text("rooms.csv", "room,seats,for / Great Hall,50, / Gym,30, / Lab,5,computer / Annexe,2,\"wheelchair, quiet\"")
)

// try reads each content as the named file, beside the others.
func try(t *testing.T, name string, others []tabular.File, spell func(*ettp.Instance) string, cases map[string]outcome) {
	t.Helper()
	for content, want := range cases {
		t.Run(content, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, text(name, content), others...)
			want.check(t, p, err, spell)
		})
	}
}

// rulesOf leaves out the fields that are zero.
func rulesOf(in *ettp.Instance) string {
	var lines []string
	for _, r := range in.Rules {
		line := strings.Join(append([]string{string(r.Kind)}, in.ExamIDs(r.Exams)...), " ")
		labels := []string{"slots", "rooms", "count", "days", "minutes", "gap", "weight"}
		for k, text := range strings.Split(fmt.Sprintf("%v|%v|%d|%d|%d|%d|%d", r.Slots, r.Rooms, r.Count, r.Days, r.Minutes, r.Gap, r.Weight), "|") {
			if text != "0" && text != "[]" {
				line += " " + labels[k] + "=" + text
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

const ruleHeader = "rule;exams;when;where;weight / "

func TestRulesAndWishes(t *testing.T) {
	try(t, "rules.csv", []tabular.File{fourExams, fourDays, durations, threeRooms, oneNeed}, rulesOf, map[string]outcome{
		ruleHeader + "only;A;;great hall or Gym;hard":             {result: "only A rooms=[0 1]"},
		ruleHeader + "never;A;8 June;Gym;1,000":                   {result: "never A slots=[1] rooms=[1] weight=1000"},
		ruleHeader + "never;A;9 June;Gym":                         {result: "never A", warning: "does nothing"},
		ruleHeader + "never;all except B;-;Gym;-":                 {result: "never A C D rooms=[1]"},
		ruleHeader + "never;*;Friday":                             {result: "never A B C D slots=[3]"},
		ruleHeader + "only;A;;Lab":                                {result: "only A rooms=[2]", warning: "for a need"},
		ruleHeader + "Single room;All exams":                      {result: "one-room"},
		ruleHeader + "apart;A B;3 days;;5":                        {result: "apart A B days=3 weight=5"},
		ruleHeader + "apart;;1 slot":                              {result: "apart gap=1"},
		ruleHeader + "at most;A, B;1 in 24 hours":                 {result: "at-most A B count=1 minutes=1440"},
		ruleHeader + "early;A / Even load;;;;2":                   {result: "early A weight=1; even-load weight=2"},
		ruleHeader + "never;A;Friday;;0":                          {warning: "weight of 0"},
		ruleHeader + "examiners apart":                            {result: "apart A B C; apart C D"},
		ruleHeader + "examiners apart;A B D;2 days;;9":            {result: "apart A B days=2 weight=9"},
		ruleHeader + "examiners apart / together;A C":             {result: "together A C; apart A B; apart C D"},
		ruleHeader + "exclude;A / at most;A;1 a day / alone;A":    {},
		ruleHeader + "apart;A B;2 days / no exam;A / early;A C":   {result: "early C weight=1"},
		ruleHeader + "followed by;A B C / exclude;B":              {result: "followed A C", warning: "either side"},
		ruleHeader + "before;A B C / exclude;A / examiners apart": {result: "before B C; apart B C; apart C D"},
		"rule,exams,Room,Penalty / avoid,A,Gym,3":                 {result: "never A rooms=[1] weight=3"},

		ruleHeader + "only;A;;Small Hall":    {refusal: `no room "Small Hall"`},
		ruleHeader + "only;A;Gym":            {refusal: `go in a column "where"`},
		ruleHeader + "only;A;9 June;Gym":     {refusal: "no slot"},
		ruleHeader + "only;A":                {refusal: "needs slots"},
		ruleHeader + "only;;Friday":          {refusal: "names no exam"},
		ruleHeader + "alone;A;;Gym":          {refusal: `nothing under "where"`},
		ruleHeader + "same day;A B;Friday":   {refusal: `nothing under "when"`},
		ruleHeader + "apart;A;3 days":        {refusal: "two exams"},
		ruleHeader + "apart;all except A;1d": {refusal: "no exam"},
		ruleHeader + "early;A;;;hard":        {refusal: "only be a wish"},
		ruleHeader + "never;A;Friday;;soft":  {refusal: "whole number"},
		ruleHeader + "never;A;Friday;;2.5":   {refusal: "whole number"},
		ruleHeader + "never;A;Friday;;-1":    {refusal: "whole number"},
		ruleHeader + "exclude;A;;;5":         {refusal: "nothing under"},
		ruleHeader + "exclude;A B C D":       {refusal: "every exam"},
	})
}

func TestRulesAboutWhatIsMissing(t *testing.T) {
	try(t, "rules.csv", []tabular.File{fourExams, fourDays}, rulesOf, map[string]outcome{
		ruleHeader + "alone;A":            {warning: "without a rooms sheet"},
		ruleHeader + "only;A;;Gym":        {warning: "without a rooms sheet"},
		ruleHeader + "never;A;Friday;Gym": {warning: "without a rooms sheet"},
		ruleHeader + "only;A;Friday;Gym":  {result: "only A slots=[3]", warning: "no rooms sheet"},
		ruleHeader + "examiners apart":    {warning: "names an examiner"},
	})
}

func TestRulesThatRewriteTheEnrolments(t *testing.T) {
	try(t, "rules.csv", []tabular.File{fourExams, fourDays, durations, text("students.csv", "student,away / 9,Friday")}, enrolled, map[string]outcome{
		ruleHeader + "exclude;A D":                       {result: "007: B; 8: B C"},
		ruleHeader + "exclude;A;;;0":                     {result: "007: A B; 8: B C; 9: D", warning: "weight of 0"},
		ruleHeader + "same paper;A B":                    {result: "007: B; 8: B C; 9: D"},
		ruleHeader + "same paper;A D / cross-listed;D B": {result: "007: B; 8: B C; 9: D"},
		ruleHeader + "same paper;A B C / exclude;B":      {result: "007: A; 8: C; 9: D"},
		ruleHeader + "same paper;A B;;;5":                {result: "007: A B; 8: B C; 9: D"},
	})
}

// The reader knows the kinds from their Spec alone.
func TestEveryWordOfEveryKindIsRead(t *testing.T) {
	_, _, unknown := findKind("?")
	for _, kind := range rule.Kinds() {
		spec := kind.Spec()
		if !strings.Contains(unknown.Error(), spec.Words[0]) {
			t.Errorf("%q is missing from %q", spec.Words[0], unknown)
		}
		when := map[rule.When]string{rule.Slots: "Friday", rule.Limit: "1 a day"}[spec.When]
		for _, word := range slices.Concat(spec.Words, spec.Reversed) {
			p, err := read(t, tabular.Options{}, fourExams, fourDays, threeRooms, oneNeed, text("rules.csv", ruleHeader+strings.ToUpper(word)+";A D;"+when))
			want := outcome{result: spec.Name + "[A D]"}
			if slices.Contains(spec.Reversed, word) {
				want.result = spec.Name + "[D A]"
			}
			want.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(in.Rules[0].Kind, in.ExamIDs(in.Rules[0].Exams)) })
			if !slices.ContainsFunc(p.Account.Entries, func(e account.Entry) bool { return e.Kind == account.Rule && strings.Contains(e.Message, "D") }) {
				t.Errorf("%q is not described", word)
			}
		}
	}
}

func TestExaminers(t *testing.T) {
	try(t, "exams.csv", []tabular.File{fourExams, fourDays, text("rules.csv", "rule / examiners apart")}, rulesOf, map[string]outcome{
		"exam|Lecturer / A|Dr Ab & Dr Cd / B|dr. ab / C|Dr Cd, Dr Ef / D|TBA":      {result: "apart A B; apart A C"},
		"exam|examiner / A|Ab, J. / B|Cd, J. / C|Ab, J., Cd, J. / D|-":             {result: "apart A C; apart B C"},
		"exam|examiner / A|Ab, Jo; / B|Cd, Jo; / C|Ab, Jo; Ef, Al / D|":            {result: "apart A C"},
		"exam|examiner / A|Ab, Jo / B|Cd, Jo / C| / D|":                            {result: "apart A B", warning: "comma"},
		"exam|Examiner 1|Second examiner / A|T1 T2| / B||T2 / C|T3| / C|T1| / D||": {result: "apart A C; apart A B"},
	})
}

func TestRooms(t *testing.T) {
	spell := func(in *ettp.Instance) string { return strings.ReplaceAll(fmt.Sprint(in.Rooms), " map[]", "") }
	try(t, "Exam rooms.csv", []tabular.File{fourExams, fourDays}, spell, map[string]outcome{
		"Venue,Max. capacity,Building / Hall,\"1,200\",North / Gym,30 seats,north / Total,1230": {result: "[{Hall 1200 0 [] North } {Gym 30 0 [] North }]"},
		"Raum;Plätze;Kosten;Gesperrt / H1;40;3;7.-8. Juni":                                      {result: "[{H1 40 3 [0 1]  }]"},
		"room,seats,closed,for / Hall,9,Monday,all / hall,9,Friday,-":                           {result: "[{Hall 9 0 [0 3]  }]"},
		"Room,Capacity,Exam capacity / Hall,200,90":                                             {result: "[{Hall 90 0 []  }]", warning: `"Capacity" is not read`},
		"room,seats,available / Hall,9,Monday":                                                  {result: "[{Hall 9 0 []  }]", warning: `"available" is not read`},
		"room,seats,closed / Hall,9,Sunday":                                                     {result: "[{Hall 9 0 []  }]", warning: "no slot"},
		"room,seats,near / A,9,B / B,9,A":                                                       {result: "[{A 9 0 [] B } {B 9 0 [] A }]", warning: "same word"},
		"room,seats,closed,near / A,9,7 June, 8 June":                                           {result: "[{A 9 0 [0] 8 June }]", warning: "in quotes"},
		"room,seats,for / A,9,Chemistry":                                                        {result: "[{A 9 0 []  Chemistry}]", warning: "stays empty"},
		"room,seats / 101,9 / 101,9":                                                            {refusal: "already on line 2"},
		"room,seats / Hall,":                                                                    {refusal: "whole number"},
		"room,seats / ,9":                                                                       {refusal: "names no room"},
		"room,floor / Hall,9":                                                                   {refusal: `"seats"`},
		"room,seats,cost / Hall,9,high":                                                         {refusal: "whole number"},
		"room,seats,closed / Hall,9,yes":                                                        {refusal: `column "closed"`},
	})
}

func TestStudents(t *testing.T) {
	try(t, "students.csv", []tabular.File{fourExams, fourDays, durations, threeRooms}, provisions, map[string]outcome{
		"ID,Name,Extra time (%),Needs / 007,x,25,COMPUTER / 8,y,0,no":  {result: "007{25 0 computer []}"},
		"Student,Extra time (min),Need / 8,20,wheelchair":              {result: "8{0 20 wheelchair, quiet []}"},
		"Student,Extra min/hour,Need 1,Need 2 / 8,15,quiet,wheelchair": {result: "8{25 0 wheelchair, quiet []}"},
		"student,away,needs / 8,Monday,computer / 8,Friday,":           {result: "8{0 0 computer [0 3]}"},
		"Student number,Login,Needs / 555,9,computer":                  {result: "9{0 0 computer []}"},
		"student,needs / 8,computer and scribe":                        {result: "8{0 0 computer []}", warning: `"scribe"`},
		"student,needs / 7,computer":                                   {result: "007{0 0 computer []}", warning: "leading zeros"},
		"student,needs / 6,computer":                                   {warning: "not among the enrolments"},
		"student,programme / 8,Law":                                    {warning: "nothing is taken"},
		"student,exam,extra time,needs / 8,B,10%,quiet":                {result: "8{10 0 wheelchair, quiet []}", warning: `"exam" is not read`},
		"student,needs / 8,computer + quiet":                           {refusal: "none is for all"},
		"student,extra time / 8,25":                                    {refusal: "ambiguous"},
		"student,extra time / 8,25% / 8,50%":                           {refusal: "another extra time"},
		"student,extra time / ,25%":                                    {refusal: "names no student"},
	})
	try(t, "students.csv", []tabular.File{fourExams, fourDays}, provisions, map[string]outcome{
		"student,needs / 8,computer": {warning: "without a rooms sheet"},
		"student,extra time / 8,25%": {result: "8{25 0  []}", warning: "no duration"},
	})
}

func TestTheAccountNamesNoStudentWithAProvision(t *testing.T) {
	p, err := read(t, tabular.Options{}, fourExams, fourDays, threeRooms, text("students.csv", "student,extra time,needs,away / 007,10 min/h,computer; scribe,Sunday or Monday"))
	if err != nil || len(p.Instance.Provisions) != 1 {
		t.Fatal(err)
	}
	// The sample of the enrolments names a student, whether or not they have one.
	entries := slices.DeleteFunc(p.Account.Entries, func(e account.Entry) bool { return e.File == fourExams.Name })
	if said := fmt.Sprint(entries, p.Instance.Rules); strings.Contains(said, "007") {
		t.Error(said)
	}
}

func TestAStudentsSheetMayHoldTheEnrolments(t *testing.T) {
	for _, options := range []tabular.Options{{}, {Sheets: "all"}} {
		p, err := read(t, options, text("Students.csv", "student,exam / 1,A / 1,B"), fourDays)
		outcome{result: "1: A B"}.check(t, p, err, enrolled)
	}
}

func TestCosts(t *testing.T) {
	spell := func(in *ettp.Instance) string { return fmt.Sprint(in.CostWeights, rulesOf(in)) }
	try(t, "costs.csv", []tabular.File{fourExams, fourDays}, spell, map[string]outcome{
		"cost,weight / Evening then morning,9 / same_day,0 / next day,": {result: "map[evening_morning:9 same_day:0]"},
		"cost,weight / Front-load,4":                                    {result: "map[]never B slots=[3] weight=4"},
		"cost,weight / front load,0":                                    {result: "map[]"},
		"cost,weight / two in a row,7":                                  {result: "map[two_in_a_row:7]", warning: "back to back"},
		"cost,weight / lunch,1":                                         {refusal: "use back to back, evening morning"},
		"cost,weight / split,hard":                                      {refusal: "whole number"},
		"cost,weight / split,1 / splits,2":                              {refusal: "line 2"},
	})
}

func TestSlotsThatOverlapOrCost(t *testing.T) {
	spell := func(in *ettp.Instance) string {
		return fmt.Sprint(in.Overlap(0, 1), in.Slots[0].Minutes, in.Slots[0].Cost, in.Slots[1].Cost)
	}
	try(t, "slots.csv", []tabular.File{fourExams}, spell, map[string]outcome{
		"date,start,length,cost / 2027-06-07,9:00,3h,5 / 2027-06-07,9:00,1h,":    {result: "true 60 0 5"},
		"date,start,end / 2027-06-07,9:00,12:00 / 2027-06-07,11:00,13:00":        {result: "true 180 0 0"},
		"date,start,length / 2027-06-07,9:00,30h / 2027-06-08,9:00,3h":           {result: "true 1800 0 0", warning: "earlier day"},
		"date,start,length,seats / 2027-06-07,9:00,3h,5 / 2027-06-07,9:00,3h,70": {result: "true 180 0 0", warning: "two slots"},
		"slot,cost / 1,2 / 2,2": {result: "false 0 2 2"},
		"date,start,length / 2027-06-07,9:00,3h / 2027-06-07,9:00,180": {refusal: "line 2"},
	})
}

func TestVersion1KeepsItsMeaning(t *testing.T) {
	spell := func(in *ettp.Instance) string {
		return fmt.Sprint(rulesOf(in), " ", len(in.Rooms), len(in.Provisions), len(in.CostWeights), in.Slots[0].Cost)
	}
	sheets := []tabular.File{
		fourExams, threeRooms, text("slots.csv", "date,start,cost / 2027-06-07,9:00,4"), text("rules.csv", ruleHeader+"never;A;1;Gym;5"),
		oneNeed, text("costs.csv", "cost,weight / split,1"),
	}
	try(t, "about.csv", sheets, spell, map[string]outcome{
		"ettp-cg format,1": {result: "never A slots=[0] 0 0 0 0", warning: "change that to 2"},
		"ettp-cg format,2": {result: "never A slots=[0] rooms=[1] weight=5 4 1 1 4"},
		"made by,registry": {result: "never A slots=[0] rooms=[1] weight=5 4 1 1 4"},
	})
}
