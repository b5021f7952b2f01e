package itc

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
)

var periodRuleKinds = map[string]ettp.RuleKind{"AFTER": ettp.Before, "EXAM_COINCIDENCE": ettp.Together, "EXCLUSION": ettp.Apart}

// demand is a rule in the one form that all its spellings have.
type demand struct {
	kind          ettp.RuleKind
	first, second int
}

func (r *reader) exam(l line, field int) (int, error) {
	return l.number(field, "an exam", len(r.in.Exams)-1)
}

func (r *reader) readPeriodRule(l line) error {
	if len(l.fields) != 3 {
		return l.expected("exam, rule, exam")
	}
	kind, known := periodRuleKinds[strings.ToUpper(l.fields[1])]
	if !known {
		return l.Failf("unknown rule %s: use AFTER, EXAM_COINCIDENCE or EXCLUSION", cells.Excerpt(l.fields[1]))
	}
	a, errA := r.exam(l, 0)
	b, errB := r.exam(l, 2)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	switch {
	case a == b && kind == ettp.Together:
		r.log.NoteRow(account.Skipped, l.Place, "an exam coincides with itself anyway")
	case a == b:
		r.log.WarnRow(account.Skipped, l.Place, "a rule between an exam and itself is dropped")
	case kind == ettp.Together && r.in.Conflicts().Weight(a, b) > 0:
		r.log.WarnRow(account.Skipped, l.Place, "a coincidence of exams that share a student is dropped")
	case kind == ettp.Before:
		r.add(l.Place, demand{kind: kind, first: b, second: a})
	default:
		r.add(l.Place, demand{kind: kind, first: min(a, b), second: max(a, b)})
	}
	return nil
}

func (r *reader) readRoomRule(l line) error {
	if len(l.fields) != 2 || !strings.EqualFold(l.fields[1], "ROOM_EXCLUSIVE") {
		return l.expected("exam, ROOM_EXCLUSIVE")
	}
	exam, err := r.exam(l, 0)
	if err != nil {
		return err
	}
	r.add(l.Place, demand{kind: ettp.Alone, first: exam, second: exam})
	return nil
}

func (r *reader) add(at cells.Place, d demand) {
	if r.stated[d] {
		r.log.NoteRow(account.Skipped, at, "a repeated rule counts once")
		return
	}
	r.stated[d] = true
	r.in.Rules = append(r.in.Rules, ettp.Rule{Kind: d.kind, Exams: slices.Compact([]int{d.first, d.second}), Source: at.String()})
}
