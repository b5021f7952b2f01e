package fewest

import (
	"cmp"
	"context"
	"errors"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/bound/slots"
)

// A fresh run gets a share of the time, and at least a while, to find its own first timetable.
const patienceShare, leastPatience = 0.25, 100 * time.Millisecond

// Size is the number of slots to solve in: the fewest that work, or else the most that might.
func (r *Range) Size() int { return cmp.Or(r.Most, r.largest) }

// Solve looks for the best timetable of the problem at its Size, which may yet set Most. The result
// has the range's proof, and is infeasible if the range has ruled out every size.
func (r *Range) Solve(ctx context.Context, in *ettp.Instance, options solve.Options) (*solve.Result, error) {
	if r.Least == 0 {
		result := &solve.Result{Status: solve.Infeasible, Causes: r.Causes, Advice: r.Advice}
		if r.Proof.Needed > len(in.Slots) {
			result.Certificate = slots.Certificate(in, options.Goal, r.Proof)
		}
		return result, nil
	}
	options.Moves -= min(r.moves, options.Moves/2)
	result, err := SolveKnowing(ctx, in, options, r.Solution)
	if err != nil {
		return nil, err
	}
	if result.Certificate != nil && result.Certificate.SlotProof.Needed > r.Proof.Needed {
		r.Proof = result.Certificate.SlotProof
	}
	if result.Certificate != nil {
		result.Certificate.SlotProof = r.Proof
	}
	if r.Most == 0 && (result.Status == solve.Feasible || result.Status == solve.Optimal) {
		r.Most = len(in.Slots)
	}
	return result, nil
}

// SolveKnowing is solve.Solve with a valid solution to fall back on, which may be empty. A start is
// only warmed, not melted, so it first tries a fresh run.
func SolveKnowing(ctx context.Context, in *ettp.Instance, options solve.Options, known ettp.Solution) (*solve.Result, error) {
	if known.Timetable == nil {
		return solve.Solve(ctx, in, options)
	}
	began := time.Now()
	if ctx.Err() == nil {
		result, err := solveAfresh(ctx, in, options)
		if err != nil {
			return nil, err
		}
		if result.Status == solve.Infeasible {
			return nil, errors.New("internal error: a valid timetable is known, and yet: " + result.Causes[0])
		}
		if result.Status != solve.Unknown {
			keepBetter(result, known, ettp.EvaluateSolution(in, options.Goal, known))
			return result, nil
		}
	}
	if options.Time > 0 {
		options.Time = max(options.Time-time.Since(began), time.Millisecond)
	}
	options.Start, options.StartRooms = known.Timetable, known.Rooms
	return solve.Solve(ctx, in, options)
}

func keepBetter(result *solve.Result, known ettp.Solution, judged *ettp.Evaluation) {
	if judged.Better(result.Evaluation) {
		result.Timetable, result.Rooms, result.Evaluation = known.Timetable, known.Rooms, judged
	}
	if best := result.Evaluation; best.Total == result.Bound && best.ClashStudents <= result.ClashBound {
		result.Status = solve.Optimal
	}
}

// solveAfresh gives up early if it finds no valid timetable.
func solveAfresh(ctx context.Context, in *ettp.Instance, options solve.Options) (*solve.Result, error) {
	if options.Moves > 0 {
		return solve.Solve(ctx, in, options)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	patience := time.AfterFunc(max(time.Duration(patienceShare*float64(options.Time)), leastPatience), cancel)
	defer patience.Stop()
	progress := options.Progress
	options.Progress = func(s solve.Snapshot) {
		if s.Evaluation != nil && s.Evaluation.Valid() {
			patience.Stop()
		}
		if progress != nil {
			progress(s)
		}
	}
	return solve.Solve(ctx, in, options)
}
