package rule_test

import (
	"slices"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/words"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/testkit"
)

func TestNoWordNamesTwoKinds(t *testing.T) {
	owners := map[string]string{}
	for _, kind := range rule.Kinds() {
		spec := kind.Spec()
		if len(spec.Words) == 0 {
			t.Errorf("%s has no words", spec.Name)
		}
		for _, word := range slices.Concat(spec.Words, spec.Reversed) {
			if owner := owners[words.Plain(word)]; owner != "" && owner != spec.Name {
				t.Errorf("%q names both %s and %s", word, owner, spec.Name)
			}
			owners[words.Plain(word)] = spec.Name
		}
	}
}

// The property tests of lowering, search and export all draw from testkit.Small. They would
// say nothing about a kind whose rules never bind there.
func TestEveryKindBindsInTheSmallProblemsByBruteForce(t *testing.T) {
	type variant struct {
		kind string
		wish bool
	}
	binds := map[variant]bool{}
	for seed := range 600 {
		in, goal := testkit.Small(t, seed)
		if len(in.Rules) == 0 {
			continue
		}
		first := rule.From(in.Rules[0])
		if rule.Of(first.Kind).Describe(first, rule.NewSetting(in, in.Rules)) == nil {
			t.Errorf("%s has no description", first.Kind)
		}
		key := variant{first.Kind, first.Weight > 0}
		if binds[key] {
			continue
		}
		with := testkit.Optimum(in, goal)
		in.Rules = in.Rules[1:]
		without := testkit.Optimum(in, goal)
		binds[key] = differ(with, without)
	}
	for _, kind := range rule.Kinds() {
		spec := kind.Spec()
		if !binds[variant{spec.Name, true}] || !spec.Wish && !binds[variant{spec.Name, false}] {
			t.Errorf("%s never changes an optimum, hard or as a wish: %v", spec.Name, binds)
		}
	}
}

func differ(a, b *ettp.Evaluation) bool {
	return (a == nil) != (b == nil) || a != nil && a.Total != b.Total
}
