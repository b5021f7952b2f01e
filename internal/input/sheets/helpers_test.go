package sheets

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/cells"
	"ettp-cg/internal/input/tabular"
)

// text makes a file in which " / " stands for a line break.
func text(name, content string) tabular.File {
	return tabular.File{Name: name, Data: []byte(strings.ReplaceAll(content, " / ", "\n") + "\n")}
}

func read(t testing.TB, options tabular.Options, first tabular.File, more ...tabular.File) (*Contents, error) {
	d, err := FromBytes(t.Context(), options, first, more...)
	if err != nil {
		return nil, err
	}
	return d.Read(t.Context())
}

// rewritten reads a document after writing it as a workbook.
func rewritten(t testing.TB, d *Document) (*Contents, error) {
	var data bytes.Buffer
	if err := d.WriteWorkbook(t.Context(), &data); err != nil {
		return nil, err
	}
	return read(t, d.Options, tabular.File{Name: "again.xlsx", Data: data.Bytes()})
}

// enrolled spells out who takes what, in order of id.
func enrolled(in *ettp.Instance) string {
	var lines []string
	for _, s := range in.Students {
		line := s.ID + ":"
		for _, e := range s.Exams {
			line += " " + in.Exams[e].ID
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return strings.Join(lines, "; ")
}

// whole spells out all of an instance.
func whole(in *ettp.Instance) string {
	rules := slices.Clone(in.Rules)
	for k := range rules {
		rules[k].Source = ""
	}
	return fmt.Sprintln(enrolled(in), in.Exams, in.Slots, rules, in.Rooms, provisions(in), in.CostWeights)
}

// provisions spells them out by the student's id.
func provisions(in *ettp.Instance) string {
	var lines []string
	for s, p := range in.Provisions {
		lines = append(lines, fmt.Sprint(in.Students[s].ID, p))
	}
	slices.Sort(lines)
	return strings.Join(lines, " ")
}

// outcome is what a case expects: a refusal that says something, or a result with or without a warning.
type outcome struct{ result, warning, refusal string }

func (want outcome) check(t *testing.T, p *Contents, err error, spell func(*ettp.Instance) string) {
	t.Helper()
	if err != nil || want.refusal != "" {
		if err == nil || want.refusal == "" || !strings.Contains(err.Error(), want.refusal) {
			t.Fatalf("got the error %v, want %+v", err, want)
		}
		return
	}
	warnings := strings.Join(p.Account.Warnings(), "\n")
	if got := spell(p.Instance); got != want.result || !strings.Contains(warnings, want.warning) || want.warning == "" && warnings != "" {
		t.Errorf("got %q with warnings %q, want %+v", got, warnings, want)
	}
}

// Table returns the text of the sheet that has, or goes by, the given name.
func (d *Document) Table(name string) (cells.Table, error) {
	k := d.index(name)
	if k < 0 {
		return cells.Table{}, cells.Place{File: d.Source}.Fail("there is no sheet " + cells.Excerpt(name))
	}
	return d.Sheets[k].Table()
}
