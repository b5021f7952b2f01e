package document

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/cells"
	"ettp-cg/internal/words"
)

// This file turns options into a layout's sides, and a layout back into options.

// settle checks the options that state a reading, and gives each one spelling.
func (o *Options) settle() error {
	if o.Layout != "" {
		k := slices.IndexFunc(Layouts, func(name string) bool {
			return words.Plain(name) == words.Plain(o.Layout) || layoutSynonyms[name].Has(o.Layout)
		})
		if k < 0 {
			return fmt.Errorf("there is no layout %s; --layout takes %s", cells.Excerpt(o.Layout), strings.Join(Layouts, ", "))
		}
		o.Layout = Layouts[k]
	}
	if o.Layout == sheetsLayout {
		o.Sheets = cmp.Or(o.Sheets, allSheets)
	}
	o.HeaderRow = strings.ToLower(strings.TrimSpace(o.HeaderRow))
	if line, err := strconv.Atoi(o.HeaderRow); o.HeaderRow != "" && o.HeaderRow != none && (err != nil || line < 1) {
		return fmt.Errorf("--header-row takes the number of a row, from 1, or none; not %s", cells.Excerpt(o.HeaderRow))
	}
	return nil
}

// allows reports whether the options leave room for one of the layouts.
func (o Options) allows(layouts ...string) bool {
	return o.Layout == "" || slices.Contains(layouts, o.Layout)
}

var (
	byNumber    = regexp.MustCompile(`^[\d+,\- ]+$`)
	columnRange = regexp.MustCompile(`^(\d+) ?- ?(\d*)$`)
)

// statedSide reads an option that names one key, or several: "3-7", "3-", "2,4,6".
func (t *table) statedSide(option string) (s side, found bool) {
	s.basis = stated
	if k, found := t.resolve(option); found && !columnRange.MatchString(option) && (!byNumber.MatchString(option) || !strings.Contains(option, ",")) {
		s.keys, s.meaning = []key{k}, t.meaning(k[0])
		return s, true
	}
	for item := range strings.SplitSeq(option, ",") {
		item = strings.TrimSpace(item)
		ends := columnRange.FindStringSubmatch(item)
		if ends == nil {
			k, found := t.resolve(item)
			if !found {
				return s, false
			}
			s.keys = append(s.keys, k)
			continue
		}
		first, last := t.named(ends[1]), t.named(ends[2])
		if ends[2] == "" {
			last, s.onward = max(first, len(t.header.Cells)-1), true
		}
		if first == absent || last < first {
			return s, false
		}
		for column := first; column <= last; column++ {
			s.keys = append(s.keys, key{column})
		}
	}
	return s, true
}

// statement returns the options under which a prepared layout is read with nothing guessed.
func (l *layout) statement() Options {
	o := l.r.options
	o.Layout, o.HeaderRow = l.kind(), none
	if l.header.Line != 0 {
		o.HeaderRow = strconv.Itoa(l.header.Line)
	}
	o.StudentColumn, o.ExamColumn = l.spell(&l.students), l.spell(&l.exams)
	separators := slices.DeleteFunc(slices.Concat(l.exams.separators, l.students.separators), func(s string) bool { return s == brackets })
	if len(separators) == 1 {
		o.ListSeparator = separators[0]
		for name, separator := range separatorNames {
			if separator == separators[0] {
				o.ListSeparator = name
			}
		}
	}
	return o
}

func (l *layout) spell(s *side) string {
	if len(s.keys) == 1 && !l.spreads(s) {
		return l.option(s.keys[0])
	}
	keys := s.keys
	for _, column := range s.ticks {
		keys = append(keys, key{column})
	}
	var items []string
	for k := 0; k < len(keys); k++ {
		first := k
		for k+1 < len(keys) && len(keys[k]) == 1 && slices.Equal(keys[k+1], key{keys[k][0] + 1}) {
			k++
		}
		item := keys[first].numbers()
		if k == len(keys)-1 && s.onward {
			item += "-"
		} else if k > first {
			item += "-" + keys[k].numbers()
		}
		items = append(items, item)
	}
	return strings.Join(items, ",")
}

var needsNoQuotes = regexp.MustCompile(`^[\pL\d+,._/-]+$`)

// flags spells the options that state a reading as a command line has them.
func (o Options) flags() string {
	var flags []string
	for _, s := range o.settings() {
		value := *s.value
		switch {
		case value == "":
			continue
		case needsNoQuotes.MatchString(value):
		case strings.ContainsAny(value, "\"$`\\!"):
			value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
		default:
			value = `"` + value + `"`
		}
		flags = append(flags, "--"+strings.ReplaceAll(strings.TrimPrefix(s.label, settingPrefix), " ", "-"), value)
	}
	return strings.Join(flags, " ")
}
