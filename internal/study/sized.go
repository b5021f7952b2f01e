package study

import (
	"cmp"
	"errors"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/account"
	"ettp-cg/internal/model/resize"
)

// Loader reads a problem with so many slots, or with 0, with its own.
type Loader func(slots int) (*format.Loaded, error)

// Whole reads it with every slot that it could use: those that it lists, or else as many as the limit allows.
// It also returns the number that the files give, which is 0 if they do not.
func (load Loader) Whole() (whole *format.Loaded, ownSlots int, err error) {
	whole, err = load(0)
	if err != nil {
		return nil, 0, err
	}
	ownSlots = len(whole.Instance.Slots)
	switch {
	case whole.Spreadsheet && ownSlots == 0: // its rules and rooms are only read with slots
		whole, err = load(ettp.MaxSlots)
	case !whole.Spreadsheet && !whole.Instance.Dated():
		whole.Instance.Slots = ettp.PlainSlots(ettp.MaxSlots)
	}
	return whole, ownSlots, err
}

// Sized applies --slots. The reader refuses a count below the slots that a calendar lists or a
// rule names; the problem is then read whole and cut, as `solve --slots min` does.
func (load Loader) Sized(slots int) (*format.Loaded, error) {
	loaded, refusal := load(slots)
	_, badInput := errors.AsType[*format.Error](refusal)
	if !badInput || slots == 0 {
		return loaded, refusal
	}
	whole, _, err := load.Whole()
	if err != nil || len(whole.Instance.Slots) <= slots {
		return nil, cmp.Or(err, refusal)
	}
	for _, remark := range CutProblem(whole, slots) {
		if !remark.Warning {
			whole.Notes = append(whole.Notes, remark.Message)
		}
	}
	return whole, nil
}

// CutProblem keeps the first slots of the instance, in place. It returns what that changes, and adds it to the account.
func CutProblem(loaded *format.Loaded, slots int) (remarks []format.Remark) {
	in := loaded.Instance
	for _, remark := range resize.Remarks(in, slots) {
		remarks = append(remarks, format.Remark{Kind: account.Check, File: in.Name, Message: remark.Message, Warning: remark.Grave})
	}
	*in = *resize.To(in, slots)
	loaded.Account = append(loaded.Account, remarks...)
	return remarks
}
