package rule

// DifferentDays puts no two of the exams on one day.
var DifferentDays = register(pairwise{
	spec:   Spec{Name: "different-days", Words: []string{"different days", "different day", "not same day", "separate days"}, Exams: 2},
	pairs:  everyPair,
	demand: always("not be on the same day as"),
	kept:   func(_ Rule, s *Setting, first, second int) bool { return s.daysBetween(first, second) > 0 },
})
