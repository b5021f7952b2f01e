package publish

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/paths"
)

// backUp keeps a file under a numbered name, and returns a sentence that says so.
func backUp(path string, taken []string, aside func(path string, taken []string) (string, error)) (string, error) {
	backup, err := aside(path, taken)
	if err != nil {
		return "", fmt.Errorf("%s is left as it is, because no backup of it could be made: %w", path, err)
	}
	return fmt.Sprintf("the earlier %s is kept as %s", path, backup), nil
}

// Replace writes a file, after a backup if someone's own is in its place. It returns a sentence on that backup.
// If the file is held open, the error names another that has the content.
func Replace(path string, content func(io.Writer) error) (backup string, err error) {
	if isForeign(path, content) {
		backup, err = backUp(path, nil, paths.CopyAside)
	}
	if err == nil {
		err = format.WriteFile(path, content)
	}
	_, err = new(spare).settle(path, err, content, nil)
	return backup, err
}

// exported match the openings of what the command export writes, by ending.
var exported = map[string]string{".lp": `Written by ettp-cg`, ".mps": `Written by ettp-cg`, ".col": `^c vertex 1 is exam`, ".dot": `^(strict )?graph conflicts \{`}

const (
	certificateOpening = `^\{"format":"ettp-cg-certificate"` // under any ending
	pageOpening        = `<meta name="generator" content="ettp-cg">`
	calendarOpening    = `PRODID:-//ettp-cg//`
)

// isForeign reports whether path holds something other than an earlier output like content.
func isForeign(path string, content func(io.Writer) error) bool {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() || info.Size() == 0 || isDevice(path) {
		return false
	}
	ending := paths.Ending(path)
	if ending == ".csv" || ending == ".xlsx" {
		return !hasOutlineOf(path, content)
	}
	opening := cmp.Or(exported[ending], certificateOpening)
	for _, o := range Outputs {
		if o.Opening != "" && (o.Ending == ending || o.Ending == ending+"l") { // .htm
			opening = o.Opening
		}
	}
	there := readOpening(path)
	return !regexp.MustCompile(opening).Match(there) || isOfOtherSession(there, content)
}

// sessionMark finds the line of a calendar or a page that says which session it is of.
var sessionMark = regexp.MustCompile(`X-ETTP-CG-SESSION:[^\r\n]*|<title>.*</title>`)

func isOfOtherSession(opening []byte, content func(io.Writer) error) bool {
	var coming bytes.Buffer
	mark := sessionMark.Find(opening)
	return mark != nil && content(&coming) == nil && !bytes.Equal(mark, sessionMark.Find(coming.Bytes()))
}

// readOpening returns nothing of a file that cannot be read.
func readOpening(path string) []byte {
	const size = 4096
	file, err := paths.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // only read
	opening, _ := io.ReadAll(io.LimitReader(file, size))
	return opening
}

// hasOutlineOf reports whether a table has the sheets and the columns that content would give it.
func hasOutlineOf(path string, content func(io.Writer) error) bool {
	var coming bytes.Buffer
	there, err := cells.ReadFile(path)
	if err != nil || content(&coming) != nil {
		return false
	}
	return slices.Equal(outline(there), outline(coming.Bytes()))
}

// outline lists the names of a table's sheets and the header of the first, or nothing if it is unreadable.
func outline(data []byte) []string {
	var sheets []cells.Sheet
	if cells.IsWorkbook(data) {
		sheets, _ = cells.Workbook(context.Background(), "", data)
	} else {
		decoded, _ := cells.Decode("", data, "", "--encoding")
		sheets = append(sheets, cells.CSV("", "", decoded.Text))
	}
	if len(sheets) == 0 {
		return nil
	}
	var names []string
	for _, sheet := range sheets {
		names = append(names, sheet.Name)
	}
	for header, err := range sheets[0].Rows {
		if err != nil {
			return nil
		}
		for _, cell := range header.Cells {
			names = append(names, cell.Text)
		}
		break
	}
	return names
}
