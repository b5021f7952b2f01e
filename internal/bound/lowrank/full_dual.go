package lowrank

import (
	"math"
	"slices"
)

// matrix is the part of a full core's certificate that belongs to one block.
type matrix struct {
	*full
	block
	charges  []float32   // for each pair, from the block's table on: twice its part of the matrix
	places   [][]float32 // twice the anchor's row
	diagonal []float32   // for each member, a multiple of its mass
}

func (f *full) dual(scale float64) *Dual {
	d, charges := &Dual{short: make([]float64, len(f.blocks))}, slices.Clone(f.duals)
	for k := range f.pairs {
		p, tables := &f.pairs[k], f.tables(charges, int32(k))
		least := float32(closed)
		for at := range tables {
			tables[at] *= p.penalty
			if p.wall[at] != closed && at%f.width < f.lanes {
				least = min(least, p.weight*p.cost[at]+p.penalty*p.wall[at]-tables[at])
			}
		}
		if least != closed && p.row != p.column {
			d.Value += float64(least)
		}
		f.butterfly(tables)
	}
	matrices, places := make([]matrix, len(f.blocks)), f.places
	for k, b := range f.blocks {
		matrices[k] = matrix{full: f, block: b, charges: charges[k*f.tableSize():], places: places}
		matrices[k].fillDiagonal()
		places = slices.Repeat([][]float32{make([]float32, f.width)}, len(places))
	}
	parallel(len(matrices), f.Threads, func(k, _ int) {
		d.short[k] = matrices[k].shortfall()
	})
	for k, m := range matrices {
		for member, strength := range f.strength {
			d.Value -= float64(m.diagonal[member]) * m.cost(member)
			d.Shifts += d.short[k] * strength * m.cost(member)
		}
	}
	d.Value -= d.Shifts
	f.write(d, matrices, scale)
	return d
}

// The checker keeps back a share of each diagonal entry, for each row that the matrix has.
const (
	keptBack       = 1.0 / (1 << 30)
	orderPerMargin = 2000
)

func (f *full) order() float64 { return float64(len(f.exams) * f.problem.Slots()) }

// cost is what a unit of a member's diagonal takes from the bound.
func (m *matrix) cost(member int) float64 {
	if member == len(m.exams) {
		return 1
	}
	return float64(m.mass(int32(member)))
}

func (m *matrix) table(pair int32) []float32 {
	return m.charges[int(pair)*m.tablesSize():][:m.tableSize()]
}

// pull returns twice the member's rows of the matrix, without the diagonal, times the vectors.
func (m *matrix) pull(s *fullScratch, member int32) []float32 {
	pull := m.of(s.pull, 0)
	clear(pull)
	copy(pull, m.places[member])
	for _, k := range m.incident[member] {
		m.pullBy(s, pull, member, &m.pairs[k], m.table(k), m.vectors)
	}
	return pull
}

// fillDiagonal finds the multiples under which the vectors are stationary.
func (m *matrix) fillDiagonal() {
	anchor := len(m.exams)
	m.diagonal = make([]float32, anchor+1)
	toAnchor := make([]float64, anchor)
	m.eachMember(func(member int32, thread int) {
		own, pull := m.of(m.vectors, member), m.pull(&m.scratches[thread], member)
		var along float64
		for k, x := range own {
			along += float64(x * pull[k])
		}
		for t, even := range m.even[member] {
			along -= float64(even * pull[t])
			toAnchor[member] += float64(even*pull[t] + m.places[member][t]*own[t])
		}
		if mass := m.mass(member); mass > 0 {
			m.diagonal[member] = -float32(along) / 2 / mass
		}
	})
	var sum float64
	for _, part := range toAnchor {
		sum += part
	}
	m.diagonal[anchor] = -float32(sum) / 2
}

// shortfall is that of the matrix on the space that holds every timetable. Its
// coordinates are each exam's centred lanes, and the anchor, each over the root of its strength.
func (m *matrix) shortfall() float64 {
	exams, anchor := int32(len(m.exams)), len(m.exams)*m.width
	var roots []float32
	for _, strength := range m.strength {
		roots = append(roots, float32(math.Sqrt(strength)))
	}
	lanes := func(x []float32, member int32) []float32 { return x[int(member)*m.width:][:m.width] }
	chances := make([]float32, anchor)
	return shortfall(func(dst, x []float32) {
		clear(dst)
		whole := x[anchor] / roots[exams]
		var toAnchor float64
		for i := range exams {
			m.centre(i, lanes(x, i))
			for t, even := range m.even[i] {
				lanes(chances, i)[t] = lanes(x, i)[t]/roots[i] + even*whole
				lanes(dst, i)[t] = m.places[i][t] * whole
				toAnchor += float64(m.places[i][t] * lanes(chances, i)[t])
			}
		}
		m.addProduct(dst, chances)
		for i := range exams {
			own := lanes(dst, i)
			for t, even := range m.even[i] {
				toAnchor += float64(even * own[t])
				own[t] = (own[t]/2 + m.diagonal[i]*lanes(x, i)[t]/roots[i]) / roots[i]
			}
			m.centre(i, own)
		}
		dst[anchor] = (float32(toAnchor)/2 + m.diagonal[exams]*whole) / roots[exams]
	}, normals(m.Seed, anchor+1), fixedMargin*float64(m.problem.Dearest())*(1+m.order()/orderPerMargin))
}

// addProduct adds the charges times one vector.
func (m *matrix) addProduct(dst, x []float32) {
	for k, p := range m.pairs {
		table, from, to := m.table(int32(k)), x[int(p.column)*m.width:][:m.lanes], dst[int(p.column)*m.width:][:m.lanes]
		for s := range m.lanes {
			at := int(p.row)*m.width + s
			var sum, back float32
			if p.row != p.column {
				back = x[at]
			}
			for t, charge := range table[s*m.width:][:m.lanes] {
				sum += charge * from[t]
				to[t] += charge * back
			}
			dst[at] += sum
		}
	}
}
