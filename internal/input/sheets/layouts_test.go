package sheets

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ettp-cg/internal/input/enrolments"
	"ettp-cg/internal/input/tabular"
)

// export is random enrolments in one layout, among columns and sheets that are beside the point.
type export struct {
	*rand.Rand
	students, exams []string
	takes           [][]int           // by student
	aliases         map[string]string // the id that a name or a title stands for
	tongue          int               // of the headers

	files  []tabular.File
	stated tabular.Options // the flags that say it all
	given  tabular.Options // the least that a user must say
}

const (
	english = iota
	foreign
	headless
)

func oneOf[T any](x *export, choices ...T) T { return choices[x.IntN(len(choices))] }

var (
	givenNames  = strings.Fields("Ann Bob Cy Di Eve Finn Gus Hal Ida Jo Kim Lea Max Ned Ola")
	familyNames = strings.Fields("Aa Bb Cc Dd Ee Ff Gg Hy Ii Jj Kk Ll Mm Nn Oo")
	subjects    = strings.Fields("Algebra Botany Civics Drama Ethics French Geology History Italian Logic Music Optics Poetry Rhetoric Statics Zoology")
)

func personName(s int) string {
	return givenNames[s%len(givenNames)] + " " + familyNames[s/len(givenNames)]
}

func newExport(seed uint64) *export {
	x := &export{Rand: rand.New(rand.NewPCG(seed, 2)), aliases: map[string]string{}}
	x.tongue = oneOf(x, english, english, foreign, foreign, headless)
	exams := 3 + x.IntN(oneOf(x, 3, 13))
	examID := oneOf(x,
		func(e int) string { return fmt.Sprint(strings.ToUpper(subjects[e][:2]), 101+e%3) },
		func(e int) string { return fmt.Sprint(strings.ToUpper(subjects[e][:4]), " ", 2010+e) },
		func(e int) string { return fmt.Sprint("CS-", 101+7*e) },
		func(e int) string { return fmt.Sprint(310 + 5*e) },
		func(e int) string { return subjects[e] })
	studentID := oneOf(x,
		func(s int) string { return fmt.Sprint(20270001 + 13*s) },
		func(s int) string { return fmt.Sprint("s", s+1) },
		func(s int) string { return fmt.Sprint(9001 + s) },
		func(s int) string { return fmt.Sprintf("27/XA/%03d", s) },
		func(s int) string { return fmt.Sprintf("u%d@example.org", 40+s) },
		personName)
	for e := range exams {
		x.exams = append(x.exams, examID(e))
		x.aliases["On "+subjects[e]] = x.exams[e]
	}
	for s := range 2*exams + x.IntN(oneOf(x, 4, 120)) {
		x.students = append(x.students, studentID(s))
		x.aliases[personName(s)] = x.students[s]
		own := append(x.Perm(exams)[:x.IntN(min(exams, 5))], s%exams)
		if s < 2 {
			own = append(own, 0, 1, 2)
		}
		x.takes = append(x.takes, union(own, nil))
	}
	return x
}

// decoy is a column beside the ids.
type decoy struct {
	headers [2]string
	value   func(row, student, exam int) string
}

func (x *export) decoys(ofStudent, ofExam bool) (list []decoy) {
	if ofStudent {
		list = append(list,
			decoy{[2]string{"Name", "Họ tên"}, func(_, s, _ int) string { return personName(s) }},
			decoy{[2]string{"Programme", "Ngành"}, func(_, s, _ int) string { return []string{"BSc Maths", "BA Law", "MSc Art"}[s%3] }},
			decoy{[2]string{"Year", "Năm"}, func(_, s, _ int) string { return fmt.Sprint(1 + s%3) }},
			decoy{[2]string{"Gender", "Giới tính"}, func(_, s, _ int) string { return "MF"[s%2:][:1] }})
	}
	if ofExam {
		list = append(list,
			decoy{[2]string{"Title", "Tên môn"}, func(_, _, e int) string { return "On " + subjects[e] }},
			decoy{[2]string{"Lecturer", "Giảng viên"}, func(_, _, e int) string { return "Dr " + familyNames[e%4] }},
			decoy{[2]string{"Credits", "Tín chỉ"}, func(_, _, e int) string { return fmt.Sprint(5 * (1 + e%3)) }})
	}
	if ofStudent && ofExam {
		list = append(list, decoy{[2]string{"Date", "Ngày"}, func(row, _, _ int) string { return fmt.Sprintf("2027-01-%02d", 1+row%28) }})
	}
	list = append(list, decoy{[2]string{"No.", "TT"}, func(row, _, _ int) string { return fmt.Sprint(row + 1) }})
	if personName(0) == x.students[0] && ofStudent {
		list = list[1:]
	}
	x.Shuffle(len(list), func(a, b int) { list[a], list[b] = list[b], list[a] })
	return list[:x.IntN(4)]
}

