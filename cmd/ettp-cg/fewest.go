package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/study"
	"ettp-cg/internal/study/fewest"
	"ettp-cg/internal/system/phrase"
)

// checkFewest refuses the flags that cannot go with --slots min.
func (f *solveFlags) checkFewest() error {
	if f.slots.whole && f.numbers.FewestClashes {
		return usage("with --allow-clashes one slot would do, so --slots min has no meaning; `ettp-cg sweep` shows the clashes for each number")
	}
	for _, name := range []string{"start", "certificate-in"} {
		if f.slots.whole && f.flags.Changed(name) {
			return usage(fmt.Sprintf("--%s belongs to one number of slots, so it cannot go with --slots min", name))
		}
	}
	return nil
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

// addFewest takes a range that has not ruled out every size.
func (c *presenter) addFewest(s *fewestSlots, certified bool) {
	c.Fewest = &fewestJSON{Proven: s.Proven(), LeastSlots: s.Least, MostSlots: s.Most, LeastDays: s.days(s.Least), MostDays: s.days(s.Most), Causes: s.Causes}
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
		c.Fewest.Check = fmt.Sprintf("check --slots %d", s.Most)
		c.field("To check it", fmt.Sprintf("ettp-cg %s INSTANCE TIMETABLE; give verify, report and student the same --slots", c.Fewest.Check))
	}
	if certified && s.Proof.Needed < c.SlotsNeeded {
		c.Fewest.CertificateSlots = s.Proof.Needed
		c.field("Certificate", phrase.Sprintf("proves %d slot{s} needed; the rest follows from the rules or exhaustive search, which it cannot hold", s.Proof.Needed))
	}
	c.section("Rules and dropped slots:", s.remarks, len(s.remarks))
}
