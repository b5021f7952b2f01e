package enrolments

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ettp-cg/internal/input/tabular"
)

// This file turns options into a layout's sides, and a layout back into options.

var (
	byNumber    = regexp.MustCompile(`^[\d+,\- ]+$`)
	columnRange = regexp.MustCompile(`^(\d+) ?- ?(\d*)$`)
)

// statedSide reads an option that names one key, or several: "3-7", "3-", "2,4,6".
func (t *enrolmentTable) statedSide(option string) (s side, found bool) {
	s.basis = stated
	if k, found := t.Resolve(option); found && !columnRange.MatchString(option) && (!byNumber.MatchString(option) || !strings.Contains(option, ",")) {
		s.keys, s.meaning = []tabular.Key{k}, t.Meaning(k[0])
		return s, true
	}
	for item := range strings.SplitSeq(option, ",") {
		item = strings.TrimSpace(item)
		ends := columnRange.FindStringSubmatch(item)
		if ends == nil {
			k, found := t.Resolve(item)
			if !found {
				return s, false
			}
			s.keys = append(s.keys, k)
			continue
		}
		first, last := t.Named(ends[1]), t.Named(ends[2])
		if ends[2] == "" {
			last, s.onward = max(first, len(t.Header.Cells)-1), true
		}
		if first == tabular.Absent || last < first {
			return s, false
		}
		for column := first; column <= last; column++ {
			s.keys = append(s.keys, tabular.Key{column})
		}
	}
	return s, true
}

// statement returns the options under which a prepared layout is read with nothing guessed.
func (l *layout) statement() tabular.Options {
	o := l.r.Options
	o.Layout, o.HeaderRow = l.kind(), tabular.None
	if l.Header.Line != 0 {
		o.HeaderRow = strconv.Itoa(l.Header.Line)
	}
	o.StudentColumn, o.ExamColumn = l.spell(&l.students), l.spell(&l.exams)
	separators := slices.DeleteFunc(slices.Concat(l.exams.separators, l.students.separators), func(s string) bool { return s == tabular.Brackets })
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
		return l.Option(s.keys[0])
	}
	keys := s.keys
	for _, column := range s.ticks {
		keys = append(keys, tabular.Key{column})
	}
	var items []string
	for k := 0; k < len(keys); k++ {
		first := k
		for k+1 < len(keys) && len(keys[k]) == 1 && slices.Equal(keys[k+1], tabular.Key{keys[k][0] + 1}) {
			k++
		}
		item := keys[first].Numbers()
		if k == len(keys)-1 && s.onward {
			item += "-"
		} else if k > first {
			item += "-" + keys[k].Numbers()
		}
		items = append(items, item)
	}
	return strings.Join(items, ",")
}