func (x *export) header(byExam, plural bool) string {
	options := map[[2]bool][2][]string{
		{false, false}: {{"Student ID", "Roll No", "Matrikelnummer"}, {"Mã SV", "Φοιτητής", "学号"}},
		{true, false}:  {{"Course Code", "Module", "Exam"}, {"Mã HP", "Μάθημα", "课程"}},
		{false, true}:  {{"Students"}, {"Danh sách"}},
		{true, true}:   {{"Exams", "Modules"}, {"Các môn"}},
	}[[2]bool{byExam, plural}]
	return oneOf(x, options[min(x.tongue, foreign)]...)
}

// groups returns, for each student or each exam, its id, its index and the ids that go with it.
func (x *export) groups(byExam bool) (ids []string, members [][]string) {
	ids = map[bool][]string{false: x.students, true: x.exams}[byExam]
	members = make([][]string, len(ids))
	for s, own := range x.takes {
		for _, e := range own {
			if byExam {
				members[e] = append(members[e], x.students[s])
			} else {
				members[s] = append(members[s], x.exams[e])
			}
		}
	}
	return ids, members
}

// add writes a sheet, with or without its header and a title.
func (x *export) add(name string, rows [][]string, needsHeader bool) {
	x.stated.HeaderRow = "1"
	if x.tongue == headless && !needsHeader {
		rows, x.stated.HeaderRow = rows[1:], tabular.None
	} else if x.students[0][0]%2 == 0 {
		rows, x.stated.HeaderRow = append([][]string{{"Registry report, June"}, {""}}, rows...), "3"
	}
	var data bytes.Buffer
	out := csv.NewWriter(&data)
	out.Comma = oneOf(x, ',', ';', '\t')
	_ = out.WriteAll(rows) // to memory
	x.files = append(x.files, tabular.File{Name: name + ".csv", Data: data.Bytes()})
}

func (x *export) state(layout string, byExam bool, lead, rest string) {
	x.stated.Layout, x.stated.StudentColumn, x.stated.ExamColumn = layout, lead, rest
	if byExam {
		x.stated.StudentColumn, x.stated.ExamColumn = rest, lead
	}
}

func (x *export) long(layout string, byExam bool) {
	columns := x.decoys(true, true)
	lead, rest := decoy{value: func(_, s, _ int) string { return x.students[s] }}, decoy{value: func(_, _, e int) string { return x.exams[e] }}
	if byExam {
		lead, rest = rest, lead
	}
	lead.headers[min(x.tongue, foreign)], rest.headers[min(x.tongue, foreign)] = x.header(byExam, false), x.header(!byExam, false)
	first := x.IntN(len(columns) + 1)
	second := first + 1 + x.IntN(len(columns)+1-first)
	columns = slices.Insert(slices.Insert(columns, first, lead), second, rest)
	rows := [][]string{nil}
	for _, c := range columns {
		rows[0] = append(rows[0], c.headers[min(x.tongue, foreign)])
	}
	var pairs [][2]int
	for s, own := range x.takes {
		for _, e := range own {
			pairs = append(pairs, [2]int{s, e})
		}
	}
	if byExam {
		slices.SortStableFunc(pairs, func(a, b [2]int) int { return a[1] - b[1] })
	}
	above := ""
	for k, pair := range pairs {
		var row []string
		for _, c := range columns {
			row = append(row, c.value(k, pair[0], pair[1]))
		}
		if id := row[first]; layout == tabular.GroupedLayout && id == above {
			row[first] = ""
		} else {
			above = id
		}
		rows = append(rows, row)
	}
	x.add("export", rows, false)
	x.state(layout, byExam, fmt.Sprint(first+1), fmt.Sprint(second+1))
}

