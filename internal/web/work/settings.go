package work

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/sheets"
)

func (r Reading) apply(_ context.Context, s *State, d *Draft) (string, error) {
	r.Slots = s.Sheets.Reading.Slots
	d.Sheets.Reading, d.Proof = r, nil
	return "Changed how the file is read", nil
}

// Aim says what is minimised.
type Aim struct {
	Objective    ettp.Objective `json:"objective"`
	AllowClashes bool           `json:"allow_clashes"`
}

func (a Aim) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	if !slices.Contains(s.Objectives(), a.Objective) {
		return "", fmt.Errorf("the objective %q does not suit this problem", a.Objective)
	}
	if a.Objective != s.Goal.Objective {
		d.Proof = nil
	}
	d.Objective, d.AllowClashes = a.Objective, &a.AllowClashes
	return "Changed what matters", nil
}

// longestName is in letters.
const longestName = 100

func checkName(name string) (string, error) {
	name = strings.Join(strings.Fields(name), " ")
	if utf8.RuneCountInString(name) > longestName {
		return "", fmt.Errorf("a name may have at most %d letters", longestName)
	}
	return name, nil
}

func (e Settings) apply(_ context.Context, _ *State, d *Draft) (label string, err error) {
	label, err = "Nothing was set", errUnchanged
	if e.Zone != nil {
		d.Zone, label = e.Zone, "Set the time zone to "+cmp.Or(*e.Zone, "none")
		if _, err = sheets.Zone(*e.Zone); err != nil {
			return "", err
		}
	}
	if e.Session == nil {
		return label, err
	}
	name, err := checkName(*e.Session)
	d.Session = &name
	return "Named the session " + cmp.Or(name, d.Name), err
}
