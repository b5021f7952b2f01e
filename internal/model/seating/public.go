package seating

import (
	"slices"

	"ettp-cg/ettp"
)

// Published is what everyone may know of where an exam is.
type Published struct {
	Shares []ettp.Share // none in a room for a need
	// Veiled says that neither its rooms nor its size are shown.
	Veiled bool
}

// Where words the rooms.
func (p Published) Where(in *ettp.Instance) string {
	if p.Veiled {
		return "see your own timetable"
	}
	return Names(in, p.Shares)
}

// Publish takes the rooms of each exam, or nil. An exam that is held only in rooms for needs has no room to show, and that
// would tell on its students. So it is veiled, and with it every exam that is no larger, and at least a few ordinary ones.
func Publish(in *ettp.Instance, rooms [][]ettp.Share) []Published {
	const ordinaryPerPrivate, fewestOrdinary = 2, 4
	published, sizes := make([]Published, len(in.Exams)), in.Sizes()
	var ordinary []int // their sizes
	private, largest := 0, 0
	for e, shares := range rooms {
		published[e].Shares = slices.DeleteFunc(slices.Clone(shares), func(s ettp.Share) bool { return OfRoom(in, s.Room).Private() })
		if len(published[e].Shares) > 0 {
			ordinary = append(ordinary, sizes[e])
		} else if len(shares) > 0 {
			private, largest = private+1, max(largest, sizes[e])
		}
	}
	if private == 0 {
		return published
	}
	slices.Sort(ordinary)
	for _, size := range ordinary[:min(len(ordinary), max(ordinaryPerPrivate*private, fewestOrdinary))] {
		largest = max(largest, size)
	}
	for e, shares := range rooms {
		if len(shares) > 0 && sizes[e] <= largest {
			published[e] = Published{Veiled: true}
		}
	}
	return published
}
