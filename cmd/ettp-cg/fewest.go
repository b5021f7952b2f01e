package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/study"
	"ettp-cg/internal/study/fewest"
	"ettp-cg/internal/system/phrase"
)

// slotsOrMin is --slots for solve.
type slotsOrMin struct {
	*slotCount
	fewest *bool
}

func (s slotsOrMin) Type() string { return "N|min" }

func (s slotsOrMin) Set(value string) error {
	*s.fewest = strings.EqualFold(value, "min")
	if *s.fewest {
		return nil
	}
	if err := s.slotCount.Set(value); err != nil {
		return fmt.Errorf("%w, or min", err)
	}
	return nil
}

func (f *solveFlags) registerFewest(flags *pflag.FlagSet) {
	flag := flags.Lookup("slots")
	flag.Value = slotsOrMin{slotCount: &f.slots, fewest: &f.fewest}
	flag.Usage = "number of slots, in place of the instance's; min finds the fewest slots, or days of a calendar, that work"
}

// openToSolve leaves the problem whole under --slots min.
func (a *app) openToSolve(ctx context.Context, f *solveFlags, args []string) (*format.Loaded, ettp.Goal, error) {
	if !f.fewest {
		return a.open(ctx, &f.problemFlags, args[0], args[1:])
	}
	if f.numbers.FewestClashes {
		return nil, ettp.Goal{}, usage("with --allow-clashes one slot would do, so --slots min has no meaning; `ettp-cg sweep` shows the clashes for each number")
	}
	for _, name := range []string{"start", "certificate-in"} {
		if f.flags.Changed(name) {
			return nil, ettp.Goal{}, usage(fmt.Sprintf("--%s belongs to one number of slots, so it cannot go with --slots min", name))
		}
	}
	whole, goal, err := a.openWhole(ctx, &f.problemFlags, args[0], args[1:])
	return whole.Loaded, goal, err
}

// fewestSlots is the first part of a run under --slots min.
type fewestSlots struct {
	*fewest.Range
	dayEnds []int // of the whole calendar; nil without dates
	stage   stage
	remarks []string // on the rules that name dropped slots
}

// fewestJSON is the key "fewest". The keys of the most are left out until there is a timetable.
type fewestJSON struct {
	Proven           bool     `json:"proven"`
	LeastSlots       int      `json:"least_slots"`
	MostSlots        int      `json:"most_slots,omitempty"`
	LeastDays        int      `json:"least_days,omitempty"`
	MostDays         int      `json:"most_days,omitempty"`
	Causes           []string `json:"causes,omitempty"`
	CertificateSlots int      `json:"certificate_slots,omitempty"`
	Check            string   `json:"check,omitempty"`
}

// findFewest cuts the instance to the fewest slots that it finds.
func (a *app) findFewest(ctx context.Context, loaded *format.Loaded, options solve.Options) (*fewestSlots, error) {
	began, in, found := time.Now(), loaded.Instance, &fewestSlots{}
	if in.Dated() {
		found.dayEnds = resize.Days(in)
	}
	bar := a.startProgress(options.Time)
	var err error
	found.Range, err = fewest.Find(ctx, in, options, func(least, most int) {
		a.log.WithField("least", least).WithField("most", most).Debug("fewest slots")
		bar.set("fewest: " + found.rangeText(least, most))
	})
	bar.stop()
	if err != nil {
		return nil, err
	}
	found.stage = stage{Name: "fewest slots", Outcome: found.rangeText(found.Least, found.Most), Seconds: float64(time.Since(began).Milliseconds()) / 1000}
	for _, remark := range study.CutProblem(loaded, found.Size()) {
		a.inputs[in].remarks = append(a.inputs[in].remarks, remark)
		found.remarks = append(found.remarks, remark.Message)
	}
	return found, nil
}

// days is 0 without dates, and for 0 slots.
func (s *fewestSlots) days(slots int) int { return slices.Index(s.dayEnds, slots) + 1 }

func (s *fewestSlots) rangeText(least, most int) string {
	unit := "slot"
	if s.dayEnds != nil {
		least, most, unit = s.days(least), s.days(most), "day"
	}
	switch {
	case least == 0:
		return "no number of slots will do"
	case most == 0:
		return "at least " + phrase.Count(least, unit)
	case least == most:
		return phrase.Count(most, unit)
	}
	return fmt.Sprintf("%d to %d %ss", least, most, unit)
}

// refuteEverySize is refute for when the number of slots was left open.
func (c *presenter) refuteEverySize(causes []string) {
	c.Status, c.Causes = string(solve.Infeasible), causes
	c.line(phrase.Sprintf("%s: %d exam{s}, %d student{s}; objective %s, model %s", c.Instance, c.Exams, c.Students, c.Objective, c.Model))
	c.line(phrase.Sprintf("Infeasible: it is proven that no timetable exists in %d slot{s} or fewer.", c.Slots))
	c.list(causes, len(causes))
}

// finishFewest is finish with the range, unless there is no timetable of any size.
func (a *app) finishFewest(c *presenter, s *fewestSlots, certified bool, status int) error {
	if s.Least == 0 {
		return a.finish(c, status)
	}
	answer := fewestJSON{Proven: s.Proven(), LeastSlots: s.Least, MostSlots: s.Most, LeastDays: s.days(s.Least), MostDays: s.days(s.Most), Causes: s.Causes}
	verdict := "not proven: no timetable was found with fewer, and none can be below this range"
	if s.Proven() {
		verdict = "proven to be the minimum"
	} else if s.Most == 0 {
		verdict = "but no timetable was found with any number"
	}
	c.line(fmt.Sprintf("Fewest: %s, %s.", s.rangeText(s.Least, s.Most), verdict))
	for _, cause := range s.Causes {
		c.field("Why not fewer", cause)
	}
	if s.Most > 0 && c.in.Dated() {
		c.field("Last day", phrase.Sprintf("%s, after %d of the calendar's %d slot{s}", c.in.Slots[s.Most-1].Start.Format("Mon 2 Jan"), s.Most, slices.Max(s.dayEnds)))
	}
	if s.Most > 0 {
		answer.Check = fmt.Sprintf("check --slots %d", s.Most)
		c.field("To check it", fmt.Sprintf("ettp-cg %s INSTANCE TIMETABLE; give verify, report and student the same --slots", answer.Check))
	}
	if certified && s.Proof.Needed < c.SlotsNeeded {
		answer.CertificateSlots = s.Proof.Needed
		c.field("Certificate", phrase.Sprintf("proves %d slot{s} needed; the rest follows from the rules or exhaustive search, which it cannot hold", s.Proof.Needed))
	}
	c.section("Rules and dropped slots:", s.remarks, len(s.remarks))
	c.Seconds, c.Read = a.seconds(), a.remarksOn(c.in)
	return a.print(&struct {
		*summary
		Fewest fewestJSON `json:"fewest"`
	}{summary: &c.summary, Fewest: answer}, &c.text, status)
}
