package lowrank

import (
	"cmp"
	"math"
	"slices"
)

// Violated returns up to limit pairs of exams that a cyclic core does not join,
// whose distributions are the most negative.
func (c *Core) Violated(limit int) (pairs [][2]int) {
	f, isCyclic := c.form.(*cyclic)
	if !isCyclic || limit <= 0 {
		return nil
	}
	type violation struct {
		exams [2]int
		size  float64
	}
	const strengthPower = 0.25
	found := make([][]violation, len(c.exams))
	parallel(len(c.exams), c.Threads, func(i, thread int) {
		s := &f.scratches[thread]
		joined := make([]bool, len(c.strength))
		for _, j := range c.others[i] {
			joined[j] = true
		}
		var others []int32
		for j := range i {
			if !joined[j] {
				others = append(others, int32(j))
			}
		}
		for some := range slices.Chunk(others, chunk) {
			f.distributions(s, f.vectors.Of(i), some)
			for n, j := range some {
				if lowest := slices.Min(s.rows[n*f.width:][:f.width]); lowest < 0 {
					size := float64(-lowest) * math.Pow(c.strength[i]*c.strength[j], strengthPower)
					found[i] = append(found[i], violation{[2]int{c.exams[i], c.exams[j]}, size})
				}
			}
		}
	})
	all := slices.Concat(found...)
	slices.SortStableFunc(all, func(a, b violation) int { return cmp.Compare(b.size, a.size) })
	for _, v := range all[:min(limit, len(all))] {
		pairs = append(pairs, v.exams)
	}
	return pairs
}

// continueFrom takes over a core with the same exams and ring, and fewer pairs.
func (f *cyclic) continueFrom(from *cyclic) {
	const faint = 0.1 // of their random start, for the entries that are new
	for member := range f.strength {
		s, own, old := &f.scratches[0], f.vectors.Of(member), from.vectors.Of(member)
		for k, x := range own {
			s.moved[k] = faint * x
		}
		for lane := range f.roots {
			for entry := range from.vectors.Depth {
				s.moved[f.vectors.At(lane, entry)] = old[from.vectors.At(lane, entry)]
			}
		}
		s.normaliseInto(f.vectors, member)
	}
	copy(f.previous.Data, f.vectors.Data)
	known := make(map[[2]int32]int, len(from.pairs))
	for k, p := range from.pairs {
		known[[2]int32{p.row, p.column}] = k
	}
	for k, p := range f.pairs {
		if old, found := known[[2]int32{p.row, p.column}]; found {
			copy(f.duals[k*f.width:][:f.width], from.duals[old*f.width:])
		}
	}
}
