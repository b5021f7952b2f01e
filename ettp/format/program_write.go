package format

import (
	"bufio"
	"context"
	"io"

	"ettp-cg/ettp"
)

// programWriter walks a program once for each section of a file.
type programWriter struct {
	*program
	ctx context.Context
	out *bufio.Writer
}

func newProgramWriter(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal, comment string) programWriter {
	p := programWriter{newProgram(in, goal), ctx, bufio.NewWriter(w)}
	for _, line := range p.legend() {
		p.put(comment, " ", line, "\n")
	}
	return p
}

func (p programWriter) put(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.out.WriteString(piece) // Flush reports any error
	}
}

func (p programWriter) variables(visit func(name string, cost int64, binary bool)) {
	p.declare, p.emit = visit, func(constraint) {}
	p.walk(p.ctx)
}

func (p programWriter) rows(visit func(row int, c constraint)) {
	row := -1
	p.declare, p.emit = func(string, int64, bool) {}, func(c constraint) { row++; visit(row, c) }
	p.walk(p.ctx)
}

func (p programWriter) finish(last string) error {
	if p.put(last); p.ctx.Err() != nil {
		return p.ctx.Err()
	}
	return p.out.Flush()
}

func signed(coefficient int64) string {
	if coefficient < 0 {
		return " - " + number(-coefficient) + " "
	}
	return " + " + number(coefficient) + " "
}

// WriteLP streams the integer program in CPLEX LP format.
func WriteLP(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	p := newProgramWriter(ctx, w, in, goal, `\`)
	p.put("Minimize\n total: 0 ", name("x", 0, 0), "\n")
	p.variables(func(name string, cost int64, _ bool) {
		if cost != 0 {
			p.put(signed(cost), name, "\n")
		}
	})
	p.put("Subject To\n")
	p.rows(func(row int, c constraint) {
		p.put(" ", name("row", row), ":")
		for k, e := range c.entries {
			if p.put(signed(e.coefficient), e.variable); k%8 == 7 {
				p.put("\n") // some readers limit the length of a line
			}
		}
		relation := " <= "
		if c.equal {
			relation = " = "
		}
		p.put(relation, number(c.bound), "\n")
	})
	p.put("Binaries\n")
	p.variables(func(name string, _ int64, binary bool) {
		if binary {
			p.put(" ", name, "\n")
		}
	})
	return p.finish("End\n")
}

// mpsBatch is how many coefficients WriteMPS holds at once.
const mpsBatch = 8 << 20

// WriteMPS streams the integer program in free MPS format.
func WriteMPS(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	p := newProgramWriter(ctx, w, in, goal, "*")
	p.put("NAME ettp FREE\nROWS\n N total\n")
	sizes := map[string]int32{}
	p.rows(func(row int, c constraint) {
		relation := " L "
		if c.equal {
			relation = " E "
		}
		p.put(relation, name("row", row), "\n")
		for _, e := range c.entries {
			sizes[e.variable]++
		}
	})
	var columns []mpsColumn
	p.variables(func(name string, cost int64, binary bool) { columns = append(columns, mpsColumn{name, cost, binary}) })
	p.put("COLUMNS\n")
	for rest := columns; len(rest) > 0; {
		count := 0
		for held := 0; count < len(rest) && held < mpsBatch; count++ {
			held += int(sizes[rest[count].name])
		}
		p.putColumns(rest[:count], sizes)
		rest = rest[count:]
	}
	p.put("RHS\n")
	p.rows(func(row int, c constraint) {
		if c.bound != 0 {
			p.put(" rhs ", name("row", row), " ", number(c.bound), "\n")
		}
	})
	p.put("BOUNDS\n")
	for _, column := range columns {
		if column.binary {
			p.put(" BV bounds ", column.name, "\n")
		}
	}
	return p.finish("ENDATA\n")
}

type mpsColumn struct {
	name   string
	cost   int64
	binary bool
}

// putColumns transposes one batch: MPS lists by column, and the program comes by row.
func (p programWriter) putColumns(columns []mpsColumn, sizes map[string]int32) {
	type cell struct{ row, coefficient int }
	cells := make(map[string]*[]cell, len(columns))
	for _, column := range columns {
		cells[column.name] = new(make([]cell, 0, sizes[column.name]))
	}
	p.rows(func(row int, c constraint) {
		for _, e := range c.entries {
			if held := cells[e.variable]; held != nil {
				*held = append(*held, cell{row, int(e.coefficient)})
			}
		}
	})
	for _, column := range columns {
		p.put(" ", column.name, " total ", number(column.cost), "\n")
		for _, c := range *cells[column.name] {
			p.put(" ", column.name, " ", name("row", c.row), " ", number(c.coefficient), "\n")
		}
	}
}
