package price

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/people"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/testkit"
)

func randomProblem(t *testing.T, rng *rand.Rand, seed int) (*ettp.Instance, ettp.Goal) {
	in := testkit.Random(t, rng, 7, 4+rng.IntN(5), 6, 3)
	objectives := []ettp.Objective{ettp.Penalty, ettp.BackToBack, ettp.BackToBackStudents}
	if rng.IntN(4) > 0 {
		testkit.AddCalendar(rng, in)
		objectives = append(objectives, ettp.Clock, ettp.ITC2007)
	}
	kind := rule.Kinds()[seed%len(rule.Kinds())]
	if kind.Spec().InRooms || rng.IntN(2) == 0 {
		testkit.AddRooms(rng, in, 2+rng.IntN(3), 16)
	}
	in.Rules = append(in.Rules, testkit.RandomRule(rng, in, kind, rng.IntN(2) == 0))
	testkit.AddRules(rng, in, rng.IntN(5))
	if err := in.Validate(); err != nil {
		t.Fatal(err)
	}
	return in, ettp.Goal{Objective: objectives[rng.IntN(len(objectives))], FewestClashes: rng.IntN(4) == 0}
}

func emptySolution(in *ettp.Instance) ettp.Solution {
	solution := ettp.Solution{Timetable: slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(in.Exams))}
	if in.Rooms != nil {
		solution.Rooms = make([][]ettp.Share, len(in.Exams))
	}
	return solution
}

// A walk starts without any exam and mostly takes allowed moves, so it sees incomplete, valid and invalid timetables.
func TestOffersAgreeWithEvaluate(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range 600 {
		rng := rand.New(rand.NewPCG(uint64(seed), 15))
		in, goal := randomProblem(t, rng, seed)
		p, solution := New(in, goal), emptySolution(in)
		for range 14 {
			exam := rng.IntN(len(in.Exams))
			now, rest := ettp.EvaluateSolution(in, goal, solution), p.lift(solution, exam).rest
			restIsSound := onlyUnplaced(ettp.EvaluateSolution(in, goal, rest))
			next := rng.IntN(len(in.Slots))
			offers := p.Offers(solution, now.Total, exam)
			for _, slot := range rng.Perm(len(offers)) {
				offer, moved := offers[slot], p.Move(solution, exam, slot)
				then := ettp.EvaluateSolution(in, goal, moved)
				if then.Total-now.Total != offer.Change {
					t.Fatalf("seed %d: exam %d to slot %d changes the total by %d, not %d", seed, exam, slot, then.Total-now.Total, offer.Change)
				}
				if restIsSound && offer.Allowed(goal) != onlyUnplaced(then) {
					t.Fatalf("seed %d: exam %d to slot %d is offered as %+v, and gives %v", seed, exam, slot, offer, then.Violations)
				}
				if people.Clashes(in, rest.Timetable) == nil && offer.Clashing != then.ClashStudents {
					t.Fatalf("seed %d: %d students have a clash, not %d", seed, then.ClashStudents, offer.Clashing)
				}
				if restIsSound {
					verdicts[offer.Allowed(goal)]++
				}
				if offer.Allowed(goal) && rng.IntN(8) > 0 {
					next = slot
				}
			}
			solution = p.Move(solution, exam, next)
		}
	}
	if min(verdicts[true], verdicts[false]) < 3000 {
		t.Errorf("too few verdicts of one kind were tested: %v", verdicts)
	}
}

func onlyUnplaced(judged *ettp.Evaluation) bool {
	return !slices.ContainsFunc(judged.Violations, func(v ettp.Violation) bool { return v.Kind != "unplaced" })
}

func TestStudentsWorkedByHand(t *testing.T) {
	// Exam 1 is in the first slot, exam 2 in the second and exam 3 in the last of six.
	in := testkit.Build(t, 3, 6, []int32{0, 1}, []int32{0, 1}, []int32{0, 2}, []int32{0})
	offers := New(in, ettp.Goal{}).Offers(ettp.Solution{Timetable: ettp.Timetable{0, 1, 5}}, 2*16+1, 0)
	if o := offers[1]; o.Clashing != 2 || !slices.Equal(o.Rivals, []int{1}) {
		t.Errorf("beside exam 2: %+v", o)
	}
	if o := offers[3]; o.Better != 2 || o.Worse != 1 || o.Change != 3*8-33 {
		t.Errorf("half way: %+v", o)
	}
}

func TestAWishedGapIsNamed(t *testing.T) {
	in := testkit.Build(t, 2, 6, []int32{0, 1}, []int32{0, 1})
	in.Rules = []ettp.Rule{{Kind: ettp.Apart, Gap: 1, Weight: 100}}
	o := New(in, ettp.Goal{}).Offers(ettp.Solution{Timetable: ettp.Timetable{0, 5}}, 2, 0)[4]
	if !slices.Equal(o.Breaches, []Breach{{Origin: 0, Students: 2, Cost: 200}}) || o.Change != 2*(100+16-1) {
		t.Errorf("got %+v", o)
	}
}
