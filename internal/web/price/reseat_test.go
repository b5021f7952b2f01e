package price

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/ettp"
)

func TestRoomOffersAgreeWithEvaluate(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range 600 {
		rng := rand.New(rand.NewPCG(uint64(seed), 22))
		in, goal := randomProblem(t, rng, seed)
		p, solution := New(in, goal), emptySolution(in)
		for k := 0; k < 14 && in.Rooms != nil; k++ {
			exam, slot := rng.IntN(len(in.Exams)), rng.IntN(len(in.Slots))
			if rng.IntN(8) > 0 && !p.Offers(solution, 0, exam)[slot].Allowed(goal) {
				continue
			}
			solution = p.Move(solution, exam, slot)
			now := ettp.EvaluateSolution(in, goal, solution)
			for _, offer := range p.RoomOffers(solution, exam) {
				reseated, can := p.Reseat(solution, exam, offer.Room)
				if !can || slices.Contains(in.Rooms[offer.Room].Closed, slot) {
					t.Fatalf("seed %d: room %d is offered in slot %d", seed, offer.Room, slot)
				}
				then := ettp.EvaluateSolution(in, goal, reseated)
				if offer.Allowed && then.Total-now.Total != offer.Change {
					t.Fatalf("seed %d: exam %d is offered %+v, and changes the total by %d", seed, exam, offer, then.Total-now.Total)
				}
				if onlyUnplaced(now) {
					if verdicts[offer.Allowed]++; offer.Allowed != onlyUnplaced(then) {
						t.Fatalf("seed %d: exam %d is offered %+v, and gives %v", seed, exam, offer, then.Violations)
					}
				}
			}
			if rng.IntN(6) == 0 {
				solution, _ = p.Reseat(solution, exam, rng.IntN(len(in.Rooms)))
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < 300 {
		t.Errorf("too few verdicts of one kind were tested: %v", verdicts)
	}
}
