// Package rule defines the kinds of rule, one to a file: the words it goes by, what it
// takes, how it reads in plain words, its plain check, and how it lowers to primitives.
//
// The check and the lowering share only a kind's own definition, such as which two slots keep it.
// The search never calls a check, so ettp.Evaluate is a second count of what the search has done.
package rule

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"ettp-cg/internal/model/finding"
)

// Rule is ettp.Rule, which documents the fields.
type Rule fields[string]

type fields[Name ~string] = struct {
	Kind        Name
	Exams       []int
	Slots       []int
	Count, Days int
	Source      string

	Weight       int64
	Cost         string
	Rooms        []int
	Minutes, Gap int
}

// From converts an ettp.Rule. It does not compile if the fields differ.
func From[Name ~string, R ~fields[Name]](given R) Rule {
	r := fields[Name](given)
	return Rule{string(r.Kind), r.Exams, r.Slots, r.Count, r.Days, r.Source, r.Weight, r.Cost, r.Rooms, r.Minutes, r.Gap}
}

// Kind is one kind of rule. Its methods other than Spec are given valid rules only.
type Kind interface {
	Spec() Spec
	// Describe says in plain words what the rule asks.
	Describe(r Rule, s *Setting) finding.Text
	// Check reports each way in which the placement breaks the rule.
	Check(r Rule, s *Setting, at *Placement, report func(Breach))
	// Lower adds primitives that the same placements break, at the same cost.
	Lower(r Rule, s *Setting, to Lowering)
}

// Spec is what readers, validation and tests need to know of a kind.
type Spec struct {
	Name string
	// Words are what a sheet may call it, the usual one first. Reversed words take the
	// exams in the opposite order.
	Words, Reversed []string
	// Exams is the least number it names. With 0, naming none means all.
	Exams int
	When  When
	// Where says that it may name rooms, and InRooms that it means nothing without any.
	Where, InRooms bool
	// Confines says that its slots, and apart from them its rooms, are all that its exams may have.
	Confines bool
	// Wish says that it needs a weight.
	Wish bool
	// When hard, a kind may tie its exams to one slot, make one paper of them too, or keep each whole in one room.
	Ties, OnePaper, Whole bool
	// CountsSlots says that it asks more where there are more slots.
	CountsSlots bool
}

// NamesSlots reports whether a rule of the kind lists slots.
func (s Spec) NamesSlots() bool { return s.When == Slots }

// When is what a kind takes in the column of that name.
type When int

// The things a kind can take.
const (
	Nothing When = iota
	Slots        // Rule.Slots
	Gap          // Rule.Days, Minutes or Gap, or none of them. With one, it may name no exam
	Limit        // Rule.Count, and Days or Minutes
)

// Placement is a timetable as checks see it.
type Placement struct {
	Slots []int // per exam; negative for none
	// Rooms lists, for the first exam of each paper, the paper's rooms other than those
	// for a need. It is nil when rooms are not judged.
	Rooms [][]int

	users map[int][]int
}

// Breach is one way in which a rule is broken.
type Breach struct {
	Exams, Slots []int
	// Times is how often a weight is charged.
	Times int64
	// Message names exams and never a student.
	Message func() finding.Text
}

var kinds, specs = map[string]Kind{}, map[string]Spec{}

// register is called once by each kind's file.
func register(k Kind) string {
	kinds[k.Spec().Name], specs[k.Spec().Name] = k, k.Spec()
	return k.Spec().Name
}

// Of returns the kind of that name, or nil.
func Of(name string) Kind { return kinds[name] }

// SpecOf is that of a kind, and empty for a name that is none.
func SpecOf[Name ~string](name Name) Spec { return specs[string(name)] }

// Kinds lists them all, by name.
func Kinds() []Kind {
	return slices.SortedFunc(maps.Values(kinds), func(a, b Kind) int {
		return strings.Compare(a.Spec().Name, b.Spec().Name)
	})
}

// Limits on a rule's numbers.
const (
	MaxWeight = 1_000_000
	maxNumber = 1_000_000_000
)

// Validate checks a rule against its kind's Spec. The indices are for the caller to check.
func (r Rule) Validate(dated bool) error {
	kind := Of(r.Kind)
	if kind == nil {
		return fmt.Errorf("unknown kind of rule %q", r.Kind)
	}
	spec := kind.Spec()
	least := spec.Exams
	if spec.When == Gap && r.spans() > 0 && len(r.Exams) == 0 {
		least = 0
	}
	switch {
	case len(r.Exams) < least && least == 1:
		return errors.New("names no exam")
	case len(r.Exams) < least:
		return errors.New("needs at least two exams")
	case least > 1 && len(distinct(r.Exams)) < len(r.Exams):
		return errors.New("names an exam twice")
	case r.Weight < 0 || r.Weight > MaxWeight:
		return fmt.Errorf("the weight must be between 0 and %d", MaxWeight)
	case spec.Wish && r.Weight == 0:
		return errors.New("can only be a wish, so its weight must be a number above 0")
	case len(r.Rooms) > 0 && !spec.Where:
		return errors.New("takes no rooms")
	case spec.When == Gap || spec.When == Limit:
		return r.validateSpan(spec.When, dated)
	}
	return nil
}

func (r Rule) validateSpan(when When, dated bool) error {
	switch {
	case when == Limit && (r.Count < 1 || r.Days < 1 && r.Minutes < 1):
		return errors.New("needs at least one exam in at least one day")
	case min(r.Days, r.Minutes, r.Gap) < 0 || r.spans() > 1 || r.Minutes > maxNumber || r.Gap > maxNumber:
		return errors.New("needs one span of days, minutes or slots")
	case r.Minutes > 0 && !dated:
		return errors.New("hours need slots with dates and times")
	}
	return nil
}

// AboutEachStudent reports whether a valid rule is judged on each student's own exams.
func (r Rule) AboutEachStudent() bool {
	when := SpecOf(r.Kind).When
	return when == Limit || when == Gap && len(r.Exams) == 0
}

// spans counts the units in which the rule gives a length of time.
func (r Rule) spans() int { return min(r.Days, 1) + min(r.Minutes, 1) + min(r.Gap, 1) }

func distinct(numbers []int) []int { return slices.Compact(slices.Sorted(slices.Values(numbers))) }
