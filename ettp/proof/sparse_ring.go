package proof

import (
	"context"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/bound/relax"
)

// ringForm is Q = 2⁻⁶⁴ · unit · Σ over waves k and members i, j of Sₖ(i,j) · Aₖ(distance of i and j
// on the ring), where Aₖ is the wave's autocorrelation. An entry holds Sₖ(i,j) for each k.
type ringForm struct {
	relax.Ring
	unit, scale  int64
	correlations [][]int64
	unlinked     map[bool][]relax.Orbit // of pairs that no rule names, by whether they conflict
	kernel       []int64                // of the entry in hand, per distance
}

func newRingForm(ctx context.Context, core Core, l *ledger) (quadratic, error) {
	outside := func(place int) bool { return place < 0 || place >= core.Ring }
	if core.Ring > 2*ettp.MaxSpan || outside(core.Anchor) || len(core.Waves) > core.Ring {
		return nil, &Fault{"its ring, anchor or number of waves is out of range"}
	}
	if len(core.Places) != l.problem.Slots() || slices.ContainsFunc(core.Places, outside) {
		return nil, &Fault{"it needs a place on the ring for each slot"}
	}
	f := &ringForm{Ring: relax.Ring{Size: core.Ring, Anchor: core.Anchor, Places: core.Places}, unit: core.Unit, scale: l.Scale}
	f.unlinked, f.kernel = map[bool][]relax.Orbit{}, make([]int64, f.Distances())
	for _, wave := range core.Waves {
		correlation, err := autocorrelation(ctx, wave, core.Ring)
		if err != nil {
			return nil, err
		}
		f.correlations = append(f.correlations, correlation[:f.Distances()])
	}
	return f, nil
}

func (f *ringForm) length(int32, int32) int { return len(f.correlations) }

// transform sets the kernel to the entry's part of Q.
func (f *ringForm) transform(e Entry) {
	clear(f.kernel)
	for k, value := range e.Values {
		for d, correlation := range f.correlations[k] {
			f.kernel[d] += highWord(value*f.unit, correlation) + 1
		}
	}
}

func (f *ringForm) own(e Entry) int64 {
	f.transform(e)
	return f.kernel[0]
}

func (f *ringForm) placed(e Entry, costs []int64) int64 {
	f.transform(e)
	least := int64(impossible)
	for t, cost := range costs {
		if cost != impossible {
			least = min(least, cost-2*f.kernel[f.Distance(f.Places[t], f.Anchor)])
		}
	}
	return least
}

func (f *ringForm) orbits(pair relax.Pair) []relax.Orbit {
	if pair.Linked() {
		return pair.Orbits(f.Ring)
	}
	if f.unlinked[pair.Usual()] == nil {
		f.unlinked[pair.Usual()] = pair.Orbits(f.Ring)
	}
	return f.unlinked[pair.Usual()]
}

func (f *ringForm) paired(e Entry, pair relax.Pair, weight int64) int64 {
	f.transform(e)
	least := int64(impossible)
	for d, o := range f.orbits(pair) {
		if o.Fixed != relax.Closed {
			least = min(least, min(weight*o.Least, weight*o.Most)+scaled(o.Fixed, f.scale)-2*f.kernel[d])
		}
	}
	return least
}

func (f *ringForm) matrices(rows [][]Entry) (count, order int, fill func(matrix, i int, row []int64)) {
	return len(f.correlations), len(rows), func(matrix, i int, row []int64) {
		for _, e := range rows[i] {
			row[e.Column] = e.Values[matrix]
		}
	}
}
