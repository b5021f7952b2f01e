package study

import (
	"cmp"
	"context"
	"slices"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/search/diagnose"
)

// Advise says what to do about a run without a valid timetable.
func Advise(ctx context.Context, in *ettp.Instance, goal ettp.Goal, result *solve.Result) []string {
	advice := slices.Clone(result.Advice)
	if result.Status == solve.Unknown && advice == nil {
		advice = []string{"Try a longer --time, more slots or fewer rules."}
	}
	if result.Status == solve.Unknown && goal.Model == ettp.Advanced {
		advice = append(advice, "The advanced rest rule is severe and often has no solution; --model capped has a milder one.")
	}
	if clashesMayBeTheCause(ctx, in, goal, result) {
		advice = append(advice, "If some clashes cannot be avoided, --allow-clashes looks for the fewest students with one, and lists them.")
	}
	return advice
}

// clashesMayBeTheCause is false where the rules would contradict each other even if clashes were allowed.
func clashesMayBeTheCause(ctx context.Context, in *ettp.Instance, goal ettp.Goal, result *solve.Result) bool {
	if goal.FewestClashes || goal.AllowsClashes() || in.Conflicts().EdgeCount() == 0 {
		return false
	}
	if result.Status == solve.Unknown {
		return result.Evaluation.ClashStudents > 0
	}
	if !in.Ruled() {
		return true
	}
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	lenient := goal
	lenient.FewestClashes = true
	return diagnose.Causes(ctx, lower.New(in, lenient, nil)) == nil
}

// Median returns the middle one of some runs that have a timetable, by violations and then by total. It sorts them.
func Median(results []*solve.Result) *solve.Result {
	slices.SortStableFunc(results, func(x, y *solve.Result) int {
		return cmp.Or(x.Evaluation.Broken-y.Evaluation.Broken, cmp.Compare(x.Evaluation.Total, y.Evaluation.Total))
	})
	return results[len(results)/2]
}
