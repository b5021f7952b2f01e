package rule

// Followed has each exam directly followed by the next listed.
var Followed = register(pairwise{
	spec: Spec{
		Name: "followed", Exams: 2,
		Words:    []string{"followed by", "followed", "directly before", "immediately before"},
		Reversed: []string{"directly after", "immediately after"},
	},
	pairs:  successive,
	demand: always("be directly followed by"),
	kept:   func(_ Rule, s *Setting, first, second int) bool { return s.Follows(first, second) },
})
