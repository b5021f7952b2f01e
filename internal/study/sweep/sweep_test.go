package sweep_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/study/sweep"
	"ettp-cg/internal/testkit"
)

var brief = solve.Options{Moves: 1e4, Threads: 1}

func TestRowsMatchBruteForce(t *testing.T) {
	for seed := range 100 {
		whole, goal := testkit.Small(t, seed)
		options := brief
		options.Goal = goal
		s, err := sweep.New(whole, []int{2, 3, 4}, options)
		if err == nil {
			err = s.Run(t.Context(), func(int) {})
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, row := range s.Rows {
			best := testkit.Optimum(resize.To(whole, row.Slots), goal)
			if best == nil && row.Figures != nil || best != nil && (row.Figures == nil || row.Bound > best.Total) || row.Status == solve.Optimal && row.Total != best.Total {
				t.Fatalf("seed %d: %+v %+v, but the optimum is %+v", seed, row, row.Figures, best)
			}
		}
	}
}

func TestAnInterruptKeepsTheRowsThatAreDone(t *testing.T) {
	s, err := sweep.New(testkit.Build(t, 3, 4, []int32{0, 1, 2}), []int{2, 3, 4, 5}, brief)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = s.Run(ctx, func(row int) {
		if row == 2 {
			cancel()
		}
	})
	if err != nil || s.Rows[1].Total != 40 || !s.Rows[2].CutShort || s.Rows[2].Total > 40 {
		t.Fatalf("got %+v, %v", s.Rows, err)
	}
	s.Title, s.Notes = "<script>", []string{"<b>"}
	lines := s.Lines()
	for k, verdict := range []string{"infeasible", "optimal", "interrupted", "not run"} {
		if !strings.Contains(lines[k+1], verdict) {
			t.Errorf("no %q in %q", verdict, lines[k+1])
		}
	}
	var page strings.Builder
	if err := s.WriteHTML(&page); err != nil || strings.Contains(page.String(), "<script>") || strings.Contains(page.String(), "<b>") {
		t.Errorf("users' text is not escaped: %v\n%s", err, &page)
	}
	if bars := strings.Count(page.String(), `<rect class="proven"`); bars != 2 {
		t.Errorf("%d bars for two timetables", bars)
	}
}

func TestSpans(t *testing.T) {
	for text, want := range map[string][]int{
		"2..4": {2, 3, 4}, "2-3": {2, 3}, "7": {7},
		"": nil, "min": nil, "0..2": nil, "4..2": nil, "2..": nil, "1.5": nil, fmt.Sprint("1..", ettp.MaxSlots+1): nil, "99999999999999999999": nil,
	} {
		var span sweep.Span
		err := span.Set(text)
		if (err != nil) != (want == nil) || err == nil && !slices.Equal(span.Slots(), want) {
			t.Errorf("%q: got %v, %v", text, span, err)
		}
	}
}

func TestRowsPastTheTimeAreNotRun(t *testing.T) {
	s, err := sweep.New(testkit.Build(t, 2, 5, []int32{0, 1}), []int{2, 3, 4}, solve.Options{Time: 1})
	if err == nil {
		err = s.Run(t.Context(), func(int) {})
	}
	if err != nil || s.Rows[0].Figures == nil || s.Rows[2].Status != sweep.NotRun {
		t.Errorf("got %+v, %v", s.Rows, err)
	}
}
