package study

import (
	"cmp"
	"errors"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/model/resize"
)

// WholeProblem has every slot that it could use: those that it lists, or else as many as the limit allows.
type WholeProblem struct {
	*format.Loaded
	OwnSlots int // as the files give them; 0 if they do not
}

// Loader reads a problem with so many slots, or with 0, with its own.
type Loader func(slots int) (*format.Loaded, error)

// Whole reads it with every slot.
func (load Loader) Whole() (WholeProblem, error) {
	loaded, err := load(0)
	if err != nil {
		return WholeProblem{}, err
	}
	whole := WholeProblem{Loaded: loaded, OwnSlots: len(loaded.Instance.Slots)}
	switch {
	case loaded.Spreadsheet && whole.OwnSlots == 0: // its rules and rooms are only read with slots
		whole.Loaded, err = load(ettp.MaxSlots)
	case !loaded.Spreadsheet && !loaded.Instance.Dated():
		loaded.Instance.Slots = ettp.PlainSlots(ettp.MaxSlots)
	}
	return whole, err
}

// Sized applies --slots. The reader refuses a count below the slots that a calendar lists or a
// rule names; the problem is then read whole and cut, as `solve --slots min` does.
func (load Loader) Sized(slots int) (*format.Loaded, error) {
	loaded, refusal := load(slots)
	_, badInput := errors.AsType[*format.Error](refusal)
	if !badInput || slots == 0 {
		return loaded, refusal
	}
	whole, err := load.Whole()
	if err != nil || len(whole.Instance.Slots) <= slots {
		return nil, cmp.Or(err, refusal)
	}
	for _, remark := range CutProblem(whole.Loaded, slots) {
		whole.Account = append(whole.Account, remark)
		if !remark.Warning {
			whole.Notes = append(whole.Notes, remark.Message)
		}
	}
	return whole.Loaded, nil
}

// CutProblem keeps the first slots of the instance, in place, and returns what that changes.
func CutProblem(loaded *format.Loaded, slots int) (remarks []format.Remark) {
	in := loaded.Instance
	for _, remark := range resize.Remarks(in, slots) {
		remarks = append(remarks, format.Remark{Kind: account.Check, File: in.Name, Message: remark.Message, Warning: remark.Grave})
	}
	*in = *resize.To(in, slots)
	return remarks
}
