package lpbound

import (
	"container/heap"
	"context"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/timegrid"
)

// The charges for nodes and orders also keep the number of parts, and the orders that they hold, within the checker's limits.
const (
	depthLimit = 10_000    // half of what the checker allows, so that the tree can hang in another
	heldLimit  = 512 << 20 // bytes
	nodeBytes  = 4 << 10   // charged for each node
	orderBytes = 256       // for each order in force at a node
	rowBytes   = 24        // for each clique that a node passes on
)

// node is a set of orders: its own, and those of its ancestors.
type node struct {
	parent   *node
	order    form.Arc
	children []*node
	depth    int
	serial   int

	bound  int64        // the best that it or an ancestor has proved
	tree   *record.Tree // replaced and never changed, so published trees share all but one path
	proved int64        // tree.Proved

	// What its LP starts from.
	widths  []int64
	cliques []timegrid.Clique
	streak  int // how many makespans in a row it has refuted
}

// search grows one tree. It always works on a node with the least bound, and among those on the newest. So it goes
// depth first under a rising goal, and what it has proved is never thrown away.
type search struct {
	*prover
	refuting bool // whether the goal is to show that there is no schedule
	open     queue
	nodes    int
	branches int
}

func (p *prover) newSearch(refuting bool) *search {
	s := &search{prover: p, refuting: refuting}
	s.add(&node{bound: -form.Infinite, widths: p.widths})
	return s
}

func (s *search) add(n *node) {
	s.nodes++
	s.held += nodeBytes + orderBytes*n.depth
	n.serial, n.tree, n.proved = s.nodes, &record.Tree{Bound: -form.Infinite}, -form.Infinite
	heap.Push(&s.open, n)
}

func (s *search) unfinished() bool {
	return len(s.open) > 0 && s.proved < s.tracker.Cost() && s.held < heldLimit && s.open[0].depth < depthLimit
}

// advance bounds the next node, and branches if that is not enough.
func (s *search) advance(ctx context.Context) error {
	n := heap.Pop(&s.open).(*node)
	state := s.stateAt(n)
	if bound := state.bound(); s.improves(n, bound) {
		s.record(n, bound, record.Piece{})
	}
	if state.dead {
		return nil
	}
	pair, conflict := state.firstConflict()
	if !conflict {
		if s.f.Valid(state.start) {
			s.tracker.Offer(state.start, method)
		} else {
			s.open = nil // only tracks, room or closures are broken, so no pair raises this node, and it has the least bound
		}
		return nil
	}
	lp, err := s.bound(ctx, n, state)
	if err != nil || s.closed(n) {
		return err
	}
	if lp == nil && s.overtaken(n) {
		heap.Push(&s.open, n)
		return nil
	}
	if lp != nil {
		if fractional, ok := lp.choosePair(ctx); ok {
			pair = fractional
		}
	}
	cliques := n.cliques
	s.branch(n, pair)
	// Dives grow rarer, so that they take little from a proof of a schedule that is optimal already.
	if s.branches++; lp != nil && s.branches&(s.branches-1) == 0 {
		return s.dive(ctx, lp, cliques)
	}
	return ctx.Err()
}

// improves reports whether a bound is news for a node. A refuting search has no use for finite ones.
func (s *search) improves(n *node, bound int64) bool {
	return bound > n.bound && (!s.refuting || bound == form.Infinite)
}

func (s *search) closed(n *node) bool { return n.bound >= s.tracker.Cost() }

// overtaken reports whether another node has a lower bound, so that this one can wait.
func (s *search) overtaken(n *node) bool { return len(s.open) > 0 && s.open[0].bound < n.bound }

func (s *search) stateAt(n *node) *state {
	if n.parent == nil {
		return newState(s.rules)
	}
	state := s.stateAt(n.parent)
	state.assume(n.order)
	return state
}

func (s *search) branch(n *node, pair form.Pair) {
	for _, order := range [...]form.Arc{{From: pair.U, To: pair.V, Gap: pair.A}, {From: pair.V, To: pair.U, Gap: pair.B}} {
		child := &node{parent: n, order: order, depth: n.depth + 1, bound: n.bound, widths: n.widths, cliques: n.cliques}
		n.children = append(n.children, child)
		s.add(child)
	}
	s.held += rowBytes * len(n.cliques)
	n.widths, n.cliques = nil, nil
}

// record notes that a piece proves a bound for a node without children, and announces what follows for the root.
func (s *search) record(n *node, bound int64, piece record.Piece) {
	s.held += len(piece.Inline) - len(n.tree.Piece.Inline)
	n.bound, n.proved, n.tree = max(n.bound, bound), bound, &record.Tree{Bound: bound, Piece: piece}
	for n.parent != nil {
		n = n.parent
		first, second := n.children[0], n.children[1]
		tree := *n.tree
		tree.Pair, tree.Sides = [2]int{first.order.From, first.order.To}, []*record.Tree{first.tree, second.tree}
		n.tree, n.proved = &tree, max(tree.Bound, min(first.proved, second.proved))
	}
	s.announce(n.tree, n.proved)
}

// queue is a heap of the nodes that have not been bounded yet.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(i, k int) { q[i], q[k] = q[k], q[i] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(i, k int) bool {
	return q[i].bound < q[k].bound || q[i].bound == q[k].bound && q[i].serial > q[k].serial
}

func (q *queue) Pop() any {
	n := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return n
}
