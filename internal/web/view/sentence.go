package view

import (
	"fmt"
	"strings"

	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/web/work"
)

// Part is a stretch of a message. It may cite a rule, by its line, or the pin on an exam, by its id.
type Part struct {
	Text string `json:"text"`
	Rule int    `json:"rule,omitempty"`
	Pin  string `json:"pin,omitempty"`
}

// sentence words a finding for the page: slots as the calendar has them, and rules and pins as links.
func sentence(s *work.State, text finding.Text) (parts []Part) {
	parts = []Part{{}}
	for k, part := range text {
		words := &parts[len(parts)-1].Text
		switch {
		case part.Subject == finding.OfRule:
			parts = append(parts, citation(s, part.Index), Part{})
		case part.Subject == finding.OfSlot:
			*words += work.SlotName(s.In, part.Index)
		case k == 0 && part.Words != "":
			*words = strings.ToUpper(part.Words[:1]) + part.Words[1:]
		default:
			*words += part.In(s.In)
		}
	}
	return parts
}

// citation takes the index of a rule. The pins come after the instance's own.
func citation(s *work.State, rule int) Part {
	if rule >= len(s.In.Rules) {
		id := s.In.Exams[s.Pinned[rule-len(s.In.Rules)]].ID
		return Part{Text: work.PinName(id), Pin: id}
	}
	origin := s.Problem.Origins[rule]
	switch {
	case origin.Line == 0:
		return Part{Text: s.In.RuleName(rule)}
	case origin.Examiner != "":
		return Part{Text: fmt.Sprintf("the rule on line %d, for %s", origin.Line, origin.Examiner), Rule: origin.Line}
	}
	return Part{Text: fmt.Sprint("the rule on line ", origin.Line), Rule: origin.Line}
}
