package proof

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"ettp-cg/ettp"
)

// Limits that keep the arithmetic within 64 bits.
const (
	MaxScale = 1 << 36
	maxLoad  = 1 << 61
)

// Verify checks every claim of the certificate against the instance. It returns a
// *Fault for a wrong certificate, and the context's error if it was cut short.
func Verify(ctx context.Context, in *ettp.Instance, c *Certificate) error {
	if err := c.checkSubject(in); err != nil {
		return err
	}
	if c.SlotProof != nil {
		if err := checkSlots(ctx, in, c); err != nil {
			return err
		}
	}
	if c.BoundTotal == nil {
		return nil
	}
	proven, err := Proves(ctx, in, c)
	if err == nil && *c.BoundTotal > proven {
		return &Fault{fmt.Sprintf("the claimed bound_total %d is higher than the %d that the certificate proves", *c.BoundTotal, proven)}
	}
	return err
}

// Proves returns the bound that the certificate's cliques, blocks and cores prove,
// whatever it claims.
func Proves(ctx context.Context, in *ettp.Instance, c *Certificate) (int64, error) {
	if err := c.checkSubject(in); err != nil {
		return 0, err
	}
	if c.Scale < 1 || c.Scale > MaxScale {
		return 0, &Fault{fmt.Sprintf("the scale must be between 1 and %d", int64(MaxScale))}
	}
	l := ledger{in: in, Certificate: c, table: slices.Clone(c.Table), load: map[[2]int32]int64{}}
	for _, step := range []func(context.Context) error{l.open, l.addCliques, l.addBlocks, l.checkLoads, l.addCores} {
		if err := step(ctx); err != nil {
			return 0, err
		}
	}
	// Totals are whole numbers, and without the bonus never negative.
	bound := l.sum.Div(l.sum.Add(&l.sum, big.NewInt(c.Scale-1)), big.NewInt(c.Scale))
	if !bound.IsInt64() {
		return 0, &Fault{"the bound overflows"}
	}
	return max(bound.Int64(), 0) - c.MaxBonus, nil
}

func (c *Certificate) checkSubject(in *ettp.Instance) error {
	outside := func(w int64) bool { return w < 0 || w > ettp.MaxWeight }
	equity := c.Objective == ettp.BackToBack || c.Objective == ettp.BackToBackStudents
	switch {
	case c.Instance.Fingerprint != in.Fingerprint():
		return &Fault{fmt.Sprintf("the certificate is for another instance (%q): the enrolments differ", c.Instance.Name)}
	case c.Instance.Slots != len(in.Slots):
		return &Fault{fmt.Sprintf("the certificate is for another slot count: %d slots, not %d", c.Instance.Slots, len(in.Slots))}
	case !slices.Equal(c.Instance.Positions, in.Positions()):
		return &Fault{"the certificate is for another calendar: the slots lie differently on the grid"}
	case !equity && c.Objective != ettp.Penalty:
		return &Fault{fmt.Sprintf("unknown objective %q", c.Objective)}
	case c.Model != ettp.Base && c.Model != ettp.Capped && c.Model != ettp.Advanced:
		return &Fault{fmt.Sprintf("unknown model %q", c.Model)}
	case len(c.Table) == 0 || len(c.Table) > ettp.MaxReach+1 || slices.ContainsFunc(c.Table, outside):
		return &Fault{"the distance table is out of range"}
	case equity && !slices.Equal(c.Table[1:], ettp.Table{1}):
		return &Fault{"the distance table is not that of back-to-backs"}
	case c.MaxClashes < 0 || c.MaxClashes > ettp.MaxConflicts || c.MaxBonus < 0:
		return &Fault{"max_clashes or max_bonus is out of range"}
	case c.Model == ettp.Base && (c.MaxClashes != 0 || c.MaxBonus != 0 || c.Table[0] != 0):
		return &Fault{"the base model has no clashes and no bonus"}
	}
	return nil
}

// checkExams demands different exams that exist, and with clique, that all conflict.
func checkExams(in *ettp.Instance, exams []int32, clique bool, what string) error {
	for k, a := range exams {
		if a < 0 || int(a) >= len(in.Exams) {
			return &Fault{fmt.Sprintf("%s names exam index %d, which does not exist", what, a)}
		}
		for _, b := range exams[:k] {
			if a == b {
				return &Fault{fmt.Sprintf("%s is no clique or set: it names exam %s twice", what, in.Exams[a].ID)}
			}
			if clique && !in.Conflicts().Adjacent(int(a), int(b)) {
				return &Fault{fmt.Sprintf("%s is no clique: exams %s and %s share no student", what, in.Exams[b].ID, in.Exams[a].ID)}
			}
		}
	}
	return nil
}
