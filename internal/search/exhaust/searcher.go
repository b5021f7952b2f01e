package exhaust

import "slices"

// searcher is one thread's depth-first search.
type searcher struct {
	*network
	meter
	side      *side
	stopEarly bool // at the first assignment

	fields   []field    // per depth: the costs against the vertices placed
	branches [][]branch // per depth

	first    int   // the depth at which this run starts
	whole    bool  // false for a doll
	forced   []int // the slots of the first vertices, in a run that threads share
	best     *incumbent
	ceiling  float64 // the cost of best, as last seen
	nodes    int
	finished bool
}

// branch is a slot for the next vertex, what the vertex pays there, and the bound that follows.
type branch struct {
	slot       int
	own, bound float64
}

func newSearcher(net *network, work meter, stopEarly bool) *searcher {
	s := &searcher{network: net, meter: work, stopEarly: stopEarly}
	s.side = newSide(net, &s.meter)
	for depth := range len(net.order) + 1 {
		s.fields = append(s.fields, net.newField(depth))
		s.branches = append(s.branches, make([]branch, net.Slots))
	}
	return s
}

// start prepares a run. A doll keeps to the open slots but pays no place costs, as the cheapest slots count those.
func (s *searcher) start(first int, best *incumbent, whole bool) {
	s.first, s.best, s.whole, s.forced = first, best, whole, nil
	for depth := first; depth < len(s.order); depth++ {
		for t, cost := range s.places[s.order[depth]] {
			if !whole && cost < infinite {
				cost = 0
			}
			*s.entry(s.fields[first], depth, t) = cost
		}
	}
	s.offer(infinite)
}

// offer shows the team the present assignment, and learns the best cost so far.
func (s *searcher) offer(cost float64) {
	s.best.mutex.Lock()
	defer s.best.mutex.Unlock()
	if cost < s.best.cost {
		s.best.cost, s.best.slots = cost, slices.Clone(s.side.slots)
		s.finished = s.stopEarly
	}
	s.ceiling = s.best.cost
}

func (s *searcher) descend(depth int, cost float64) {
	const offerEvery = 1024
	if depth == len(s.order) {
		s.offer(cost)
		return
	}
	s.nodes++
	if s.nodes%offerEvery == 0 {
		s.offer(infinite)
	}
	v, here, next := s.order[depth], s.fields[depth], s.fields[depth+1]
	for _, b := range s.expand(depth, cost) {
		if b.bound >= s.ceiling || s.spent() || s.finished {
			return
		}
		var extra float64
		if s.whole {
			extra = s.side.price(v, b.slot)
		}
		if b.bound+extra >= s.ceiling {
			continue
		}
		addFields(next, here, s.arcs[depth][b.slot])
		if s.whole {
			s.side.enter(v, b.slot)
			s.side.crowd(next, depth, b.slot)
		}
		s.descend(depth+1, cost+b.own+extra)
		if s.whole {
			s.side.leave(v, b.slot)
		}
	}
}

// expand returns the slots that the bound leaves to the vertex at this depth, the most promising
// first. It clears the vertex's lane in the field.
func (s *searcher) expand(depth int, cost float64) []branch {
	const nodeWork, slotWork, entriesPerWork = 30, 6, 10
	here, branches, arcs := s.fields[depth], s.branches[depth], s.arcs[depth]
	own := here[s.offset(depth):]
	for t := range branches {
		branches[t] = branch{slot: t, own: own[t*lanes]}
		own[t*lanes] = 0
	}
	if depth == s.first && s.mirrored(depth, s.whole) {
		branches = branches[:(s.Slots+1)/2]
	}
	if level := depth - s.first; level < len(s.forced) {
		branches = branches[min(s.forced[level], len(branches)):min(s.forced[level]+1, len(branches))]
	}
	cost += s.dolls[depth+1]
	floor := cost + leastSum(here, s.zero[:len(arcs[0])], s.Slots)
	kept, tried := 0, 1
	for _, b := range branches {
		if floor+b.own >= s.ceiling {
			continue
		}
		tried++
		b.bound = cost + b.own + leastSum(here, arcs[b.slot], s.Slots)
		if b.bound >= s.ceiling {
			continue
		}
		k := kept
		for ; k > 0 && branches[k-1].bound > b.bound; k-- {
			branches[k] = branches[k-1]
		}
		branches[k] = b
		kept++
	}
	s.spend(nodeWork + 2*s.Slots + (tried+1)*(slotWork+len(arcs[0])/entriesPerWork))
	return branches[:kept]
}
