package cells

import (
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"
)

// Registries save web pages, and the XML of Excel 2003, under the ending .xls.

var (
	markupStart     = regexp.MustCompile(`(?i)^\s*<(?:\?xml|!doctype|!--|html|head|body|meta|style|table|h[1-6]|p|div|center|workbook)\b`)
	declaredCharset = regexp.MustCompile(`(?i)<(?:meta[^>]*charset|\?xml[^>]*encoding) ?= ?["']?([\w-]+)`)
)

// IsMarkup reports whether a text is HTML or XML.
func IsMarkup(text string) bool { return markupStart.MatchString(text[:min(len(text), 1024)]) }

// DeclaredEncoding is the code page that HTML or XML says it has, if we know it and it is no kind of Unicode.
func DeclaredEncoding(data []byte) string {
	head := string(data[:min(len(data), 4096)])
	found := declaredCharset.FindStringSubmatch(head)
	if found == nil || !IsMarkup(head) || strings.HasPrefix(strings.ToLower(found[1]), "utf") {
		return ""
	}
	if _, err := findCodePage(found[1]); err != nil {
		return ""
	}
	return found[1]
}

// Markup returns the tables of a text that IsMarkup.
func Markup(ctx context.Context, source, text string) (sheets []Sheet, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	switch head := text[:min(len(text), 4096)]; {
	case strings.Contains(head, "urn:schemas-microsoft-com:office:spreadsheet") && strings.Contains(head, "Workbook") && !strings.Contains(strings.ToLower(head), "<html"):
		sheets, err = readExcelXML(ctx, source, decoder)
	case strings.Contains(head, "urn:oasis:names:tc:opendocument"):
		sheets, err = readODS(ctx, source, decoder)
	default:
		sheets, err = readHTML(ctx, source, text)
	}
	return opened(ctx, source, sheets, err)
}

// readExcelXML reads the format that Excel calls "XML Spreadsheet 2003".
func readExcelXML(ctx context.Context, file string, decoder *xml.Decoder) (sheets []Sheet, err error) {
	formats, styling, cells := map[string]numberFormat{}, "", 0
	named := map[string]string{"Short Date": "yyyy-mm-dd", "Short Time": "h:mm", "Medium Time": "h:mm", "Long Time": "h:mm", "Percent": "0%", "Fixed": "0.00", "Standard": "0.00", "General Number": "General"}
	err = elements(ctx, decoder, func(start xml.StartElement) error {
		switch start.Name.Local {
		case "Style":
			styling = attribute(start, "ID")
		case "NumberFormat":
			formats[styling] = parseFormat(cmp.Or(named[attribute(start, "Format")], attribute(start, "Format")))
		case "Worksheet":
			g := &grid{cells: cells}
			hidden, err := readExcelXMLSheet(ctx, decoder, g, formats)
			if err != nil {
				return err
			}
			sheet, err := g.sheet(file, attribute(start, "Name"), hidden)
			sheets, cells = append(sheets, sheet), g.cells
			return err
		}
		return nil
	})
	return sheets, err
}

func readExcelXMLSheet(ctx context.Context, decoder *xml.Decoder, g *grid, formats map[string]numberFormat) (hidden bool, err error) {
	line, column, next, format, look := 0, 0, 0, numberFormat{}, style{}
	number := func(start xml.StartElement, name string) int {
		n, _ := strconv.Atoi(attribute(start, name))
		return min(max(n, 0), maxColumns)
	}
	err = children(ctx, decoder, func(start xml.StartElement) (bool, error) {
		switch start.Name.Local {
		case "Row":
			line, next, look.hidden = cmp.Or(number(start, "Index"), line+1), 0, isTrue(attribute(start, "Hidden"))
		case "Cell":
			column, format = cmp.Or(number(start, "Index"), next+1)-1, formats[attribute(start, "StyleID")]
			merged := area{top: line, bottom: line + number(start, "MergeDown"), left: column, right: column + number(start, "MergeAcross")}
			if next = merged.right + 1; merged.bottom > line || merged.right > column {
				g.merged = append(g.merged, merged)
			}
		case "Comment":
			return true, decoder.Skip()
		case "Visible":
			hidden = true // the element is there only for sheets that are not
		case "Data":
			text, err := innerText(decoder)
			cell := plainCell(text)
			switch format.kind = cmp.Or(format.kind, Number); attribute(start, "Type") {
			case "Number":
				cell = format.cell(cell.Text, false)
			case "DateTime":
				cell = isoCell(cell.Text, format)
			case "Boolean":
				cell = truthOrError(uint64(len(strings.Trim(cell.Text, "0"))), false)
			}
			return true, cmp.Or(err, g.add(max(line, 1), column, cell, look))
		}
		return false, nil
	})
	return hidden, err
}

