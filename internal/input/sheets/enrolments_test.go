package sheets

import (
	"fmt"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
)

const usual = "1001: BIO101 GEO101; 1002: BIO101 BIO202; 1003: GEO101"

// long writes the usual enrolments with a format for each row: student, subject, number and line.
func long(header, row string) string {
	for k, e := range [][3]string{{"1001", "BIO", "101"}, {"1001", "GEO", "101"}, {"1002", "BIO", "101"}, {"1002", "BIO", "202"}, {"1003", "GEO", "101"}} {
		header += " / " + strings.NewReplacer("$s", e[0], "$e", e[1]+e[2], "$p", e[1], "$n", e[2], "$k", fmt.Sprint(k+1)).Replace(row)
	}
	return header
}

func TestLayoutsThatNeedNoLook(t *testing.T) {
	for name, content := range map[string]string{
		"Banner":               long("SPRIDEN_ID,SSBSECT_SUBJ_CODE,SSBSECT_CRSE_NUMB,SFRSTCR_RSTS_CODE,TERM", "$s,$p,$n,RE,202710"),
		"PeopleSoft":           long("EMPLID,Class Nbr,Subject,Catalog,Units,Status", "$s,4000$k,$p, $n,3,E"),
		"SITS":                 long("SPR_CODE,CRS_CODE,MOD_CODE,MAV_OCCUR", "$s,BSC1,$e,A"),
		"HIS":                  long("mtknr;pnr;pdtxt;pstatus", "$s;$e;Titel;AN"),
		"Moodle":               long("First name,Last name,ID number,Email address,Course shortname", "a,b,$s,$s@example.org,$e"),
		"Moodle upload":        "username,course1,role1,course2,role2 / 1001,BIO101,student,GEO101,student / 1002,BIO101,student,BIO202,student / 1003,GEO101,student,,",
		"German":               long("Matr.-Nr.;Name;Prüfungsnummer", "$s;Name;$e"),
		"French":               long("N° étudiant;Code de l'épreuve", "$s;$e"),
		"Spanish":              long("Código de asignatura;Número de alumno", "$e;$s"),
		"Italian":              long("Matricola;Codice insegnamento", "$s;$e"),
		"Dutch":                long("Studentnummer;Vakcode", "$s;$e"),
		"Polish":               long("Nr albumu;Kod przedmiotu", "$s;$e"),
		"number sign":          long("Student #,Course #,No. of students", "$s,$e,9"),
		"number first":         long("Course No,Subject Code,Student", "$n,$p,$s"),
		"dept and catalogue":   long("Student,Dept,Cat No", "$s,$p,$n"),
		"whole code too":       long("Student,Subject,Catalog Nbr,Course Code", "$s,$p,$n,$e"),
		"subject as a title":   long("Student,Subject,Course", "$s,Study of $p,$e"),
		"id and name":          long("ID,Name,Course", "$s,Name,$e"),
		"two ids":              long("Student ID,PIDM,Course", "$s,9$s,$e"),
		"row numbers":          long(",No,Student,Course", "$k,$k,$s,$e"),
		"ruled":                long("student,exam / -------,----", "$s,$e"),
		"grand total":          long("student,exam", "$s,$e") + " / Grand Total:,5 enrolments",
		"Summe":                long("exam;student", "$e;$s") + " / Summe;5",
		"comments":             "# made on Monday, by hand / " + long("student,exam", "$s,$e") + " / // 1004,ZZ9",
		"aligned":              long("Student ID    Course Code", "$s          $e"),
		"spaces":               long("student exam", " $s $e "),
		"spaces in the header": long("Student ID Course Code", "$s $e"),
		"a count aside":        long("student,exam,,exam,students", "$s,$e,,$e,2"),
		"subject area":         long("Student,Subject Area,Course No.", "$s,$p,$n"),
		"bars":                 "Student,Modules / 1001,BIO101|GEO101 / 1002,BIO101 | BIO202 / 1003,GEO101",
		"spaced list":          "Student,Exams / 1001,BIO101 GEO101 / 1002,BIO101  BIO202 / 1003,GEO101",
		"slashes":              "Student,Exam / 1001,BIO101/GEO101 / 1002,BIO101/BIO202 / 1003,GEO101",
		"line breaks":          "Student,Exam / 1001,\"BIO101\nGEO101\" / 1002,\"BIO101\nBIO202\" / 1003,GEO101",
		"mixed list":           "Student\tExams / 1001\tBIO101, GEO101; / 1002\tBIO101; BIO202 / 1003\tGEO101",
		"JSON":                 `student;exams / 1001;"[""BIO101"",""GEO101""]" / 1002;"[""BIO101"",""BIO202""]" / 1003;"[""GEO101""]"`,
		"array":                "course;students / BIO101;{1001,1002} / GEO101;{1001,1003} / BIO202;{1002}",
		"students spaced":      "Course,Title,Enrolled students / BIO101,t,1001 1002 / GEO101,t,1001 1003 / BIO202,t,1002",
		"students numbered":    "Exam,Student 1,Student 2 / BIO101,1001,1002 / GEO101,1001,1003 / BIO202,1002",
		"halves in a row":      "ID,Subj1,Crse1,Subj2,Crse2 / 1001,BIO,101,GEO,101 / 1002,BIO,101,BIO,202 / 1003,GEO,101,,",
		"yes and no":           "Roll No,Name,BIO101,BIO202,GEO101,Total / 1001,a,Yes,No,Yes,2 / 1002,b,Yes,Yes,No,2 / 1003,c,No,No,Yes,1 / Total,,2,1,2,5",
		"ticks by exam":        "Course,Name,1001,1002,1003 / BIO101,Life,✓,✓, / BIO202,More,,✓, / GEO101,Earth,✓,,✓",
		"ticks, a programme":   "Student,Course,BIO101,BIO202,GEO101 / 1001,BSc,1,0,1 / 1002,BSc,1,1,0 / 1003,BA,0,0,1",
		"corner":               `Exam \ Student,1001,1002,1003 / BIO101,1.0,1.0,0.0 / BIO202,0.0,1.0,0.0 / GEO101,1.0,0.0,1.0`,
		"flags, no matrix":     long("Student,Course,Paid,Resit", "$s,$e,Y,N"),
	} {
		t.Run(name, func(t *testing.T) {
			d, err := FromBytes(t.Context(), tabular.Options{}, text("e.csv", content))
			if err != nil {
				t.Fatal(err)
			}
			p, err := d.Read(t.Context())
			outcome{result: usual}.check(t, p, err, enrolled)
			p, err = rewritten(t, d)
			outcome{result: usual}.check(t, p, err, enrolled)
		})
	}
}

