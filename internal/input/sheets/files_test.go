package sheets

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/tabular"
)

func spellSlots(in *ettp.Instance) string {
	var slots []string
	for t, s := range in.Slots {
		text := fmt.Sprintf("%s day %d", s.Name, in.Day(t)+1)
		if in.Dated() {
			text = fmt.Sprintf("%s %s+%d", s.Name, s.Start.Format("2 15:04"), s.Minutes)
		}
		slots = append(slots, strings.TrimSpace(text))
	}
	return strings.Join(slots, "; ")
}

func fixture(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// LibreOffice wrote both, with a merged id under the format 0000, and dates shown without a year.
func TestOtherWorkbooksKeepTheirTypes(t *testing.T) {
	for _, name := range []string{"kinds.ods", "kinds.xls"} {
		data := fixture(t, name)
		p, err := read(t, tabular.Options{}, tabular.File{Name: name, Data: data})
		outcome{result: "0007: Bücher 数学; 20270142: 数学 | 7 13:30+90; 8 13:30+90"}.check(t, p, err, func(in *ettp.Instance) string {
			return enrolled(in) + " | " + spellSlots(in)
		})
		if _, err := read(t, tabular.Options{}, tabular.File{Name: name, Data: data[:len(data)/2]}); err == nil || !strings.HasPrefix(err.Error(), name) {
			t.Errorf("half of %s gives %v", name, err)
		}
	}
}

var disguised = map[string]string{
	"text": "Student\tExam\n1\tA&B\n1\tC\n2\tC\n",
	"a web page": `<html><body><h1>Entries</h1><table><tr><th>Student<th>Exam<tr><td rowspan=2>1<td><b>A&amp;B</b>
		<tr><td>C&nbsp;<tr><td>2<td>C</table>`,
	"Excel 2003 XML": `<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
		<Worksheet ss:Name="S"><Table><Row><Cell><Data>Student</Data></Cell><Cell><Data>Exam</Data></Cell></Row>
		<Row><Cell ss:MergeDown="1"><Data ss:Type="Number">1</Data></Cell><Cell><Data>A&amp;B</Data></Cell></Row><Row><Cell ss:Index="2"><Data>C</Data></Cell></Row>
		<Row><Cell><Data>2</Data></Cell><Cell><Data>C</Data></Cell></Row></Table></Worksheet></Workbook>`,
}

func TestWhatRegistriesSaveAsXLS(t *testing.T) {
	for kind, content := range disguised {
		t.Run(kind, func(t *testing.T) {
			p, err := read(t, tabular.Options{}, tabular.File{Name: "export.xls", Data: []byte(content)})
			outcome{result: "1: A&B C; 2: C"}.check(t, p, err, enrolled)
		})
	}
}

// FuzzOtherWorkbooks demands a problem with enrolments, or an error that names the file.
func FuzzOtherWorkbooks(f *testing.F) {
	f.Add(fixture(f, "kinds.xls"))
	f.Add(fixture(f, "kinds.ods"))
	for _, content := range disguised {
		f.Add([]byte(content))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := read(t, tabular.Options{}, tabular.File{Name: "a.xls", Data: data})
		if err != nil && !strings.HasPrefix(err.Error(), "a.xls") || err == nil && p.Instance.Enrolments() == 0 {
			t.Errorf("got %v", err)
		}
	})
}
