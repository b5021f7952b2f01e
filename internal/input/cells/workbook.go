package cells

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// IsWorkbook reports whether the data start as those of an .xlsx, .ods or .xls file do.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte(compoundFile))
}

const compoundFile = "\xd0\xcf\x11\xe0"

// workbook is an open .xlsx file. It is read here and not by excelize, whose rows
// hide damaged XML, formulas without a value and each cell's number format.
type workbook struct {
	parts    map[string]*zip.File // by path in lower case
	strings  []Cell
	formats  []numberFormat // by style
	from1904 bool
	// uncalculated says that the writer left the formulas to whoever opens the file.
	uncalculated bool
}

// Workbook returns the sheets of an .xlsx, .ods or .xls file. Those of an .xlsx file are parsed when their rows are
// first asked for, which ctx can interrupt.
func Workbook(ctx context.Context, source string, data []byte) ([]Sheet, error) {
	const odsContent = "content.xml"
	file := Place{File: source}
	if bytes.HasPrefix(data, []byte(compoundFile)) {
		sheets, err := readXLS(ctx, source, data)
		return opened(ctx, source, sheets, err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, file.Fail("not a readable workbook: it is damaged, or is another kind of file; open it in your spreadsheet program and save it again as .xlsx")
	}
	w := &workbook{parts: map[string]*zip.File{}}
	// The directory is enough to go by: archive/zip fails on a part that outgrows its entry.
	var unpacked uint64
	for _, part := range archive.File {
		unpacked += min(part.UncompressedSize64, MaxFileBytes+1)
		if unpacked > MaxFileBytes {
			return nil, file.Failf("the workbook unpacks to more than the limit of %d MiB", MaxFileBytes>>20)
		}
		w.parts[partKey(part.Name)] = part
	}
	var sheets []Sheet
	if w.parts[partKey(odsContent)] == nil {
		sheets, err = w.open(ctx, source)
	} else {
		err = w.parse(odsContent, func(decoder *xml.Decoder) (err error) {
			sheets, err = readODS(ctx, source, decoder)
			return err
		})
	}
	return opened(ctx, source, sheets, err)
}

// opened gives the outcome of opening any kind of workbook.
func opened(ctx context.Context, source string, sheets []Sheet, err error) ([]Sheet, error) {
	switch file := (Place{File: source}); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, errPassword), errors.Is(err, errTooManyCells):
		return nil, file.Fail("the workbook cannot be read: " + err.Error())
	case err != nil:
		return nil, file.Fail("not a readable workbook; it is damaged or of another kind: " + err.Error())
	case sheets == nil:
		return nil, file.Fail("the workbook has no sheets")
	}
	return sheets, nil
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// parse gives read a decoder for one part.
func (w *workbook) parse(name string, read func(*xml.Decoder) error) error {
	part := w.parts[partKey(name)]
	if part == nil {
		return fmt.Errorf("the part %s is missing", Excerpt(name))
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }() // only read
	decoder := xml.NewDecoder(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(label), "utf") {
			return input, nil // the byte-order mark has settled it
		}
		codePage, err := findCodePage(label)
		if err != nil {
			return nil, errors.New("unknown encoding")
		}
		return codePage.NewDecoder().Reader(input), nil
	}
	return read(decoder)
}

func (w *workbook) decode(name string, into any) error {
	return w.parse(name, func(decoder *xml.Decoder) error { return decoder.Decode(into) })
}

// relation links one part to another.
type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relations lists the links of a part, with whole paths and the last word of each type.
func (w *workbook) relations(folder, name string) ([]relation, error) {
	var list struct {
		Links []relation `xml:"Relationship"`
	}
	err := w.decode(path.Join(folder, "_rels", name+".rels"), &list)
	for k := range list.Links {
		link := &list.Links[k]
		link.Type = path.Base(link.Type)
		if !path.IsAbs(link.Target) {
			link.Target = path.Join(folder, link.Target)
		}
	}
	return list.Links, err
}

