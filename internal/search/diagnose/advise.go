package diagnose

import (
	"context"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/lower"
	"ettp-cg/internal/model/resize"
	"ettp-cg/internal/search"
)

// Advice is what trials on changed problems show.
type Advice struct {
	Lines []finding.Text
	// Rules are those that the lines name.
	Rules []int
}

// Failure is a problem for which there is no valid timetable, or none was found.
type Failure struct {
	*lower.Lowered
	Proven      bool
	SlotsNeeded int           // by the slot master
	Closest     ettp.Solution // to start trials from; may be empty
	Threads     int
}

const mostTrials = 200

type adviser struct {
	Failure
	Advice
	trials int
	// spent says that a trial was cut short or not made, so that its failing shows nothing.
	spent bool
}

// Advise says whether one more slot or day would do, and which few demands stand in the way.
// Each claim rests on a valid timetable or a proof. When ctx ends it says what it has, and that it ran out of time.
func Advise(ctx context.Context, f Failure) Advice {
	a := &adviser{Failure: f}
	if a.Closest.Timetable == nil {
		a.Closest.Timetable = slices.Repeat(ettp.Timetable{ettp.Unplaced}, len(f.In.Exams))
	}
	all := demands(f.Lowered)
	blameRules := len(all) > 0 && f.SlotsNeeded <= len(f.In.Slots)
	if blameRules && f.Proven {
		a.findConflict(ctx, all)
	}
	if f.Limit == nil || !slices.Contains(f.Limit.Start, ettp.Gone) { // or the new slot might be one that is gone
		a.tryMoreSlots(ctx, all)
	}
	if blameRules {
		a.findRemedy(ctx, all)
	}
	if a.spent {
		a.say("The search for what stands in the way ran out of time, so this advice is incomplete.", nil)
	}
	a.Rules = slices.Compact(slices.Sorted(slices.Values(a.Rules)))
	return a.Advice
}

// prove looks for a proof either way.
func (a *adviser) prove(ctx context.Context, v *variant) (*lower.Lowered, Outcome) {
	a.trials++
	a.spent = a.trials > mostTrials || ctx.Err() != nil
	if a.spent || len(v.in.Slots) > ettp.MaxSlots {
		return nil, Undecided
	}
	p := lower.New(&v.in, a.Goal, v.limit)
	_, result := Prove(ctx, p)
	a.spent = result == Undecided && ctx.Err() != nil
	return p, result
}

// try goes on to look for a timetable, from the last one that was found.
func (a *adviser) try(ctx context.Context, v *variant) Outcome {
	p, result := a.prove(ctx, v)
	if p == nil || result != Undecided {
		return result
	}
	found, result := Seek(ctx, p, a.Closest, a.Threads, uint64(a.trials), int64(search.LeastSteps+trialStepsPerVertex*p.Model.Vertices()))
	if result == Solved {
		a.Closest = found
	}
	a.spent = result == Undecided && ctx.Err() != nil
	return result
}

func (a *adviser) say(line string, named []demand) {
	const most = 12
	var names []finding.Text
	for _, d := range named {
		name := finding.Say("%s", d.name)
		if d.rule >= 0 {
			name, a.Rules = finding.Rule(d.rule), append(a.Rules, d.rule)
		}
		names = append(names, name)
	}
	if len(names) > most {
		names = append(names[:most], finding.Say("and %d more", len(names)-most))
	}
	a.Lines = append(a.Lines, finding.Say("%s%s", line, finding.Join(names, "; ")))
}

func (a *adviser) tryMoreSlots(ctx context.Context, all []demand) {
	day := resize.FurtherDay(a.In)
	for _, more := range slices.CompactFunc([][]ettp.Slot{day[:1], day}, func(x, y []ettp.Slot) bool { return len(x) == len(y) }) {
		what, v, result := "one more slot", keeping(a.Lowered, all), Impossible
		if len(more) > 1 {
			what = "one more day"
		}
		if a.In.Dated() {
			what += " (" + more[0].Start.Format("Mon 2 Jan") + ")"
		}
		if slices.ContainsFunc(v.in.Rules, func(r ettp.Rule) bool { return len(r.Slots) > 0 }) {
			what += ", and rules that name the same slots as now,"
		}
		resize.AddSlots(&v.in, more)
		if a.SlotsNeeded <= len(v.in.Slots) {
			result = a.try(ctx, v)
		}
		if result == Undecided && a.spent {
			return
		}
		a.say("With "+what+map[Outcome]string{
			Solved: " there is a valid timetable.", Impossible: " there is still no timetable.", Undecided: " a short search found no timetable either.",
		}[result], nil)
		if result == Solved {
			return
		}
	}
}

// sift offers the demands to take in ever smaller batches, and returns those that it refuses one by one.
// They mean nothing once the effort is spent.
func (a *adviser) sift(batch []demand, take func([]demand) bool) (refused []demand) {
	if a.spent || take(batch) {
		return nil
	}
	if len(batch) == 1 {
		return batch
	}
	half := len(batch) / 2
	return slices.Concat(a.sift(batch[:half], take), a.sift(batch[half:], take))
}

func without(all, batch []demand) []demand {
	return slices.DeleteFunc(slices.Clone(all), among(batch))
}

// findConflict drops demands for as long as the rest are proven impossible.
func (a *adviser) findConflict(ctx context.Context, all []demand) {
	kept := all
	conflict := a.sift(all, func(batch []demand) bool {
		_, result := a.prove(ctx, keeping(a.Lowered, without(kept, batch)))
		if result == Impossible {
			kept = without(kept, batch)
		}
		return result == Impossible
	})
	switch {
	case a.spent:
	case len(conflict) == 0:
		a.say("There is no timetable even without any rule.", nil)
	case len(conflict) == 1:
		a.say("No timetable can keep to: ", conflict)
	default:
		a.say("No timetable can keep all of: ", conflict)
	}
}

// findRemedy starts without any demand, and takes them back for as long as a timetable is found.
func (a *adviser) findRemedy(ctx context.Context, all []demand) {
	switch result := a.try(ctx, keeping(a.Lowered, nil)); {
	case result == Impossible, a.spent:
		return
	case result == Undecided:
		a.say("A short search without any rule found no timetable either.", nil)
		return
	}
	// What the calendar and the rooms ask is the hardest for an office to give up, so it goes first.
	order := slices.Clone(all)
	slices.SortStableFunc(order, func(x, y demand) int { return min(x.rule, 0) - min(y.rule, 0) })
	var kept []demand
	dropped := a.sift(order, func(batch []demand) bool {
		found := a.try(ctx, keeping(a.Lowered, slices.Concat(kept, batch))) == Solved
		if found {
			kept = append(kept, batch...)
		}
		return found
	})
	switch {
	case a.spent:
	case len(dropped) == 0:
		a.say("A valid timetable exists, and a longer run or another seed should find it.", nil)
	default:
		a.say("There is a valid timetable without: ", dropped)
	}
}
