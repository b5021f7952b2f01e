package sheets

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/words"
)

// needs are those of a student, or those that a room is for: as written, by their plain spelling.
type needs map[string]string

var betweenNeeds = regexp.MustCompile(`(?i)\s*(?:[,;\n|+&/]|\sand\s)\s*`)

func parseNeeds(text string) needs {
	found := needs{}
	if tabular.IsNothing(text) {
		return found
	}
	for _, need := range betweenNeeds.Split(text, -1) {
		if !tabular.IsNothing(need) {
			found[cmp.Or(words.Plain(need), need)] = need
		}
	}
	return found
}

func (n needs) cover(others needs) bool {
	for need := range others {
		if n[need] == "" {
			return false
		}
	}
	return true
}

func (n needs) sorted() []string { return slices.Sorted(maps.Values(n)) }

// provider is the rooms that have the same text under "for".
type provider struct {
	text  string
	needs needs
}

// providers lists those with the fewest needs first.
func providers(rooms []ettp.Room) (list []provider) {
	for _, room := range rooms {
		if room.For != "" && !slices.ContainsFunc(list, func(p provider) bool { return p.text == room.For }) {
			list = append(list, provider{text: room.For, needs: parseNeeds(room.For)})
		}
	}
	slices.SortFunc(list, func(a, b provider) int { return cmp.Or(len(a.needs)-len(b.needs), cmp.Compare(a.text, b.text)) })
	return list
}

// provide finds the rooms that meet all of the needs that any room is for, and the fewest besides.
func provide(wanted needs, list []provider) (best provider, unmet needs, err error) {
	met, unmet := needs{}, needs{}
	for need, text := range wanted {
		if slices.ContainsFunc(list, func(p provider) bool { return p.needs[need] != "" }) {
			met[need] = text
		} else {
			unmet[need] = text
		}
	}
	if len(met) == 0 {
		return provider{}, unmet, nil
	}
	k := slices.IndexFunc(list, func(p provider) bool { return p.needs.cover(met) })
	if k < 0 {
		all := cells.Excerpt(strings.Join(met.sorted(), ", "))
		return best, nil, errors.New("a student sits in one room, and none is for all of " + all + `; write that under "for" of a room, or keep one need`)
	}
	return list[k], unmet, nil
}
