package search

import "math"

// score is what terms add to the pair cost.
type score struct {
	cost     int64
	breaches int64 // 0 exactly when the term's constraints hold
}

// term tracks one constraint, or one part of the objective, as exams move.
type term interface {
	// start is called once, with the first timetable, and returns its score.
	start(slots []int32) score
	// moved is told that exam e left slot from for slots[e], and returns the change.
	moved(slots []int32, e int, from int32) score
}

// jury holds a walker's terms and the timetable as they last saw it.
type jury struct {
	terms []term
	seen  []int32
	score score
	// severity is the price of one breach, in units of the temperature.
	severity float64
}

func newJury(terms []term, slots []int32) jury {
	j := jury{terms: terms, seen: append([]int32(nil), slots...)}
	for _, t := range terms {
		j.add(t.start(j.seen))
	}
	return j
}

func (j *jury) add(s score) {
	j.score.cost += s.cost
	j.score.breaches += s.breaches
}

func (j *jury) show(e int, to int32) {
	from := j.seen[e]
	if from == to {
		return
	}
	j.seen[e] = to
	for _, t := range j.terms {
		j.add(t.moved(j.seen, e, from))
	}
}

func (j *jury) follow(slots []int32) {
	for e, t := range slots {
		j.show(e, t)
	}
}

// Bounds on the severity. At the upper one a breach is never worth its price.
const (
	leastSeverity = 1.0
	mostSeverity  = 1e9
)

// adapt makes breaches cheaper while the timetable is valid and dearer while it is
// not (strategic oscillation), so that the walk can cross walls and still come back.
func (j *jury) adapt() {
	if j.score.breaches == 0 {
		j.severity = max(j.severity*0.98, leastSeverity)
	} else {
		j.severity = min(j.severity*1.1, mostSeverity)
	}
}

// attempt applies a move if its change in pair cost, delta, and the change the
// terms report come to at most limit.
func (w *walker) attempt(steps []step, delta, limit int64) {
	before := w.score
	price := w.severity * w.temperature
	// A dear move can only be paid for by the terms' cost, or by mending a few breaches.
	if limit == math.MinInt64 || float64(delta-before.cost)-price*float64(min(before.breaches, 4)) > float64(limit) {
		return
	}
	if len(steps) > 4 && (delta > limit || before.cost > 0 || w.repairing) && w.rng.below(len(steps)) > 0 {
		return // long chains are dear to try and rarely pass
	}
	for _, s := range steps {
		if w.open != nil && !w.open[s.exam].Has(int(s.to)) && w.open[s.exam].Has(int(w.slot[s.exam])) {
			return
		}
	}
	for _, s := range steps {
		w.show(int(s.exam), s.to)
	}
	w.moves += int64(len(steps))
	if float64(delta+w.score.cost-before.cost)+price*float64(w.score.breaches-before.breaches) <= float64(limit) {
		w.commit(steps, delta)
		return
	}
	for _, s := range steps {
		w.show(int(s.exam), w.slot[s.exam])
	}
}
