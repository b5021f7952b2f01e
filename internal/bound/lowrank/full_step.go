package lowrank

import (
	"math"
	"slices"

	"ettp-cg/internal/bound/vector"
)

// centre clears the closed lanes of one row of an exam's, and in the first block takes their mean from the others.
// It returns the squares that are left.
func (b *block) centre(member int32, row []float32) (squares float32) {
	open, even := b.open[member][:len(row)], b.even[member][:len(row)]
	var mean float32
	for t, x := range row {
		mean += x * even[t]
	}
	for t, x := range row {
		row[t] = (x - mean) * open[t]
		squares += row[t] * row[t]
	}
	return squares
}

// mass is the squared length of an exam's centred vectors.
func (b *block) mass(member int32) float32 { return 1 - slices.Max(b.even[member]) }

// normalise returns an exam's vectors to where they have their mass, and sum to the anchor's.
func (b *block) normalise(member int32, own []float32, lanes int) {
	squares := float32(1e-30) // an exam with one open slot has no mass
	for row := range slices.Chunk(own, len(b.open[member])) {
		squares += b.centre(member, row[:lanes])
		clear(row[lanes:])
	}
	factor := float32(math.Sqrt(float64(b.mass(member) / squares)))
	for k := range own {
		own[k] *= factor
	}
	for t, even := range b.even[member] {
		own[t] += even
	}
}

func fullWork(lanes, rank int) float64 {
	return float64(vector.RoundUp(lanes, vector.Width)*(vector.RoundUp(lanes, vector.Height)+lanes)*rank) / 55
}

// pullBy adds to the pull the other member's vectors times a pair's table.
func (f *full) pullBy(s *fullScratch, pull []float32, member int32, p *pair, table, vectors []float32) {
	other := p.row
	if member == p.row {
		other = p.column
		for a := range f.lanes {
			for b, x := range table[a*f.width:][:f.lanes] {
				s.turned[b*f.width+a] = x
			}
		}
		table = s.turned
	}
	vector.Multiply(pull, vector.Rows(f.of(vectors, other), f.width), table, f.depth, f.width, f.lanes)
}

func (f *full) step(member int32, thread int) {
	s := &f.scratches[thread]
	clear(s.pull)
	copy(s.pull, f.places[member])
	var stiffness float32
	for n, k := range f.incident[member] {
		p := &f.pairs[k]
		for n, b := range f.blocks {
			table := s.tables[n*f.tableSize():][:f.height*f.width] // its rows of padding are then written over
			clear(table)
			vector.Multiply(table, vector.Rows(f.of(b.vectors, p.row), f.width).Transposed(), f.of(b.vectors, p.column), f.height, f.width, f.depth)
		}
		f.butterfly(s.tables)
		p.price = vector.Clip(s.tables[:f.tablesSize()], f.tables(f.duals, k), p.cost, p.wall, p.weight/p.penalty, fullDualStep*float32(f.Pace), p.penalty)
		f.butterfly(s.tables)
		for n, b := range f.blocks {
			f.pullBy(s, f.of(s.pull, int32(n)), member, p, s.tables[n*f.tableSize():], b.vectors)
		}
		other := f.others[member][n]
		likeliest := slices.Max(f.of(f.blocks[0].vectors, other)[:f.lanes])
		even := 1 - f.blocks[0].mass(other)
		stiffness += p.penalty * (even + peakShare*(likeliest-even)) / float32(len(f.blocks))
	}
	f.move(s, member, fullStep*f.boldness[member]/stiffness)
}

// move takes a step against the pull.
func (f *full) move(s *fullScratch, member int32, gain float32) {
	var along, before float32
	for n, b := range f.blocks {
		own, previous, moved := f.of(b.vectors, member), f.of(b.previous, member), f.of(s.pull, int32(n))
		for k, x := range own {
			moved[k] = x + momentum*(x-previous[k]) - gain*moved[k]
		}
		b.normalise(member, moved, f.lanes)
		for k, x := range own {
			along, before = along+(moved[k]-x)*(x-previous[k]), before+(x-previous[k])*(x-previous[k])
		}
		copy(previous, own)
		copy(own, moved)
	}
	if along < -undone*before {
		f.boldness[member] *= retreat
	} else {
		f.boldness[member] = min(f.boldness[member]*advance, 1)
	}
}