func TestLayoutsThatAreGuessedOrRefused(t *testing.T) {
	plain := long("student,exam,status", "$s,$e,Enrolled")
	for name, c := range map[string]struct {
		content string
		options tabular.Options
		outcome
	}{
		"withdrawn":          {plain + " / 1003,BIO101,Withdrawn - medical", tabular.Options{}, outcome{result: usual}},
		"status codes":       {long("ID,Course,Reg Status", "$s,$e,RW") + " / 1003,BIO101,DD", tabular.Options{}, outcome{result: usual, warning: `"DD"`}},
		"drop date":          {long("ID,Course,Drop Date", "$s,$e,") + " / 1003,BIO101,2027-01-05", tabular.Options{}, outcome{result: usual, warning: "Drop Date"}},
		"not active":         {long("ID,Course,Active", "$s,$e,TRUE") + " / 1003,BIO101,FALSE", tabular.Options{}, outcome{result: usual, warning: "Active"}},
		"unknown status":     {plain + " / 1003,BIO101,Pending", tabular.Options{}, outcome{result: strings.Replace(usual, "1003:", "1003: BIO101", 1), warning: "Pending"}},
		"status unasked":     {strings.ReplaceAll(plain, "Enrolled", "Dropped"), tabular.Options{StatusColumn: "none"}, outcome{result: usual}},
		"status asked":       {long("ID,Course,Durum", "$s,$e,ok") + " / 1003,BIO101,Dropped", tabular.Options{StatusColumn: "durum"}, outcome{result: usual}},
		"subtotals":          {"exam,student / BIO101,1001 / BIO101,1002 / BIO101 Total,2 / BIO202,1002 / GEO101,1001 / GEO101,1003", tabular.Options{}, outcome{result: usual, warning: "total"}},
		"footer":             {long("exam,student", "$e,$s") + " / 5 rows selected.", tabular.Options{}, outcome{result: usual}},
		"exams once":         {"exam,student / BIO101,1001 / ,1002 / BIO202,1002 / GEO101,1001 / ,1003", tabular.Options{}, outcome{result: usual, warning: "the one above"}},
		"exams as heads":     {"exam,student / BIO101, / ,1001 / ,1002 / BIO202, / ,1002 / GEO101, / ,1001 / ,1003", tabular.Options{}, outcome{result: usual, warning: "the one above"}},
		"students once":      {"student,exam / 1001,BIO101 / ,GEO101 / 1002,BIO101 / ,BIO202 / 1003,GEO101", tabular.Options{}, outcome{result: usual, warning: "the one above"}},
		"one missing":        {long("student,exam", "$s,$e") + " / ,BIO202", tabular.Options{}, outcome{refusal: "has no student"}},
		"NULL":               {"ID,Exam 1,Exam 2 / 1001,BIO101,GEO101 / 1002,BIO101,BIO202 / 1003,GEO101,NULL", tabular.Options{}, outcome{result: usual, warning: "NULL"}},
		"note in a row":      {"student,exams / 1001,BIO101,GEO101 / 1002,BIO101,BIO202 / 1003,GEO101,,ask the dean", tabular.Options{}, outcome{result: usual, warning: "beside"}},
		"exam is a date":     {long("Student,Exam,Module", "$s,2027-06-0$k,$e"), tabular.Options{}, outcome{result: usual, warning: "kind or a date"}},
		"programme":          {long("Student,Course Code,Module", "$s,BSC$s,$e"), tabular.Options{}, outcome{result: usual, warning: "programme"}},
		"enrolment id":       {long("Registration ID,Student,Course", "7$k,$s,$e"), tabular.Options{}, outcome{result: usual, warning: "every row"}},
		"row id and name":    {long("ID,Name,Course", "$k,n$s,$e"), tabular.Options{}, outcome{refusal: "--student-column"}},
		"unknown word":       {long("Legacy Student ID,Course", "$s,$e"), tabular.Options{}, outcome{result: usual, warning: "Legacy"}},
		"one other column":   {long("Student,Ders", "$s,$e"), tabular.Options{}, outcome{result: usual, warning: "Ders"}},
		"two others":         {long("Student,Ders,Kodu", "$s,$p,$n"), tabular.Options{}, outcome{result: usual, warning: "Ders+Kodu"}},
		"half a code":        {long("Student,Subject,Stufe", "$s,$p,$n"), tabular.Options{}, outcome{refusal: "--exam-column Subject+Stufe"}},
		"joined by option":   {long("Student,Subject,Stufe", "$s,$p,$n"), tabular.Options{ExamColumn: "Subject+Stufe"}, outcome{result: usual}},
		"by numbers":         {"Liste / " + long("Öğrenci,Bölüm,Ders", "$s,$p,$n"), tabular.Options{StudentColumn: "1", ExamColumn: "2+3"}, outcome{result: usual}},
		"sections":           {long("ID,CRN,Subj,Crse", "$s,$k,$p,$n"), tabular.Options{}, outcome{result: "1001: 1 2; 1002: 3 4; 1003: 5", warning: "Subj+Crse"}},
		"department":         {long("Student,Dept,Course", "$s,$p,$n"), tabular.Options{}, outcome{result: usual, warning: "together"}},
		"own department":     {"Student,Dept,Course / 1,BIO,101 / 1,BIO,202 / 2,GEO,101", tabular.Options{}, outcome{result: "1: 101 202; 2: 101"}},
		"further exams":      {"Student,Course,Wahl / 1,BIO101,GEO101 / 2,GEO101,", tabular.Options{}, outcome{result: "1: BIO101 GEO101; 2: GEO101"}},
		"no header":          {strings.TrimPrefix(long("", "$e,$s"), " / "), tabular.Options{}, outcome{result: usual, warning: "no header"}},
		"no header, alike":   {"1,2 / 1,3 / 2,3", tabular.Options{}, outcome{refusal: "ambiguous"}},
		"rows by exam":       {"BIO101,1001,1002 / BIO202,1002 / GEO101,1001,1003", tabular.Options{ExamColumn: "1"}, outcome{result: usual}},
		"empty corner":       {",BIO101,BIO202,GEO101 / 1001,x,,x / 1002,x,x, / 1003,,,x", tabular.Options{}, outcome{result: usual, warning: "--layout ticks --header-row 1 --student-column 1"}},
		"either way up":      {",a,b / c,x,x / d,x,", tabular.Options{}, outcome{refusal: "--exam-column 1"}},
		"flags, not ticks":   {long("Student,Ders,Paid,Resit", "$s,$e,Y,N"), tabular.Options{}, outcome{result: usual, warning: "--exam-column Ders"}},
		"answers, not ticks": {"Student,Course,Q1,Q2 / 1,AA1,1,0 / 2,BB2,0,1", tabular.Options{}, outcome{result: "1: AA1; 2: BB2"}},
		"exams 1 to 3":       {"Student,Exam 1,Exam 2 / a,1,2 / b,1,3", tabular.Options{}, outcome{result: "a: 1 2; b: 1 3"}},
		"dashes for none":    {"Student,Exam 1,Exam 2,Exam 3 / a,A,-,- / b,B,-,-", tabular.Options{}, outcome{result: "a: A; b: B", warning: "empty"}},
		"a block for each":   {"Course,Biology / Student ID,Name / 1,a / Course,Law / 1,a", tabular.Options{}, outcome{result: "1: Biology Law"}},
		"a late header":      {"1,AA1 / student,exam / 1,BB2", tabular.Options{}, outcome{result: "1: BB2", warning: "above"}},
		"add or drop":        {long("ID,Course,Action", "$s,$e,Add") + " / 1003,BIO101,Drop", tabular.Options{}, outcome{result: usual, warning: "Drop"}},
		"negated status":     {long("ID,Course,Statut", "$s,$e,Inscrit") + " / 1003,BIO101,Non inscrit", tabular.Options{}, outcome{result: usual}},
		"registered, no":     {long("ID,Course,Registered", "$s,$e,yes") + " / 1003,BIO101,no", tabular.Options{}, outcome{result: usual, warning: "skipped"}},
		"a count below":      {long("student,exam", "$s,$e") + " / Number of records,5", tabular.Options{}, outcome{result: usual, warning: "total"}},
		"exam is a flag":     {"Student,Course,Exam / 1,AA1,1 / 1,BB2,0 / 2,AA1,1", tabular.Options{}, outcome{result: "1: AA1 BB2; 2: AA1", warning: "kind"}},
		"subject and level":  {"Student,Subject,Level / 1,BIO,101 / 1,GEO,101 / 2,BIO,202", tabular.Options{}, outcome{refusal: "Subject+Level"}},
		"subject and title":  {"Student,Subject,Course Title / 1,BIO,Cells / 1,GEO,Rocks / 2,BIO,Genes", tabular.Options{}, outcome{refusal: `--exam-column "Course Title"`}},
		"a column for each":  {"AA1,BB2 / s1,s1 / s2,s3 / ,s4", tabular.Options{}, outcome{result: "s1: AA1 BB2; s2: AA1; s3: BB2; s4: BB2", warning: "--layout columns"}},
		"header, not data":   {"Student,AA1,BB2 / s1,AA1,BB2 / s2,,BB2 / s3,AA1", tabular.Options{}, outcome{result: "s1: AA1 BB2; s2: BB2; s3: AA1", warning: "--layout wide"}},
		"details, no list":   {long("Öğrenci,Ad,Ders", "$s,x,$e"), tabular.Options{StudentColumn: "1"}, outcome{result: usual, warning: "--exam-column Ders"}},
		"ids in parts":       {"student,exam / 12 345,A / 12 346,B", tabular.Options{}, outcome{result: "12 345: A; 12 346: B"}},
		"numbered papers":    {`student,exam / 1,"Year 1, Paper 2" / 1,"BIO101, 002"`, tabular.Options{}, outcome{result: "1: BIO101, 002 Year 1, Paper 2"}},
		"first unnumbered":   {"student,Exam,Exam 2,Exam 3 / 1,A,B,C", tabular.Options{}, outcome{result: "1: A B C"}},
		"title, no status":   {"student,exam,title / 1,A,Teacher training / 1,B,Active", tabular.Options{}, outcome{result: "1: A B"}},
		"no tick":            {"Student,AA1,BB2,CC3 / 1,x,x,x / 2,x,?,x / 3,x,x,", tabular.Options{}, outcome{refusal: `"?"`}},
		"exams X and Y":      {"Student,Exam 1,Exam 2 / 1,X,Y / 2,Y,", tabular.Options{}, outcome{result: "1: X Y; 2: Y"}},
		"titles listed":      {`Student,Exams / 1,"Art, Law" / 2,"Law, Music"`, tabular.Options{}, outcome{result: "1: Art Law; 2: Law Music"}},
		"titles, commas":     {`Student,Exam / 1,"Art, Modern" / 1,"Law, Modern" / 2,"Art, Old"`, tabular.Options{}, outcome{result: "1: Art, Modern Law, Modern; 2: Art, Old"}},
		"names, commas":      {`Student,Exam / "Lee, A",X1 / "Lee, B",X1 / "Lee, A",X2`, tabular.Options{}, outcome{result: "Lee, A: X1 X2; Lee, B: X1"}},
		"spaced codes":       {"Student,Exams / 1,MATH 101 PHYS 102 / 2,MATH 101", tabular.Options{}, outcome{result: "1: MATH 101 PHYS 102; 2: MATH 101"}},
		"code and section":   {"Student,Exam / 1,BIO101/01 / 2,BIO101/02", tabular.Options{}, outcome{result: "1: BIO101/01; 2: BIO101/02"}},
		"a stray list":       {`Student,Exam / 1,Art / 1,Law / 2,"Art, Law"`, tabular.Options{}, outcome{refusal: "--list-separator"}},
		"list by option":     {`Student,Exam / 1,Art / 1,Law / 2,"Art, Law"`, tabular.Options{ListSeparator: ","}, outcome{result: "1: Art Law; 2: Art Law"}},
		"not totals":         {"Exam,Student / Total Quality,1 / SUM 101,1 / Count2,1", tabular.Options{}, outcome{result: "1: Count2 SUM 101 Total Quality", warning: "unlike the others"}},
		"hashed ids":         {"Student,Exam / #1,A / #1,B / #2,A", tabular.Options{}, outcome{result: "#1: A B; #2: A"}},
		"side by side":       {"student,exam,,student,exam / 1,A,,2,B / 1,B,,3,A", tabular.Options{}, outcome{refusal: "side by side"}},
		"German error":       {"student,exam / 1,#NV", tabular.Options{}, outcome{refusal: "#NV"}},
		"code page":          {"student,exam / 1,\xa3\xf3d\x9f", tabular.Options{Encoding: "cp1250"}, outcome{result: "1: Łódź"}},
		"wrong code page":    {"student,exam / 1,\xd4\xe8\xe7\xe8\xea\xe0", tabular.Options{}, outcome{result: "1: Ôèçèêà", warning: "--encoding"}},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := read(t, c.options, text("e.csv", c.content))
			c.check(t, p, err, enrolled)
		})
	}
}

