// Package instances finds instances by name. It holds the catalogue of benchmarks,
// whose files are downloaded on first use, and a generator for the built-in demos.
package instances

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/rule"
)

// Entry is a benchmark instance. A figure that is not known is 0. docs/benchmarks.md gives the sources.
type Entry struct {
	Name        string `json:"name"`
	Alias       string `json:"alias,omitempty"`
	Set         string `json:"set"` // pairs, toronto, uetp or itc2007
	Slots       int    `json:"slots"`
	Fingerprint string `json:"fingerprint"`
	// Problem is a SHA-256 of the whole problem, for an entry that is more than enrolments and a slot count.
	Problem string `json:"problem,omitempty"`

	Gurobi         float64 `json:"gurobi_1000s,omitempty"`    // per student
	Benchmark      float64 `json:"benchmark,omitempty"`       // per student
	Record         int64   `json:"record_total,omitempty"`    // best known total
	BestMean       float64 `json:"best_mean,omitempty"`       // the lowest published mean total
	PublishedBound float64 `json:"published_bound,omitempty"` // per student

	Address string `json:"address"` // of the folder with the files, pinned to a commit
	Files   []File `json:"files"`   // the last holds the enrolments
}

// File is one file of an entry.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

//go:embed catalogue.json
var catalogueJSON []byte

var catalogue = sync.OnceValue(func() (entries []Entry) {
	if err := json.Unmarshal(catalogueJSON, &entries); err != nil {
		panic("instances: the embedded catalogue is damaged: " + err.Error())
	}
	return entries
})

// Catalogue lists the benchmarks.
func Catalogue() []Entry { return slices.Clone(catalogue()) }

// Lookup finds an entry by its name or alias, in any case.
func Lookup(name string) (Entry, bool) {
	return first(func(e Entry) bool {
		return strings.EqualFold(name, e.Name) || e.Alias != "" && strings.EqualFold(name, e.Alias)
	})
}

func first(matches func(Entry) bool) (Entry, bool) {
	k := slices.IndexFunc(catalogue(), matches)
	if k < 0 {
		return Entry{}, false
	}
	return catalogue()[k], true
}

// Recognise finds the entry whose figures apply: the same enrolments and slot count,
// the standard goal, and no rules or gaps in the calendar. For an entry of ITC 2007 the
// periods, rooms, rules and weights must be the same too, and the objective its own.
func Recognise(in *ettp.Instance, goal ettp.Goal) (Entry, bool) {
	goal = goal.For(in)
	problem := ""
	switch {
	case goal.Objective == ettp.ITC2007 && !goal.AllowsClashes() && !goal.FewestClashes:
		problem = problemDigest(in)
	case !goal.Standard() || in.Ruled() || in.Span() != len(in.Slots):
		return Entry{}, false
	}
	return first(func(e Entry) bool {
		return e.Problem == problem && e.Slots == len(in.Slots) && e.Fingerprint == in.Fingerprint()
	})
}

// BenchmarkGap is how far a value lies above the benchmark, as a share of it. The
// value is first rounded to the three decimals that the benchmark was published with.
func (e Entry) BenchmarkGap(value float64) float64 {
	return math.Round(value*1000)/math.Round(e.Benchmark*1000) - 1
}

// RecordGap is how far a total lies above the record, as a share of it.
func (e Entry) RecordGap(total int64) float64 { return float64(total)/float64(e.Record) - 1 }

// Names lists the demos and the catalogue.
func Names() []string {
	names := []string{"demo", "demo-large"}
	for _, entry := range catalogue() {
		names = append(names, entry.Name)
	}
	return names
}

// problemDigest hashes all that decides which solutions are valid and what they cost under
// the objective ITC2007. It ignores names, and the order of the students and of the rules.
// The catalogue stores it, so a change to the recipe must be followed there.
func problemDigest(in *ettp.Instance) string {
	facts := []string{fmt.Sprintln("problem", in.Fingerprint(), in.Objective, in.PeriodSpread, len(in.Provisions))}
	for _, name := range append([]string{rule.MixedDurations}, rule.CompetitionCosts...) {
		facts = append(facts, fmt.Sprintln("weight", name, in.CostWeight(name)))
	}
	for e, exam := range in.Exams {
		facts = append(facts, fmt.Sprintln("exam", e, exam.Minutes))
	}
	for t, slot := range in.Slots {
		sameDay := t > 0 && in.Day(t) == in.Day(t-1)
		facts = append(facts, fmt.Sprintln("slot", t, slot.Position, sameDay, slot.Minutes, slot.Seats, slot.Cost))
	}
	for k, room := range in.Rooms {
		facts = append(facts, fmt.Sprintln("room", k, room.Seats, room.Cost, room.Closed, room.For != ""))
	}
	for _, r := range in.Rules {
		facts = append(facts, fmt.Sprintln("rule", r.Kind, r.Exams, r.Slots, r.Rooms, r.Count, r.Days, r.Minutes, r.Gap, r.Weight))
	}
	slices.Sort(facts)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(facts, ""))))
}
