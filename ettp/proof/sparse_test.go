package proof_test

import (
	"math"
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/relax"
	"ettp-cg/internal/testkit"
)

// sparse adds a valid core of exams 5 and 6, which proves that they cost 1, and alters it.
func sparse(form string, alter func(core *proof.Core)) func(*proof.Certificate) {
	return func(c *proof.Certificate) {
		core := proof.Core{Form: form, Exams: []int32{5, 6}, Unit: 1}
		pair, own := make([]int64, 36), make([]int64, 21)
		for s := range 6 {
			own[s*(s+3)/2] = 1
		}
		if form == proof.SparseCyclic {
			core.Ring, core.Anchor, core.Places, core.Waves = 11, 8, []int{0, 1, 2, 3, 4, 5}, [][]int64{make([]int64, 11)}
			pair, own = []int64{0}, []int64{1}
		}
		core.Entries = []proof.Entry{{Values: own}, {Row: 1, Values: pair}, {Row: 1, Column: 1, Values: slices.Clone(own)}, {Row: 2, Column: 2, Values: []int64{1}}}
		alter(&core)
		c.Scale, c.Cores, *c.BoundTotal = 1000, append(c.Cores, core), 1
	}
}

func TestForgedSparseCores(t *testing.T) {
	in := wide(t)
	for _, form := range []string{proof.SparseCyclic, proof.SparseFull} {
		with := func(alter func(core *proof.Core)) func(*proof.Certificate) { return sparse(form, alter) }
		valid := with(func(*proof.Core) {})
		c := blank(in)
		valid(c)
		if err := proof.Verify(t.Context(), in, c); err != nil {
			t.Fatalf("%s: %v", form, err)
		}
		refuse(t, in, []forgery{
			{"claim", "higher than the 1", all(valid, claim(2))},
			{"weight counted twice", "higher than the 1", all(valid, block([]int32{5, 6}, 1000), claim(2))},
			{"overdraft is charged", "higher than the 0", all(valid, block([]int32{5, 6}, 5000))},
			{"overdraft without an entry", "overloaded", all(with(func(c *proof.Core) { c.Entries = slices.Delete(c.Entries, 1, 2) }), clique(1001, 5, 6))},
			{"heavy overdraft", "weight of a pair overflows", all(valid, clique(1<<60, 5, 6))},
			{"two cores", "in two cores", all(valid, valid)},
			{"no unit", "unit", with(func(c *proof.Core) { c.Unit = 0 })},
			{"negative unit", "unit", with(func(c *proof.Core) { c.Unit = -1 })},
			{"repeated entry", "out of order", with(func(c *proof.Core) { c.Entries[2] = c.Entries[1] })},
			{"earlier row", "out of order", with(func(c *proof.Core) { c.Entries[2] = c.Entries[0] })},
			{"above the diagonal", "out of range", with(func(c *proof.Core) { c.Entries[0].Column = 1 })},
			{"negative column", "out of range", with(func(c *proof.Core) { c.Entries[1].Column = -1 })},
			{"past the anchor", "out of range", with(func(c *proof.Core) { c.Entries[3].Row = 3 })},
			{"spare value", "wrong shape", with(func(c *proof.Core) { c.Entries[3].Values = []int64{1, 1} })},
			{"huge value", "overflows", with(func(c *proof.Core) { c.Entries[3].Values[0] = 1<<34 + 1 })},
			{"lowest value", "overflows", with(func(c *proof.Core) { c.Entries[1].Values[0] = math.MinInt64 })},
			{"huge unit", "overflows", with(func(c *proof.Core) { c.Unit = 1<<60 + 1 })},
			{"negative diagonal", "not positive definite", with(func(c *proof.Core) { c.Entries[3].Values[0] = -100 })},
			{"large pair", "not positive definite", with(func(c *proof.Core) { c.Entries[1].Values[0] = -5 })},
		})
	}
	onRing := func(alter func(core *proof.Core)) func(*proof.Certificate) { return sparse(proof.SparseCyclic, alter) }
	refuse(t, in, []forgery{
		{"long ring", "its ring", onRing(func(c *proof.Core) { c.Ring = 2*ettp.MaxSpan + 1 })},
		{"anchor off the ring", "anchor", onRing(func(c *proof.Core) { c.Anchor = 11 })},
		{"many waves", "number of waves", onRing(func(c *proof.Core) { c.Waves = slices.Repeat(c.Waves, 12) })},
		{"slot without a place", "a place on the ring", onRing(func(c *proof.Core) { c.Places = c.Places[:5] })},
		{"negative place", "a place on the ring", onRing(func(c *proof.Core) { c.Places[0] = -1 })},
		{"short wave", "wrong shape", onRing(func(c *proof.Core) { c.Waves[0] = nil })},
		{"loud wave", "wave overflows", onRing(func(c *proof.Core) { c.Waves[0][0] = 1 << 32 })},
		// Rounded down, the three diagonal entries would cost nothing.
		{"rounding", "higher than the 0", all(onRing(func(*proof.Core) {}), func(c *proof.Certificate) { c.Scale = 5 })},
	})
	refuse(t, testkit.Build(t, 1366, 6), []forgery{{"high order", "fewer than 8192", sparse(proof.SparseFull, func(c *proof.Core) { c.Exams = first(1366) })}})
}

