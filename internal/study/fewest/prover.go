package fewest

import (
	"context"
	"errors"
	"math"
	"strings"
	"time"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/bound/slots"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/master"
)

// exactNodes limits each branch and bound: for the clique, and in pricing.
const exactNodes = 1 << 20

// prover raises the lower bound with the slot masters. Each step counts once the checker has accepted it.
type prover struct {
	*finder
	threads, rounds int
	plain           *master.CoreCover // nil under a model with clashes
	colours         []int             // of the exams, if branching has ended in a colouring
}

// newProver starts with the bound of a clique.
func (f *finder) newProver(ctx context.Context) (*prover, error) {
	p := &prover{finder: f, threads: f.Threads - f.Threads/2, rounds: math.MaxInt}
	if f.Moves > 0 {
		p.threads, p.rounds = 1, int(leastRounds+f.Moves/movesPerRound) // threads would race for the last rounds
	}
	limited, cancel := f.until(ctx, cliqueShare)
	defer cancel()
	cover := p.newCover(limited, f.whole)
	claim := slots.Claim{ColourBound: cover.ColourBound}
	perSlot := slots.Limits(f.whole, f.Goal).PerClique()
	claim.Needed = (claim.Needed + perSlot - 1) / perSlot
	if f.Goal.ClashLimit() == 0 {
		p.plain = cover
	}
	return p, p.take(context.WithoutCancel(ctx), f.whole, claim)
}

func (p *prover) newCover(ctx context.Context, in *ettp.Instance) *master.CoreCover {
	return master.NewCoreCover(ctx, in.Conflicts(), master.CoverOptions{Seed: p.Seed, Nodes: exactNodes}, p.threads, p.rounds)
}

// run goes on until nothing more can be proven, or ctx ends.
func (p *prover) run(ctx context.Context) error {
	if ctx.Err() != nil {
		return nil
	}
	if p.plain == nil {
		return p.boundWithLimits(ctx, clashesShare)
	}
	best, _ := p.incumbent()
	var problem *lower.Lowered
	var ruled *ettp.Instance
	if len(p.whole.Rules) > 0 {
		problem = p.lower(best)
		ruled = withRules(ctx, problem)
	}
	if ruled != nil || !slots.Limits(p.whole, p.Goal).Plain() {
		if err := p.boundWithLimits(ctx, limitsShare); err != nil {
			return err
		}
	}
	if ruled == nil {
		err := p.raise(ctx, p.whole, p.plain, math.MaxInt)
		p.colours = p.plain.Colours
		return err
	}
	cover := p.newCover(ctx, ruled)
	err := p.raise(ctx, ruled, cover, math.MaxInt)
	for e := 0; e < len(problem.Of) && cover.Colours != nil; e++ {
		p.colours = append(p.colours, cover.Colours[problem.Of[e]])
	}
	return err
}

// boundWithLimits takes the LP's bound under the seats and the clashes, which a certificate can hold.
func (p *prover) boundWithLimits(ctx context.Context, share float64) error {
	generating, cancel := p.until(ctx, share)
	defer cancel()
	claim, err := slots.Bound(generating, p.whole, p.Goal, slots.Effort{Threads: p.threads, Rounds: p.rounds})
	if err != nil {
		return err
	}
	return p.take(ctx, p.whole, claim)
}

// catchUp briefly looks for a proof that a certificate can hold, of what was proven by other means.
func (p *prover) catchUp(ctx context.Context) error {
	const share = 0.03
	if p.plain == nil || p.proof.Needed >= p.needed {
		return nil
	}
	if p.Moves == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(share*float64(p.Time)))
		defer cancel()
	}
	return p.raise(ctx, p.whole, p.plain, p.needed)
}

// raise takes each bound of the cover, until it reaches enough or can go no higher.
func (p *prover) raise(ctx context.Context, in *ettp.Instance, cover *master.CoreCover, enough int) error {
	for taken := 0; cover.Needed > taken; {
		taken = cover.Needed
		err := p.take(ctx, in, slots.Claim{ColourBound: cover.ColourBound, Tree: cover.Tree})
		if err == nil && taken < enough {
			err = cover.Raise(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// take drops a claim whose check ctx cuts short.
func (p *prover) take(ctx context.Context, in *ettp.Instance, claim slots.Claim) error {
	evidence, goal := claim.Proof(), p.Goal
	goal.Objective = ettp.Penalty // the slots do not depend on it, and this one suits an instance without dates
	err := slots.Check(ctx, in, goal, evidence)
	if err == nil {
		p.bounded(evidence, in == p.whole, describe(in, evidence, in != p.whole))
	}
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

func describe(in *ettp.Instance, evidence *proof.SlotProof, ruled bool) string {
	text := phrase.Sprintf("%d slot{s} {is|are} needed", evidence.Needed)
	if ruled {
		text += " under the rules that tie exams together or keep them apart"
	}
	return text + ": " + slots.Reason(in, evidence)
}

// withRules returns an instance without rules that needs no more slots than the problem: tied exams
// are one, and two that must be apart share a student. It is nil if no rule does either, or if it is too large.
func withRules(ctx context.Context, p *lower.Lowered) *ettp.Instance {
	graph, _ := p.Model.Separation()
	if graph.Len() == len(p.In.Exams) && graph.EdgeCount() == p.In.Conflicts().EdgeCount() {
		return nil
	}
	exams := make([]ettp.Exam, graph.Len())
	for e, v := range p.Of {
		exams[v].ID = strings.TrimPrefix(exams[v].ID+" + "+p.In.Exams[e].ID, " + ")
	}
	var students []ettp.Student
	for edge := range graph.Edges() {
		if 2*len(students) > ettp.MaxEnrolments {
			return nil
		}
		students = append(students, ettp.Student{Exams: []int32{int32(edge.U), int32(edge.V)}})
	}
	in, err := ettp.NewInstance(ctx, p.In.Name, exams, students, nil)
	if err != nil {
		return nil
	}
	return in
}
