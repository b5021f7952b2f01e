package view

import (
	"cmp"
	"slices"
	"strings"

	"ettp-cg/internal/model/primitive"
	"ettp-cg/internal/system/phrase"
	"ettp-cg/internal/web/price"
	"ettp-cg/internal/web/work"
)

// Offers is what picking up an exam shows.
type Offers struct {
	Group []int   `json:"group"` // the exams that move together
	Slots []Offer `json:"slots"`
}

// Offer is the price of one slot.
type Offer struct {
	Change  int64    `json:"change"`
	Allowed bool     `json:"allowed"`
	Better  int      `json:"better"`
	Worse   int      `json:"worse"`
	Rooms   []int    `json:"rooms"`
	Reasons []Reason `json:"reasons"` // what it breaks, and then the wishes
}

// Reason is something that a move would break, or pay for.
type Reason struct {
	Label    string `json:"label"`
	Detail   string `json:"detail"`
	Rule     int    `json:"rule"`
	Students int    `json:"students"`
	Cost     int64  `json:"cost"` // 0 if it is hard
}

var standingLabels = map[primitive.Origin]string{
	primitive.FromSeats:     "Too few seats",
	primitive.FromDurations: "Slot too short",
	primitive.FromAbsences:  "Students away",
	primitive.FromExtraTime: "Extra time runs over",
	primitive.FromCalendar:  "Cost of the slot",
}

// NewOffers prices every slot for an exam of the timetable.
func NewOffers(s *work.State, exam int) (Offers, error) {
	if err := s.CheckExam(exam); err != nil {
		return Offers{}, err
	}
	offers := Offers{Group: s.Pricer().Group(exam)}
	sat := s.Sat()
	for slot, o := range s.Pricer().Offers(s.Solution, s.Judged.Total, exam) {
		offer := Offer{Change: o.Change, Allowed: o.Allowed(s.Goal), Better: o.Better, Worse: o.Worse, Rooms: o.Rooms, Reasons: reasons(s, o)}
		if slot < sat {
			offer.Allowed, offer.Reasons = false, slices.Insert(offer.Reasons, 0, Reason{Label: "In the past", Students: len(s.In.Candidates(exam))})
		}
		offers.Slots = append(offers.Slots, offer)
	}
	return offers, nil
}

func reasons(s *work.State, o price.Offer) (list []Reason) {
	if o.Clashing > 0 {
		list = append(list, Reason{Label: "Clash", Detail: phrase.Brief(s.In.ExamIDs(o.Rivals)), Students: o.Clashing})
	}
	for _, breach := range o.Breaches {
		reason := Reason{Label: standingLabels[breach.Origin], Students: breach.Students, Cost: breach.Cost}
		if breach.Origin >= 0 {
			rule := s.In.Rules[breach.Origin]
			reason.Rule = s.Problem.Origins[int(breach.Origin)].Line
			reason.Label = "Rule: " + strings.ReplaceAll(string(rule.Kind), "-", " ")
			if rule.Weight > 0 {
				reason.Label = "Wish: " + strings.NewReplacer("-", " ", "_", " ").Replace(cmp.Or(rule.Cost, string(rule.Kind)))
			}
		}
		list = append(list, reason)
	}
	if o.Unseated > 0 {
		list = append(list, Reason{Label: "No free room", Students: o.Unseated})
	}
	slices.SortStableFunc(list, func(a, b Reason) int { return cmp.Compare(min(a.Cost, 1), min(b.Cost, 1)) })
	return list
}

// RoomOffer is the price of one room.
type RoomOffer struct {
	Room   int    `json:"room"`
	Change int64  `json:"change"`
	Breaks string `json:"breaks"` // empty if it is allowed
}

// NewRoomOffers prices the rooms that are open in an exam's slot.
func NewRoomOffers(s *work.State, exam int) (offers []RoomOffer, err error) {
	if err := s.CheckExam(exam); err != nil {
		return nil, err
	}
	for _, o := range s.Pricer().RoomOffers(s.Solution, exam) {
		offer := RoomOffer{Room: o.Room}
		switch {
		case o.Short > 0:
			offer.Breaks = phrase.Sprintf("%d seat{s} short", o.Short)
		case !o.Allowed:
			offer.Breaks = "barred by a rule, or by extra time"
		default:
			offer.Change = o.Change
		}
		offers = append(offers, offer)
	}
	return offers, nil
}
