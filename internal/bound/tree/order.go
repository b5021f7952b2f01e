package tree

import (
	"cmp"
	"math"
	"slices"

	"ettp-cg/ettp"
)

// usualPower gave the smallest trees on dense components, by about a third.
const usualPower = 6

// order puts the exams with most students first, and twins side by side. The higher the power, the
// more it prefers exams that conflict with all others, as those bar a slot to everyone. It also
// counts the exams, with twins as one.
func order[E int | int32](in *ettp.Instance, component []E, power float64) (exams []int32, kinds int) {
	score := map[int32]float64{}
	for _, e := range component {
		reached, all := 0, 0
		for _, other := range component {
			students := len(in.Candidates(int(other)))
			all += students
			if other == e || in.Conflicts().Adjacent(int(e), int(other)) {
				reached += students
			}
		}
		exams = append(exams, int32(e))
		score[int32(e)] = float64(len(in.Candidates(int(e)))) * math.Pow(float64(reached)/float64(all), power)
	}
	compare := func(a, b int32) int {
		return cmp.Or(cmp.Compare(score[b], score[a]), slices.Compare(in.Candidates(int(a)), in.Candidates(int(b))))
	}
	slices.SortStableFunc(exams, compare)
	return exams, len(slices.CompactFunc(slices.Clone(exams), func(a, b int32) bool { return compare(a, b) == 0 }))
}
