package format

import (
	"io"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/itc"
)

// WriteSln writes the solution format of ITC 2007: "period, room" for each exam in order,
// both counted from 0. It writes nothing, and fails, unless each exam has a slot and one room.
func WriteSln(w io.Writer, in *ettp.Instance, solution ettp.Solution) error {
	return itc.WriteSolution(w, in, solution)
}
