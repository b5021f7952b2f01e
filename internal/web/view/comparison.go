package view

import (
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/web/work"
)

// Comparison is what differs between two versions.
type Comparison struct {
	From    string         `json:"from"`
	To      string         `json:"to"`
	Summary string         `json:"summary"`
	Exams   []changes.Line `json:"exams"`
	Costs   [][]string     `json:"costs"`   // a name, and its value before and after
	Told    int            `json:"told"`    // students
	Letters [][]string     `json:"letters"` // the first of them, each with what to tell them
}

// NewComparison words one.
func NewComparison(c *work.Comparison) Comparison {
	view := Comparison{From: c.From.Name, To: c.To.Name, Summary: c.Summary(), Exams: c.Exams, Costs: c.Costs(), Told: len(c.Students)}
	for _, s := range c.Students[:min(len(c.Students), mostListed)] {
		view.Letters = append(view.Letters, []string{s.Student, s.Sentences()})
	}
	return view
}