type workbookPart struct {
	Properties struct {
		From1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		Link  string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (w *workbook) open(ctx context.Context, source string) ([]Sheet, error) {
	main := "xl/workbook.xml"
	roots, _ := w.relations("", "") // without them, the usual place will do
	for _, link := range roots {
		if link.Type == "officeDocument" {
			main = link.Target
		}
	}
	var book workbookPart
	if err := w.decode(main, &book); err != nil {
		return nil, err
	}
	w.from1904 = isTrue(book.Properties.From1904)
	w.uncalculated = isTrue(book.Calculation.OnLoad)
	links, err := w.relations(path.Split(main))
	if err != nil {
		return nil, err
	}
	byID := map[string]relation{}
	byType := map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	for _, link := range links {
		byID[link.ID], byType[link.Type] = link, link.Target
	}
	if err := errors.Join(w.readStrings(ctx, byType["sharedStrings"]), w.readStyles(byType["styles"])); err != nil {
		return nil, err
	}
	var sheets []Sheet
	for _, tab := range book.Sheets {
		if link := byID[tab.Link]; link.Type != "chartsheet" {
			sheet := w.sheet(ctx, sheetSource(source, tab.Name), link.Target)
			sheet.Name, sheet.Hidden = tab.Name, tab.State != "" && tab.State != "visible"
			sheets = append(sheets, sheet)
		}
	}
	return sheets, nil
}

func (w *workbook) sheet(ctx context.Context, source, part string) Sheet {
	reader := &worksheet{book: w, grid: grid{source: source}}
	load := sync.OnceValues(func() ([]Row, error) {
		err := w.parse(part, func(decoder *xml.Decoder) error { return reader.read(ctx, decoder) })
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, Place{File: source, Line: reader.line}.Fail("the sheet is damaged: " + err.Error())
		}
		return reader.rows, nil
	})
	return Sheet{Source: source, Rows: storedRows(load), marks: &reader.marks}
}

// elements gives visit each element that starts, to the end of the part.
func elements(ctx context.Context, decoder *xml.Decoder, visit func(xml.StartElement) error) error {
	const betweenChecks = 4096
	for count := 0; ; count++ {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && count > 0 {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = visit(start)
		}
		if err == nil && count%betweenChecks == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
	}
}

// content is what stands inside a cell or a shared string.
type content struct {
	text              string // its value, or its runs of text joined
	formula, hasValue bool
}

// readContent reads to the end of the element that has just started.
func readContent(decoder *xml.Decoder) (content, error) {
	var c content
	var text []byte
	inText := false
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inText = name == "v" || name == "t"
			c.formula = c.formula || name == "f"
			c.hasValue = c.hasValue || inText
			if name == "is" {
				text = text[:0] // an inline string replaces any value
			}
			if name == "rPh" { // a guide to pronunciation
				err = decoder.Skip()
			} else {
				depth++
			}
		case xml.EndElement:
			inText = false
			depth--
		case xml.CharData:
			if inText {
				text = append(text, token...)
			}
		}
		if err != nil {
			return c, err
		}
	}
	c.text = string(text)
	return c, nil
}

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// stringCell undoes the escapes, such as _x000D_, by which a workbook holds what XML cannot.
func stringCell(text string) Cell {
	if strings.Contains(text, "_x") {
		text = escapes.ReplaceAllStringFunc(text, func(run string) string {
			var units []uint16
			for digits := range strings.SplitSeq(run[2:len(run)-1], "__x") {
				unit, _ := strconv.ParseUint(digits, 16, 16) // the pattern has checked it
				units = append(units, uint16(unit))
			}
			return string(utf16.Decode(units))
		})
	}
	return plainCell(text)
}

// plainCell gives line breaks one spelling.
func plainCell(text string) Cell {
	return textCell(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"))
}

func (w *workbook) readStrings(ctx context.Context, part string) error {
	if w.parts[partKey(part)] == nil {
		return nil // a cell that needs one will say so
	}
	return w.parse(part, func(decoder *xml.Decoder) error {
		return elements(ctx, decoder, func(start xml.StartElement) error {
			if start.Name.Local != "si" {
				return nil
			}
			c, err := readContent(decoder)
			w.strings = append(w.strings, stringCell(c.text))
			return err
		})
	})
}
