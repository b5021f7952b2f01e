package rule

// Before has each exam end before the next listed starts.
var Before = register(pairwise{
	spec: Spec{
		Name: "before", Exams: 2,
		Words:    []string{"before", "vor", "avant", "antes"},
		Reversed: []string{"after", "nach", "après", "después"},
	},
	pairs:  successive,
	demand: always("be before"),
	kept: func(_ Rule, s *Setting, first, second int) bool {
		return first < second && !s.Overlap(first, second)
	},
})
