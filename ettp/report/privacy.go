package report

import (
	"fmt"
	"slices"
	"strings"

	"ettp-cg/ettp"
	"ettp-cg/internal/rule"
	"ettp-cg/internal/words"
)

// crowd is the fewest students whose two exams a public page names. With fewer, a classmate could tell who they are.
const crowd = 5

// publicWishes gives a wish about each student's exams one line, which names no exam of theirs. It takes
// the file and line off the others, as the public cannot look those up.
func publicWishes(in *ettp.Instance, tt ettp.Timetable, unmet []ettp.Wish) []ettp.Wish {
	unmet, setting := slices.Clone(unmet), rule.NewSetting(in, in.Rules)
	var summed []ettp.Wish
	for k, r := range setting.Rules {
		if r.Weight == 0 {
			continue
		}
		source := " (" + in.RuleName(k) + ")"
		if !r.AboutEachStudent() {
			for i := range unmet {
				unmet[i].Message = strings.TrimSuffix(unmet[i].Message, source)
			}
			continue
		}
		unmet = slices.DeleteFunc(unmet, func(w ettp.Wish) bool { return w.Kind == r.Kind && strings.HasSuffix(w.Message, source) })
		var times int64
		rule.Of(r.Kind).Check(r, setting, &rule.Placement{Slots: tt}, func(b rule.Breach) { times += b.Times })
		if times > 0 {
			message := fmt.Sprintf("%s: not met in %s", rule.Of(r.Kind).Describe(r, setting), words.Count(int(times), "case"))
			summed = append(summed, ettp.Wish{Violation: ettp.Violation{Kind: r.Kind, Message: message}, Cost: times * r.Weight})
		}
	}
	return append(summed, unmet...)
}

// publicMessage words a violation so that it gives away no extra time, absence or need.
func publicMessage(in *ettp.Instance, v ettp.Violation) string {
	const more = "; ettp-cg check says why"
	private := func(room ettp.Room) bool { return room.For != "" && strings.Contains(v.Message, "room "+room.Name) }
	switch {
	case in.Provisions == nil:
	case v.Kind == "away" || v.Kind == "duration" || v.Kind == "extra-time":
		return "exam " + in.Exams[v.Exams[0]].ID + " cannot be in " + in.SlotName(v.Slots[0]) + more
	case v.Kind == "unseated":
		return "exam " + in.Exams[v.Exams[0]].ID + " lacks rooms" + more
	case strings.HasPrefix(v.Kind, "room-") && slices.ContainsFunc(in.Rooms, private):
		return "the rooms of " + in.SlotName(v.Slots[0]) + " cannot be used as given" + more
	}
	return v.Message
}
