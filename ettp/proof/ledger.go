package proof

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/bound/relax"
)

// impossible is the least cost where there is no choice at all.
const impossible = math.MaxInt64

// ledger adds up the parts of a certificate and the weight they take from each pair.
// All its amounts are multiplied by the scale.
type ledger struct {
	*Certificate
	in      *ettp.Instance
	problem *relax.Relaxation
	table   ettp.Table
	sum     big.Int
	load    map[[2]int32]int64

	coreOf      []int  // per exam, its dense core, counted from 1; 0 is none
	placed      []bool // per exam, whether a core has taken its place costs
	cliqueCosts []int64
	capacity    map[[2]int32]int64 // only for b2b-students; otherwise the shared students
}

func pairOf(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

func (l *ledger) add(a, b int64) {
	var product big.Int
	l.sum.Add(&l.sum, product.Mul(big.NewInt(a), big.NewInt(b)))
}

// addLeast adds a least cost. An impossible one leaves no timetable, so any cost is true of it.
func (l *ledger) addLeast(cost int64) {
	if cost != impossible {
		l.add(cost, 1)
	}
}

// cliqueCost is c(size). A clique that does not fit leaves no timetable, so any cost is true of it.
func (l *ledger) cliqueCost(size int) int64 { return l.cliqueCosts[min(size, len(l.cliqueCosts)-1)] }

// spare is the weight of the pair that nothing has taken. It may be negative.
func (l *ledger) spare(a, b int32) int64 {
	if l.capacity != nil {
		return l.capacity[pairOf(a, b)] - l.load[pairOf(a, b)]
	}
	return l.Scale*int64(l.problem.Graph.Weight(int(a), int(b))) - l.load[pairOf(a, b)]
}

// take loads the pair of exams[i] and exams[j] with its amount, for each j < i.
func (l *ledger) take(exams []int32, what string, amountOf func(i, j int) int64) error {
	for i, a := range exams {
		for j, b := range exams[:i] {
			pair, amount := pairOf(a, b), amountOf(i, j)
			if amount < 0 {
				return &Fault{what + " has a negative multiplier"}
			}
			if amount > maxLoad-l.load[pair] {
				return &Fault{what + " has a multiplier that overflows"}
			}
			l.load[pair] += amount
		}
	}
	return nil
}

// open computes the cost of each clique size, and the capacities of b2b-students.
func (l *ledger) open(ctx context.Context) error {
	countStudents := l.Objective == ettp.BackToBackStudents
	largest := 0
	for _, clique := range l.Cliques {
		largest = max(largest, len(clique.Exams))
	}
	if countStudents {
		l.table[0] = 0 // the count is bounded on its own; clashes only add to it
		for _, s := range l.in.Students {
			largest = max(largest, len(s.Exams))
		}
	}
	if !l.problem.Reaches(l.Reach) {
		return &Fault{fmt.Sprintf("a reach of %d is out of range", l.Reach)}
	}
	var err error
	l.cliqueCosts, err = l.problem.CliqueCosts(ctx, l.Reach, largest)
	if err != nil || !countStudents {
		return err
	}
	return l.shareStudents(ctx)
}

// shareStudents counts those who cannot avoid a back-to-back, and spreads each of the others over their pairs.
func (l *ledger) shareStudents(ctx context.Context) error {
	l.capacity = map[[2]int32]int64{}
	for _, s := range l.in.Students {
		if err := ctx.Err(); err != nil {
			return err
		}
		k := int64(len(s.Exams))
		if l.cliqueCost(len(s.Exams)) > 0 {
			l.add(1, l.Scale)
			continue
		}
		most := k - 1 // back-to-backs this student can have
		if l.MaxClashes > 0 {
			most = k * k / 4
		}
		for i, a := range s.Exams {
			for _, b := range s.Exams[:i] {
				l.capacity[pairOf(a, b)] += l.Scale / most
			}
		}
	}
	return nil
}

func (l *ledger) addCliques(ctx context.Context) error {
	for k, clique := range l.Cliques {
		what := fmt.Sprintf("clique %d", k)
		if err := l.take(clique.Exams, what, func(int, int) int64 { return clique.Multiplier }); err != nil {
			return err
		}
		l.add(l.cliqueCost(len(clique.Exams)), clique.Multiplier)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (l *ledger) addBlocks(ctx context.Context) error {
	for k, block := range l.Blocks {
		what := fmt.Sprintf("block %d", k)
		cost, solved, err := l.BlockCost(ctx, l.in, block, MaxBlockNodes)
		if err != nil {
			return fmt.Errorf("%s: %w", what, err)
		}
		if !solved {
			return &Fault{what + " is too hard to search"}
		}
		if err := l.take(block.Exams, what, block.weight); err != nil {
			return err
		}
		l.add(cost, 1)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// checkLoads finds overloaded pairs. A pair inside a dense core may be overdrawn, because
// the core's bound accounts for exactly what is left, of either sign.
func (l *ledger) checkLoads(context.Context) error {
	var overloaded [][2]int32
	for pair := range l.load {
		a, b := pair[0], pair[1]
		if l.spare(a, b) < 0 && (l.coreOf[a] == 0 || l.coreOf[a] != l.coreOf[b]) {
			overloaded = append(overloaded, pair)
		}
	}
	if overloaded == nil {
		return nil
	}
	pair := slices.MinFunc(overloaded, func(p, q [2]int32) int { return slices.Compare(p[:], q[:]) })
	return &Fault{fmt.Sprintf("the pair of exams %s and %s is overloaded: it carries %d of at most %d",
		l.in.Exams[pair[0]].ID, l.in.Exams[pair[1]].ID, l.load[pair], l.load[pair]+l.spare(pair[0], pair[1]))}
}
