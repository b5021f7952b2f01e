package cells

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strings"
	"testing"
)

// pack makes a workbook of one sheet, whose style 1 has the given format.
func pack(t testing.TB, sheet, format, properties string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook xmlns:r="r">` + properties + `<sheets><sheet name="S" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="t/worksheet" Target="/xl/Sheet.xml"/></Relationships>`,
		"xl/styles.xml":              `<styleSheet><numFmts><numFmt numFmtId="170" formatCode="` + html.EscapeString(format) + `"/></numFmts><cellXfs><xf/><xf numFmtId="170"/></cellXfs></styleSheet>`,
		"xl/sharedStrings.xml":       `<sst><si><r><t>ri</t></r> <r><t>ch</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/sheet.xml":               sheet,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func rowsOf(t testing.TB, data []byte) ([]Row, error) {
	sheets, err := Workbook(t.Context(), "w.xlsx", data)
	if err != nil {
		return nil, err
	}
	return sheets[0].Head(100)
}

func oneRow(cells string) string {
	return "<worksheet><sheetData><row>" + cells + "</row></sheetData></worksheet>"
}

func TestNumbersAreTypedByTheirFormat(t *testing.T) {
	for _, c := range []struct {
		stored, format, text string
		kind                 Kind
	}{
		{"42", "0000", "0042", Number}, {"101", `"MA"000`, "MA101", Number}, {"101", `\M\A\-General`, "MA-101", Number}, {"1234567", `000\-00\-0000`, "001-23-4567", Number},
		{"1.5", "0", "1.5", Number}, {"18.100000000000001", "0.00", "18.10", Number}, {"101", "0.00", "101", Number}, {"0.25", "0%", "25%", Number},
		{"150", `0" mins";[Red]-0`, "150 mins", Number}, {"1550", `_-* #,##0_-`, "1550", Number}, {"1550", `#\ ##0`, "1550", Number}, {"1.23456789012E11", "0.00E+00", "123456789012", Number},
		{"6011000990139424", "0", "6011000990139424", Number}, {"6011000990139420", "0", "6.01100099013942E+15", Number},
		{"46545", `d\.\ m\.`, "2027-06-07", Date}, {"46545", "mmmm", "2027-06-07", Date}, {"46545.375", "h:mm", "2027-06-07 09:00", Date},
		{"0.562499999", "[$-409]h AM/PM", "13:30", Time}, {"0.0625", "h.mm", "01:30", Time}, {"1.125", "[h]:mm", "27:00", Duration}, {"90", "[mm]", "2160:00", Duration},
	} {
		rows, err := rowsOf(t, pack(t, oneRow(`<c s="1"><v>`+c.stored+`</v></c>`), c.format, ""))
		if err != nil || rows[0].Text(0) != c.text || rows[0].Cell(0).Kind != c.kind {
			t.Errorf("%+v: got %+v, %v", c, rows, err)
		}
	}
}

func TestOtherCells(t *testing.T) {
	for _, c := range []struct{ cell, properties, text string }{
		{`<c t="s"><v>0</v></c>`, "", "rich"},
		{`<x:c xmlns:x="x" t="inlineStr"><x:is><x:t> a_x000D_b_x005F_x0041_ </x:t></x:is></x:c>`, "", "a\nb_x0041_"},
		{`<c t="b"><v>1</v></c>`, "", "TRUE"},
		{`<c t="d"><v>2027-06-07T09:00:00.000</v></c>`, "", "2027-06-07 09:00"},
		{`<c s="1"><v>45083</v></c>`, `<workbookPr date1904="true"/>`, "2027-06-07"},
		{`<c><f>1+1</f><v>2</v></c>`, "", "2"},
		{`<c t="str"><f>""</f><v></v></c>`, "", ""},
		{`<c><f>1+1</f></c>`, "", NoValue},
		{`<c><f>1+1</f><v>0</v></c>`, `<calcPr fullCalcOnLoad="1"/>`, NoValue},
		{`<c t="e"><v>#CALC!</v></c>`, "", "#CALC!"},
	} {
		rows, err := rowsOf(t, pack(t, oneRow(c.cell+`<c><v>1</v></c>`), "dd/mm", c.properties))
		if faulty := c.text == NoValue || c.text == "#CALC!"; err != nil || rows[0].Text(0) != c.text || (rows[0].Check(0) != nil) != faulty {
			t.Errorf("%+v: got %+v, %v", c, rows, err)
		}
	}
}

