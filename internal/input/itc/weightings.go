package itc

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/model/rule"
)

const (
	twoInARow      = "TWOINAROW"
	twoInADay      = "TWOINADAY"
	periodSpread   = "PERIODSPREAD"
	mixedDurations = "NONMIXEDDURATIONS"
	frontLoad      = "FRONTLOAD"
)

// weightingFields names the numbers that follow each word.
var weightingFields = map[string][]string{
	twoInARow:      {"weight"},
	twoInADay:      {"weight"},
	periodSpread:   {"periods"},
	mixedDurations: {"weight"},
	frontLoad:      {"exams", "periods", "weight"},
}

type weighting struct {
	at      cells.Place
	numbers []int
}

func weightingWords() []string { return slices.Sorted(maps.Keys(weightingFields)) }

func (r *reader) readWeighting(l line) error {
	word := strings.ToUpper(l.fields[0])
	names, known := weightingFields[word]
	if !known {
		return l.Failf("unknown weighting %s: use %s", cells.Excerpt(l.fields[0]), strings.Join(weightingWords(), ", "))
	}
	if len(l.fields) != 1+len(names) {
		return l.expected(word + ", " + strings.Join(names, ", "))
	}
	given := weighting{at: l.Place}
	for k, name := range names {
		number, err := l.number(1+k, "the "+name+" of "+word, ettp.MaxWeight)
		if err != nil {
			return err
		}
		given.numbers = append(given.numbers, number)
	}
	switch earlier, repeated := r.weighted[word]; {
	case !repeated:
		r.weighted[word] = given
	case slices.Equal(earlier.numbers, given.numbers):
		r.log.NoteRow(account.Skipped, l.Place, "a repeated weighting counts once")
	default:
		return l.Failf("%s has another value on line %d", word, earlier.at.Line)
	}
	return nil
}

// applyWeightings wants all five: a file without one has more likely been cut short than means 0.
func (r *reader) applyWeightings(header cells.Place) error {
	missing := slices.DeleteFunc(weightingWords(), func(word string) bool { return r.weighted[word].numbers != nil })
	if len(missing) > 0 {
		return header.Failf("the weightings lack %s; give 0 for a cost that does not apply", strings.Join(missing, ", "))
	}
	r.in.CostWeights = map[string]int64{
		rule.TwoInARow:      int64(r.weighted[twoInARow].numbers[0]),
		rule.TwoInADay:      int64(r.weighted[twoInADay].numbers[0]),
		rule.MixedDurations: int64(r.weighted[mixedDurations].numbers[0]),
	}
	r.in.PeriodSpread = r.weighted[periodSpread].numbers[0]
	if w := r.weighted[frontLoad]; !slices.Contains(w.numbers, 0) {
		r.in.Rules = append(r.in.Rules, FrontLoad(r.in, w.numbers[0], w.numbers[1], int64(w.numbers[2]), w.at))
	}
	return nil
}

// FrontLoad is the wish that keeps so many of the largest exams out of so many of the last slots.
// Of equal exams the earlier counts as larger.
func FrontLoad(in *ettp.Instance, exams, slots int, weight int64, at cells.Place) ettp.Rule {
	sizes, largest := in.Sizes(), in.Conflicts().Vertices()
	slices.SortStableFunc(largest, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	wish := ettp.Rule{Kind: ettp.Never, Exams: largest[:min(exams, len(largest))], Weight: weight, Cost: rule.FrontLoad, Source: at.String()}
	slices.Sort(wish.Exams)
	for slot := max(len(in.Slots)-slots, 0); slot < len(in.Slots); slot++ {
		wish.Slots = append(wish.Slots, slot)
	}
	return wish
}
