package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/people"
	"ettp-cg/internal/publish/changes"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/internal/web/store"
	"ettp-cg/internal/web/work"
)

// Timetable is the solution, and what Evaluate says of it.
type Timetable struct {
	Slots    []int      `json:"slots"`    // of each exam; negative for none
	Shares   [][][2]int `json:"shares"`   // of each exam: room and students
	Students []int      `json:"students"` // in each slot
	Pinned   []int      `json:"pinned"`

	// Marks are the exams that differ from the Published version. Improved are the solver's changes, until they are dismissed.
	Published  *store.Version `json:"published,omitempty"`
	Told       bool           `json:"told"` // nothing differs from it, for any student
	Marks      []changes.Line `json:"marks"`
	Improved   []changes.Line `json:"improved"`
	Sat        int            `json:"sat"`         // the slots whose exams have been
	BrokenPast []int          `json:"broken_past"` // those of them with a problem

	Score       Score     `json:"score"`
	Costs       []Figure  `json:"costs"`
	People      []Figure  `json:"people"` // the students with something
	Violations  []Finding `json:"violations"`
	Unmet       []Finding `json:"unmet"` // the dearest
	UnmetCount  int       `json:"unmet_count"`
	BrokenExams []int     `json:"broken_exams"`
	BrokenSlots []int     `json:"broken_slots"`
}

// Score is the verdict on a timetable.
type Score struct {
	Broken     int    `json:"broken"`
	Clashing   int    `json:"clashing"` // students
	Total      int64  `json:"total"`
	PerStudent string `json:"per_student"`
	Bound      *int64 `json:"bound,omitempty"`
	Gap        string `json:"gap"`
}

// Figure is a number with its name.
type Figure struct {
	Name  string `json:"name"`
	Value int64  `json:"value"`
}

// Finding is a violation, or a wish that is not met.
type Finding struct {
	Parts []Part `json:"parts"`
	Exams []int  `json:"exams"`
	Slots []int  `json:"slots"`
	Cost  int64  `json:"cost"`
}

func newScore(in *ettp.Instance, judged *ettp.Evaluation, bound *int64) Score {
	score := Score{Broken: judged.Broken, Clashing: judged.ClashStudents, Total: judged.Total, PerStudent: fmt.Sprintf("%.3f", in.PerStudent(judged.Total))}
	if bound != nil && judged.Valid() {
		score.Bound = bound
		score.Gap = phrase.Percent(ettp.Gap(judged.Total, *bound), 1)
	}
	return score
}

func newTimetable(s *work.State) *Timetable {
	in, judged := s.In, s.Judged
	t := &Timetable{
		Slots: s.Solution.Timetable, Shares: work.Pairs(s.Solution.Rooms), Students: make([]int, len(in.Slots)), Pinned: s.Pinned,
		Score: newScore(in, judged, s.Bound()), People: peopleFigures(s), UnmetCount: len(judged.Unmet),
	}
	for e, slot := range t.Slots {
		if slot >= 0 {
			t.Students[slot] += len(in.Candidates(e))
		}
	}
	if s.Published != nil {
		t.Published, t.Told, t.Marks = &s.Published.Version, s.IsPublished(), s.Marks().Exams
	}
	t.Improved, t.Sat, t.BrokenPast = s.Improved, s.Sat(), s.BrokenPast(s.Sat())
	for _, cost := range judged.Costs {
		t.Costs = append(t.Costs, Figure{Name: strings.ReplaceAll(cost.Name, "_", " "), Value: cost.Total})
	}
	found := finding.Of(judged)
	for k, v := range found.Violations {
		t.BrokenExams, t.BrokenSlots = append(t.BrokenExams, v.Exams...), append(t.BrokenSlots, v.Slots...)
		if k < mostListed {
			t.Violations = append(t.Violations, Finding{Parts: sentence(s, v.Cited()), Exams: v.Exams, Slots: v.Slots})
		}
	}
	t.BrokenExams, t.BrokenSlots = distinct(t.BrokenExams), distinct(t.BrokenSlots)
	unmet := slices.SortedStableFunc(slices.Values(found.Unmet), func(a, b finding.Finding) int { return cmp.Compare(b.Cost, a.Cost) })
	for _, wish := range unmet[:min(len(unmet), mostListed)] {
		t.Unmet = append(t.Unmet, Finding{Parts: sentence(s, wish.Cited()), Exams: wish.Exams, Slots: wish.Slots, Cost: wish.Cost})
	}
	return t
}

func distinct(numbers []int) []int { return slices.Compact(slices.Sorted(slices.Values(numbers))) }

func peopleFigures(s *work.State) []Figure {
	figures := []Figure{{Name: "a clash", Value: int64(s.Judged.ClashStudents)}}
	if !s.In.Dated() {
		return append(figures, Figure{Name: "two in a row", Value: int64(s.Judged.BackToBackStudents)})
	}
	for _, figure := range people.Count(s.In, s.Solution.Timetable).Figures() {
		figures = append(figures, Figure{Name: figure.With, Value: int64(figure.Students)})
	}
	return figures
}