// rowForEach writes the layouts in which a row is one student, or one exam.
func (x *export) rowForEach(layout string, byExam bool) {
	ids, members := x.groups(byExam)
	others, _ := x.groups(!byExam)
	details, separator := x.decoys(!byExam, byExam), oneOf(x, ";", ", ", "|")
	if layout == tabular.ByExamLayout && x.tongue == headless && tabular.HasNoDigit(x.students[0]) {
		details = nil // nothing would tell a lecturer's name from a student's
	}
	rows := [][]string{{x.header(byExam, false)}}
	for _, d := range details {
		rows[0] = append(rows[0], d.headers[min(x.tongue, foreign)])
	}
	rest, marks := fmt.Sprint(len(rows[0])+1), oneOf(x, [2]string{"", "x"}, [2]string{"0", "1"}, [2]string{"FALSE", "TRUE"})
	switch widest := len(slices.MaxFunc(members, func(a, b []string) int { return len(a) - len(b) })); {
	case layout == tabular.TicksLayout:
		rows[0] = append(rows[0], others...)
		rest += fmt.Sprint("-", len(rows[0]))
	case layout == tabular.ListsLayout || x.IntN(2) == 0:
		rows[0] = append(rows[0], x.header(!byExam, true))
	default:
		stem := map[bool]string{false: "Exam", true: "Student"}[byExam]
		if x.tongue != english {
			stem = "Mục"
		}
		for k := range widest {
			rows[0] = append(rows[0], fmt.Sprint(stem, " ", k+1))
		}
	}
	for k, id := range ids {
		row := []string{id}
		for _, d := range details {
			row = append(row, d.value(k, k, k))
		}
		switch layout {
		case tabular.ListsLayout:
			row = append(row, strings.Join(members[k], separator))
		case tabular.TicksLayout:
			for _, other := range others {
				row = append(row, marks[min(slices.Index(members[k], other)+1, 1)])
			}
		default:
			row = append(row, members[k]...)
		}
		rows = append(rows, row)
	}
	x.add("export", rows, layout == tabular.TicksLayout)
	x.state(layout, byExam, "1", rest)
	if layout == tabular.ListsLayout {
		x.stated.ListSeparator = strings.TrimSpace(separator)
	}
}

// listForEach writes the layouts in which each exam has a list of its own.
func (x *export) listForEach(layout string) {
	exams, members := x.groups(true)
	rows := [][]string{exams}
	details, header, labelled := x.decoys(true, false), x.header(false, false), x.IntN(2) == 0
	at := x.IntN(len(details) + 1)
	x.state(layout, false, fmt.Sprint(at+1), "")
	var blocks [][]string
	for e, exam := range exams {
		list := [][]string{nil}
		for _, d := range details {
			list[0] = append(list[0], d.headers[min(x.tongue, foreign)])
		}
		list[0] = slices.Insert(list[0], at, header)
		for k, id := range members[e] {
			var row []string
			for _, d := range details {
				row = append(row, d.value(k, slices.Index(x.students, id), e))
			}
			list = append(list, slices.Insert(row, at, id))
			if k+1 == len(rows) {
				rows = append(rows, make([]string, len(exams)))
			}
			rows[k+1][e] = id
		}
		if layout == tabular.SheetsLayout {
			x.add(exam, list, false)
		}
		if labelled {
			exam = "Course: " + exam
		}
		blocks = slices.Concat(blocks, [][]string{{exam}}, list[x.tongue/headless:], [][]string{{""}})
	}
	switch layout {
	case tabular.SheetsLayout:
		x.given.Sheets, x.stated.Sheets = tabular.AllSheets, tabular.AllSheets
	case tabular.ColumnsLayout:
		x.add("export", rows, true)
		x.stated.StudentColumn = ""
	case tabular.BlocksLayout:
		headed := x.tongue != headless
		x.tongue = headless
		x.add("export", append([][]string{nil}, blocks...), false)
		if headed {
			x.stated.HeaderRow = "2"
		}
	}
}

