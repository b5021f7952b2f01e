package lowrank

import (
	"math"
	"slices"

	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/vector"
)

// Each wave has the squared norm waveEnergy and the checker divides by 2⁶⁴, so a value counts 1 ÷ waveLoss.
const (
	waveEnergy = 1 << 60
	waveLoss   = (1 << 64) / waveEnergy
)

const polishSweeps = 30 // twice as many gain 0.1%

func (f *cyclic) dual(scale float64) *Dual {
	entries := f.entries()
	diagonals := f.diagonals(entries, f.polish(entries))
	d := &Dual{short: make([]float64, len(f.roots)-1)}
	parallel(len(d.short), f.Threads, func(k, _ int) {
		d.short[k] = f.shortfall(k+1, entries, diagonals, fixedMargin*float64(f.problem.Dearest())/float64(len(d.short)))
	})
	for member, strength := range f.strength {
		for k, short := range d.short {
			d.Value -= float64(diagonals[member*f.width+k+1])
			d.Shifts += short * strength
		}
	}
	d.Value += f.leastCosts(entries) - d.Shifts
	f.write(d, entries, diagonals, scale)
	return d
}

// write rounds the matrices.
func (f *cyclic) write(d *Dual, entries, diagonals []float32, scale float64) {
	largest := max(magnitude(diagonals), magnitude(entries)) + d.Shifts
	unit := unitFor(waveLoss*scale*float64(f.problem.Dearest())/float64(len(d.short)), waveLoss*scale*largest)
	toValue := waveLoss * scale / unit
	d.core = proof.Core{Form: proof.SparseCyclic, Ring: f.ring.Size, Anchor: f.ring.Anchor, Places: f.ring.Places, Unit: int64(unit), Waves: f.waves()}
	add := func(row, column int32, numbers []float32) {
		values := make([]int64, len(d.short))
		for k := range values {
			values[k] = int64(math.Round(toValue * float64(numbers[k+1])))
		}
		d.core.Entries = append(d.core.Entries, proof.Entry{Row: row, Column: column, Values: values})
	}
	for k, p := range f.pairs {
		add(p.row, p.column, entries[k*f.width:])
	}
	for member := range f.strength {
		add(int32(member), int32(member), diagonals[member*f.width:])
	}
	d.raise = func(member int32, values []int64, rises []float64) {
		for k, rise := range rises {
			values[k] += 1 + int64(toValue*rise*f.strength[member])
		}
	}
}

func (f *cyclic) waves() (waves [][]int64) {
	for k := 1; k < len(f.roots); k++ {
		wave, height := make([]int64, f.ring.Size), math.Sqrt(waveEnergy*f.multiplicity(k)/float64(f.ring.Size))
		for t := range wave {
			wave[t] = int64(math.Round(height * f.cosine(k*t)))
		}
		waves = append(waves, wave)
	}
	return waves
}

// entries returns a row for each pair, with its entry in the matrix of each frequency.
func (f *cyclic) entries() []float32 {
	padded := vector.RoundUp(len(f.pairs), vector.Height)
	entries, duals := make([]float32, padded*f.width), make([]float32, padded*f.width)
	copy(duals, f.duals)
	vector.Multiply(entries, vector.Rows(duals, f.width), f.backward, padded, f.width, len(f.roots))
	for k, p := range f.pairs {
		for frequency := range f.roots {
			entries[k*f.width+frequency] *= p.penalty * float32(f.multiplicity(frequency)/2)
		}
	}
	return entries
}

// leastCosts sums, over the pairs, the least of a placement's cost less what the entries charge for it.
func (f *cyclic) leastCosts(entries []float32) (sum float64) {
	cosines := make([]float32, f.width*f.width)
	for k := range f.roots {
		for d := range f.roots {
			cosines[k*f.width+d] = float32(2 * f.cosine(k*d))
		}
	}
	charges := make([]float32, len(entries))
	vector.Multiply(charges, vector.Rows(entries, f.width), cosines, len(entries)/f.width, f.width, len(f.roots))
	for k := range f.pairs {
		p, least := &f.pairs[k], float32(closed)
		for d, root := range f.roots {
			if p.wall[d] != closed {
				least = min(least, (p.weight*p.costs()[d]+p.penalty*p.wall[d])/root-charges[k*f.width+d])
			}
		}
		if least != closed {
			sum += float64(least)
		}
	}
	return sum
}

// pull sets the moved vectors to the member's row of each matrix, without its diagonal, times the vectors.
func (f *cyclic) pull(s *scratch, member int32, entries []float32, vectors vector.Bundles) {
	clear(s.moved)
	for at := 0; at < len(f.others[member]); at += chunk {
		others := f.others[member][at:min(at+chunk, len(f.others[member]))]
		for n, k := range f.incident[member][at:][:len(others)] {
			copy(s.rows[n*f.width:][:f.width], entries[int(k)*f.width:])
		}
		vectors.Mix(s.moved, s.rows, f.width, others)
	}
}

// polish returns vectors that come nearer to minimising the matrices, by the mixing method of Wang,
// Chang and Kolter (2017). The diagonal that they suggest then needs less of a shift.
func (f *cyclic) polish(entries []float32) vector.Bundles {
	vectors := f.vectors
	vectors.Data = slices.Clone(vectors.Data)
	for range polishSweeps {
		f.eachMember(func(member int32, thread int) {
			s := &f.scratches[thread]
			f.pull(s, member, entries, vectors)
			for k, x := range s.moved {
				s.moved[k] = -x
			}
			s.normaliseInto(vectors, int(member))
		})
	}
	return vectors
}

// diagonals returns a row for each member, with the diagonal entries under which the vectors are stationary.
func (f *cyclic) diagonals(entries []float32, vectors vector.Bundles) []float32 {
	diagonals := make([]float32, len(f.strength)*f.width)
	f.eachMember(func(member int32, thread int) {
		s, row := &f.scratches[thread], diagonals[int(member)*f.width:][:f.width]
		f.pull(s, member, entries, vectors)
		vectors.Dots(row, f.width, s.moved, []int32{member})
		for k := range row {
			row[k] = -row[k]
		}
	})
	return diagonals
}

// shortfall is that of one frequency's matrix, with rows and columns over the root of their strength.
func (f *cyclic) shortfall(frequency int, entries, diagonals []float32, margin float64) float64 {
	type term struct {
		row, column int32
		value       float32
	}
	terms := make([]term, len(f.pairs))
	for k, p := range f.pairs {
		terms[k] = term{p.row, p.column, entries[k*f.width+frequency] / float32(math.Sqrt(f.strength[p.row]*f.strength[p.column]))}
	}
	own := make([]float32, len(f.strength))
	for member, strength := range f.strength {
		own[member] = diagonals[member*f.width+frequency] / float32(strength)
	}
	return shortfall(func(dst, x []float32) {
		for k := range dst {
			dst[k] = own[k] * x[k]
		}
		for _, t := range terms {
			dst[t.row] += t.value * x[t.column]
			dst[t.column] += t.value * x[t.row]
		}
	}, normals(f.Seed, len(own)), margin)
}
