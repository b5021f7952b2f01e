package cells

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// TabNames makes names fit for the sheets of one workbook, each unlike those before it.
func TabNames(names []string) (tabs []string) {
	taken := map[string]bool{"history": true} // which Excel keeps for itself
	for _, name := range names {
		name = strings.Map(func(r rune) rune {
			if strings.ContainsRune(`:\/?*[]`, r) || !unicode.IsGraphic(r) || utf16.RuneLen(r) != 1 {
				return ' '
			}
			return r
		}, strings.ToValidUTF8(name, " "))
		tab := ""
		for k := 1; tab == "" || taken[strings.ToLower(strings.ToUpper(tab))]; k++ {
			suffix := ""
			if k > 1 {
				suffix = fmt.Sprintf(" (%d)", k)
			}
			letters := []rune(strings.Trim(name, "' "))
			tab = tidy(strings.Trim(string(letters[:min(len(letters), excelize.MaxSheetNameLength-len(suffix))]), "' ") + suffix)
		}
		taken[strings.ToLower(strings.ToUpper(tab))], tabs = true, append(tabs, tab)
	}
	return tabs
}

// The parts of a workbook that are the same for all. Style 1 is text, so that an id stays text when its cell is edited, and 2 is bold text.
const (
	xmlStart      = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	mainSchema    = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linkTypes     = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	linksStart    = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	contentPrefix = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	stylesPart = `<styleSheet ` + mainSchema + `>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
		`<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
	numberStyle, textStyle, headerStyle = 0, 1, 2
)

// WriteWorkbook writes one or more tables as an .xlsx file, row by row. Their names must be as TabNames gives them.
// It does not use excelize, whose stream loses control characters and leaves students' data in scratch files.
func WriteWorkbook(w io.Writer, tables ...Table) error {
	var names []string
	for _, t := range tables {
		names = append(names, t.Name)
	}
	if !slices.Equal(TabNames(names), names) {
		return fmt.Errorf("the sheets of a workbook cannot be named %q", names)
	}
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, part := range frame(tables) {
		out, err := archive.Create(part[0])
		if err == nil {
			_, err = io.WriteString(out, xmlStart+part[1])
		}
		if err != nil {
			return err
		}
	}
	for k, t := range tables {
		out, err := archive.Create(fmt.Sprintf("xl/worksheets/sheet%d.xml", k+1))
		if err == nil {
			err = t.writeSheet(bufio.NewWriter(out))
		}
		if err != nil {
			return fmt.Errorf("sheet %s: %w", t.Name, err)
		}
	}
	return archive.Close()
}

// frame returns the names and the content of the parts that hold the sheets together.
func frame(tables []Table) [][2]string {
	shown := max(slices.IndexFunc(tables, func(t Table) bool { return !t.Hidden }), 0)
	var types, tabs, links strings.Builder
	for k, t := range tables {
		state := "visible"
		if t.Hidden && k != shown {
			state = "hidden"
		}
		fmt.Fprintf(&types, `<Override PartName="/xl/worksheets/sheet%d.xml" ContentType="%sworksheet+xml"/>`, k+1, contentPrefix)
		fmt.Fprintf(&tabs, `<sheet name="%s" sheetId="%d" state="%s" r:id="rId%[2]d"/>`, html.EscapeString(t.Name), k+1, state)
		fmt.Fprintf(&links, `<Relationship Id="rId%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, k+1, linkTypes)
	}
	return [][2]string{
		{"[Content_Types].xml", `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + contentPrefix + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + contentPrefix + `styles+xml"/>` + types.String() + `</Types>`},
		{"_rels/.rels", linksStart + `<Relationship Id="rId1" Type="` + linkTypes + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", fmt.Sprintf(`<workbook %s xmlns:r="%s"><bookViews><workbookView activeTab="%d"/></bookViews><sheets>%s</sheets></workbook>`, mainSchema, linkTypes, shown, &tabs)},
		{"xl/_rels/workbook.xml.rels", linksStart + links.String() + `<Relationship Id="styles" Type="` + linkTypes + `/styles" Target="styles.xml"/></Relationships>`},
		{"xl/styles.xml", stylesPart},
	}
}

// writeSheet leaves errors in writing to Flush, which has the first.
func (t Table) writeSheet(out *bufio.Writer) error {
	widths := t.widths()
	if len(t.Rows) > excelize.TotalRows || len(widths) > excelize.MaxColumns {
		return fmt.Errorf("%d rows and %d columns, but a workbook holds %d and %d; use .csv", len(t.Rows), len(widths), excelize.TotalRows, excelize.MaxColumns)
	}
	text := []byte(xmlStart + `<worksheet ` + mainSchema + `><sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	letters, styles := make([]string, len(widths)), make([]int, len(widths))
	for column, width := range widths {
		letters[column], _ = excelize.ColumnNumberToName(column + 1) // within the limit
		if len(t.Rows) == 0 || column >= len(t.Rows[0]) || !slices.Contains(t.Numeric, t.Rows[0][column]) {
			styles[column] = textStyle
		}
		text = fmt.Appendf(text, `<col min="%d" max="%[1]d" width="%d" style="%d" customWidth="1"/>`, column+1, width, styles[column])
	}
	text = append(text, "</cols><sheetData>"...)
	for k, row := range t.Rows {
		line := strconv.Itoa(k + 1)
		text = append(text, `<row r="`+line+`">`...)
		for column, value := range row {
			if len(value) > excelize.TotalCellChars && len(utf16.Encode([]rune(value))) > excelize.TotalCellChars {
				return fmt.Errorf("cell %s%s has more than the %d characters that a workbook can hold", letters[column], line, excelize.TotalCellChars)
			}
			style := styles[column]
			if k == 0 {
				style = headerStyle
			}
			text = appendCell(text, letters[column]+line, value, style)
		}
		_, _ = out.Write(append(text, "</row>"...))
		text = text[:0]
	}
	_, _ = out.Write(append(text, "</sheetData></worksheet>"...))
	return out.Flush()
}

// widths has at least one, as a list of columns may not be empty.
func (t Table) widths() []int {
	const widest, margin = 60, 3
	widths := []int{margin}
	for _, row := range t.Rows {
		widths = append(widths, make([]int, max(len(row)-len(widths), 0))...)
		for column, text := range row {
			widths[column] = max(widths[column], min(utf8.RuneCountInString(text), widest)+margin)
		}
	}
	return widths
}

func appendCell(text []byte, name, value string, style int) []byte {
	if value == "" {
		return text
	}
	text = append(append(text, `<c r="`...), name...)
	if style == numberStyle {
		if n, err := strconv.ParseInt(value, 10, 64); err == nil {
			return append(strconv.AppendInt(append(text, `"><v>`...), n, 10), "</v></c>"...)
		}
	}
	text = append(strconv.AppendInt(append(text, `" s="`...), int64(style), 10), `" t="inlineStr"><is><t`...)
	if strings.TrimSpace(value) != value || strings.Contains(value, "\n") {
		text = append(text, ` xml:space="preserve"`...)
	}
	return append(append(append(text, '>'), html.EscapeString(escape(strings.ToValidUTF8(value, "\ufffd")))...), "</t></is></c>"...)
}

var unwritable = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]|_x[0-9A-Fa-f]{4}`)

// escape spells what XML cannot hold, and what would pass for such a spelling, as _x001B_.
func escape(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '_' || r >= '\ufffe' }) {
		return text
	}
	return unwritable.ReplaceAllStringFunc(text, func(found string) string {
		first, size := utf8.DecodeRuneInString(found)
		return fmt.Sprintf("_x%04X_%s", first, found[size:])
	})
}
