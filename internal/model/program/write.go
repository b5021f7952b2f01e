package program

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/system/phrase"
)

// writer walks a program once for each section of a file.
type writer struct {
	*program
	ctx context.Context
	out *bufio.Writer
}

// newWriter starts the file with a legend, in lines that begin with the mark of a comment.
func newWriter(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal, comment string) writer {
	p := writer{&program{Model: lower.Model(in, goal)}, ctx, bufio.NewWriter(w)}
	legend := func(line string) { p.put(comment, " ", line, "\n") }
	legend("Written by ettp-cg. The objective is the total; x_e_t is 1 when exam e is in slot t.")
	for e, exam := range in.Exams {
		legend(fmt.Sprintf("exam %d is %+.80q", e+1, exam.ID))
	}
	for k, room := range in.Rooms {
		legend(fmt.Sprintf("room %d is %+.80q", k+1, room.Name))
	}
	for k := 0; p.Rooms != nil && k < len(p.Rooms.Bookings); k++ {
		booking := p.Rooms.Bookings[k]
		legend(phrase.Sprintf("booking %d is %d student{s} of exam %d", k+1, booking.Size, booking.Vertex+1))
	}
	return p
}

func (p writer) put(pieces ...string) {
	for _, piece := range pieces {
		_, _ = p.out.WriteString(piece) // Flush reports any error
	}
}

func (p writer) variables(visit func(name string, cost int64, values domain)) {
	p.declare, p.emit = visit, func(constraint) {}
	p.walk(p.ctx)
}

func (p writer) rows(visit func(row int, c constraint)) {
	row := -1
	p.declare, p.emit = func(string, int64, domain) {}, func(c constraint) { row++; visit(row, c) }
	p.walk(p.ctx)
}

func (p writer) finish(last string) error {
	p.put(last)
	if p.ctx.Err() != nil {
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

// entriesPerLine keeps lines short, as some readers limit their length.
const entriesPerLine = 8

// WriteLP streams the integer program in CPLEX LP format.
func WriteLP(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	p := newWriter(ctx, w, in, goal, `\`)
	p.put("Minimize\n total:")
	first := true // the objective must not be empty
	p.variables(func(name string, cost int64, _ domain) {
		if cost != 0 || first {
			p.put(signed(cost), name, "\n")
		}
		first = false
	})
	p.put("Subject To\n")
	p.rows(func(row int, c constraint) {
		p.put(" ", name("row", row), ":")
		for k, e := range c.entries {
			p.put(signed(e.coefficient), e.variable)
			if (k+1)%entriesPerLine == 0 {
				p.put("\n")
			}
		}
		relation := " <= "
		if c.equal {
			relation = " = "
		}
		p.put(relation, number(c.bound), "\n")
	})
	p.putDomain("Binaries", binary)
	if p.Rooms != nil {
		p.putDomain("Generals", integer)
	}
	return p.finish("End\n")
}

func (p writer) putDomain(section string, wanted domain) {
	p.put(section, "\n")
	p.variables(func(name string, _ int64, values domain) {
		if values == wanted {
			p.put(" ", name, "\n")
		}
	})
}

// mpsBatch is how many coefficients WriteMPS holds at once.
const mpsBatch = 8 << 20

// WriteMPS streams the integer program in free MPS format.
func WriteMPS(ctx context.Context, w io.Writer, in *ettp.Instance, goal ettp.Goal) error {
	p := newWriter(ctx, w, in, goal, "*")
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
	p.variables(func(name string, cost int64, values domain) { columns = append(columns, mpsColumn{name, cost, values}) })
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
		switch column.values {
		case binary:
			p.put(" BV bounds ", column.name, "\n")
		case integer:
			p.put(" UI bounds ", column.name, " ", number(ettp.MaxEnrolments), "\n")
		}
	}
	return p.finish("ENDATA\n")
}

type mpsColumn struct {
	name   string
	cost   int64
	values domain
}

// putColumns transposes one batch: MPS lists by column, and the program comes by row.
func (p writer) putColumns(columns []mpsColumn, sizes map[string]int32) {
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
