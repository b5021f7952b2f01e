package rule

import (
	"slices"

	"ettp-cg/internal/model/primitive"
)

// Lowering adds the primitives of one rule to a model, hard or with the rule's weight.
type Lowering struct {
	*Target
	weight int64
	origin primitive.Origin
}

// Target is a model that rules are being lowered to.
type Target struct {
	Model *primitive.Model
	// Booking is, for the first exam of each paper, the booking of its students without a need, or -1.
	Booking   []int
	relations map[relationKey]*primitive.Relation
}

// relationKey tells relations apart, so that rules of one kind and span share their table.
type relationKey struct {
	kind               string
	days, minutes, gap int
}

// Lower adds the rules of the setting. The origin of their primitives is the rule's index.
func (t *Target) Lower(s *Setting) {
	t.relations = map[relationKey]*primitive.Relation{}
	for k, r := range s.Rules {
		Of(r.Kind).Lower(r, s, Lowering{t, r.Weight, primitive.Origin(k)})
	}
}

func (l Lowering) tie(exams []int) {
	l.Model.Ties = append(l.Model.Ties, primitive.Tie{Vertices: exams, Origin: l.origin})
}

// place charges each exam for the times that its slot breaks the rule.
func (l Lowering) place(exams []int, times func(slot int) int64) {
	cost := make([]int64, l.Model.Slots)
	for t := range cost {
		if n := times(t); n > 0 {
			cost[t] = max(n*l.weight, primitive.Price(l.weight))
		}
	}
	l.Model.Places = append(l.Model.Places, primitive.Place{Vertices: exams, Cost: cost, Origin: l.origin})
}

func (l Lowering) relation(r Rule, broken func(first, second int) bool) *primitive.Relation {
	key := relationKey{r.Kind, r.Days, r.Minutes, r.Gap}
	if l.relations[key] == nil {
		l.relations[key] = primitive.NewRelation(l.Model.Slots, broken)
	}
	return l.relations[key]
}

func (l Lowering) link(first, second int, relation *primitive.Relation) {
	l.Model.Links = append(l.Model.Links, primitive.Link{First: first, Second: second, Relation: relation, Weight: l.weight, Origin: l.origin})
}

// space applies a symmetric relation to every two exams of every student.
func (l Lowering) space(relation *primitive.Relation) {
	if l.weight == 0 {
		l.Model.Spacings = append(l.Model.Spacings, primitive.Spacing{Relation: relation, Origin: l.origin})
		return
	}
	for s, row := range l.Model.Pair {
		for t := range row {
			if relation.Broken(s, t) {
				row[t] += l.weight
			}
		}
	}
}

func (l Lowering) load(size, limit []int) {
	l.Model.Loads = append(l.Model.Loads, primitive.Load{Size: size, Limit: limit, Weight: l.weight, Origin: l.origin})
}

func (l Lowering) window(patterns []primitive.Pattern, sets [][]int, count int) {
	if len(patterns) > 0 {
		l.Model.Windows = append(l.Model.Windows, primitive.Window{Patterns: patterns, Sets: sets, Count: count, Weight: l.weight, Origin: l.origin})
	}
}

// bookings returns those of the papers' students without a need. There are none without rooms.
func (l Lowering) bookings(papers []int) (bookings []*primitive.Booking) {
	for _, paper := range papers {
		if l.Model.Rooms != nil && l.Booking[paper] >= 0 {
			bookings = append(bookings, &l.Model.Rooms.Bookings[l.Booking[paper]])
		}
	}
	return bookings
}

// barRooms charges each paper for each room that it uses and that barred names.
func (l Lowering) barRooms(papers []int, barred func(slot, room int) bool) {
	for _, booking := range l.bookings(papers) {
		rows := make([][]int64, len(booking.Cost))
		for t, old := range booking.Cost {
			rows[t] = slices.Clone(old)
			for room, cost := range old {
				if barred(t, room) {
					rows[t][room] = min(cost+primitive.Price(l.weight), primitive.Closed)
				}
			}
			if t > 0 && slices.Equal(rows[t], rows[t-1]) {
				rows[t] = rows[t-1]
			}
		}
		booking.Cost = rows
	}
}