// ruled has three exams of one student each. The first of its two slots has two seats, and the second costs 10.
func ruled(t *testing.T) *ettp.Instance {
	in := testkit.Build(t, 3, 2, []int32{0}, []int32{1}, []int32{2})
	in.Slots = ettp.Calendar([]ettp.Slot{{Start: testkit.June(7, 9), Seats: 2}, {Start: testkit.June(7, 14), Cost: 10}})
	return in
}

func useRules(in *ettp.Instance, goal ettp.Goal, seatPrices ...[]int64) func(*proof.Certificate) {
	return func(c *proof.Certificate) {
		c.Terms = proof.TermsOf(in, goal)
		c.Objective = goal.For(in).Objective
		c.Rules = &proof.Rules{Fingerprint: relax.Ruled(in, goal).Fingerprint(), SeatPrices: seatPrices}
	}
}

func TestForgedRules(t *testing.T) {
	in, clock := ruled(t), ettp.Goal{Objective: ettp.Clock}
	valid := all(useRules(in, clock, []int64{10, 0}), claim(10))
	c := blank(in)
	valid(c)
	if err := proof.VerifyFor(t.Context(), in, clock, c); err != nil {
		t.Fatal(err)
	}
	wantFault(t, proof.VerifyFor(t.Context(), in, ettp.Goal{Weights: c.Table[1:]}, c), "another objective")
	for _, change := range []func(in *ettp.Instance){
		func(in *ettp.Instance) { in.Slots[0].Seats = 1 },
		func(in *ettp.Instance) { in.Slots[1].Cost = 11 },
		func(in *ettp.Instance) { in.Slots[0].Minutes = 290 },
		func(in *ettp.Instance) { in.Rules = []ettp.Rule{{Kind: ettp.Together, Exams: []int{0, 1}}} },
		func(in *ettp.Instance) { in.Rules = []ettp.Rule{{Kind: ettp.Before, Exams: []int{0, 1}}} },
	} {
		other := ruled(t)
		change(other)
		wantFault(t, proof.Verify(t.Context(), other, c), "other rules")
	}
	prices := func(prices ...[]int64) func(*proof.Certificate) { return useRules(in, clock, prices...) }
	refuse(t, in, []forgery{
		{"claim", "higher than the 10", all(valid, claim(11))},
		{"unused seats are credited", "higher than the 0", all(prices([]int64{20, 0}), claim(1))},
		{"clock without rules", "unknown objective", all(valid, func(c *proof.Certificate) { c.Rules = nil })},
		{"dearer table", "not that of the objective", all(valid, func(c *proof.Certificate) { c.Table[1]++ })},
		{"clashes", "no clashes", all(valid, func(c *proof.Certificate) { c.Model = ettp.Capped })},
		{"spare prices", "wrong shape", prices([]int64{0, 0}, []int64{0, 0})},
		{"short prices", "wrong shape", prices([]int64{0})},
		{"negative price", "seat price", prices([]int64{0, -1})},
		{"huge price", "seat price", prices([]int64{1<<59 + 1, 0})},
	})

	undated := testkit.Build(t, 2, 2)
	refuse(t, undated, []forgery{{"clock without dates", "suits the instance", all(useRules(undated, ettp.Goal{}), func(c *proof.Certificate) { c.Objective = ettp.Clock })}})

	wish := ruled(t)
	wish.Slots[0].Seats, wish.Rules = 0, []ettp.Rule{{Kind: "even-load", Weight: 3}}
	refuse(t, wish, []forgery{{"price above the wish", "seat price", useRules(wish, ettp.Goal{}, []int64{4, 0})}})

	closed := wide(t)
	closed.Rules = []ettp.Rule{{Kind: ettp.Only, Exams: []int{5}, Slots: []int{0}}, {Kind: ettp.Only, Exams: []int{5}, Slots: []int{1}}, {Kind: ettp.Apart, Gap: 1, Weight: 1}}
	closed.Slots = ettp.Calendar(slices.Collect(func(yield func(ettp.Slot) bool) {
		for k := 0; k < 6 && yield(ettp.Slot{Start: testkit.June(7+k/2, 9+k%2*5)}); k++ {
		}
	}))
	refuse(t, closed, []forgery{
		{"no open slot", "open slot", all(useRules(closed, ettp.Goal{}), sparse(proof.SparseFull, func(*proof.Core) {}))},
		{"dense core", "go by distance", all(useRules(closed, clock), func(c *proof.Certificate) { c.Cores = []proof.Core{{Form: proof.Cyclic}} })},
	})
}

