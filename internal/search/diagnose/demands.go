package diagnose

import (
	"maps"
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/lower"
)

// variant is a problem that is being changed for a trial.
type variant struct {
	in    ettp.Instance
	limit *lower.Limit
}

// demand is something hard that an office could give up.
type demand struct {
	name string         // of what is no rule
	rule int            // or -1
	drop func(*variant) // for what is no rule
}

// identity tells demands apart.
type identity struct {
	name string
	rule int
}

// among returns a test of whether a demand is one of those listed.
func among(list []demand) func(demand) bool {
	listed := map[identity]bool{}
	for _, d := range list {
		listed[identity{d.name, d.rule}] = true
	}
	return func(d demand) bool { return listed[identity{d.name, d.rule}] }
}

// demands lists the hard rules, and whatever else restricts the problem.
func demands(p *lower.Lowered) (list []demand) {
	in := p.In
	for k, rule := range in.Rules {
		if rule.Weight == 0 {
			list = append(list, demand{rule: k})
		}
	}
	add := func(present bool, name string, drop func(*variant)) {
		if present {
			list = append(list, demand{name, -1, drop})
		}
	}
	add(slices.ContainsFunc(in.Slots, func(s ettp.Slot) bool { return s.Seats > 0 }), "the seats of the slots", func(v *variant) {
		for t := range v.in.Slots {
			v.in.Slots[t].Seats = 0
		}
	})
	extra := func(p ettp.Provision) bool { return p.ExtraPercent+p.ExtraMinutes > 0 }
	timed := slices.ContainsFunc(in.Exams, func(e ettp.Exam) bool { return e.Minutes > 0 })
	add(timed || slices.ContainsFunc(slices.Collect(maps.Values(in.Provisions)), extra), "the durations of the exams, with any extra time", func(v *variant) {
		for e := range v.in.Exams {
			v.in.Exams[e].Minutes = 0
		}
		for student, provision := range v.in.Provisions {
			provision.ExtraPercent, provision.ExtraMinutes = 0, 0
			v.in.Provisions[student] = provision
		}
	})
	away := func(p ettp.Provision) bool { return len(p.Away) > 0 }
	add(slices.ContainsFunc(slices.Collect(maps.Values(in.Provisions)), away), "the days students are away", func(v *variant) {
		for student, provision := range v.in.Provisions {
			provision.Away = nil
			v.in.Provisions[student] = provision
		}
	})
	add(len(in.Rooms) > 0, "the rooms", func(v *variant) { v.in.Rooms = nil })
	if l := p.Limit; l != nil {
		add(l.Changes < len(l.Start), "the limit on changes", func(v *variant) { v.limit.Changes, v.limit.Students = len(l.Start), nil })
		add(l.Past > 0, "leaving the past as it is", func(v *variant) { v.limit.Past, v.limit.Rooms = 0, nil })
	}
	return list
}

// keeping returns the problem with only the given demands, and without wishes.
func keeping(p *lower.Lowered, kept []demand) *variant {
	v := &variant{*p.In, p.Limit}
	v.in.Exams, v.in.Slots, v.in.Provisions, v.in.Rules = slices.Clone(v.in.Exams), slices.Clone(v.in.Slots), maps.Clone(v.in.Provisions), nil
	if v.limit != nil {
		v.limit = new(*v.limit)
	}
	isKept := among(kept)
	for _, d := range demands(p) {
		held := isKept(d)
		if held && d.rule >= 0 {
			v.in.Rules = append(v.in.Rules, p.In.Rules[d.rule])
		} else if !held && d.rule < 0 {
			d.drop(v)
		}
	}
	if l := v.limit; l != nil && l.Changes >= len(l.Start) && l.Past == 0 {
		v.limit = nil
	}
	return v
}
