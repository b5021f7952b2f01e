package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"ettp-cg/ettp/format"
	"ettp-cg/ettp/proof"
	"ettp-cg/instances"
)

func (a *app) verifyCommand() *cobra.Command {
	f := &problemFlags{}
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
	return command
}

// readCertificate returns a *proof.Fault for a wrong certificate, and a
// *format.Error for a file that is none.
func readCertificate(path string) (*proof.Certificate, error) {
	text, err := format.ReadText(path)
	if err != nil {
		return nil, err
	}
	certificate, err := proof.Parse([]byte(text))
	if _, wrong := errors.AsType[*proof.Fault](err); err != nil && !wrong {
		return nil, &format.Error{File: path, Cause: err.Error()}
	}
	return certificate, err
}

func (a *app) verify(ctx context.Context, f *problemFlags, args []string) error {
	loaded, goal, err := a.open(ctx, f, args[0], args[2:])
	if err != nil {
		return err
	}
	c := newAccount(loaded.Instance, goal)
	certificate, err := readCertificate(args[1])
	if err == nil && f.stated(args[2:]) {
		err = certificate.Match(c.in, goal)
	}
	if err == nil {
		err = proof.Verify(ctx, c.in, certificate)
	}
	c.Valid = new(err == nil)
	c.line(sizeText(c.in))
	if _, wrong := errors.AsType[*proof.Fault](err); wrong {
		c.Violations = []violation{{Kind: "certificate", Exams: []string{}, Slots: []int{}, Message: err.Error()}}
		c.line("Certificate refused: " + err.Error())
		return a.finish(c, exitRefuted)
	} else if err != nil {
		return err
	}
	if certificate.Match(c.in, goal) != nil { // the published figures are for another goal
		c.entry, c.Benchmark, c.RecordTotal, c.PublishedBound = instances.Entry{}, 0, 0, 0
	}
	c.Objective, c.Model = certificate.Objective, certificate.Model
	c.line("Certificate accepted.")
	c.field("Holds for", fmt.Sprint(certificate.Terms))
	if certificate.BoundTotal != nil {
		c.addBound(*certificate.BoundTotal)
		c.field("Proof", proofText(certificate))
	}
	if p := certificate.SlotProof; p != nil {
		c.SlotsNeeded = p.Needed
		if c.field("Slots", fmt.Sprintf("%d slots needed", p.Needed)); p.Needed > c.Slots {
			c.Status = "infeasible"
			c.line(fmt.Sprintf("So no timetable exists in %d slots.", c.Slots))
		}
	}
	return a.finish(c, 0)
}
