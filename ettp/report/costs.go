package report

import (
	"slices"
	"strconv"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

type pair struct {
	First, Second    ettp.Exam
	Shared, Distance int
	Cost             int64
}

// costBars is empty where the objective is the only cost.
func costBars(costs []ettp.Cost) (bars []bar) {
	if len(costs) < 2 {
		return nil
	}
	var most int64
	for _, cost := range costs {
		most = max(most, cost.Total)
	}
	for _, cost := range costs {
		label := strings.ReplaceAll(cost.Name, "_", " ")
		bars = append(bars, bar{Label: label, Value: strconv.FormatInt(cost.Total, 10), Percent: percentOf(max(cost.Total, 0), most)})
	}
	return bars
}

// pairPrice returns what the objective charges a student with exams in two slots.
func pairPrice(in *ettp.Instance, goal ettp.Goal) func(a, b int) int64 {
	table, setting := goal.Table(), rule.NewSetting(in, in.Rules)
	return func(a, b int) (price int64) {
		add := func(_ string, cost int64) { price += cost }
		switch {
		case a != b && goal.Objective == ettp.Clock:
			setting.Clock(a, b, add)
		case a != b && goal.Objective == ettp.ITC2007:
			setting.Competition(a, b, in.PeriodSpread, add)
		default:
			price = table.At(in.Slots[a].Position - in.Slots[b].Position)
		}
		return price
	}
}

func costliest(input Input, fewestShared int) (pairs []pair) {
	in, tt := input.Instance, input.Timetable
	price := pairPrice(in, input.Goal)
	for e := range in.Conflicts().Edges() {
		if tt[e.U] < 0 || tt[e.V] < 0 || e.Weight < fewestShared {
			continue
		}
		d := in.Slots[tt[e.U]].Position - in.Slots[tt[e.V]].Position
		cost := int64(e.Weight) * price(tt[e.U], tt[e.V])
		at := slices.IndexFunc(pairs, func(p pair) bool { return p.Cost < cost })
		if at < 0 {
			at = len(pairs)
		}
		if cost > 0 && at < listed {
			costly := pair{First: in.Exams[e.U], Second: in.Exams[e.V], Shared: e.Weight, Distance: max(d, -d), Cost: cost}
			pairs = slices.Insert(pairs[:min(len(pairs), listed-1)], at, costly)
		}
	}
	return pairs
}
