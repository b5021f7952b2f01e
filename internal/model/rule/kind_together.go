package rule

import "ettp-cg/internal/model/finding"

// Together puts the exams in one slot.
var Together = register(together{oneSlot(Spec{
	Name: "together", Exams: 2,
	Words: []string{"together", "same slot", "same time", "same period", "coincide", "zusammen", "gleichzeitig", "ensemble", "juntos", "insieme"},
})})

// SamePaper makes one paper of exams with different codes: one slot, and the same rooms.
var SamePaper = register(together{oneSlot(Spec{
	Name: "same-paper", Words: []string{"same paper", "same exam", "one paper", "cross-listed"}, Exams: 2, OnePaper: true,
})})

func oneSlot(spec Spec) pairwise {
	spec.Ties = true
	return pairwise{spec, equivalent, always("be in the same slot as"), func(_ Rule, _ *Setting, first, second int) bool {
		return first == second
	}}
}

type together struct{ pairwise }

func (k together) Describe(r Rule, s *Setting) finding.Text {
	if k.spec.OnePaper && r.Weight == 0 {
		return finding.Say("%s are one paper: they sit in one slot, and count as one exam in rooms", s.subject(r))
	}
	return finding.Say("%s %s sit in one slot", s.subject(r), r.must())
}

func (k together) Lower(r Rule, s *Setting, to Lowering) {
	if r.Weight == 0 {
		to.tie(r.Exams)
	} else {
		k.pairwise.Lower(r, s, to)
	}
}
