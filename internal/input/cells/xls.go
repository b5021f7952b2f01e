package cells

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/richardlehane/mscfb"
)

// The records of an Excel 97–2003 workbook (BIFF8, as Microsoft's [MS-XLS] describes it) that hold cells or their meaning.
// The Go libraries for it are no longer kept, and hide number formats.
const (
	recordFormula    = 0x006
	recordEnd        = 0x00A
	record1904       = 0x022
	recordPassword   = 0x02F
	recordFont       = 0x031
	recordContinue   = 0x03C
	recordSheet      = 0x085
	recordManyShort  = 0x0BD
	recordRichLabel  = 0x0D6
	recordStyle      = 0x0E0
	recordMerged     = 0x0E5
	recordStrings    = 0x0FC
	recordShared     = 0x0FD
	recordNumber     = 0x203
	recordLabel      = 0x204
	recordTruth      = 0x205
	recordResult     = 0x207
	recordRow        = 0x208
	recordShort      = 0x27E
	recordFormat     = 0x41E
	recordBeginning  = 0x809
	versionOfBIFF8   = 0x600
	recordHeaderSize = 4
)

var (
	errCutShort = errors.New("it ends too soon")
	errPassword = errors.New("it has a password; save a copy without one")
)

// record is the data of one, in the pieces that it was continued in. Reading past its end gives zeros, and sets short.
type record struct {
	kind   uint16
	pieces [][]byte
	short  bool
}

// nextRecord takes the first record off a stream.
func nextRecord(stream []byte) (r record, rest []byte, err error) {
	for len(r.pieces) == 0 || len(stream) >= recordHeaderSize && binary.LittleEndian.Uint16(stream) == recordContinue {
		if len(stream) < recordHeaderSize {
			return r, nil, errCutShort
		}
		end := recordHeaderSize + int(binary.LittleEndian.Uint16(stream[2:]))
		if end > len(stream) {
			return r, nil, errCutShort
		}
		if len(r.pieces) == 0 {
			r.kind = binary.LittleEndian.Uint16(stream)
		}
		r.pieces, stream = append(r.pieces, stream[recordHeaderSize:end]), stream[end:]
	}
	return r, stream, nil
}

func (r *record) left() int {
	for len(r.pieces) > 1 && len(r.pieces[0]) == 0 {
		r.pieces = r.pieces[1:]
	}
	return len(r.pieces[0])
}

func (r *record) number(size int) (value uint64) {
	for k := range size {
		if r.left() == 0 {
			r.short = true
			return 0
		}
		value |= uint64(r.pieces[0][0]) << (8 * k)
		r.pieces[0] = r.pieces[0][1:]
	}
	return value
}

func (r *record) word() int { return int(r.number(2)) }

func (r *record) skip(size int) {
	for ; size > 0 && !r.short; size-- {
		r.number(1)
	}
}

// text reads a string of so many characters. Each piece that it runs on into says again how wide they are.
func (r *record) text(length int) string {
	const wide, extended, rich = 1, 4, 8
	flags, runs, extra := r.number(1), 0, 0
	if flags&rich != 0 {
		runs = r.word()
	}
	if flags&extended != 0 {
		extra = int(r.number(4))
	}
	var units []uint16
	for len(units) < length && !r.short {
		if len(r.pieces[0]) == 0 {
			flags = r.number(1)
		}
		units = append(units, uint16(r.number(1+int(flags&wide))))
	}
	r.skip(4*runs + extra)
	return string(utf16.Decode(units))
}

// oldWorkbook is an open .xls file.
type oldWorkbook struct {
	workbook
	stream []byte
	codes  map[int]string // of number formats
	struck []bool         // by font
}

func readXLS(ctx context.Context, file string, data []byte) ([]Sheet, error) {
	stream, err := workbookStream(data)
	if err != nil {
		return nil, err
	}
	w := &oldWorkbook{stream: stream, codes: map[int]string{}}
	var sheets []Sheet
	var tabs []record
	err = w.each(ctx, 0, func(r *record) error {
		if r.kind == recordSheet {
			tabs = append(tabs, *r)
		}
		return w.readGlobal(r)
	})
	for k, cells := 0, 0; k < len(tabs) && err == nil; k++ {
		const worksheetKind, hiddenBits = 0, 3
		r := &tabs[k]
		start, state, kind := r.number(4), r.number(1), r.number(1)
		name := r.text(int(r.number(1)))
		if kind != worksheetKind {
			continue
		}
		s := &oldSheet{book: w, grid: grid{cells: cells}, hidden: map[int]bool{}}
		if err = w.each(ctx, start, s.read); err == nil {
			var sheet Sheet
			sheet, err = s.sheet(file, name, state&hiddenBits != 0)
			sheets, cells = append(sheets, sheet), s.cells
		}
	}
	return sheets, err
}

func workbookStream(data []byte) ([]byte, error) {
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	for _, entry := range container.File {
		switch name := strings.ToLower(entry.Name); {
		case name == "encryptedpackage":
			return nil, errPassword
		case (name == "workbook" || name == "book") && len(entry.Path) == 0:
			return io.ReadAll(io.LimitReader(entry, int64(len(data))))
		}
	}
	return nil, errors.New("it holds no workbook")
}

