package rule

// The names of the costs that an instance may set.
const (
	BackToBack     = "back_to_back"
	SameDayCost    = "same_day"
	EveningMorning = "evening_morning"
	NextDay        = "next_day"
	LaterDays      = "later_days"

	TwoInARow    = "two_in_a_row"
	TwoInADay    = "two_in_a_day"
	PeriodSpread = "period_spread"

	Split          = "split"
	SplitFar       = "split_far"
	MixedDurations = "mixed_durations"
)

// The names of the costs whose weights stand with a rule, a room or a slot.
const (
	Wishes        = "wishes"
	FrontLoad     = "front_load"
	RoomPenalty   = "room_penalty"
	PeriodPenalty = "period_penalty"
)

// DefaultWeights are those of the named costs. The clock's halve from step to step, like
// the benchmark penalty's. A split weighs as much as a dozen back-to-backs under that
// penalty, so that an exam is split when it must be, and hardly ever to improve the spread.
var DefaultWeights = map[string]int64{
	BackToBack: 32, SameDayCost: 16, EveningMorning: 8, NextDay: 4, LaterDays: 2,
	TwoInARow: 0, TwoInADay: 0, PeriodSpread: 1,
	Split: 200, SplitFar: 200, MixedDurations: 0,
}

// ClockCosts and CompetitionCosts list the pair costs of the two objectives.
var (
	ClockCosts       = []string{BackToBack, SameDayCost, EveningMorning, NextDay, LaterDays}
	CompetitionCosts = []string{TwoInARow, TwoInADay, PeriodSpread}
)

// Breaks shorter than these, in minutes, are back to back within a day, and an evening and
// then a morning across a night.
const (
	shortBreak = 3 * 60
	shortNight = 16 * 60
)

// Clock prices a student with exams in two different slots by the real time between them.
// Two days on cost LaterDays, and each further day halves that.
func (s *Setting) Clock(a, b int, charge func(name string, cost int64)) {
	name, halvings := LaterDays, 0
	switch days, minutes := s.daysBetween(a, b), s.minutesBetween(a, b); {
	case days == 0 && minutes < shortBreak:
		name = BackToBack
	case days == 0:
		name = SameDayCost
	case days == 1 && minutes < shortNight:
		name = EveningMorning
	case days == 1:
		name = NextDay
	default:
		halvings = days - 2
	}
	charge(name, s.CostWeight(name)>>halvings)
}

// Competition prices a student with exams in two different slots as ITC 2007 does.
func (s *Setting) Competition(a, b, spread int, charge func(name string, cost int64)) {
	distance := max(a-b, b-a)
	if s.daysBetween(a, b) == 0 && distance == 1 {
		charge(TwoInARow, s.CostWeight(TwoInARow))
	} else if s.daysBetween(a, b) == 0 {
		charge(TwoInADay, s.CostWeight(TwoInADay))
	}
	if distance <= spread {
		charge(PeriodSpread, s.CostWeight(PeriodSpread))
	}
}
