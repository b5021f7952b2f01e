// Package proof defines certificates and checks them.
//
// The checker works in exact integers, trusts nothing in a certificate, and shares
// no code with the masters that produce them. docs/bounds.md proves each step, and
// docs/formats.md describes the file.
package proof

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/system/phrase"
)

// The name and the newest version of the file format.
const (
	Format  = "ettp-cg-certificate"
	Version = 2
)

// Certificate proves a lower bound on the total, on the number of slots, or both.
// Exams are indices into Instance.Exams.
type Certificate struct {
	Format   string   `json:"format"`
	Version  int      `json:"version"`
	Instance Identity `json:"instance"`
	Terms
	Rules *Rules `json:"rules,omitempty"`

	BoundTotal *int64 `json:"bound_total,omitempty"`
	// Scale is the denominator of multipliers, block weights and transfers.
	Scale int64 `json:"scale,omitempty"`
	// Reach is the largest distance, in slots, that counts towards the cost of a clique.
	Reach   int      `json:"reach,omitempty"`
	Cliques []Clique `json:"cliques,omitempty"`
	Blocks  []Block  `json:"blocks,omitempty"`
	Cores   []Core   `json:"cores,omitempty"`
	Trees   []Tree   `json:"trees,omitempty"`

	SlotProof *SlotProof `json:"slot_proof,omitempty"`
}

// Identity ties a certificate to an instance. The name and the ids are a legend for readers.
type Identity struct {
	Name        string   `json:"name"`
	Fingerprint string   `json:"fingerprint"`
	Slots       int      `json:"slots"`
	Positions   []int    `json:"positions"`
	ExamIDs     []string `json:"exam_ids"`
}

// Terms is the part of a goal that a bound depends on.
type Terms struct {
	Objective  ettp.Objective `json:"objective"`
	Model      ettp.Model     `json:"model"`
	Table      ettp.Table     `json:"table"`       // p(0), p(1), …
	MaxClashes int            `json:"max_clashes"` // in one slot
	MaxBonus   int64          `json:"max_bonus"`   // the most the bonus can take off the total
}

// Clique takes Multiplier from the weight of each of its pairs.
type Clique struct {
	Exams      []int32 `json:"exams"`
	Multiplier int64   `json:"multiplier"`
}

// Block takes unequal weights from the pairs of a few exams. Its least cost comes
// from exhaustive search.
type Block struct {
	Exams   []int32 `json:"exams"`
	Weights []int64 `json:"weights"` // pairs (1,0), (2,0), (2,1), (3,0), …
}

// The forms of a Core. The dense ones have Factors, and the sparse ones Entries.
const (
	Full         = "full"
	Cyclic       = "cyclic"
	SparseFull   = "sparse full"
	SparseCyclic = "sparse cyclic"
)

// Core bounds the weight that cliques and blocks leave on the pairs of its exams,
// by a sum of squares.
type Core struct {
	Form    string   `json:"form"`
	Exams   []int32  `json:"exams"`
	Factors []Factor `json:"factors,omitempty"`
	// Transfers, in the full form: [i][j×h + s] is what exam i in cell s or its
	// mirror image passes to the pair (i, j), where h is half the span, rounded up.
	Transfers [][]int64 `json:"transfers,omitempty"`
	// Ring and Anchor, in the cyclic forms: the ring's size and the anchor's place on it.
	Ring   int `json:"ring,omitempty"`
	Anchor int `json:"anchor,omitempty"`

	// Entries, in order of row and then column, are the lower triangle of some positive
	// definite matrices. Each value counts Unit times.
	Entries []Entry `json:"entries,omitempty"`
	Unit    int64   `json:"unit,omitempty"`
	// Places and Waves, in the sparse cyclic form: each slot's place on the ring, and each matrix's wave.
	Places []int     `json:"places,omitempty"`
	Waves  [][]int64 `json:"waves,omitempty"`
}

// Factor is a matrix whose rows may stop early; the rest of a row is zero.
type Factor struct {
	Wave []int64   `json:"wave,omitempty"`
	Rows [][]int64 `json:"rows"`
}

// Fault says why a certificate is wrong.
type Fault struct{ Reason string }

func (f *Fault) Error() string { return f.Reason }

