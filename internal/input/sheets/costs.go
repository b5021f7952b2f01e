package sheets

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
)

var (
	costNameColumn   = words.Name{Label: "cost", Forms: []string{"name/type/rule", "cost"}, Also: "cost"}
	costWeightColumn = words.Name{Label: "weight", Forms: []string{"weight", "value", "cost"}, Also: "cost"}

	// costSynonyms are what a cost goes by besides its own name.
	costSynonyms = map[string]words.Set{
		rule.BackToBack:     words.NewSet("b2b backtobacks"),
		rule.SameDayCost:    words.NewSet("onthesameday thesameday"),
		rule.EveningMorning: words.NewSet("eveningthenmorning eveningandmorning eveningandthenmorning eveningtomorning overnight"),
		rule.NextDay:        words.NewSet("thenextday followingday consecutivedays"),
		rule.LaterDays:      words.NewSet("later laterday daysafter thedaysafter"),
		rule.Split:          words.NewSet("splits splitting roomsplit roomsplits splitexam splitexams splitrooms"),
		rule.SplitFar:       words.NewSet("farsplit farsplits distantsplit splitdistant"),
		rule.MixedDurations: words.NewSet("mixedduration mixedlengths mixedlength nonmixeddurations"),
		rule.FrontLoad:      words.NewSet("frontloading largeexamsearly largeexamsfirst"),
	}
)

func findCost(text string) (string, error) {
	var known []string
	for _, name := range append(slices.Sorted(maps.Keys(rule.DefaultWeights)), rule.FrontLoad) {
		if words.Plain(name) == words.Plain(text) || costSynonyms[name].Has(text) {
			return name, nil
		}
		if !slices.Contains(rule.CompetitionCosts, name) {
			known = append(known, spoken(name))
		}
	}
	return "", fmt.Errorf("unknown cost %s: use %s", cells.Excerpt(text), strings.Join(known, ", "))
}

func spoken(cost string) string { return strings.ReplaceAll(cost, "_", " ") }

func (r *reading) readCosts(sheet cells.Sheet) error {
	t, err := r.OpenTable(sheet, costNameColumn, costWeightColumn)
	if err != nil {
		return err
	}
	names, weights := t.Column(costNameColumn), t.Column(costWeightColumn)
	if names == tabular.Absent || weights == tabular.Absent {
		return t.Header.Failf("no header row with the columns %q and %q", costNameColumn.Label, costWeightColumn.Label)
	}
	t.Keep = func(row cells.Row) bool {
		_, err := findCost(row.Text(names))
		return err == nil && tabular.JudgeLabel(row.Cell(names)) != tabular.Comment
	}
	r.Instance.CostWeights = map[string]int64{}
	lines, index := map[string]int{}, r.index(tabular.CostsSheet, t, []int{names}, map[string][]int{"weight": {weights}})
	return t.Each(func(row cells.Row) error {
		name, err := findCost(row.Text(names))
		if err != nil {
			return row.Blame(err)
		}
		index.add(spoken(name), row)
		if tabular.IsDash(row.Text(weights)) {
			r.Account.Note(account.Skipped, row.Place, "%s has no weight, and keeps the usual %d", spoken(name), rule.DefaultWeights[name])
			return nil
		}
		if lines[name] != 0 {
			return row.Failf("%s already has a weight on line %d", spoken(name), lines[name])
		}
		lines[name] = row.Line
		weight, err := readWeight(row.Cell(weights), "weight")
		if err != nil {
			return row.Blame(err)
		}
		r.setCost(row.Place, name, weight)
		return nil
	})
}

func (r *reading) setCost(at cells.Place, name string, weight int64) {
	if name == rule.FrontLoad {
		r.addFrontLoad(at, weight)
		return
	}
	r.Instance.CostWeights[name] = weight
	text := fmt.Sprintf("%s costs %d", spoken(name), weight)
	switch {
	case slices.Contains(rule.ClockCosts, name):
		r.Account.Note(account.Rule, at, "%s under the objective clock", text)
	case slices.Contains(rule.CompetitionCosts, name) && r.objective != ettp.ITC2007:
		r.Account.Warn(account.Rule, at, "%s under the objective itc2007 only; the clock has %s", text, spoken(strings.Join(rule.ClockCosts, ", ")))
	case len(r.Instance.Rooms) == 0:
		r.Account.Note(account.Rule, at, "%s, which does nothing without a rooms sheet", text)
	default:
		r.Account.Note(account.Rule, at, "%s", text)
	}
}

// addFrontLoad charges the largest tenth of the exams, rounded up, in the last third of the slots, rounded down.
func (r *reading) addFrontLoad(at cells.Place, weight int64) {
	const largeShare, lateShare = 10, 3
	in := r.Instance
	if weight == 0 {
		r.Account.Note(account.Rule, at, "front load costs nothing")
		return
	}
	if len(in.Slots) < lateShare {
		r.Account.Warn(account.Skipped, at, "front load does nothing with fewer than %d slot{s}", lateShare)
		return
	}
	wish := itc.FrontLoad(in, (len(in.Exams)+largeShare-1)/largeShare, len(in.Slots)/lateShare, weight, at)
	in.Rules = append(in.Rules, wish)
	const opening = "front load, on the largest tenth of the exams and the last third of the slots: "
	r.noteSlots(at, opening+describe(wish, rule.NewSetting(in, in.Rules)).In(in), wish.Slots)
}
