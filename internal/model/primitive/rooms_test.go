package primitive_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"ettp-cg/internal/model/primitive"
)

// By Hall's theorem, the students left out are the worst excess of any set of groups over the seats of their rooms.
func TestDivideSeatsAsManyAsCanBe(t *testing.T) {
	const groups, rooms = 4, 4
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var sizes, seats []int
		var lists [][]int
		for range groups {
			sizes, seats, lists = append(sizes, rng.IntN(9)), append(seats, rng.IntN(11)), append(lists, rng.Perm(rooms)[:1+rng.IntN(3)])
		}
		want := 0
		for set := range 1 << groups {
			excess, reached := 0, []int{}
			for g := range groups {
				if set>>g&1 == 1 {
					excess, reached = excess+sizes[g], append(reached, lists[g]...)
				}
			}
			for _, room := range slices.Compact(slices.Sorted(slices.Values(reached))) {
				excess -= seats[room]
			}
			want = max(want, excess)
		}
		shares, unseated := primitive.Divide(sizes, lists, seats)
		left := 0
		for g, list := range shares {
			for _, share := range list {
				sizes[g] -= share.Students
				seats[share.Room] -= share.Students
			}
			left += sizes[g]
		}
		if unseated != want || left != want || slices.Min(seats) < 0 || slices.Min(sizes) < 0 {
			t.Fatalf("seed %d: %v leaves out %d, want %d", seed, shares, unseated, want)
		}
	}
}
