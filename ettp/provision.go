package ettp

import "slices"

// Provision is what one student needs. It is private: no output meant for publishing shows it.
type Provision struct {
	// Extra time is a percentage of each exam's duration, rounded up, and then minutes.
	ExtraPercent, ExtraMinutes int
	// Need is the Room.For of the rooms they sit in. It has no effect without rooms.
	Need string
	Away []int // slots
}

// Minutes is how long the student has for an exam of the given duration, or 0 if that is not known.
func (p Provision) Minutes(duration int) int {
	if duration == 0 {
		return 0
	}
	return duration + (duration*p.ExtraPercent+99)/100 + p.ExtraMinutes
}

// Needs counts the students of an exam by their Need, with "" for none. An exam that nobody takes needs no
// room, and has no entry. Only as one code of a paper, or under the rules of ITC 2007, does it have 0 under "".
func (in *Instance) Needs(exam int) map[string]int {
	students := in.candidates[exam]
	ofPaper := func(r Rule) bool { return r.spec().OnePaper && r.Weight == 0 && slices.Contains(r.Exams, exam) }
	if len(students) == 0 && in.Objective != ITC2007 && !slices.ContainsFunc(in.Rules, ofPaper) {
		return map[string]int{}
	}
	if len(in.Provisions) == 0 || len(students) == 0 {
		return map[string]int{"": len(students)}
	}
	needs := map[string]int{}
	for _, student := range students {
		needs[in.Provisions[int(student)].Need]++
	}
	return needs
}
