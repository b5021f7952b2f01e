package cells

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"ettp-cg/internal/system/paths"
)

// MaxFileBytes limits each input file, and what a workbook unpacks to.
const MaxFileBytes = 512 << 20

// ReadFile reads a whole input file of at most MaxFileBytes.
func ReadFile(path string) ([]byte, error) {
	fail := func(err error) error {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return Place{File: path}.Blame(err)
	}
	tooLarge := fmt.Errorf("larger than the limit of %d MiB", MaxFileBytes>>20)
	file, err := paths.Open(path)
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

// Decoded is a text file as UTF-8 with \n line ends.
type Decoded struct {
	Text string
	// Assumed says that the file is not Unicode and no code page was named, so Windows-1252 was used.
	Assumed bool
	// Garbled is a piece of such a text that no Western language would have.
	Garbled string
}

// Decode is the one place where encodings are told apart. The code page, which may be
// empty, applies only to a file that is not Unicode. Messages name the option that gives it.
func Decode(source string, data []byte, codePage, option string) (Decoded, error) {
	var decoded Decoded
	legacy, err := findCodePage(codePage)
	if err != nil {
		return decoded, Place{File: source}.Fail(option + " " + err.Error())
	}
	chosen := wideEncoding(data)
	if chosen == nil && !utf8.Valid(data) {
		chosen = legacy
		if legacy == unicode.UTF8 || codePage == "" && mostlyUTF8(data) {
			at := Place{File: source, Line: firstInvalidLine(data)}
			return decoded, at.Fail("this line is not UTF-8 but others are; save the file in one encoding, or name it with " + option)
		}
		decoded.Assumed = codePage == ""
	}
	if chosen != nil {
		data, err = chosen.NewDecoder().Bytes(data)
		if err != nil {
			return decoded, Place{File: source}.Fail("cannot decode the text: " + err.Error())
		}
	}
	// Files joined end to end can carry a byte-order mark on any line.
	text := strings.ReplaceAll(strings.TrimRight(string(data), "\x1a"), "\ufeff", "")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	lineOf := func(offset int) Place { return Place{File: source, Line: 1 + strings.Count(text[:offset], "\n")} }
	if at := strings.IndexByte(text, 0); at >= 0 {
		return decoded, lineOf(at).Fail("this is not a text file")
	}
	if chosen == legacy && !decoded.Assumed {
		// Bytes without a meaning all become one sign, which would make different ids the same.
		if at := strings.IndexRune(text, utf8.RuneError); at >= 0 {
			return decoded, lineOf(at).Fail("cannot decode this line; name the file's code page with " + option)
		}
	}
	if decoded.Assumed {
		const inspected = 1 << 20
		decoded.Garbled = garbled.FindString(text[:min(len(text), inspected)])
	}
	decoded.Text = text
	return decoded, nil
}

// garbled matches what other code pages look like in Windows-1252: a run of accented
// letters, a byte without a meaning, or a symbol inside a word.
var garbled = regexp.MustCompile(`[^\x00-\x7f\x{a0}]{3,}|\S*\x{fffd}\S*|\pL+[£¥³¹¼½¾¿±¯¸ˆ˜†‡‰ƒ„‚]\pL+`)

func findCodePage(name string) (encoding.Encoding, error) {
	if name == "" {
		return charmap.Windows1252, nil
	}
	number := strings.TrimPrefix(strings.ToLower(name), "cp")
	for _, label := range []string{name, "windows-" + number, "ibm" + number, strings.ReplaceAll(name, "-", ""), strings.ReplaceAll(name, "_", "-"), strings.TrimSuffix(name, "roman")} {
		if found, err := htmlindex.Get(label); err == nil && found != encoding.Replacement {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(label); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("%s is not known; give a name such as windows-1250, iso-8859-2, cp850 or shift_jis", Excerpt(name))
}

// wideEncoding recognises UTF-16 and UTF-32, or returns nil.
func wideEncoding(data []byte) encoding.Encoding {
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
	}
	return nil
}

// mostlyUTF8 reports whether text that is not valid UTF-8 has more of its signs than
// stray bytes. Reading it as Windows-1252 would garble its ids without a word.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}

// firstInvalidLine counts from 1.
func firstInvalidLine(data []byte) int {
	number := 0
	for line := range bytes.Lines(data) {
		number++
		if !utf8.Valid(line) {
			break
		}
	}
	return number
}
