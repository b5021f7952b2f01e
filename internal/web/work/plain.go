package work

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"ettp-cg/ettp"
)

// Plain words an error for the page, without the names of system calls and of Go's types.
func Plain(err error) string {
	text := err.Error()
	reword := func(cause error, words string) { text = strings.Replace(text, cause.Error(), words, 1) }
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		reword(bad, fmt.Sprintf("%s: %v", bad.Path, bad.Err))
	}
	if bad, ok := errors.AsType[*os.LinkError](err); ok {
		reword(bad, fmt.Sprintf("%s: %v", bad.New, bad.Err))
	}
	if bad, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		name := strings.ReplaceAll(bad.Field[strings.LastIndex(bad.Field, ".")+1:], "_", " ")
		if number, is := strings.CutPrefix(bad.Value, "number "); is { // the user has typed it
			return fmt.Sprintf("%q takes a whole number of a usual size, not %s", name, number)
		}
		reword(bad, fmt.Sprintf("that is no value for %q", name))
	}
	reword(context.Canceled, "it was interrupted")
	return strings.ReplaceAll(text, "json: ", "")
}

// SlotName is a slot's date and time, or without dates, its number.
func SlotName(in *ettp.Instance, slot int) string {
	if in.Dated() {
		return in.Slots[slot].Start.Format("Mon 2 Jan ") + SlotTime(in, slot)
	}
	return in.SlotName(slot)
}

// SlotTime is a dated slot's start, with its number if another has the same.
func SlotTime(in *ettp.Instance, slot int) string {
	start := in.Slots[slot].Start
	if slot > 0 && in.Slots[slot-1].Start.Equal(start) || slot+1 < len(in.Slots) && in.Slots[slot+1].Start.Equal(start) {
		return fmt.Sprintf("%s (slot %d)", start.Format("15:04"), slot+1)
	}
	return start.Format("15:04")
}
