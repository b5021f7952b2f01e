package work

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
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
		if text = fmt.Sprintf("that is no value for %q", name); strings.HasPrefix(bad.Value, "number ") {
			text = fmt.Sprintf("%q takes a whole number of a usual size, not %s", name, strings.TrimPrefix(bad.Value, "number "))
		}
	}
	reword(context.Canceled, "it was interrupted")
	return strings.ReplaceAll(text, "json: ", "")
}