// An exam's place costs count once: in its core, or else alone.
func TestPlacesCountOnce(t *testing.T) {
	in := wide(t)
	in.Rules = []ettp.Rule{{Kind: ettp.Only, Exams: []int{5}, Slots: []int{0}, Weight: 7}, {Kind: ettp.Only, Exams: []int{5}, Slots: []int{1}, Weight: 7}}
	anchored := sparse(proof.SparseCyclic, func(c *proof.Core) { c.Entries = slices.Insert(c.Entries, 3, proof.Entry{Row: 2, Values: []int64{0}}) })
	refuse(t, in, []forgery{
		{"alone", "higher than the 7", all(useRules(in, ettp.Goal{}), claim(8))},
		{"in a core", "higher than the 8", all(useRules(in, ettp.Goal{}), anchored, claim(9))},
	})
}

// version2Instance has a weekend, a tie, a link, a closed slot, seats and rooms.
func version2Instance(t testing.TB) *ettp.Instance {
	in := testkit.Build(t, 6, 1, []int32{0, 1, 2}, []int32{0, 1}, []int32{2, 3}, []int32{1, 3, 4}, []int32{0, 4}, []int32{0, 3}, []int32{5, 1})
	var slots []ettp.Slot
	for _, day := range []int{10, 11, 14} {
		slots = append(slots, ettp.Slot{Start: testkit.June(day, 9), Seats: 5}, ettp.Slot{Start: testkit.June(day, 14), Seats: 6, Cost: 2})
	}
	in.Slots, in.Rooms = ettp.Calendar(slots), []ettp.Room{{Name: "Hall", Seats: 4, Cost: 1}, {Name: "Gym", Seats: 3}}
	in.Rules = []ettp.Rule{{Kind: ettp.Together, Exams: []int{2, 5}}, {Kind: ettp.Before, Exams: []int{3, 0}}, {Kind: ettp.Never, Exams: []int{1}, Slots: []int{5}}}
	return in
}

// The files under testdata/v2 were written in format version 2, and must verify for good.
func TestVersion2StillVerifies(t *testing.T) {
	for name, in := range map[string]*ettp.Instance{"cyclic": version1Instance(t), "rules-seats": version2Instance(t), "rules-full": version2Instance(t)} {
		verifyFixture(t, in, "v2/"+name)
	}
}
