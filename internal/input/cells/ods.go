package cells

import (
	"cmp"
	"context"
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// odsReader reads the tables of an OpenDocument spreadsheet.
type odsReader struct {
	file    string
	decoder *xml.Decoder
	styles  map[string]style // of tables, which may be hidden, and of cells
	styling string           // the style that is being defined

	sheets []Sheet
	cells  int // of the sheets before
}

func readODS(ctx context.Context, file string, decoder *xml.Decoder) ([]Sheet, error) {
	r := &odsReader{file: file, decoder: decoder, styles: map[string]style{}}
	err := elements(ctx, decoder, func(start xml.StartElement) error {
		switch start.Name.Local {
		case "style":
			r.styling = attribute(start, "name")
		case "table-properties":
			r.styles[r.styling] = style{hidden: attribute(start, "display") == "false"}
		case "text-properties":
			line := attribute(start, "text-line-through-style")
			r.styles[r.styling] = style{struck: line != "" && line != "none"}
		case "table":
			return r.readTable(ctx, start)
		}
		return nil
	})
	return r.sheets, err
}

// count reads an attribute that is 1 if it is absent.
func count(start xml.StartElement, name string) int {
	n, _ := strconv.Atoi(attribute(start, name))
	return min(max(n, 1), excelize.TotalRows)
}

// children gives visit each element directly inside the one that has just started, and those inside any that it does not read.
func children(ctx context.Context, decoder *xml.Decoder, visit func(xml.StartElement) (read bool, err error)) error {
	for depth := 1; depth > 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			var read bool
			if read, err = visit(token); !read {
				depth++
			}
		case xml.EndElement:
			depth--
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *odsReader) readTable(ctx context.Context, table xml.StartElement) error {
	g, line := &grid{cells: r.cells}, 1
	err := children(ctx, r.decoder, func(start xml.StartElement) (bool, error) {
		switch start.Name.Local {
		case "shapes":
			return true, r.decoder.Skip()
		case "table-row":
			repeats := count(start, "number-rows-repeated")
			err := r.readRow(ctx, g, line, repeats, cmp.Or(attribute(start, "visibility"), "visible") != "visible")
			line += repeats
			return true, err
		}
		return false, nil
	})
	if err != nil {
		return err
	}
	sheet, err := g.sheet(r.file, attribute(table, "name"), r.styles[attribute(table, "style-name")].hidden)
	r.sheets, r.cells = append(r.sheets, sheet), g.cells
	return err
}

func (r *odsReader) readRow(ctx context.Context, g *grid, line, repeats int, hidden bool) error {
	type run struct {
		Cell
		column, repeats int
		struck          bool
	}
	var runs []run
	column := 0
	err := children(ctx, r.decoder, func(start xml.StartElement) (bool, error) {
		text, err := r.readText()
		own := run{Cell: odsCell(start, text), column: column, repeats: count(start, "number-columns-repeated"), struck: r.styles[attribute(start, "style-name")].struck}
		if own.Text != "" && start.Name.Local == "table-cell" { // and not one that a merged cell covers
			runs = append(runs, own)
			if across, down := count(start, "number-columns-spanned"), count(start, "number-rows-spanned"); across*down > 1 {
				g.merged = append(g.merged, area{top: line, bottom: line + down - 1, left: column, right: column + across - 1})
			}
		}
		column += own.repeats
		return true, err
	})
	for k := 0; k < repeats && runs != nil && err == nil; k++ {
		for _, own := range runs {
			for i := 0; i < own.repeats && err == nil; i++ {
				err = g.add(line+k, own.column+i, own.Cell, style{hidden: hidden, struck: own.struck})
			}
		}
	}
	return err
}

// readText returns the paragraphs of a cell as they are shown.
func (r *odsReader) readText() (string, error) {
	var text strings.Builder
	for depth := 1; depth > 0; {
		token, err := r.decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch token.Name.Local {
			case "p", "line-break":
				text.WriteByte('\n')
			case "s", "tab":
				text.WriteByte(' ')
			case "annotation", "frame":
				depth, err = depth-1, r.decoder.Skip()
			}
		case xml.EndElement:
			depth--
		case xml.CharData:
			if depth > 1 {
				text.Write(token)
			}
		}
		if err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// odsCell goes by the stored value. The shown text serves as its format, for the zeros and words of a number.
func odsCell(start xml.StartElement, shown string) Cell {
	cell, stored := plainCell(shown), attribute(start, "value")
	switch attribute(start, "value-type") {
	case "date":
		return isoCell(attribute(start, "date-value"), numberFormat{kind: Date})
	case "time":
		span, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(attribute(start, "time-value"), "PT")))
		if err != nil {
			return cell
		}
		return numberFormat{kind: Time}.cell(strconv.FormatFloat(span.Minutes()/minutesPerDay, 'f', -1, 64), false)
	case "boolean":
		return Cell{Text: strings.ToUpper(attribute(start, "boolean-value"))}
	case "percentage":
		return parseFormat("0%").cell(stored, false)
	case "float", "currency":
		return shownNumber(stored, cell.Text)
	case "":
		if attribute(start, "formula") != "" && shown == "" {
			return Cell{Text: NoValue, Kind: Fault}
		}
	}
	return cell
}

// shownNumber keeps the shown text of a number if it has the same digits, but for zeros and words: 0042, MA101, 1.10.
func shownNumber(stored, shown string) Cell {
	cell := numberFormat{kind: Number}.cell(stored, false)
	digits := func(text string) string {
		text = strings.Map(func(r rune) rune {
			if r >= '0' && r <= '9' {
				return r
			}
			return -1
		}, text)
		return strings.TrimLeft(text, "0")
	}
	whole := !strings.Contains(cell.Text, ".")
	if whole && !strings.ContainsAny(shown, ".,'\u202f") && digits(shown) == digits(cell.Text) && shown != "" && !groupedBySpaces.MatchString(shown) ||
		!whole && strings.HasPrefix(shown, cell.Text) {
		cell.Text = shown
	}
	return cell
}

var groupedBySpaces = regexp.MustCompile(`^\d{1,3}(?: \d{3})+$`)
