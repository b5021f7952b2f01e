package master

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"ettp-cg/coloring"
)

// Node is a branch or a leaf of a proof that some number of colours is too few. A tree lists them
// in preorder: a branch, the case in which its pair has one colour, and the case in which it has two.
type Node struct {
	// Pair is nil in a leaf. Where the two have one colour, the first takes on the second's edges.
	Pair []int
	// In a leaf, no independent set weighs as much as the mean colour would have to.
	Vertices []int
	Weights  []int64
}

// leaf lists the rows that have weight.
func leaf(rows []int, weights []int64) (node Node) {
	for k, w := range weights {
		if w > 0 {
			node.Vertices = append(node.Vertices, rows[k])
			node.Weights = append(node.Weights, w)
		}
	}
	return node
}

const (
	branchGrowth = 3    // rows that a branch may add for its cases
	mostDepth    = 1000 // of a tree
)

// coloured ends a search that has found a colouring.
type coloured struct{ colours []int }

func (*coloured) Error() string { return "master: the colours are enough" }

// brancher is branch and price on Zykov's tree, as in Mehrotra and Trick (1996).
type brancher struct {
	effort  *effort
	colours int
	idle    chan struct{} // a token for each thread without work
	stop    context.CancelCauseFunc
}

// branch settles whether Needed colours are enough.
func (c *CoreCover) branch(ctx context.Context) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	b := &brancher{effort: &c.effort, colours: c.Needed, idle: make(chan struct{}, c.effort.threads), stop: stop}
	for range c.effort.threads - 1 {
		b.idle <- struct{}{}
	}
	root := *c.root
	tree := b.refute(ctx, &root, c.rng.Uint64(), 0)
	err := context.Cause(ctx)
	if tree != nil {
		c.Needed, c.Tree, c.Vertices, c.Weights = c.Needed+1, tree, nil, nil
		return nil
	}
	found, ok := errors.AsType[*coloured](err)
	if ok {
		c.Colours = found.colours
		return nil
	}
	return err
}

// refute returns the tree below a subgraph, or nil after it has stopped the search with the reason.
func (b *brancher) refute(ctx context.Context, s *subgraph, seed uint64, depth int) []Node {
	rng := rand.New(rand.NewPCG(seed, 3))
	node, err := b.settle(ctx, s, rng)
	if err == nil && depth >= mostDepth {
		err = errSpent
	}
	if err != nil {
		b.stop(err)
		return nil
	}
	if node.Pair == nil {
		return []Node{node}
	}
	u, v := node.Pair[0], node.Pair[1]
	seeds := [2]uint64{rng.Uint64(), rng.Uint64()}
	var together, apart []Node
	b.both(
		func() { together = b.refute(ctx, s.together(u, v), seeds[0], depth+1) },
		func() { apart = b.refute(ctx, s.apart(u, v), seeds[1], depth+1) },
	)
	if together == nil || apart == nil {
		return nil
	}
	return slices.Concat([]Node{node}, together, apart)
}

// both runs two tasks, side by side if a thread is idle.
func (b *brancher) both(first, second func()) {
	select {
	case <-b.idle:
		// Whichever task ends first hands its thread back; the other's goes on with the caller.
		var handBack sync.Once
		var running sync.WaitGroup
		for _, task := range []func(){first, second} {
			running.Go(func() {
				task()
				handBack.Do(func() { b.idle <- struct{}{} })
			})
		}
		running.Wait()
	default:
		first()
		second()
	}
}

// settle makes a leaf or a branch of a subgraph, and gives it more rows. A colouring is an error.
func (b *brancher) settle(ctx context.Context, s *subgraph, rng *rand.Rand) (Node, error) {
	for {
		if err := ctx.Err(); err != nil {
			return Node{}, err
		}
		g, err := s.generate(ctx, b.effort, 1, rng, min(s.value, float64(b.colours)), b.colours)
		if err != nil {
			return Node{}, err
		}
		if g.weights != nil && farley(g.weights, g.heaviest) > b.colours {
			return leaf(s.rows, g.weights), nil
		}
		pair := s.branchingPair()
		short, pieces, err := s.extend(ctx, float64(b.colours))
		if err != nil {
			return Node{}, err
		}
		if pair == nil && len(short) == 0 {
			return Node{}, &coloured{colours: s.colouring(pieces)}
		}
		if pair != nil {
			s.grow(short, branchGrowth)
			return Node{Pair: pair}, nil
		}
		s.grow(short, leastGrowth)
	}
}

// branchingPair returns two heavy vertices that share about half of their colours, or nil if
// every share is whole.
func (s *subgraph) branchingPair() (pair []int) {
	if !slices.ContainsFunc(s.shares, func(share float64) bool { return math.Abs(share-1) > tolerance }) {
		return nil
	}
	weight := make([]float64, len(s.conflicts))
	for k, v := range s.rows {
		weight[v] = float64(s.weights[k]+1) / dualScale
	}
	shared := map[[2]int]float64{}
	var pairs [][2]int // in a fixed order, as a map has none
	for k, share := range s.shares {
		for i, u := range s.columns[k] {
			for _, v := range s.columns[k][:i] {
				if shared[[2]int{u, v}] == 0 {
					pairs = append(pairs, [2]int{u, v})
				}
				shared[[2]int{u, v}] += share
			}
		}
	}
	best := math.Inf(-1)
	for _, p := range pairs {
		f := shared[p]
		score := f * (1 - f) * weight[p[0]] * weight[p[1]]
		if score > best {
			pair, best = p[:], score
		}
	}
	return pair
}

// colouring numbers whole pieces, and gives merged vertices the colour of those that stand for them.
func (s *subgraph) colouring(pieces []*piece) []int {
	colours := slices.Repeat([]int{coloring.Uncoloured}, len(s.conflicts))
	for colour, p := range pieces {
		for _, v := range p.members {
			colours[v] = colour
		}
	}
	for _, pair := range slices.Backward(s.merged) {
		colours[pair[1]] = colours[pair[0]]
	}
	return colours
}
