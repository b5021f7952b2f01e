// Package ettp defines the examination timetabling problem: an Instance with its
// Rules, the Goal to minimise, a Timetable, and Evaluate, which judges every answer.
//
// Exams, students and slots are referred to by their index, counted from 0.
package ettp

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"
	"time"

	"ettp-cg/coloring"
)

// Limits on input. Within them no total passes 2^62.
const (
	MaxExams        = 30_000
	MaxSlots        = 1_000
	MaxRooms        = 1_000
	MaxSpan         = 4_000 // cells of the calendar grid, open or closed
	MaxEnrolments   = 10_000_000
	MaxConflicts    = 50_000_000    // conflicting pairs of exams
	MaxStudentPairs = 2_000_000_000 // pairs of exams, summed over the students
)

// Exam is one paper to schedule.
type Exam struct {
	ID      string
	Title   string
	Minutes int // 0 fits any slot
}

// Student is one candidate.
type Student struct {
	ID    string
	Exams []int32 // increasing, without repeats
}

// Slot is a time at which exams can start. Dated slots may overlap.
type Slot struct {
	// Position is the slot's cell on the grid of days × daily start times, from 0.
	// Distances are differences of positions, so closed cells count as rest.
	Position int
	Start    time.Time // wall-clock time held as UTC; zero without a calendar
	Minutes  int       // 0 lasts until the next dated slot, or else is unlimited
	Seats    int       // 0 is unlimited
	Cost     int64     // charged for each exam in it
	Name     string    `json:",omitempty"` // by which timetables and rules may call it
	// Day numbers the days of slots without dates, from 1. With 0, each slot is a day.
	Day int `json:",omitempty"`
}

// Instance is a timetabling problem. Make one with NewInstance. Students and the
// number of Exams may not be changed afterwards; the rest may.
type Instance struct {
	Name     string
	Exams    []Exam
	Students []Student // each has at least one exam
	Slots    []Slot
	Rules    []Rule

	Rooms      []Room            // without any, exams get no rooms
	Provisions map[int]Provision // by student
	// CostWeights sets the weights of named costs; see CostWeight.
	CostWeights map[string]int64
	// Objective is minimised where a Goal names none.
	Objective Objective
	// PeriodSpread is the distance up to which the objective ITC2007 charges that cost.
	PeriodSpread int

	// Edition is what the outputs say that they are of.
	Edition Edition
	// Seating has, by exam and then by student, the places in a seating list that has been published.
	// Students keep them where they can. It may be nil.
	Seating []map[int]Place

	conflicts   *coloring.Graph
	candidates  [][]int32
	fingerprint func() string
}

// PlainSlots returns n consecutive slots without dates or limits.
func PlainSlots(n int) []Slot {
	slots := make([]Slot, n)
	for t := range slots {
		slots[t].Position = t
	}
	return slots
}

// NewInstance builds the conflict graph of the enrolments. It takes over the
// slices, sorts each student's exams, counts repeats once, and drops students
// without an exam. Slots may be nil and set later.
func NewInstance(ctx context.Context, name string, exams []Exam, students []Student, slots []Slot) (*Instance, error) {
	if len(exams) == 0 {
		return nil, errors.New("there are no exams")
	}
	if len(exams) > MaxExams {
		return nil, fmt.Errorf("%d exams; the limit is %d", len(exams), MaxExams)
	}
	in := &Instance{Name: name, Exams: exams, Slots: slots, candidates: make([][]int32, len(exams))}
	in.Students = slices.DeleteFunc(students, func(s Student) bool { return len(s.Exams) == 0 })
	cliques := make([][]int32, len(in.Students))
	var enrolments, pairs int64
	for k := range in.Students {
		s := &in.Students[k]
		slices.Sort(s.Exams)
		s.Exams = slices.Compact(s.Exams)
		if s.Exams[0] < 0 || int(s.Exams[len(s.Exams)-1]) >= len(exams) {
			return nil, fmt.Errorf("student %s takes an exam that does not exist", s.ID)
		}
		for _, e := range s.Exams {
			in.candidates[e] = append(in.candidates[e], int32(k))
		}
		cliques[k] = s.Exams
		taken := int64(len(s.Exams))
		enrolments, pairs = enrolments+taken, pairs+taken*(taken-1)/2
	}
	if enrolments > MaxEnrolments {
		return nil, fmt.Errorf("%d enrolments; the limit is %d", enrolments, MaxEnrolments)
	}
	if pairs > MaxStudentPairs {
		return nil, fmt.Errorf("the students' exams form %d pairs; the limit is %d", pairs, MaxStudentPairs)
	}
	in.fingerprint = sync.OnceValue(func() string { return fingerprint(len(exams), slices.Clone(cliques)) })
	conflicts, err := coloring.FromCliques(ctx, len(exams), cliques, MaxConflicts)
	if err != nil {
		return nil, err
	}
	in.conflicts = conflicts
	return in, nil
}

// Conflicts is the graph whose edge weights count the students two exams share.
func (in *Instance) Conflicts() *coloring.Graph { return in.conflicts }

// Candidates lists the students who take the exam. Do not modify it.
func (in *Instance) Candidates(exam int) []int32 { return in.candidates[exam] }

// Enrolled yields the exams of each student. Do not modify them.
func (in *Instance) Enrolled() iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for k := 0; k < len(in.Students) && yield(in.Students[k].Exams); k++ {
		}
	}
}

// Sizes returns the number of students of each exam.
func (in *Instance) Sizes() []int {
	sizes := make([]int, len(in.Exams))
	for e := range sizes {
		sizes[e] = len(in.candidates[e])
	}
	return sizes
}

// Enrolments counts the (student, exam) pairs.
func (in *Instance) Enrolments() int {
	count := 0
	for _, students := range in.candidates {
		count += len(students)
	}
	return count
}

// PerStudent turns a total into a value.
func (in *Instance) PerStudent(total int64) float64 {
	return float64(total) / float64(max(len(in.Students), 1))
}

// ExamIDs returns the ids of the given exams.
func (in *Instance) ExamIDs(exams []int) []string {
	ids := make([]string, len(exams))
	for k, e := range exams {
		ids[k] = in.Exams[e].ID
	}
	return ids
}

// Fingerprint is a SHA-256 of who takes what. It ignores ids, the order of the
// students, slots and rules. Certificates store it, so its recipe (docs/formats.md) is fixed.
func (in *Instance) Fingerprint() string { return in.fingerprint() }

func fingerprint(exams int, lists [][]int32) string {
	slices.SortFunc(lists, slices.Compare)
	data := binary.BigEndian.AppendUint32(nil, uint32(exams))
	for _, list := range lists {
		data = binary.BigEndian.AppendUint32(data, uint32(len(list)))
		for _, e := range list {
			data = binary.BigEndian.AppendUint32(data, uint32(e))
		}
	}
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
