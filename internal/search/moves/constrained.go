package moves

import "ettp-cg/internal/search/constraint"

// Bounds on the violation weight. At the upper one a breach is never worth its price.
const (
	leastViolationWeight = 1.0
	mostViolationWeight  = 1e15
	// FirstViolationWeight is one at which a new chain hardly ever breaks anything.
	FirstViolationWeight = 30.0
)

func (w *Walker) setViolationWeight(weight float64) {
	w.violationWeight = weight
	if w.tracker != nil {
		w.tracker.Stiffness = weight * w.Temperature
		w.updateAllSavings()
	}
}

// oscillate makes breaches cheaper while the timetable is valid and dearer while it is
// not (strategic oscillation), so that the walk can cross walls and still come back.
// The two rates keep it valid five batches in six.
func (w *Walker) oscillate() {
	const relax, tighten = 0.98, 1.1
	if w.tracker == nil {
		return
	}
	if w.tracker.Score.Breaches == 0 {
		w.violationWeight = max(w.violationWeight*relax, leastViolationWeight)
	} else {
		w.violationWeight = min(w.violationWeight*tighten, mostViolationWeight)
	}
	w.tracker.Stiffness = w.violationWeight * w.Temperature
}

// comeBack walks for up to the given moves, with no breach worth its price, until none is left.
func (w *Walker) comeBack(moves int64) (valid bool) {
	const batch = 256
	if w.State().Breaches > 0 {
		w.setViolationWeight(mostViolationWeight)
	}
	for end := w.Moves + moves; w.State().Breaches > 0 && w.Moves < end; {
		w.walk(batch)
	}
	return w.State().Breaches == 0
}

// mostSaving lets through any move into an open slot, and those of a word cannot pay for a closed one.
const mostSaving = Closed >> 9

func (w *Walker) updateSaving(e int) {
	score := w.tracker.Saving(e)
	saving := int64(min(w.tracker.Price(score), mostSaving))
	if score.Breaches > 0 && !w.penalised {
		saving = mostSaving // the stiffness will have risen before the next look
	}
	w.refund[e] += saving - w.saving[e]
	w.saving[e] = saving
}

func (w *Walker) updateAllSavings() {
	for e := range w.saving {
		w.updateSaving(e)
	}
}

// updateSomeSavings renews every saving once in a few sweeps, given the moves just made.
func (w *Walker) updateSomeSavings(moves int64) {
	const sweepsBetween = 4
	for range min(1+int(moves)/(sweepsBetween*w.Slots()), len(w.saving)) {
		w.nextSaving = (w.nextSaving + 1) % len(w.saving)
		w.updateSaving(w.nextSaving)
	}
}

// allows shows the tracker a move that changes pair and place costs by delta, and reports
// whether it kept it, as it does if the whole change is at most limit.
func (w *Walker) allows(steps []constraint.Step, delta, limit int64) bool {
	const longChain = 4
	var savings int64
	for _, s := range steps {
		savings = min(savings+w.saving[s.Vertex], mostSaving)
	}
	if delta-savings > limit {
		return false
	}
	if len(steps) > longChain && (delta > limit || w.reach == 0) && w.Random.Below(len(steps)) > 0 {
		return false // it is dear to try, and only the tracker can make it pass
	}
	if !w.tracker.Try(steps, float64(limit-delta)) {
		w.Moves += int64(len(steps))
		return false
	}
	if last := w.tracker.Last; savings > 0 || last.Cost > 0 || last.Fines > 0 {
		for _, s := range steps {
			w.updateSaving(int(s.Vertex))
		}
	}
	return true
}

// walkConstrained adds the moves that only constraints call for.
func (w *Walker) walkConstrained(moves int64) {
	if w.Model.Clashes != nil || w.Model.Changes != nil {
		for end := w.Moves + moves; w.Moves < end; {
			w.shift()
		}
	}
	for range int(float64(moves)*dragsPerMove*min(float64(len(w.links))/float64(w.Vertices()), 1) + w.Random.Unit()) {
		w.drag()
	}
	w.reseat(moves)
	w.updateSomeSavings(moves)
}

// reseatsPerMove is the share of moves that change rooms alone.
const reseatsPerMove = 0.015

func (w *Walker) reseat(moves int64) {
	if w.Constraints.Bookings() == 0 {
		return
	}
	for range int(float64(moves)*reseatsPerMove + w.Random.Unit()) {
		if e := w.tracker.Reseat(w.Random.next(), float64(w.threshold())); e >= 0 && w.tracker.Last != (constraint.Score{}) {
			w.updateSaving(e)
			w.record()
		}
	}
}