const merged = `<worksheet><sheetData><row r="2"><c r="A2"><v>1</v></c></row><row r="3" hidden="1"><c r="C3"><v>2</v></c></row></sheetData>` +
	`<mergeCells><mergeCell ref="A2:B1048576"/></mergeCells></worksheet>`

func TestMergedCellsAreFilledIn(t *testing.T) {
	rows, err := rowsOf(t, pack(t, merged, "", ""))
	if err != nil || len(rows) != 2 || fmt.Sprint(rows[1].Line, rows[1].Texts(), rows[1].Filled()) != "3 [1 1 2] 2" {
		t.Errorf("got %+v, %v", rows, err)
	}
}

func TestADamagedSheetIsNeverShorter(t *testing.T) {
	damaged := []string{oneRow(`<c t="s"><v>1</v></c>`), oneRow(`<c t="str"><v>R&D</v></c>`), oneRow(`<c r="A1"><v>1</v></c><c r="A1"><v>2</v></c>`), "<html/>"}
	for cut := range len(merged) {
		damaged = append(damaged, merged[:cut])
	}
	for _, sheet := range damaged {
		if rows, err := rowsOf(t, pack(t, sheet, "", "")); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %+v, %v", sheet, rows, err)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(merged, "0")
	f.Add(oneRow(`<c s="1"><v>46545.5</v></c><c t="s"><v>0</v></c><c t="d"><v>PT2H</v></c><c s="1"><f/><v>1e15</v></c>`), `"A"00\-0.0%;[h]`)
	f.Fuzz(func(t *testing.T, sheet, format string) {
		rows, err := rowsOf(t, pack(t, sheet, format, ""))
		if _, ok := errors.AsType[*Error](err); err != nil && !ok {
			t.Fatal(err)
		}
		for k, row := range rows {
			if row.Text(len(row.Cells)-1) == "" || row.Line < 1 || k > 0 && row.Line <= rows[k-1].Line {
				t.Errorf("row %+v", row)
			}
		}
	})
}

// FuzzCSV reads any bytes, and demands that the cells, once written, read back the same.
func FuzzCSV(f *testing.F) {
	f.Add([]byte("a,b\n \"c \"\"d\"\"\" ,'=1\n=\"007\",5\" disk\n"), false)
	f.Add([]byte("sep=;\nx;\"two\r\nlines\";#N/A;;\n"), true)
	f.Add([]byte("\xff\xfea\x00\t\x00b\x00"), false)
	f.Add([]byte("_x0041_x0042_,a\x1b[1m\x01,_x005F_"), true)
	f.Add([]byte("a b  c\n\"d e\"  f\n"), false)
	f.Fuzz(func(t *testing.T, data []byte, asWorkbook bool) {
		decoded, err := Decode("a.csv", data, "", "--encoding")
		if err != nil {
			return
		}
		sheet, _ := CSV("a", "a.csv", decoded.Text).BySpaces()
		rows, err := sheet.Head(20)
		if err != nil {
			return
		}
		table := Table{Name: "a", Rows: [][]string{{"first", "second"}}}
		for _, row := range rows {
			for _, text := range row.Texts() {
				table.Rows = append(table.Rows, []string{text, "x"})
			}
		}
		if got := writtenAndRead(t, table, asWorkbook); !slices.EqualFunc(got, table.Rows, slices.Equal) {
			t.Errorf("wrote %q, and read %q", table.Rows, got)
		}
	})
}

func writtenAndRead(t *testing.T, table Table, asWorkbook bool) (got [][]string) {
	var data bytes.Buffer
	var sheet Sheet
	if asWorkbook {
		err := WriteWorkbook(&data, table)
		sheets, failure := Workbook(t.Context(), "", data.Bytes())
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		sheet = sheets[0]
	} else {
		err := table.WriteCSV(&data)
		decoded, failure := Decode("", data.Bytes(), "", "--encoding")
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		sheet = CSV("", "", decoded.Text)
	}
	for row, err := range sheet.Rows {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, row.Texts())
	}
	return got
}