// TermsOf extracts the terms of a goal, which are those of its Relaxed form.
func TermsOf(in *ettp.Instance, goal ettp.Goal) Terms {
	goal = goal.Relaxed(in)
	t := Terms{Objective: ettp.Penalty, Model: ettp.Base, Table: goal.Table(), MaxClashes: goal.ClashLimit(), MaxBonus: goal.MaxBonus(in)}
	if goal.Equity() {
		t.Objective = goal.Objective
	}
	if goal.AllowsClashes() {
		t.Model = goal.Model
	}
	return t
}

func (t Terms) String() string {
	text := fmt.Sprintf("%s, %s model", t.Objective, t.Model)
	if t.Objective == ettp.Penalty && len(t.Table) > 0 {
		text += fmt.Sprintf(", weights %v", t.Table[1:])
	}
	if t.Model != ettp.Base && len(t.Table) > 0 {
		text += fmt.Sprintf(", %d clashes a slot at %d each, bonus up to %d", t.MaxClashes, t.Table[0], t.MaxBonus)
	}
	return text
}

// Match returns a Fault unless the certificate is about this goal.
func (c *Certificate) Match(in *ettp.Instance, goal ettp.Goal) error {
	want := TermsOf(in, goal)
	if c.Rules != nil {
		want.Objective = goal.For(in).Objective
	}
	if c.Objective != want.Objective || c.Model != want.Model || !slices.Equal(c.Table, want.Table) ||
		c.MaxClashes != want.MaxClashes || c.MaxBonus != want.MaxBonus {
		return &Fault{fmt.Sprintf("the certificate is for another objective or model: %v, not %v", c.Terms, want)}
	}
	return nil
}

// New returns a certificate for the instance and goal that claims nothing yet.
func New(in *ettp.Instance, goal ettp.Goal) *Certificate {
	id := Identity{Name: in.Name, Fingerprint: in.Fingerprint(), Slots: len(in.Slots), Positions: in.Positions()}
	for _, exam := range in.Exams {
		id.ExamIDs = append(id.ExamIDs, exam.ID)
	}
	return &Certificate{Format: Format, Version: Version, Instance: id, Terms: TermsOf(in, goal)}
}

// Parts says in words what the bound on the total is made of.
func (c *Certificate) Parts() string {
	text := phrase.Sprintf("%d clique{s}, %d exact block{s}", len(c.Cliques), len(c.Blocks))
	for _, tree := range c.Trees {
		text += phrase.Sprintf(", a tree on %d exam{s}", len(tree.Exams))
	}
	for _, core := range c.Cores {
		text += phrase.Sprintf(", a %s semidefinite core of %d exam{s}", core.Form, len(core.Exams))
	}
	if c.Rules != nil {
		text += ", and the rules"
	}
	return text
}

// Write stores the certificate as JSON.
func (c *Certificate) Write(w io.Writer) error { return json.NewEncoder(w).Encode(c) }

// Parse reads a certificate. A number that is no 64-bit integer is a Fault; any other
// error means that the data is not a certificate this release can read.
func Parse(data []byte) (*Certificate, error) {
	var c Certificate
	err := json.Unmarshal(data, &c)
	syntax, damaged := errors.AsType[*json.SyntaxError](err)
	if damaged {
		line := 1 + strings.Count(string(data[:min(int(syntax.Offset), len(data))]), "\n")
		return nil, fmt.Errorf("line %d: the JSON is damaged or cut short: %w", line, err)
	}
	if c.Format != Format {
		return nil, fmt.Errorf("not a certificate: \"format\" is not %q", Format)
	}
	if c.Version == 0 && err != nil {
		return nil, err
	}
	if c.Version < 1 || c.Version > Version {
		return nil, fmt.Errorf("certificate version %d; this release reads up to version %d", c.Version, Version)
	}
	wrong, mistyped := errors.AsType[*json.UnmarshalTypeError](err)
	if mistyped && strings.HasPrefix(wrong.Value, "number ") {
		return nil, &Fault{fmt.Sprintf("%s: the %s overflows or is not an integer", wrong.Field, wrong.Value)}
	}
	if err != nil {
		return nil, err
	}
	if c.BoundTotal == nil && c.SlotProof == nil {
		return nil, errors.New("the certificate claims nothing: it has neither bound_total nor slot_proof")
	}
	return &c, nil
}
