package work

import (
	"bytes"
	"context"

	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/publish/example"
)

// Example is the example problem as a source.
func Example(ctx context.Context) (Source, error) {
	write, _, err := example.Files(ctx)
	if err != nil {
		return Source{}, err
	}
	var data bytes.Buffer
	err = write(&data)
	return Source{Name: "example", Files: []tabular.File{{Name: "example.xlsx", Data: data.Bytes()}}}, err
}
