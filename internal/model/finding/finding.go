// Package finding holds what the program has to say about a problem as data: a violation, a wish that is not met,
// a cause, advice, or what a rule means. Its exams, rooms, slots and rules stay numbers until somebody words it.
package finding

import (
	"fmt"
	"strings"

	"ettp-cg/internal/system/phrase"
)

// Subject is what a Part stands for.
type Subject int

// The subjects.
const (
	Words Subject = iota
	OfExam
	OfRoom
	OfSlot
	OfRule
)

// Part is some words, or one thing of the problem by its index.
type Part struct {
	Subject Subject
	Index   int
	Words   string
}

// Text is a sentence, or some of one.
type Text []Part

// Exam names one in a Text.
func Exam(index int) Text { return Text{{Subject: OfExam, Index: index}} }

// Room names one in a Text.
func Room(index int) Text { return Text{{Subject: OfRoom, Index: index}} }

// Slot names one in a Text.
func Slot(index int) Text { return Text{{Subject: OfSlot, Index: index}} }

// Rule names one in a Text.
func Rule(index int) Text { return Text{{Subject: OfRule, Index: index}} }

// Say is phrase.Sprintf, and keeps the parts of an argument that is a Text. It takes the verbs %s, %d and %q.
func Say(format string, args ...any) Text {
	text, one := make(Text, 0, 2*len(args)+1), false
	for format != "" {
		words, rest := format, ""
		switch at := strings.IndexAny(format, "%{"); {
		case at > 0:
			words, rest = format[:at], format[at:]
		case at == 0 && format[0] == '{':
			end := strings.IndexByte(format, '}') + 1
			words, rest = phrase.Agree(format[:end], one), format[end:]
		case at == 0:
			verb, arg := format[:2], args[0]
			format, args = format[2:], args[1:]
			if inner, isText := arg.(Text); isText {
				text = append(text, inner...)
				continue
			}
			if words, rest = fmt.Sprintf(verb, arg), format; verb == "%d" {
				one = words == "1"
			}
		}
		if format = rest; words != "" {
			text = append(text, Part{Words: words})
		}
	}
	return text
}

// Join puts a separator between texts.
func Join(texts []Text, separator string) (joined Text) {
	for k, text := range texts {
		if k > 0 {
			joined = append(joined, Part{Words: separator})
		}
		joined = append(joined, text...)
	}
	return joined
}

// Each applies Exam, Slot or the like to each index.
func Each(name func(int) Text, indices []int) (texts []Text) {
	for _, index := range indices {
		texts = append(texts, name(index))
	}
	return texts
}

// List is Each, with commas.
func List(name func(int) Text, indices []int) Text { return Join(Each(name, indices), ", ") }

// All lists the indices of the parts with a subject.
func (t Text) All(subject Subject) (indices []int) {
	for _, part := range t {
		if part.Subject == subject {
			indices = append(indices, part.Index)
		}
	}
	return indices
}

// Namer is an *ettp.Instance.
type Namer interface {
	ExamIDs(exams []int) []string
	RoomNames(rooms []int) []string
	SlotName(slot int) string
	RuleName(rule int) string
}

// In words a part as the library and the command do.
func (p Part) In(names Namer) string {
	switch p.Subject {
	case OfExam:
		return names.ExamIDs([]int{p.Index})[0]
	case OfRoom:
		return names.RoomNames([]int{p.Index})[0]
	case OfSlot:
		return names.SlotName(p.Index)
	case OfRule:
		return names.RuleName(p.Index)
	}
	return p.Words
}

// In words every part.
func (t Text) In(names Namer) string {
	var words strings.Builder
	for _, part := range t {
		words.WriteString(part.In(names))
	}
	return words.String()
}

// AllIn words every text. It keeps nil.
func AllIn(texts []Text, names Namer) (lines []string) {
	for _, text := range texts {
		lines = append(lines, text.In(names))
	}
	return lines
}

// Finding is a Text with what it is about.
type Finding struct {
	Kind         string // as that of an ettp.Violation
	Exams, Slots []int  // that are at fault
	Rule         int    // that is broken, or -1
	Cost         int64  // of a wish
	Text         Text
}

// Cited is the Text, and then any rule in brackets.
func (f Finding) Cited() Text {
	if f.Rule < 0 {
		return f.Text
	}
	return Say("%s (%s)", f.Text, Rule(f.Rule))
}

// Lists are the findings behind the strings of a public result, in their order.
type Lists struct {
	Violations, Unmet []Finding
	Causes, Advice    []Text
}

// Hidden lets a public type carry Lists and export nothing. It is embedded under an alias.
type Hidden struct{ lists Lists }

func (h *Hidden) hidden() *Lists { return &h.lists }

// Of returns the findings of an *ettp.Evaluation or a *solve.Result.
func Of(result interface{ hidden() *Lists }) *Lists { return result.hidden() }
