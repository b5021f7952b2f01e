package rule

import "ettp-cg/internal/model/finding"

// OneRoom does not let an exam be split.
var OneRoom = register(oneRoom{})

type oneRoom struct{}

func (oneRoom) Spec() Spec {
	return Spec{Name: "one-room", Words: []string{"one room", "single room", "no split", "not split", "do not split"}, InRooms: true, Whole: true}
}

func (oneRoom) Describe(r Rule, s *Setting) finding.Text {
	return finding.Say("%s %s not be split over rooms", s.subject(r), r.may())
}

func (oneRoom) Check(r Rule, s *Setting, at *Placement, report func(Breach)) {
	for _, e := range at.seated(s, r) {
		if len(at.Rooms[e]) > 1 {
			report(Breach{[]int{e}, []int{at.Slots[e]}, 1, func() finding.Text {
				return finding.Say("exam %s %s be in one room, not in %s", finding.Exam(e), r.must(), finding.List(finding.Room, at.Rooms[e]))
			}})
		}
	}
}

func (oneRoom) Lower(r Rule, s *Setting, to Lowering) {
	for _, booking := range to.bookings(s.papers(s.named(r))) {
		booking.Whole = booking.Whole || r.Weight == 0
		booking.WholeWeight += r.Weight
	}
}
