package cells

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheet reads one sheet of an .xlsx file.
type worksheet struct {
	book *workbook
	grid

	line, column int // of the last cell, from 1
	lineHidden   bool
	complete     bool // the part has a table of cells
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (s *worksheet) read(ctx context.Context, decoder *xml.Decoder) error {
	err := elements(ctx, decoder, func(start xml.StartElement) error {
		switch start.Name.Local {
		case "sheetData":
			s.complete = true
		case "row":
			return s.startRow(start)
		case "c":
			return s.readCell(decoder, start)
		case "mergeCell":
			return s.merge(attribute(start, "ref"))
		case "extLst", "AlternateContent": // controls and drawings have rows of their own
			return decoder.Skip()
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case !s.complete:
		return errors.New("its XML has no cells")
	}
	return s.finish()
}

func (s *worksheet) startRow(start xml.StartElement) error {
	line := s.line + 1
	if text := attribute(start, "r"); text != "" {
		var err error
		line, err = strconv.Atoi(text)
		if err != nil || line < max(s.line, 1) || line > excelize.TotalRows {
			return fmt.Errorf("row %s is out of order", Excerpt(text))
		}
	}
	s.line, s.column, s.lineHidden = line, 0, isTrue(attribute(start, "hidden"))
	return nil
}

func (s *worksheet) readCell(decoder *xml.Decoder, start xml.StartElement) error {
	s.column++
	if name := attribute(start, "r"); name != "" {
		column, line, err := excelize.CellNameToCoordinates(name)
		if err != nil || line < s.line || column < 1 {
			return fmt.Errorf("cell %s is out of order", Excerpt(name))
		}
		s.column, s.line = column, line
	}
	inside, err := readContent(decoder)
	if err != nil {
		return err
	}
	styleIndex, _ := strconv.Atoi(attribute(start, "s")) // absent is 0
	format := s.book.formatAt(styleIndex)
	cell, err := s.book.cell(inside, attribute(start, "t"), format)
	if err != nil {
		return err
	}
	return s.add(s.line, s.column-1, cell, style{hidden: s.lineHidden, struck: format.struck})
}

func (s *worksheet) merge(text string) error {
	from, to, isRange := strings.Cut(text, ":")
	if !isRange {
		return nil
	}
	left, top, errFrom := excelize.CellNameToCoordinates(from)
	right, bottom, errTo := excelize.CellNameToCoordinates(to)
	if errFrom != nil || errTo != nil || left < 1 || right < left {
		return fmt.Errorf("cannot read the merged range %s", Excerpt(text))
	}
	s.merged = append(s.merged, area{top: top, bottom: bottom, left: left - 1, right: right - 1})
	return nil
}

func (w *workbook) cell(c content, kind string, format numberFormat) (Cell, error) {
	text := strings.TrimSpace(c.text)
	// A formula may give empty text. Writers that cannot calculate store nothing, or 0.
	emptyText := c.hasValue && (kind == "str" || kind == "inlineStr")
	if c.formula && (text == "" && !emptyText || text == "0" && w.uncalculated) {
		return Cell{Text: NoValue, Kind: Fault}, nil
	}
	switch {
	case kind == "e":
		if !faultText.MatchString(text) {
			text = "#VALUE!"
		}
		return Cell{Text: text, Kind: Fault}, nil
	case text == "":
		return Cell{}, nil
	case kind == "s":
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= len(w.strings) {
			return Cell{}, fmt.Errorf("there is no shared string %s", Excerpt(text))
		}
		return w.strings[index], nil
	case kind == "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(isTrue(text)))}, nil
	case kind == "d":
		return isoCell(text, format), nil
	case kind == "" || kind == "n":
		return format.cell(text, w.from1904), nil
	}
	return stringCell(c.text), nil
}
