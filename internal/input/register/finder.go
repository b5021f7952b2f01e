package register

import (
	"cmp"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
)

// Finder finds exams by id: exactly, or else by the first of the looser spellings that leaves one exam.
type Finder struct {
	indexes []map[string]int
	noun    string
	joiners []string // words that may stand in a list
	longest int      // id, in bytes
}

var spellings = []func(string) string{Verbatim, Loosely, Compactly}

var gapBeforeNumber = regexp.MustCompile(`(\pL)[\pZ_-]+(\d)`)

// Compactly is Loosely, and also makes "BIO 101" and "BIO-101" the same as "BIO101".
func Compactly(id string) string {
	if strings.ContainsAny(id, " _-") {
		id = gapBeforeNumber.ReplaceAllString(id, "$1$2")
	}
	return Loosely(id)
}

const ambiguous = -1

// NewFinder indexes the exams.
func NewFinder(exams []ettp.Exam) Finder {
	f := NewFinderOf("exam", len(exams), func(e int) string { return exams[e].ID })
	f.joiners = []string{"and"} // a rule cannot be about one exam or another
	return f
}

// NewFinderOf indexes other things with an id, such as rooms.
func NewFinderOf(noun string, count int, id func(int) string) Finder {
	f := Finder{noun: noun, joiners: []string{"and", "or"}}
	for _, spell := range spellings {
		index := make(map[string]int, count)
		for e := range count {
			key := spell(id(e))
			if _, taken := index[key]; taken {
				e = ambiguous
			}
			index[key], f.longest = e, max(f.longest, len(key))
		}
		f.indexes = append(f.indexes, index)
	}
	return f
}

// Find returns the index of an exam.
func (f Finder) Find(id string) (exam int, found bool) {
	for k, spell := range spellings {
		if exam, found := f.indexes[k][spell(id)]; found {
			return exam, exam != ambiguous
		}
	}
	return 0, false
}

// FindPrefix finds the longest id, of at most so many bytes, that a text has before its end or one of the separators.
// It returns the bytes that it takes, or 0.
func (f Finder) FindPrefix(text, separators string, longest int) (exam, taken int) {
	for end := min(len(text), longest); end > 0; end-- {
		if end == len(text) || strings.IndexByte(separators, text[end]) >= 0 {
			if exam, found := f.Find(text[:end]); found {
				return exam, end
			}
		}
	}
	return 0, 0
}

// FindList reads the exams in one cell, which must all be known.
func (f Finder) FindList(cell string) (exams []int, err error) {
	for exam, unknown := range f.List(cell) {
		if unknown != "" {
			return nil, fmt.Errorf("there is no %s %s", f.noun, cells.Excerpt(unknown))
		}
		exams = append(exams, exam)
	}
	return exams, nil
}

// List yields each exam in one cell, or else the text of one that is not known. An id may itself
// hold separators, so at each point it takes the longest stretch that is an id.
func (f Finder) List(cell string) iter.Seq2[int, string] {
	const separators, padding = ",;\n\t |/+&", 8
	longestID := 2*f.longest + padding // in any spelling
	return func(yield func(int, string) bool) {
		for rest, first := strings.TrimLeft(cell, separators), true; rest != ""; rest, first = strings.TrimLeft(rest, separators), false {
			exam, taken := f.FindPrefix(rest, separators, longestID)
			if word, after, more := strings.Cut(rest, " "); taken == 0 && !first && more && slices.Contains(f.joiners, word) {
				rest = after
				continue
			}
			unknown := ""
			if taken == 0 {
				unknown = f.firstOf(rest)
			}
			if rest = rest[taken+len(unknown):]; !yield(exam, unknown) {
				return
			}
		}
	}
}

// firstOf guesses where the first id of a list ends. Only a code is taken to end at a space.
func (f Finder) firstOf(list string) string {
	item := list[:strings.IndexAny(list+",", ",;\n\t")]
	return cmp.Or(leadingCode.FindString(item), item)
}

// leadingCode matches MA101, and also MA 101.
var leadingCode = regexp.MustCompile(`^(?:\pL+ \d[^ |/+&]*|[^ \d]*\d[^ ]*)`)
