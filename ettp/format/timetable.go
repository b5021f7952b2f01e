package format

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"ettp-cg/ettp"
	"ettp-cg/internal/input/itc"
	"ettp-cg/internal/input/tabular"
	"ettp-cg/internal/input/timetables"
	"ettp-cg/internal/model/seating"
)

var errIncomplete = errors.New("only a timetable that gives every exam a slot can be written")

func checkSolution(in *ettp.Instance, solution ettp.Solution) error {
	if !solution.Timetable.Complete(in) {
		return errIncomplete
	}
	if !seating.Fits(in, solution.Rooms) {
		return errors.New("the rooms are not those of this instance")
	}
	return nil
}

// WriteSol writes one "exam slot" line for each exam, with slots from 1 and no rooms. An id that
// would not read back as it stands is written as a quoted string.
func WriteSol(w io.Writer, in *ettp.Instance, tt ettp.Timetable) error {
	if !tt.Complete(in) {
		return errIncomplete
	}
	out := bufio.NewWriter(w)
	for e, exam := range in.Exams {
		id := exam.ID
		if id == "" || id[0] == '"' || strings.ContainsFunc(id, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsPrint(r) }) {
			id = strconv.Quote(id)
		}
		_, _ = out.WriteString(id + " " + strconv.Itoa(tt[e]+1) + "\n") // Flush reports any error
	}
	return out.Flush()
}

// Reading is a timetable as a file gave it.
type Reading struct {
	// Timetable has Unplaced for an exam that is missing or has no slot of the instance.
	Timetable ettp.Timetable
	// Strangers reports the lines about exams that the instance does not have.
	Strangers []*Error
	Warnings  []string // the remarks that need a look
	Account   []Remark

	// Rooms is nil if the file or the instance has none. Numbers of students that were
	// missing or did not add up have been supplied, with a warning.
	Rooms [][]ettp.Share
	// UnknownRooms reports the rooms that the instance does not have. They are left out of Rooms.
	UnknownRooms []*Error

	// Objective is the one that a workbook was made under. Other files leave it empty.
	Objective ettp.Objective

	// Lost has, by id, each exam that the instance does not have, or whose time or one of whose rooms it does not have.
	Lost map[string]Lost

	gone []int // exams whose slot the instance does not have
}

// Lost is what a file says of such an exam.
type Lost struct {
	Start time.Time // zero without a date
	Rooms []string  // those that the instance does not have
}

// Solution is the timetable with its rooms.
func (r *Reading) Solution() ettp.Solution {
	return ettp.Solution{Timetable: r.Timetable, Rooms: r.Rooms}
}

// Start is the timetable to continue from: Timetable, with Gone for each exam whose
// slot no longer exists.
func (r *Reading) Start() ettp.Timetable {
	start := slices.Clone(r.Timetable)
	for _, e := range r.gone {
		start[e] = ettp.Gone
	}
	return start
}

// ReadTimetable reads a .csv, .xlsx, .sln or .sol file; any other ending is read as .sol.
func ReadTimetable(path string, in *ettp.Instance) (*Reading, error) {
	return Options{}.ReadTimetable(context.Background(), path, in)
}

// ReadTimetable is the function of that name, under the options' Encoding.
func (o Options) ReadTimetable(ctx context.Context, path string, in *ettp.Instance) (*Reading, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	read, err := timetables.ReadTimetable(ctx, tabular.File{Name: path, Data: data}, in, o.Encoding)
	if err != nil {
		return nil, exported(err)
	}
	r := &Reading{
		Timetable: read.Slots, Warnings: read.Account.Warnings(), Account: read.Account.Entries, Objective: read.Objective,
		Rooms: read.Rooms, Strangers: allExported(read.Strangers), UnknownRooms: allExported(read.UnknownRooms),
	}
	r.Lost = map[string]Lost{}
	for id, lost := range read.Lost {
		r.Lost[id] = Lost(lost)
	}
	for e, slot := range r.Timetable {
		if slot == ettp.Gone {
			r.Timetable[e], r.gone = ettp.Unplaced, append(r.gone, e)
		}
	}
	return r, nil
}

// WriteSln writes the solution format of ITC 2007: "period, room" for each exam in order,
// both counted from 0. It writes nothing, and fails, unless each exam has a slot and one room.
func WriteSln(w io.Writer, in *ettp.Instance, solution ettp.Solution) error {
	return itc.WriteSolution(w, in, solution)
}
