package search

import "ettp-cg/ettp"

// relation is a rule between two exams.
type relation struct {
	kind          ettp.RuleKind
	first, second int
}

// relationsOf splits the Together, Apart, Before and Followed rules into pairs.
func relationsOf(in *ettp.Instance) (relations []relation) {
	for _, rule := range in.Rules {
		for k := 1; k < len(rule.Exams); k++ {
			switch rule.Kind {
			case ettp.Apart:
				for _, earlier := range rule.Exams[:k] {
					relations = append(relations, relation{rule.Kind, earlier, rule.Exams[k]})
				}
			case ettp.Together, ettp.Before, ettp.Followed:
				relations = append(relations, relation{rule.Kind, rule.Exams[k-1], rule.Exams[k]})
			}
		}
	}
	return relations
}

// relationsTerm keeps the relations.
type relationsTerm struct {
	all  []relation
	of   [][]relation // per exam
	next []int32      // per slot: the one directly after it, or -1
}

func newRelationsTerm(in *ettp.Instance, relations []relation) relationsTerm {
	t := relationsTerm{all: relations, of: make([][]relation, len(in.Exams)), next: make([]int32, len(in.Slots))}
	for _, r := range relations {
		t.of[r.first], t.of[r.second] = append(t.of[r.first], r), append(t.of[r.second], r)
	}
	for slot := range t.next {
		if t.next[slot] = -1; slot+1 < len(t.next) && in.Follows(slot, slot+1) {
			t.next[slot] = int32(slot + 1)
		}
	}
	return t
}

func (t relationsTerm) broken(kind ettp.RuleKind, first, second int32) int64 {
	kept := first == second
	switch kind {
	case ettp.Apart:
		kept = first != second
	case ettp.Before:
		kept = first < second
	case ettp.Followed:
		kept = t.next[first] == second
	}
	return int64(bit(!kept))
}

func (t relationsTerm) start(slots []int32) (s score) {
	for _, r := range t.all {
		s.breaches += t.broken(r.kind, slots[r.first], slots[r.second])
	}
	return s
}

func (t relationsTerm) moved(slots []int32, e int, from int32) (s score) {
	for _, r := range t.of[e] {
		first, second := slots[r.first], slots[r.second]
		if s.breaches += t.broken(r.kind, first, second); r.first == e {
			first = from
		} else {
			second = from
		}
		s.breaches -= t.broken(r.kind, first, second)
	}
	return s
}
