package work

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ettp-cg/internal/input/sheets"
)

// RuleEdit adds a rule, or changes the one on a line: it replaces it with Add, removes it, or else gives it a weight.
type RuleEdit struct {
	Add    *sheets.RuleText `json:"add,omitempty"`
	Line   int              `json:"line,omitempty"`
	Remove bool             `json:"remove,omitempty"`
	Weight string           `json:"weight,omitempty"`
	// Was is the identity of the rule on that line, by which the edit finds it in a new copy of the sheet.
	Was string `json:"was,omitempty"`
}

func (r RuleEdit) apply(_ context.Context, s *State, d *Draft) (string, error) {
	if s.In == nil {
		return "", errNoProblem
	}
	r.Weight, r.Was = strings.TrimSpace(r.Weight), ""
	d.Sheets.Rules, d.Proof = append(slices.Clone(d.Sheets.Rules), r), nil
	switch {
	case r.Add != nil && r.Line == 0:
		return "Added a rule: " + r.Add.Rule, nil
	case !slices.ContainsFunc(s.Problem.Rules, func(line sheets.RuleLine) bool { return line.Line == r.Line }):
		return "", fmt.Errorf("there is no rule on line %d", r.Line)
	case r.Add != nil:
		return fmt.Sprintf("Changed the rule on line %d", r.Line), nil
	case r.Remove:
		return fmt.Sprintf("Removed the rule on line %d", r.Line), nil
	case r.Weight == "":
		return fmt.Sprintf("Made the rule on line %d a must", r.Line), nil
	}
	return fmt.Sprintf("Made the rule on line %d a wish of weight %s", r.Line, r.Weight), nil
}

// judge refuses an edit after which its rule is at fault: what has just been typed is not set aside, but corrected.
func (r RuleEdit) judge(before, after *State) error {
	at := after.FaultPlace()
	isOwn := func(line sheets.RuleLine) bool { return line.Line == r.Line }
	switch {
	case after.Fault != nil && (at.Line == 0 || slices.ContainsFunc(before.Problem.Rules, func(line sheets.RuleLine) bool { return line.Place == at && !isOwn(line) })):
		return after.Fault
	case after.Fault != nil:
		return errors.New(strings.TrimPrefix(after.Fault.Error(), at.String()+": "))
	}
	rules, k := after.Problem.Rules, slices.IndexFunc(after.Problem.Rules, isOwn)
	if r.Line == 0 {
		k = len(rules) - 1
	}
	if k >= 0 && rules[k].Aside != "" && (r.Add != nil || before.Problem.Rules[k].Aside == "") {
		return errors.New(rules[k].Aside)
	}
	return nil
}

// replay makes an edit, and returns it with its Was. It passes over one whose rule has gone.
func (r RuleEdit) replay(editor *sheets.RuleEditor) (named RuleEdit, found bool, err error) {
	if r.Line == 0 && r.Add != nil {
		return r, true, editor.Add(*r.Add)
	}
	if r.Was == "" {
		r.Was = editor.Identity(r.Line)
	}
	switch line := editor.Find(r.Was, r.Line); {
	case line == 0:
		return r, false, nil
	case r.Add != nil:
		return r, true, editor.Replace(line, *r.Add)
	case r.Remove:
		return r, true, editor.Remove(line)
	default:
		return r, true, editor.Weigh(line, r.Weight)
	}
}

// editRules returns the edits with their Was.
func editRules(ctx context.Context, d *sheets.Document, edits []RuleEdit) ([]RuleEdit, error) {
	if len(edits) == 0 {
		return nil, nil
	}
	editor, err := d.EditRules(ctx)
	if err != nil {
		return edits, err
	}
	named := slices.Clone(edits)
	for k, edit := range edits {
		if named[k], _, err = edit.replay(editor); err != nil {
			return edits, err
		}
	}
	editor.Close()
	return named, nil
}

// carryOver returns the edits that still mean something to a new rules sheet, and counts those that are lost.
// A rule that the sheet now has itself, as the page's own workbook does, is not added again.
func carryOver(ctx context.Context, d *sheets.Document, edits []RuleEdit) (kept []RuleEdit, lost int) {
	editor, err := d.EditRules(ctx)
	scratch, _ := d.EditRules(ctx)
	if err != nil {
		return edits, 0 // reading the sheet reports it
	}
	own := editor.Lines()
	for _, edit := range edits {
		if edit.Add != nil && scratch.Add(*edit.Add) == nil && scratch.Find(scratch.Identity(scratch.Lines()), 0) <= own {
			continue
		}
		if _, found, _ := edit.replay(editor); found {
			kept = append(kept, edit)
		} else if !edit.Remove {
			lost++
		}
	}
	return kept, lost
}