// The subjects come one after another, so the first rows alone show no number twice.
func TestACodeInTwoColumnsIsFoundPastTheSample(t *testing.T) {
	var content strings.Builder
	content.WriteString("Student ID,Subject,Course Number")
	for k := range tabular.SampleRows + 100 {
		fmt.Fprintf(&content, "\n%d,%s,%d", k/2, map[bool]string{true: "Biology", false: "Geology"}[k < tabular.SampleRows], 100+k%10)
	}
	p, err := read(t, tabular.Options{}, text("e.csv", content.String()))
	outcome{result: "20"}.check(t, p, err, func(in *ettp.Instance) string { return fmt.Sprint(len(in.Exams)) })
}

func TestSeveralSheets(t *testing.T) {
	day, evening := text("Day.csv", "student,exam / 1,A / 1,B"), text("Evening.csv", "Course;Roll No / A;2")
	first, second := text("AA1.csv", "Class list / Name,Student ID / x,1 / y,2"), text("BB2.csv", "1")
	for name, c := range map[string]struct {
		sheets string
		files  []tabular.File
		outcome
	}{
		"no word":       {"", []tabular.File{day, evening}, outcome{refusal: "--sheets"}},
		"both":          {"day, EVENING", []tabular.File{day, evening}, outcome{result: "1: A B; 2: A"}},
		"one":           {"Day", []tabular.File{day, evening}, outcome{result: "1: A B", warning: "Evening"}},
		"misspelt":      {"Dya", []tabular.File{day, evening}, outcome{refusal: "Dya"}},
		"one for each":  {"all", []tabular.File{first, second, text("Notes.csv", "by hand")}, outcome{result: "1: AA1 BB2; 2: AA1"}},
		"each, no word": {"", []tabular.File{first, second}, outcome{refusal: "--sheets all"}},
		"no exam":       {"all", []tabular.File{text("Day.csv", "Student,Ders,Ad / 1,A,x / 1,B,x")}, outcome{refusal: "--exam-column"}},
		"numbered":      {"", []tabular.File{{Name: "Enrolments 1.csv", Data: day.Data}, {Name: "Enrolments 2.csv", Data: evening.Data}}, outcome{refusal: "--sheets"}},
	} {
		t.Run(name, func(t *testing.T) {
			p, err := read(t, tabular.Options{Sheets: c.sheets}, c.files[0], c.files[1:]...)
			c.check(t, p, err, enrolled)
		})
	}
}