// each visits the records of the part that begins at an offset, but not those of a chart inside it.
func (w *oldWorkbook) each(ctx context.Context, offset uint64, visit func(*record) error) error {
	stream := w.stream[min(offset, uint64(len(w.stream))):]
	for depth := 0; ; {
		r, rest, err := nextRecord(stream)
		switch stream = rest; {
		case err != nil:
			return err
		case r.kind == recordBeginning:
			depth++
			if r.word() != versionOfBIFF8 && offset == 0 {
				return errors.New("it is from Excel 95 or earlier; save it again as .xlsx")
			}
		case r.kind == recordEnd && depth == 1:
			return ctx.Err()
		case r.kind == recordEnd:
			depth--
		case depth < 1:
			return errors.New("a sheet does not begin where it should")
		case depth == 1:
			err = visit(&r)
		}
		if err == nil && r.short {
			err = errCutShort
		}
		if err != nil {
			return err
		}
	}
}

func (w *oldWorkbook) readGlobal(r *record) error {
	switch r.kind {
	case recordPassword:
		return errPassword
	case record1904:
		w.from1904 = r.word() == 1
	case recordFont:
		const strikeBit, unusedFont = 8, 4
		r.skip(2)
		w.struck = append(w.struck, r.word()&strikeBit != 0)
		if len(w.struck) == unusedFont {
			w.struck = append(w.struck, false)
		}
	case recordFormat:
		id := r.word()
		w.codes[id] = r.text(r.word())
	case recordStyle:
		font, id := r.word(), r.word()
		f := parseFormat(cmp.Or(w.codes[id], builtInFormat(id)))
		f.struck = font < len(w.struck) && w.struck[font]
		w.formats = append(w.formats, f)
	case recordStrings:
		r.skip(4)
		for left := r.number(4); left > 0 && r.left() > 0; left-- {
			w.strings = append(w.strings, plainCell(r.text(r.word())))
		}
	}
	return nil
}

// oldSheet collects the cells of one worksheet, which may come in any order.
type oldSheet struct {
	book *oldWorkbook
	grid
	hidden  map[int]bool // rows
	found   []placedCell
	pending bool // the last cell is a formula whose text follows
}

type placedCell struct {
	Cell
	row, column int
	struck      bool
}

func (s *oldSheet) read(r *record) error {
	switch r.kind {
	case recordRow:
		const hiddenBit = 0x20
		row := r.word()
		r.skip(10)
		s.hidden[row] = r.word()&hiddenBit != 0
	case recordMerged:
		for left := r.word(); left > 0 && !r.short; left-- {
			s.merged = append(s.merged, area{top: r.word() + 1, bottom: r.word() + 1, left: r.word(), right: r.word()})
		}
	case recordResult:
		if s.pending {
			s.found[len(s.found)-1].Cell, s.pending = plainCell(r.text(r.word())), false
		}
	case recordManyShort:
		for row, column := r.word(), r.word(); r.left() > 2; column++ {
			s.readCell(r, row, column)
		}
	case recordFormula, recordRichLabel, recordShared, recordNumber, recordLabel, recordTruth, recordShort:
		s.readCell(r, r.word(), r.word())
	}
	return nil
}

func (s *oldSheet) readCell(r *record, row, column int) {
	format := s.book.formatAt(r.word())
	number := func(value float64) Cell { return format.cell(strconv.FormatFloat(value, 'g', -1, 64), s.book.from1904) }
	var cell Cell
	s.pending = false
	switch r.kind {
	case recordLabel, recordRichLabel:
		cell = plainCell(r.text(r.word()))
	case recordShared:
		index := r.number(4)
		if r.short = r.short || index >= uint64(len(s.book.strings)); !r.short {
			cell = s.book.strings[index]
		}
	case recordNumber:
		cell = number(math.Float64frombits(r.number(8)))
	case recordShort, recordManyShort:
		cell = number(shortNumber(uint32(r.number(4))))
	case recordTruth:
		cell = truthOrError(r.number(1), r.number(1) == 1)
	case recordFormula:
		const special, text, truth, failure = 0xFFFF, 0, 1, 2
		switch bits := r.number(8); {
		case bits>>48 != special:
			cell = number(math.Float64frombits(bits))
		case bits&0xFF == text:
			cell, s.pending = Cell{Text: NoValue, Kind: Fault}, true
		case bits&0xFF == truth || bits&0xFF == failure:
			cell = truthOrError(bits>>16&0xFF, bits&0xFF == failure)
		}
	}
	s.found = append(s.found, placedCell{Cell: cell, row: row, column: column, struck: format.struck})
}

// shortNumber unpacks 30 bits of a whole number or of a float, which may be in hundredths.
func shortNumber(bits uint32) float64 {
	const hundredths, whole = 1, 2
	value := math.Float64frombits(uint64(bits&^3) << 32)
	if bits&whole != 0 {
		value = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		value /= 100
	}
	return value
}

func truthOrError(value uint64, failed bool) Cell {
	if failed {
		names := map[uint64]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
		return Cell{Text: cmp.Or(names[value], "#VALUE!"), Kind: Fault}
	}
	return Cell{Text: strings.ToUpper(strconv.FormatBool(value != 0))}
}

func (s *oldSheet) sheet(file, name string, hidden bool) (Sheet, error) {
	slices.SortStableFunc(s.found, func(a, b placedCell) int { return a.row - b.row })
	for _, c := range s.found {
		if err := s.add(c.row+1, c.column, c.Cell, style{hidden: s.hidden[c.row], struck: c.struck}); err != nil {
			return Sheet{}, err
		}
	}
	return s.grid.sheet(file, name, hidden)
}
