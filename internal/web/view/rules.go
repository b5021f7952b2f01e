package view

import (
	"slices"
	"strings"

	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/sheets"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/internal/web/work"
)

// Rule is a line of the rules sheet.
type Rule struct {
	Line      int             `json:"line"`
	Written   string          `json:"written"`
	Meanings  []string        `json:"meanings"` // several if the line stands for several rules
	Exams     []string        `json:"exams"`
	Warnings  []string        `json:"warnings"`
	Weight    string          `json:"weight"`
	Aside     string          `json:"aside"` // why it is set aside, wholly or in part
	Cells     sheets.RuleText `json:"cells"` // for the form that changes it
	Unmet     int64           `json:"unmet"` // what it costs in this timetable
	Weighable bool            `json:"weighable"`
	Wish      bool            `json:"wish"` // it cannot be hard
}

func newRules(s *work.State) (rules []Rule) {
	lines := s.Problem.Rules
	index := map[int]int{}
	for k, line := range lines {
		index[line.Line] = k
		rules = append(rules, Rule{Line: line.Line, Written: written(line), Exams: line.Exams, Weight: line.Weight, Weighable: line.Weighable, Wish: line.Wish, Aside: line.Aside, Cells: line.Text})
	}
	worded := map[int]bool{} // the lines that have become rules of the instance
	for k := range s.In.Rules {
		if origin, listed := s.Problem.Origins[k]; listed {
			line := &rules[index[origin.Line]]
			line.Meanings, worded[origin.Line] = append(line.Meanings, sentence(s, origin.Meaning)[0].Text), true
		}
	}
	if s.Judged != nil {
		for _, wish := range finding.Of(s.Judged).Unmet {
			for _, part := range wish.Cited() {
				if origin, listed := s.Problem.Origins[part.Index]; listed && part.Subject == finding.OfRule {
					rules[index[origin.Line]].Unmet += wish.Cost
				}
			}
		}
	}
	for _, entry := range s.Problem.Account.Entries {
		concerned := entry.Lines
		if concerned == nil {
			concerned = []int{entry.Line}
		}
		for _, line := range concerned {
			k, isRule := index[line]
			switch {
			case !isRule || entry.File != lines[k].File:
			case entry.Warning:
				rules[k].Warnings = append(rules[k].Warnings, entry.Message)
			case entry.Kind == account.Rule && !worded[line]:
				rules[k].Meanings = append(rules[k].Meanings, entry.Message)
			}
		}
	}
	return rules
}

// written is a rule's cells, with a long list of exams cut short.
func written(line sheets.RuleLine) string {
	const longestList = 80
	exams := line.Listed
	if len(exams) > longestList {
		exams = phrase.Brief(line.Exams)
	}
	texts := []string{line.Name, exams, line.When, line.Where}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " · ")
}

// Kind says which cells a kind of rule takes.
type Kind struct {
	Word    string `json:"word"`
	Exams   int    `json:"exams"` // the least number
	When    string `json:"when"`
	Where   bool   `json:"where"`
	InRooms bool   `json:"in_rooms"`
	Wish    bool   `json:"wish"`
}

func kinds() (list []Kind) {
	when := map[rule.When]string{rule.Slots: "slots", rule.Gap: "gap", rule.Limit: "limit"}
	for _, spec := range sheets.RuleSpecs() {
		list = append(list, Kind{Word: spec.Words[0], Exams: spec.Exams, When: when[spec.When], Where: spec.Where, InRooms: spec.InRooms, Wish: spec.Wish})
	}
	return list
}
