package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/proof"
	"ettp-cg/internal/study"
	"ettp-cg/internal/system/phrase"
)

type verifyFlags struct {
	problemFlags
	time duration // 0 is no limit
}

// terms are what the bound of an accepted certificate holds under.
type terms struct {
	Table      ettp.Table `json:"table"`
	MaxClashes int        `json:"max_clashes"`
	MaxBonus   int64      `json:"max_bonus"`
}

func (a *app) verifyCommand() *cobra.Command {
	f := &verifyFlags{}
	command := &cobra.Command{
		Use:   "verify INSTANCE CERTIFICATE [OBJECTIVE] [MODEL]",
		Short: "Check a certificate in exact integer arithmetic",
		Long: `Check a certificate in exact integer arithmetic.

The certificate states its objective and model, and the result repeats them.
If you state them too, they must agree.`,
		Example: "  ettp-cg verify instance07 bound.json",
		RunE:    func(command *cobra.Command, args []string) error { return a.verify(command.Context(), f, args) },
	}
	f.register(command, 2)
	command.Flags().VarP(&f.time, "time", "t", "give up after this time; a bare number is seconds (default: no limit)")
	return command
}

func (a *app) verify(ctx context.Context, f *verifyFlags, args []string) error {
	p, err := a.openProblem(ctx, &f.problemFlags, args[0], args[2:])
	if err != nil {
		return err
	}
	if f.time.Duration > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, a.started.Add(f.time.Duration))
		defer cancel()
	}
	c := newPresenter(p)
	certificate, err := study.ReadCertificate(args[1])
	if err == nil && f.stated(args[2:]) {
		err = proof.VerifyFor(ctx, c.in, p.goal, certificate)
	} else if err == nil {
		err = proof.Verify(ctx, c.in, certificate)
	}
	c.Valid = new(err == nil)
	c.line(sizeText(c.in))
	_, wrong := errors.AsType[*proof.Fault](err)
	switch {
	case wrong:
		c.Violations = []violation{{Kind: "certificate", Exams: []string{}, Slots: []int{}, Message: err.Error()}}
		c.line("Certificate refused: " + err.Error())
		return a.finish(c, exitRefuted)
	case errors.Is(err, context.DeadlineExceeded):
		cause := fmt.Errorf("%s is neither accepted nor refused: its check did not finish in the time limit of %v", args[1], f.time.Duration)
		return exit{status: exitNotFound, cause: cause}
	case err != nil:
		return err
	}
	c.addAccepted(certificate)
	return a.finish(c, 0)
}

func (c *presenter) addAccepted(certificate *proof.Certificate) {
	matches := certificate.Match(c.in, c.goal) == nil
	if !matches { // the published figures are for another goal
		c.Benchmark, c.RecordTotal, c.PublishedBound = 0, 0, 0
	}
	c.Objective, c.Model = certificate.Objective, certificate.Model
	c.terms = &terms{Table: certificate.Table, MaxClashes: certificate.MaxClashes, MaxBonus: certificate.MaxBonus}
	c.line("Certificate accepted.")
	c.field("Holds for", fmt.Sprint(certificate.Terms))
	if certificate.Rules != nil {
		c.field("", "with these times, costs, rules, seats and rooms only")
	} else if matches {
		c.explainRelaxation()
	}
	if certificate.BoundTotal != nil {
		c.addBound(*certificate.BoundTotal)
		c.field("Proof", certificate.Parts())
	}
	if certificate.SlotProof == nil {
		return
	}
	c.SlotsNeeded = certificate.SlotProof.Needed
	c.field("Slots", phrase.Sprintf("%d slot{s} needed", c.SlotsNeeded))
	if c.SlotsNeeded > c.Slots {
		c.Status = "infeasible"
		c.line(phrase.Sprintf("So no timetable exists in %d slot{s}.", c.Slots))
	}
}

// explainRelaxation says why the terms of a certificate are not those that were asked for.
func (c *presenter) explainRelaxation() {
	if c.goal.Objective == ettp.Clock || c.goal.Objective == ettp.ITC2007 {
		c.field("Why", fmt.Sprintf("%s never costs less than these penalties by distance, so their bound holds for it too", c.goal.Objective))
	}
	if c.goal.FewestClashes {
		c.field("Why", "--allow-clashes admits any clashes, so its bound is that of a capped model whose cap is never reached")
	}
}
