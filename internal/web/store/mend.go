package store

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"slices"
)

// Mend takes the steps that are missing or cut short out of the history, and returns their labels. The current step
// becomes the nearest before it that is whole. If none is, the history starts again with the given step.
func (w *Work) Mend(label string, first []byte) (lost []string, err error) {
	next := w.head
	next.Steps = nil
	for k, s := range w.head.Steps {
		data, err := os.ReadFile(w.stepPath(s))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		if json.Valid(data) {
			next.Steps = append(next.Steps, s)
			continue
		}
		lost = append(lost, s.Label)
		if k <= w.head.At {
			next.At--
		}
	}
	if lost == nil {
		return nil, nil
	}
	if next.At < 0 {
		start := step{Number: next.Next, Label: label}
		if err := save(w.stepPath(start), first); err != nil {
			return nil, err
		}
		next.Steps, next.At, next.Next = slices.Insert(next.Steps, 0, start), 0, next.Next+1
	}
	return lost, w.commit(next)
}
