package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strings"
	"time"
	"unicode"

	"ettp-cg/ettp"
)

// harmless keeps control characters in users' text from reaching the terminal.
func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// tell writes a line to stderr, where a failure has nowhere to be reported.
func (a *app) tell(line string) { _, _ = fmt.Fprintln(a.stderr, harmless(line)) }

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

func (t *text) line(line string) { t.WriteString(line + "\n") }

func (t *text) field(label, value string) { t.line(fmt.Sprintf("  %-18s %s", label, value)) }

// list shows the first few of total items.
func (t *text) list(items []string, total int) {
	const shown = 200
	for _, item := range items[:min(len(items), shown)] {
		t.line("  - " + item)
	}
	if more := total - min(len(items), shown); more > 0 {
		t.line(fmt.Sprintf("  ... and %d more; --json lists them", more))
	}
}

// jsonResult is one of the objects that --json prints.
type jsonResult interface{ result() }

// print writes the result in the form asked for, and then ends with status.
func (a *app) print(result jsonResult, t *text, status int) (err error) {
	if a.json {
		encoder := json.NewEncoder(a.stdout)
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(result)
	} else {
		_, err = io.WriteString(a.stdout, harmless(t.String()))
	}
	if err == nil && status != 0 {
		return exit{status: status}
	}
	return err
}

// floorPerStudent rounds a bound down, exactly, to the given decimals.
func floorPerStudent(in *ettp.Instance, total int64, decimals int) float64 {
	unit := int64(math.Pow10(decimals))
	scaled := new(big.Int).Mul(big.NewInt(total), big.NewInt(unit))
	value, _ := new(big.Rat).SetFrac(scaled.Div(scaled, big.NewInt(int64(max(len(in.Students), 1)))), big.NewInt(unit)).Float64()
	return value
}

func boundText(in *ettp.Instance, total int64) string {
	return fmt.Sprintf("%.3f per student (total %d)", floorPerStudent(in, total, 3), total)
}

// gapText rounds up, so that it never claims more than is proven.
func gapText(gap float64) string { return fmt.Sprintf("%.2f%%", max(math.Ceil(gap*1e4-1e-9), 0)/100) }

func sizeText(in *ettp.Instance) string {
	return fmt.Sprintf("%s: %d exams, %d students, %d slots", in.Name, len(in.Exams), len(in.Students), len(in.Slots))
}
