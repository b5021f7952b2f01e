// Package example makes the problem that init writes and the page offers.
package example

import (
	"context"
	"io"
	"time"

	"ettp-cg/ettp/format"
	"ettp-cg/instances"
)

// Files returns writers for the example problem, whose exams begin on a Monday a month from now.
func Files(ctx context.Context) (workbook func(io.Writer) error, folder map[string]func(io.Writer) error, err error) {
	in, err := instances.Generate(ctx, instances.Spec{Exams: 54, Students: 400, Slots: 20, Seed: 1})
	if err != nil {
		return nil, nil, err
	}
	monday := time.Now().AddDate(0, 1, 0)
	for monday.Weekday() != time.Monday {
		monday = monday.AddDate(0, 0, 1)
	}
	workbook, folder = format.ExampleFiles(in, monday)
	return workbook, folder, nil
}
