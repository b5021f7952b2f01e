package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"ettp-cg/ettp"
	"ettp-cg/ettp/format"
	"ettp-cg/ettp/solve"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/system/phrase"
)

type info struct {
	Instance         string  `json:"instance"`
	Exams            int     `json:"exams"`
	Students         int     `json:"students"`
	Enrolments       int     `json:"enrolments"`
	Slots            int     `json:"slots,omitempty"`
	Rules            int     `json:"rules"`
	Rooms            int     `json:"rooms"`
	Conflicts        int     `json:"conflicts"`
	Density          float64 `json:"density"`
	Components       int     `json:"components"`
	LargestComponent int     `json:"largest_component"`
	LargestClique    int     `json:"largest_clique"`
	CliqueExact      bool    `json:"clique_exact"`
	SlotsNeeded      int     `json:"slots_needed"`
	LP               float64 `json:"slot_lp"`
	Converged        bool    `json:"converged"`
	Fingerprint      string  `json:"fingerprint"`
	Benchmark        float64 `json:"benchmark,omitempty"`
	RecordTotal      int64   `json:"record_total,omitempty"`
	Seconds          float64 `json:"seconds"`

	Read []format.Remark `json:"read"`
}

func (*info) result() {}

func (a *app) infoCommand() *cobra.Command {
	f, limit := &problemFlags{}, duration{10 * time.Second}
	command := &cobra.Command{
		Use:   "info INSTANCE [OBJECTIVE] [MODEL]",
		Short: "Describe an instance, and prove how many slots it needs",
		Example: `  ettp-cg info instance05
  ettp-cg info enrolments.csv --time 60`,
		RunE: func(command *cobra.Command, args []string) error {
			return a.info(command.Context(), f, limit.Duration, args)
		},
	}
	f.register(command, 1)
	command.Flags().VarP(&limit, "time", "t", "longest time for column generation")
	return command
}

func (a *app) info(ctx context.Context, f *problemFlags, limit time.Duration, args []string) error {
	p, err := a.openAny(ctx, f, args[0], args[1:])
	if err != nil {
		return err
	}
	in, g := p.Instance, p.Instance.Conflicts()
	a.warnOfLongExams(in)
	components, entry := g.Components(), newPresenter(p).entry
	ctx, cancel := context.WithDeadline(ctx, a.started.Add(limit))
	defer cancel()
	bar := a.startProgress(limit)
	bar.set("generating columns")
	slots, err := solve.MinimumSlots(ctx, in, p.goal)
	bar.stop()
	if err != nil {
		return err
	}
	r := &info{
		Instance: in.Name, Exams: g.Len(), Students: len(in.Students), Enrolments: in.Enrolments(), Slots: len(in.Slots), Rules: len(in.Rules), Rooms: len(in.Rooms),
		Conflicts: g.EdgeCount(), Density: 2 * float64(g.EdgeCount()) / float64(max(g.Len()*(g.Len()-1), 1)),
		Components: len(components), LargestComponent: len(components[len(components)-1]),
		LargestClique: len(slots.Clique), CliqueExact: slots.CliqueExact, SlotsNeeded: slots.Needed, LP: math.Round(slots.LP*1e4) / 1e4, Converged: slots.Converged,
		Fingerprint: in.Fingerprint(), Benchmark: entry.Benchmark, RecordTotal: entry.Record, Seconds: a.seconds(),
		Read: p.account(),
	}
	var t text
	t.line(sizeText(in))
	t.field("Enrolments", phrase.Sprintf("%d, and %d rule{s}", r.Enrolments, r.Rules))
	if len(in.Rooms) > 0 {
		t.field("Rooms", roomsText(in))
	}
	if len(in.Provisions) > 0 {
		t.field("Provisions", provisionsText(in))
	}
	t.field("Conflicts", phrase.Sprintf("%d pair{s}, density %.3f", r.Conflicts, r.Density))
	t.field("Components", phrase.Sprintf("%d, the largest with %d exam{s}", r.Components, r.LargestComponent))
	t.field("Largest clique", phrase.Sprintf("%d exam{s}%s", r.LargestClique, map[bool]string{false: " found; there may be a larger one"}[r.CliqueExact]))
	t.field("Slots", slots.String())
	if entry.Record > 0 {
		t.field("Record", fmt.Sprintf("%.3f per student (total %d)", in.PerStudent(entry.Record), entry.Record))
	}
	t.addRemarks(r.Read)
	return a.print(r, &t, 0)
}

func roomsText(in *ettp.Instance) string {
	var seats, largest, forNeeds int
	for _, room := range in.Rooms {
		seats += room.Seats
		largest = max(largest, room.Seats)
		if room.For != "" {
			forNeeds++
		}
	}
	text := phrase.Sprintf("%d with %d seat{s}, the largest with %d", len(in.Rooms), seats, largest)
	if forNeeds > 0 {
		text += fmt.Sprintf("; %d for a need", forNeeds)
	}
	return text
}

func provisionsText(in *ettp.Instance) string {
	var extra, needs, away int
	for _, p := range in.Provisions {
		extra += min(p.ExtraPercent+p.ExtraMinutes, 1)
		needs += min(len(p.Need), 1)
		away += min(len(p.Away), 1)
	}
	return phrase.Sprintf("%d student{s}: %d with extra time, %d with a need, %d away at times", len(in.Provisions), extra, needs, away)
}

// warnOfLongExams points out those that no slot is long enough for.
func (a *app) warnOfLongExams(in *ettp.Instance) {
	longest := 0
	for t := range in.Slots {
		longest = max(longest, cmp.Or(in.SlotMinutes(t), math.MaxInt))
	}
	minutes := lower.Minutes(in)
	long := slices.DeleteFunc(in.Conflicts().Vertices(), func(e int) bool { return minutes[e] <= longest })
	if len(long) > 0 && len(in.Slots) > 0 {
		a.warn(phrase.Sprintf("no slot is long enough for %s, with any extra time; the longest has %d minute{s}", phrase.First(in.ExamIDs(long), 10), longest))
	}
}
