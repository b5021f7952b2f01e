package report

import (
	"slices"

	"ettp-cg/ettp"
	"ettp-cg/internal/model/finding"
	"ettp-cg/internal/model/rule"
	"ettp-cg/internal/model/seating"
)

// crowd is the fewest students whose two exams a public page names. With fewer, a classmate could tell who they are.
const crowd = 5

// publicWishes gives a wish about each student's exams one line, which names no exam of theirs. It leaves
// the file and line off the others, as the public cannot look those up.
func publicWishes(in *ettp.Instance, tt ettp.Timetable, judged *ettp.Evaluation) (wishes []ettp.Wish) {
	setting := rule.NewSetting(in, in.Rules)
	add := func(text finding.Text, cost int64) {
		wishes = append(wishes, ettp.Wish{Violation: ettp.Violation{Message: text.In(in)}, Cost: cost})
	}
	for _, r := range setting.Rules {
		var times int64
		if r.Weight > 0 && r.AboutEachStudent() {
			rule.Of(r.Kind).Check(r, setting, &rule.Placement{Slots: tt}, func(b rule.Breach) { times += b.Times })
		}
		if times > 0 {
			add(finding.Say("%s: not met in %d case{s}", rule.Of(r.Kind).Describe(r, setting), times), times*r.Weight)
		}
	}
	for _, wish := range finding.Of(judged).Unmet {
		if !setting.Rules[wish.Rule].AboutEachStudent() {
			add(wish.Text, wish.Cost)
		}
	}
	return wishes
}

// publicMessage words a violation so that it gives away no extra time, absence or need.
func publicMessage(in *ettp.Instance, v finding.Finding) string {
	const more = "; ettp-cg check says why"
	text := v.Cited()
	switch {
	case in.Provisions == nil:
	case v.Kind == "away" || v.Kind == "duration" || v.Kind == "extra-time":
		text = finding.Say("exam %s cannot be in %s"+more, finding.Exam(v.Exams[0]), finding.Slot(v.Slots[0]))
	case v.Kind == "unseated":
		text = finding.Say("exam %s lacks rooms"+more, finding.Exam(v.Exams[0]))
	case slices.ContainsFunc(text.All(finding.OfRoom), func(room int) bool { return seating.OfRoom(in, room).Private() }):
		text = finding.Say("the rooms of %s cannot be used as given"+more, finding.Slot(v.Slots[0]))
	}
	return text.In(in)
}
