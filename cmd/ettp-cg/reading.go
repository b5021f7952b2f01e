package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/system/phrase"
)

// readFlags settle what a reader would otherwise guess.
type readFlags struct {
	format.Options
	strict bool
}

func (f *readFlags) register(flags *pflag.FlagSet) {
	flags.StringVar(&f.Layout, "layout", "", "layout of the enrolments: "+strings.Join(tabular.Layouts, ", "))
	flags.StringVar(&f.HeaderRow, "header-row", "", "number of the row that holds the enrolments' header, or none")
	flags.StringVar(&f.StudentColumn, "student-column", "", "header or number of the spreadsheet's student column")
	flags.StringVar(&f.ExamColumn, "exam-column", "", "header or number of the spreadsheet's exam column; a+b joins two, and 3-7 names several")
	flags.StringVar(&f.StatusColumn, "status-column", "", "header or number of the column that marks dropped enrolments, or none")
	flags.StringVar(&f.ListSeparator, "list-separator", "", "what separates several ids in one cell: a sign, space, newline, or none")
	flags.StringVar(&f.Sheets, "sheets", "", "the sheets that hold enrolments, such as Day,Evening, or all")
	flags.StringVar(&f.Encoding, "encoding", "", "code page of text that is not Unicode (default windows-1252)")
	flags.BoolVar(&f.strict, "strict", false, "stop at any warning about the input")
}

// input is how an instance and its timetables are read, and the account of them so far.
type input struct {
	readFlags
	remarks []format.Remark
}

// remarksOn returns the account of an instance, which is never nil in JSON.
func (a *app) remarksOn(in *ettp.Instance) []format.Remark {
	if opened := a.inputs[in]; opened != nil && opened.remarks != nil {
		return opened.remarks
	}
	return []format.Remark{}
}

// record adds to the account, and shows what needs a look.
func (a *app) record(opened *input, remarks []format.Remark) error {
	opened.remarks = append(opened.remarks, remarks...)
	warnings := 0
	for _, remark := range remarks {
		if remark.Warning {
			warnings++
			a.warn(remark.String())
		}
	}
	if opened.strict && warnings > 0 {
		return usage(phrase.Sprintf("%d warning{s} about the input, and --strict allows none", warnings))
	}
	return nil
}

// noteIdleCosts points out weights of the clock that the objective does not use.
func (a *app) noteIdleCosts(in *ettp.Instance, goal ettp.Goal) {
	isSet := func(name string) bool {
		_, set := in.CostWeights[name]
		return set
	}
	if goal.Objective != ettp.Clock && slices.ContainsFunc(rule.ClockCosts, isSet) {
		a.note(fmt.Sprintf("the costs sheet has weights of the clock, which the objective %s does not use; add --objective clock", goal.Objective))
	}
}

func (a *app) readTimetable(path string, in *ettp.Instance) (*format.Reading, error) {
	opened := cmp.Or(a.inputs[in], &input{})
	reading, err := opened.ReadTimetable(context.Background(), path, in)
	if err != nil {
		return nil, err
	}
	return reading, a.record(opened, reading.Account)
}

// addRemarks prints a whole account, naming each file once.
func (t *text) addRemarks(remarks []format.Remark) {
	file := ""
	for _, remark := range remarks {
		if remark.File != file {
			file = remark.File
			t.line("Read from " + file + ":")
		}
		kind := string(remark.Kind)
		if remark.Warning {
			kind += " (warning)"
		}
		t.field(kind, remark.WithoutFile())
	}
}