// innerText reads to the end of the element that has just started.
func innerText(decoder *xml.Decoder) (string, error) {
	var text []byte
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		case xml.CharData:
			text = append(text, token...)
		}
		if err != nil {
			return "", err
		}
	}
	return string(text), nil
}

// htmlTable is one that is being read. Its lines count its rows.
type htmlTable struct {
	grid
	line, column int
	text         *strings.Builder // of the open cell
	span         area
	covered      map[int]int // by column: the last line that a cell above reaches
}

func (t *htmlTable) openCell(token html.Token) {
	for t.covered[t.column] >= max(t.line, 1) {
		t.column++
	}
	t.line = max(t.line, 1)
	t.text, t.span = &strings.Builder{}, area{top: t.line, bottom: t.line, left: t.column, right: t.column}
	for _, a := range token.Attr {
		const widest = 1000 // as in HTML
		switch n, _ := strconv.Atoi(a.Val); {
		case a.Key == "colspan" && n > 1:
			t.span.right += min(n, widest) - 1
		case a.Key == "rowspan" && n > 1:
			t.span.bottom += min(n, maxCells) - 1
		}
	}
}

func (t *htmlTable) closeCell() error {
	if t.text == nil {
		return nil
	}
	var lines []string
	for line := range strings.SplitSeq(t.text.String(), "\x00") {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	for column := t.span.left; column <= t.span.right && t.span.bottom > t.line; column++ {
		t.covered[column] = t.span.bottom
	}
	if t.span.right > t.span.left || t.span.bottom > t.line {
		t.merged = append(t.merged, t.span)
	}
	t.text, t.column = nil, t.span.right+1
	return t.add(t.span.top, t.span.left, csvCell(strings.Join(lines, "\n")), style{})
}

// FirstTable is the name of the first sheet of a web page.
const FirstTable = "table 1"

var headingTags = []string{"h1", "h2", "h3", "h4", "h5", "h6", "caption"}

// readHTML makes a sheet of each table that has cells of its own. Where there are several, each is named by its heading, if it has one.
func readHTML(ctx context.Context, file, text string) (sheets []Sheet, err error) {
	var open []*htmlTable
	var headings []string
	heading, inHeading := "", false
	cells, tokens := 0, html.NewTokenizer(strings.NewReader(text))
	for kind := tokens.Next(); kind != html.ErrorToken && err == nil; kind = tokens.Next() {
		token, t := tokens.Token(), &htmlTable{covered: map[int]int{}}
		if len(open) > 0 {
			t = open[len(open)-1]
		}
		switch starts := kind == html.StartTagToken || kind == html.SelfClosingTagToken; {
		case kind == html.TextToken:
			if t.text != nil {
				t.text.WriteString(token.Data)
			} else if inHeading {
				heading += token.Data
			}
		case kind == html.CommentToken || kind == html.DoctypeToken:
		case t.text == nil && slices.Contains(headingTags, token.Data):
			if inHeading = starts; starts {
				heading = ""
			}
		case token.Data == "table" && starts:
			open = append(open, &htmlTable{grid: grid{cells: cells}, covered: map[int]int{}})
		case token.Data == "table" && len(open) > 0:
			open, err = open[:len(open)-1], t.closeCell()
			if len(t.rows) > 0 && err == nil {
				var sheet Sheet
				sheet, err = t.sheet(file, fmt.Sprint("table ", len(sheets)+1), false)
				sheets, cells = append(sheets, sheet), t.cells
				headings, heading = append(headings, strings.Join(strings.Fields(heading), " ")), ""
			}
		case token.Data == "tr" || token.Data == "td" || token.Data == "th":
			err = cmp.Or(t.closeCell(), ctx.Err())
			if starts && token.Data == "tr" {
				t.line, t.column = t.line+1, 0
			} else if starts {
				t.openCell(token)
			}
		case starts && (token.Data == "script" || token.Data == "style"):
			tokens.Next()
		case t.text != nil && (token.Data == "br" || token.Data == "p" || token.Data == "div" || token.Data == "li") && starts:
			t.text.WriteByte(0) // no text has it
		}
	}
	for k := 0; k < len(sheets) && len(sheets) > 1; k++ {
		if slices.Index(headings, headings[k]) == k {
			sheets[k].Name = cmp.Or(headings[k], sheets[k].Name)
		}
	}
	switch {
	case err == nil && len(open) > 0:
		err = errors.New("a table has no end, so rows may be missing")
	case err == nil && sheets == nil:
		err = errors.New("it is a web page without a table")
	}
	return sheets, err
}
