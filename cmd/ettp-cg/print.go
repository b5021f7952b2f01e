package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/internal/system/terminal"
)

// tell writes a line to stderr, where a failure has nowhere to be reported.
func (a *app) tell(line string) { _, _ = fmt.Fprintln(a.stderr, terminal.Line(line)) }

// tellError gives each of several joined errors its line. Any other line break may be from users' text.
func (a *app) tellError(prefix string, err error) {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok || errors.Join(joined.Unwrap()...).Error() != err.Error() {
		for line := range strings.SplitSeq(prefix+err.Error(), cells.Break) {
			a.tell(line)
		}
		return
	}
	for _, part := range joined.Unwrap() {
		a.tellError(prefix, part)
		prefix = "  "
	}
}

// note tells unless asked to be quiet.
func (a *app) note(line string) {
	if !a.quiet {
		a.tell(line)
	}
}

func (a *app) warn(line string) { a.tell("warning: " + line) }

func (a *app) seconds() float64 { return math.Round(time.Since(a.started).Seconds()*1000) / 1000 }

// text is a result for people: a headline, then labelled lines.
type text struct{ strings.Builder }

// line adds one line, whatever control characters users' text has put in it.
func (t *text) line(line string) { t.WriteString(terminal.Line(line) + "\n") }

func (t *text) field(label, value string) { t.line(fmt.Sprintf("  %-18s %s", label, value)) }

// list shows the first few of total items.
func (t *text) list(items []string, total int) {
	const shown = 200
	for _, item := range items[:min(len(items), shown)] {
		t.line("  - " + item)
	}
	more := total - min(len(items), shown)
	if more > 0 {
		t.line(fmt.Sprintf("  ... and %d more; --json lists them", more))
	}
}

// section is a list under a heading, or nothing without items.
func (t *text) section(heading string, items []string, total int) {
	if len(items) > 0 {
		t.line(heading)
		t.list(items, total)
	}
}

// jsonResult is one of the objects that --json prints.
type jsonResult interface{ result() }

// print writes the result in the form asked for, and then ends with status.
func (a *app) print(result jsonResult, t *text, status int) error {
	shown := t.String()
	if a.json {
		var encoded strings.Builder
		encoder := json.NewEncoder(&encoded)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(result); err != nil {
			return err
		}
		shown = terminal.JSON(encoded.String())
	}
	if _, err := io.WriteString(a.stdout, shown); err != nil {
		return err
	}
	if status != 0 {
		return exit{status: status}
	}
	return nil
}

// floorPerStudent rounds a bound down, exactly, to the given decimals.
func floorPerStudent(in *ettp.Instance, total int64, decimals int) float64 {
	unit := int64(math.Pow10(decimals))
	scaled := new(big.Int).Mul(big.NewInt(total), big.NewInt(unit))
	scaled.Div(scaled, big.NewInt(int64(max(len(in.Students), 1))))
	value, _ := new(big.Rat).SetFrac(scaled, big.NewInt(unit)).Float64()
	return value
}

func (c *presenter) boundText(total int64) string {
	if c.Objective == ettp.ITC2007 {
		return c.amountText(total)
	}
	return fmt.Sprintf("%.3f per student (total %d)", floorPerStudent(c.in, total, 3), total)
}

func gapText(gap float64) string { return phrase.Percent(gap, 2) }

func sizeText(in *ettp.Instance) string {
	return phrase.Sprintf("%s: %d exam{s}, %d student{s}, %d slot{s}", in.Name, len(in.Exams), len(in.Students), len(in.Slots))
}
