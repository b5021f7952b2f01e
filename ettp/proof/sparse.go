package proof

import (
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"

	"ettp-cg/internal/bound/relax"
)

// Entry holds the numbers of a sparse core for two of its members. Members are counted
// in the order of the core's exams, and the anchor comes last.
type Entry struct {
	Row    int32   `json:"i"`
	Column int32   `json:"j"`
	Values []int64 `json:"values"`
}

// Limits on the values of an entry: each as written, and their sizes summed, times the unit.
const (
	maxValue = 1 << 34
	maxPart  = 1 << 60
)

// quadratic is the form Q of a sparse core, which is never negative on a timetable if its
// matrices are definite. Its parts are times the scale, and rounded up.
type quadratic interface {
	// length is the number of values that the entry of two members has.
	length(row, column int32) int
	// own is the most that a member's part of Q can be.
	own(e Entry) int64
	// placed is the least of an exam's place cost less its part with the anchor.
	placed(e Entry, costs []int64) int64
	// paired is the least of a pair's cost less its part.
	paired(e Entry, pair relax.Pair, weight int64) int64
	// matrices gives their number and order, and the way to fill a row of one.
	matrices(rows [][]Entry) (count, order int, fill func(matrix, i int, row []int64))
}

// addSparse adds the least of cost − Q, term by term. The core takes all that is left of
// the pairs it has entries for, so that an overdraft on them is made good.
func (l *ledger) addSparse(ctx context.Context, core Core, q quadratic) error {
	anchor := int32(len(core.Exams))
	rows, err := sortedRows(core, q)
	if err != nil {
		return err
	}
	heaviest := maxPairCost / l.problem.Dearest()
	for _, e := range core.Entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		switch e.Row {
		case e.Column:
			l.add(-1, q.own(e))
		case anchor:
			exam := core.Exams[e.Column]
			l.placed[exam] = true
			l.addLeast(q.placed(e, l.placeCosts(int(exam))))
		default:
			a, b := core.Exams[e.Row], core.Exams[e.Column]
			weight := l.spare(a, b)
			if max(weight, -weight) > heaviest {
				return &Fault{"the weight of a pair overflows"}
			}
			l.load[pairOf(a, b)] += weight
			l.addLeast(q.paired(e, l.problem.Pair(int(a), int(b)), weight))
		}
	}
	return checkDefinite(ctx, q, rows)
}

// sortedRows checks the entries, and returns those of each member's row.
func sortedRows(core Core, q quadratic) ([][]Entry, error) {
	if core.Unit < 1 {
		return nil, &Fault{"its unit is not positive"}
	}
	rows := make([][]Entry, len(core.Exams)+1)
	last := Entry{Column: -1}
	for k, e := range core.Entries {
		follows := e.Row > last.Row || e.Row == last.Row && e.Column > last.Column
		if !follows || e.Column < 0 || e.Column > e.Row || int(e.Row) >= len(rows) {
			return nil, &Fault{fmt.Sprintf("entry %d is out of order or out of range", k)}
		}
		if len(e.Values) != q.length(e.Row, e.Column) {
			return nil, &Fault{fmt.Sprintf("entry %d has the wrong shape", k)}
		}
		room := maxPart / core.Unit
		for _, value := range e.Values {
			room -= max(value, -value)
			if value < -maxValue || value > maxValue || room < 0 {
				return nil, &Fault{fmt.Sprintf("entry %d overflows", k)}
			}
		}
		rows[e.Row] = core.Entries[k-len(rows[e.Row]) : k+1]
		last = e
	}
	return rows, nil
}

func checkDefinite(ctx context.Context, q quadratic, rows [][]Entry) error {
	const memory = 1 << 29 // bytes, for the factors in hand at one time
	count, order, fill := q.matrices(rows)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), memory/(2*order*order)))
	for matrix := range count {
		group.Go(func() error {
			proven, err := definite(ctx, order, func(i int, row []int64) { fill(matrix, i, row) })
			if err == nil && !proven {
				return &Fault{fmt.Sprintf("matrix %d is not positive definite", matrix)}
			}
			return err
		})
	}
	return group.Wait()
}
