package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/bound"
	"ettp-cg/ettp/proof"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/publish"
)

type boundFlags struct {
	problemFlags
	effortFlags
	method, certificate string
}

func (a *app) boundCommand() *cobra.Command {
	f := &boundFlags{}
	command := &cobra.Command{
		Use:   "bound INSTANCE [OBJECTIVE] [MODEL]",
		Short: "Prove a lower bound, with all the time and cores",
		Example: `  ettp-cg bound instance05 --method lp
  ettp-cg bound instance07 --time 2m --certificate bound.json`,
		RunE: func(command *cobra.Command, args []string) error { return a.bound(command.Context(), f, args) },
	}
	f.problemFlags.register(command, 1)
	f.effortFlags.register(command.Flags(), bound.DefaultTime)
	f.registerSeed()
	command.Flags().StringVar(&f.method, "method", "", "lp or sdp (default: whichever gives most in the time)")
	command.Flags().StringVar(&f.certificate, "certificate", "", "write the proof to `FILE`")
	offerChoices(command, "method", []string{string(bound.LP), string(bound.SDP)})
	return command
}

func (a *app) bound(ctx context.Context, f *boundFlags, args []string) error {
	method := bound.Method(strings.TrimPrefix(strings.ToLower(f.method), "auto"))
	if method != bound.Auto && method != bound.LP && method != bound.SDP {
		return usage(fmt.Sprintf("unknown method %q: use lp or sdp", f.method))
	}
	p, err := a.open(ctx, &f.problemFlags, args[0], args[1:])
	if err == nil && f.certificate != "" {
		err = publish.CheckOutput(p.Loaded, f.certificate, nil)
	}
	if err != nil {
		return err
	}
	c := newPresenter(p)
	brief, cancel := context.WithTimeout(ctx, min(f.time.Duration/50, time.Second))
	defer cancel()
	cause, certificate, err := solve.TooFewSlots(brief, c.in, p.goal)
	status := 0
	if cause != "" {
		c.refute([]string{cause})
		c.SlotsNeeded, status = certificate.SlotProof.Needed, exitRefuted
	} else if err == nil {
		certificate, err = a.computeBound(ctx, c, bound.Options{Method: method, Time: f.left(a.started), Threads: f.threadCount(), Seed: f.seed})
	}
	if err == nil && f.certificate != "" {
		err = a.save(c, "Certificate", f.certificate, certificate.Write)
	}
	if err != nil {
		return err
	}
	return a.finish(c, status)
}

func (a *app) computeBound(ctx context.Context, c *presenter, options bound.Options) (*proof.Certificate, error) {
	bar := a.startProgress(options.Time)
	options.Progress = func(method bound.Method, total float64) {
		bar.set(fmt.Sprintf("%s: about %.3f", method, c.in.PerStudent(int64(total))))
		a.log.WithField("method", method).WithField("estimate", total).Debug("bound")
	}
	result, err := bound.Compute(ctx, c.in, c.goal, options)
	bar.stop()
	if err != nil {
		return nil, err
	}
	if result.Note != "" {
		a.warn(result.Note)
	}
	c.Method = string(result.Method)
	c.Converged = &result.Converged
	c.Interrupted = ctx.Err() != nil
	c.headline("Checked: no valid timetable goes below this bound.")
	c.addBound(result.Total)
	c.addLPBound(result.LP)
	ending := "stopped before converging"
	if result.Converged {
		ending = "converged"
	}
	c.field("Method", fmt.Sprintf("%s, %s after %.1f s", result.Method, ending, a.seconds()))
	c.field("Proof", result.Certificate.Parts())
	if c.PublishedBound > 0 {
		c.field("Published bound", fmt.Sprintf("%.4f (Gogos et al., 2021)", c.PublishedBound))
	}
	if c.RecordTotal > 0 {
		c.field("Record", fmt.Sprintf("%s, so within %s of optimal", c.amountText(c.RecordTotal), gapText(ettp.Gap(c.RecordTotal, result.Total))))
	}
	return result.Certificate, nil
}
