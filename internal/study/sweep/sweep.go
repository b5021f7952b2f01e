// Package sweep solves one problem with each of several numbers of slots, and shows what each
// further slot or day buys.
package sweep

import (
	"context"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/study/fewest"
	"ettp-cg/internal/system/phrase"
)

// NotRun is the status of a row that an interrupt has left out.
const NotRun solve.Status = "not-run"

// Row is the result for one number of slots.
type Row struct {
	Slots    int          `json:"slots"`
	Days     int          `json:"days,omitempty"`
	LastDay  string       `json:"last_day,omitempty"`
	Added    bool         `json:"added,omitempty"` // it goes past the slots that the problem lists
	Status   solve.Status `json:"status"`
	CutShort bool         `json:"interrupted,omitempty"`
	*Figures
	Causes []string `json:"causes,omitempty"`
}

// Figures describe the valid timetable of a row.
type Figures struct {
	Total         int64   `json:"total"`
	Value         float64 `json:"value"`
	Bound         int64   `json:"bound_total"`
	Gap           float64 `json:"gap"`
	ClashStudents int     `json:"clash_students"`
	// Saves is the total of the row before less this one's, if that has a timetable too.
	Saves *int64 `json:"saves,omitempty"`
}

// Sweep is a problem with a row for each size.
type Sweep struct {
	Title string
	Rows  []Row
	Notes []string // on what the smallest and the largest size change in the problem

	whole   *ettp.Instance
	options solve.Options
	last    ettp.Solution // of the last row that has one
}

// New takes increasing numbers of slots, which may go past those of the problem. The time
// of the options is for all rows together, and the moves are for each.
func New(whole *ettp.Instance, sizes []int, options solve.Options) (*Sweep, error) {
	longest := resize.To(whole, slices.Max(sizes))
	if err := longest.Validate(); err != nil {
		return nil, err
	}
	s := &Sweep{whole: whole, options: options}
	s.Title = phrase.Sprintf("%s: %d exam{s}, %d student{s}; objective %s, model %s",
		whole.Name, len(whole.Exams), len(whole.Students), options.Goal.Objective, options.Goal.Model)
	if sizes[0] < len(whole.Slots) {
		for _, remark := range resize.Remarks(whole, sizes[0]) {
			s.Notes = append(s.Notes, phrase.Sprintf("With %d slot{s}, %s.", sizes[0], remark.Message))
		}
	}
	if slices.Max(sizes) > len(whole.Slots) {
		s.Notes = append(s.Notes, "The "+resize.Remarks(whole, slices.Max(sizes))[0].Message+".")
	}
	dayEnds := resize.Days(longest)
	for _, size := range sizes {
		row := Row{Slots: size, Added: size > len(whole.Slots), Status: NotRun}
		if whole.Dated() {
			before, _ := slices.BinarySearch(dayEnds, size)
			row.Days, row.LastDay = before+1, longest.Slots[size-1].Start.Format(time.DateOnly)
		}
		s.Rows = append(s.Rows, row)
	}
	return s, nil
}

// leastRowTime is what a row needs to say anything of use.
const leastRowTime = 100 * time.Millisecond

// Run solves the rows in turn, each with an even share of the time that is left, and calls before
// ahead of each. When ctx or the time ends, the rows done so far stand.
func (s *Sweep) Run(ctx context.Context, before func(row int)) error {
	deadline := time.Now().Add(s.options.Time)
	for k := 0; k < len(s.Rows) && ctx.Err() == nil; k++ {
		options, left := s.options, time.Until(deadline)
		if options.Time > 0 && left <= 0 && k > 0 {
			break
		}
		if options.Time > 0 {
			options.Time = max(left/time.Duration(len(s.Rows)-k), leastRowTime)
		}
		before(k)
		if err := s.solve(ctx, k, options); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sweep) solve(ctx context.Context, k int, options solve.Options) error {
	row := &s.Rows[k]
	in, known := resize.To(s.whole, row.Slots), s.last
	if known.Timetable != nil && !ettp.EvaluateSolution(in, options.Goal, known).Valid() {
		known = ettp.Solution{}
	}
	result, err := fewest.SolveKnowing(ctx, in, options, known)
	if err != nil {
		return err
	}
	row.Status, row.Causes, row.CutShort = result.Status, result.Causes, ctx.Err() != nil
	s.settleEarlier(k, result)
	if result.Status == solve.Infeasible || result.Status == solve.Unknown {
		return nil
	}
	s.last = result.Solution()
	total := result.Evaluation.Total
	row.Figures = &Figures{
		Total: total, Value: in.PerStudent(total), Bound: result.Bound, Gap: ettp.Gap(total, result.Bound),
		ClashStudents: result.Evaluation.ClashStudents,
	}
	if k > 0 && s.Rows[k-1].Figures != nil {
		row.Saves = new(s.Rows[k-1].Total - total)
	}
	return nil
}

// settleEarlier passes a proof on to the smaller sizes that were left unknown.
func (s *Sweep) settleEarlier(k int, result *solve.Result) {
	// An added slot may end one that had no length, so it can do harm.
	if result.Status != solve.Infeasible || !resize.Monotone(s.whole, s.options.Goal) || s.Rows[k].Added {
		return
	}
	for earlier := range s.Rows[:k] {
		row := &s.Rows[earlier]
		if row.Status == solve.Unknown {
			row.Status, row.Causes = solve.Infeasible, []string{"there is no timetable even with more slots"}
		}
	}
}
