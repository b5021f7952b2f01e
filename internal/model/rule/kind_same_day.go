package rule

// SameDay puts the exams on one day.
var SameDay = register(pairwise{
	spec:   Spec{Name: "same-day", Words: []string{"same day", "one day", "same date"}, Exams: 2},
	pairs:  equivalent,
	demand: always("be on the same day as"),
	kept:   func(_ Rule, s *Setting, first, second int) bool { return s.daysBetween(first, second) == 0 },
})
