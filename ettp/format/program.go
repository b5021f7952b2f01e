package format

import (
	"context"
	"io"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/program"
)

// WriteLP streams the integer program in CPLEX LP format.
func WriteLP(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	return program.WriteLP(ctx, w, in, goal)
}

// WriteMPS streams the integer program in free MPS format.
func WriteMPS(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	return program.WriteMPS(ctx, w, in, goal)
}
