package format

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/program"
)

// WriteDIMACS writes the conflict graph as a .col file, with exams numbered from 1.
func WriteDIMACS(w io.Writer, in *ettp.Instance) error {
	g := in.Conflicts()
	out := bufio.NewWriter(w) // Flush reports any error
	for e, exam := range in.Exams {
		_, _ = fmt.Fprintf(out, "c vertex %d is exam %+q\n", e+1, exam.ID)
	}
	_, _ = fmt.Fprintf(out, "p edge %d %d\n", g.Len(), g.EdgeCount())
	for e := range g.Edges() {
		_, _ = fmt.Fprintf(out, "e %d %d\n", e.U+1, e.V+1)
	}
	return out.Flush()
}

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

// WriteDOT writes the conflict graph for Graphviz, with the shared students as weights.
func WriteDOT(w io.Writer, in *ettp.Instance) error {
	g := in.Conflicts()
	out := bufio.NewWriter(w) // Flush reports any error
	_, _ = out.WriteString("strict graph conflicts {\n\t// Node definitions.\n")
	for e, exam := range in.Exams {
		_, _ = fmt.Fprintf(out, "\t%d [label=\"%s\"];\n", e, dotEscapes.Replace(exam.ID))
	}
	if g.EdgeCount() > 0 {
		_, _ = out.WriteString("\n\t// Edge definitions.\n")
	}
	for e := range g.Edges() {
		_, _ = fmt.Fprintf(out, "\t%d -- %d [weight=%d];\n", e.U, e.V, g.Weight(e.U, e.V))
	}
	_, _ = out.WriteString("}\n")
	return out.Flush()
}

// WriteLP streams the integer program in CPLEX LP format.
func WriteLP(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	return program.WriteLP(ctx, w, in, goal)
}

// WriteMPS streams the integer program in free MPS format.
func WriteMPS(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	return program.WriteMPS(ctx, w, in, goal)
}
