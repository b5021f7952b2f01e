package anneal

import (
	"math"

	"ettp-cg/internal/search/moves"
)

// regime is how the rounds of a run are laid out.
type regime struct {
	roundSweeps     float64 // past this a population gains less than starting afresh does
	turns           int     // one round in so many goes to the way of annealing that is behind
	lead            float64 // the share by which valid rounds must be ahead, as short ones mostly polish the best
	replicaSweeps   float64 // the least for each replica
	replicasPerRoot float64 // of a round's sweeps
	fewestSteps     float64
	forgetHeat      float64 // at which replicas grow apart, against the start temperature

	penalties   moves.PenaltySettings
	penaltyHeat float64 // at which a penalty walk begins, against the start temperature
	validHeat   float64 // at which it ends, against the settle temperature
	coldShare   float64 // of a round comes after that
}

// usual was chosen by factorial experiments on the Toronto instances, and its RulePower on ITC 2007.
var usual = regime{
	roundSweeps: 2e6, turns: 3, replicaSweeps: 2000, replicasPerRoot: 0.12, fewestSteps: 120, forgetHeat: 4,
	penalties: moves.PenaltySettings{
		Fine: moves.Fine{PerHeat: 0.05, PerStudent: 15, PerMass: 0.35}, SeatFine: 1, SeatGrowth: 0.5, ClashPower: 8.5, RulePower: 18,
		LightMass: 5.5, Kempe: 0.035, KempeEvery: 6, Exchange: 0.3,
	},
	penaltyHeat: 0.9, validHeat: 0.6, coldShare: 0.06,
}

// Problems of up to small vertices, and of more than large, have regimes of their own.
const small, large = 64, 2000

func regimeFor(p *moves.Landscape) regime {
	r, vertices := usual, float64(p.Vertices())
	switch {
	case vertices <= small:
		return smallRegime(vertices)
	case vertices > large:
		return largeRegime(vertices)
	}
	length := max(float64(p.Slots())/longSession, 1)
	if rooms := p.Model.Rooms != nil; rooms || p.Model.Loads != nil && length > 1 {
		r.suitSeats(length, rooms)
	}
	// In a short session, few neighbours mean cohorts whose exams fill it, and can only rearrange by swaps.
	// The numbers were chosen on a university with three campuses.
	if 2*p.Edges() < sparseDegree*p.Vertices() && length == 1 && p.Model.Rooms == nil {
		r.penalties.Exchange, r.penalties.LightMass, r.validHeat = 2.5, 10, 1
		// The fewer the exams, the sooner a round stops gaining from time, and the more is left to luck.
		r.roundSweeps = min(r.roundSweeps, smallRegime(small).roundSweeps*math.Pow(vertices/small, 4))
	}
	return r
}

// A session is long from so many slots, and a graph sparse below so many neighbours on average.
const longSession, sparseDegree = 30, 30

// suitSeats is given the session's length, against a long one's. Where seats are limited, most moves of light exams
// only change places. In a long session the large exams stay fluid for longer, and packing gains more from
// slow cooling than from replicas. The numbers were chosen on ITC 2007.
func (r *regime) suitSeats(length float64, rooms bool) {
	r.penalties.SeatGrowth, r.penalties.LightMass, r.penalties.Kempe, r.penalties.Exchange = 1, 14, 0.015, 1
	if rooms { // each of which is much smaller than a slot
		r.penalties.SeatFine = 5
	}
	r.replicaSweeps *= length * length * length
	r.penaltyHeat, r.validHeat = r.penaltyHeat/min(length, 2), 0.8
}

// A small problem soon settles into one of a few arrangements of its large exams, so it does better with many
// short rounds of many replicas, in which clashes stay cheap. The numbers come from a random search on a
// 54-exam problem with rules.
func smallRegime(vertices float64) regime {
	const sweepsPerPair, leastRoundSweeps = 1.5, 2000
	return regime{
		roundSweeps: max(sweepsPerPair*vertices*vertices, leastRoundSweeps),
		turns:       5, lead: 0.04, replicaSweeps: 320, replicasPerRoot: 0.9, fewestSteps: 50, forgetHeat: 20,
		penalties: moves.PenaltySettings{
			Fine: moves.Fine{PerHeat: 0.015, PerStudent: 9.6, PerMass: 0.15}, SeatFine: 1, SeatGrowth: 0.5, ClashPower: 5, RulePower: 5,
			LightMass: 10, Kempe: 0.05, KempeEvery: 16, Exchange: 1,
		},
		penaltyHeat: 0.7, validHeat: 1, coldShare: 0.13,
	}
}

// In a large problem luck averages out, so a second replica is worth less than a slower cooling. Its slots are
// crowded, which makes Kempe chains long and slow. The numbers were chosen on 2,400 and 6,800 exams.
func largeRegime(vertices float64) regime {
	r, size := usual, vertices/large
	r.replicaSweeps *= size * size * size
	r.penalties.Kempe, r.penalties.Exchange, r.validHeat, r.coldShare = 0, 1, 0.3, 0.02
	return r
}
