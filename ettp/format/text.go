// Package format reads and writes instances, timetables and exports.
// docs/formats.md describes every file.
package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxFileBytes limits each input file, and what a workbook unpacks to.
const MaxFileBytes = 512 << 20

// Error is bad input.
type Error struct {
	File  string // with the sheet, for a workbook
	Line  int    // or row; 0 when the file as a whole is at fault
	Cause string
}

func (e *Error) Error() string { return place{e.File, e.Line}.String() + ": " + e.Cause }

// place is a line of an input.
type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s, line %d", p.file, p.line)
}

func (p place) fail(cause string) error { return &Error{p.file, p.line, cause} }

// excerpt quotes the start of a user's text for a message.
func excerpt(text string) string {
	if runes := []rune(text[:min(len(text), 400)]); len(runes) > 60 {
		text = string(runes[:60]) + "…"
	}
	return fmt.Sprintf("%q", text)
}

// ReadFile reads a whole input file of at most MaxFileBytes.
func ReadFile(path string) ([]byte, error) {
	fail := func(err error) error {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return place{file: path}.fail(err.Error())
	}
	tooLarge := fmt.Errorf("larger than the limit of %d MiB", MaxFileBytes>>20)
	file, err := os.Open(path)
	if err != nil {
		return nil, fail(err)
	}
	defer func() { _ = file.Close() }() // only read
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil {
		if info.Size() > MaxFileBytes {
			return nil, fail(tooLarge)
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, MaxFileBytes+1)); err != nil {
		return nil, fail(err)
	}
	if data.Len() > MaxFileBytes {
		return nil, fail(tooLarge)
	}
	return data.Bytes(), nil
}

// ReadText returns a file as UTF-8 with \n line ends. It is the one place where
// encodings are told apart.
func ReadText(path string) (string, error) {
	data, err := ReadFile(path)
	if err != nil {
		return "", err
	}
	if enc := detectEncoding(data); enc != nil {
		if at := strayByte(data); enc == charmap.Windows1252 && at >= 0 {
			return "", place{path, 1 + bytes.Count(data[:at], []byte("\n"))}.fail("this line is not UTF-8 but others are; save the file in one encoding")
		}
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", place{file: path}.fail("cannot decode the text: " + err.Error())
		}
	}
	// Files joined end to end can carry a byte-order mark on any line.
	text := strings.ReplaceAll(strings.TrimRight(string(data), "\x1a"), "\ufeff", "")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", place{path, 1 + strings.Count(text[:at], "\n")}.fail("this is not a text file")
	}
	return text, nil
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(data []byte) encoding.Encoding {
	head := data[:min(len(data), 512)]
	var zeros [2]int // at even and odd offsets: UTF-16 without a mark is full of them
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[1] > len(head)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[0] > len(head)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// strayByte finds the first invalid byte of text that is mostly UTF-8, or returns -1.
// Reading such text as Windows-1252 would garble its ids without a word.
func strayByte(data []byte) int {
	first, balance := -1, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			if balance--; first < 0 {
				first = at
			}
		}
		at += size
	}
	if balance < 0 {
		return -1
	}
	return first
}

// fieldLines yields the lines that are not blank, split at white space. The slice is reused.
func fieldLines(path, text string) iter.Seq2[place, []string] {
	return func(yield func(place, []string) bool) {
		at := place{file: path}
		var fields []string
		for line := range strings.Lines(text) {
			at.line++
			fields = fields[:0]
			for field := range strings.FieldsSeq(line) {
				fields = append(fields, field)
			}
			if len(fields) > 0 && !yield(at, fields) {
				return
			}
		}
	}
}