// addDecoySheets adds a catalogue and a list of staff.
func (x *export) addDecoySheets() {
	stated := x.stated
	catalogue, staff := [][]string{{x.header(true, false), "Tên môn"}}, [][]string{{"Phòng", "Người", "Số"}}
	for e, exam := range x.exams {
		catalogue = append(catalogue, []string{exam, "On " + subjects[e]})
		staff = append(staff, []string{fmt.Sprint("B", 10+e), "Dr " + familyNames[e%len(familyNames)], fmt.Sprint(4400 + e)})
	}
	x.add("Sheet2", catalogue, false)
	x.add("Sheet3", staff, false)
	x.Shuffle(len(x.files), func(a, b int) { x.files[a], x.files[b] = x.files[b], x.files[a] })
	x.stated = stated
	x.stated.Sheets = "export"
}

func (x *export) write(layout string) {
	switch byExam := x.IntN(2) == 0; layout {
	case tabular.LongLayout, tabular.GroupedLayout:
		x.long(layout, byExam)
	case tabular.WideLayout, tabular.ByExamLayout:
		x.rowForEach(layout, layout == tabular.ByExamLayout)
	case tabular.ListsLayout, tabular.TicksLayout:
		x.rowForEach(layout, byExam)
	default:
		x.listForEach(layout)
	}
	if layout != tabular.SheetsLayout && x.IntN(3) == 0 {
		x.addDecoySheets()
	}
}

// readsRightly also takes a student's name, or an exam's title, for the id.
func (x *export) readsRightly(t *testing.T, options tabular.Options) (bool, error) {
	p, err := read(t, options, x.files[0], x.files[1:]...)
	if err != nil {
		return false, err
	}
	id := func(text string) string {
		if alias, known := x.aliases[text]; known {
			return alias
		}
		return text
	}
	var got, want []string
	for _, s := range p.Instance.Students {
		for _, e := range s.Exams {
			got = append(got, id(s.ID)+" takes "+id(p.Instance.Exams[e].ID))
		}
	}
	for s, own := range x.takes {
		for _, e := range own {
			want = append(want, x.students[s]+" takes "+x.exams[e])
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		return false, fmt.Errorf("misread: %s", p.Notes)
	}
	return true, nil
}

func (x *export) String() string {
	text := ""
	for _, file := range x.files[:min(len(x.files), 3)] {
		lines := strings.Split(string(file.Data), "\n")
		text += file.Name + ": " + strings.Join(lines[:min(len(lines), 7)], " / ") + "\n"
	}
	return text + "which is " + x.stated.Flags(nil)
}

func TestEveryLayoutIsReadRightlyOrRefusedWithItsFlags(t *testing.T) {
	rounds, unaided := 150, 0
	if testing.Short() {
		rounds = 20
	}
	for seed := range rounds * len(tabular.Layouts) {
		x := newExport(uint64(seed))
		x.write(tabular.Layouts[seed%len(tabular.Layouts)])
		if right, err := x.readsRightly(t, x.stated); !right {
			t.Errorf("seed %d, stated: %v\n%v", seed, err, x)
		}
		right, err := x.readsRightly(t, x.given)
		if right {
			unaided++
			continue
		}
		doubt, _ := errors.AsType[*enrolments.Doubt](err)
		if doubt == nil || !slices.ContainsFunc(doubt.Readings, func(r enrolments.Reading) bool { right, _ := x.readsRightly(t, r.Options); return right }) {
			t.Errorf("seed %d: %v\n%v", seed, err, x)
		}
	}
	// Refusing everything would pass the above.
	if total := rounds * len(tabular.Layouts); 4*unaided < 3*total {
		t.Errorf("only %d of %d were read without flags", unaided, total)
	}
}
