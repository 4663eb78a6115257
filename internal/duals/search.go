package duals

import (
	"container/heap"
	"context"

	"example.com/siding/internal/certificate"
	"example.com/siding/internal/form"
)

const (
	depthLimit = 10_000    // half of what the checker allows, so that the tree can hang in another
	heldLimit  = 512 << 20 // bytes
	nodeBytes  = 4 << 10   // charged for each node, which also keeps the parts below the checker's limit
	rowBytes   = 24        // charged for each clique that a node passes on
)

// node is a set of orders: its own, and those of its ancestors.
type node struct {
	parent   *node
	order    arc
	children []*node
	depth    int
	serial   int

	bound  int64             // the best that it or an ancestor has proved
	tree   *certificate.Tree // replaced and never changed, so published trees share all but one path
	proved int64             // tree.Proved

	// What its LP starts from.
	widths  []int64
	cliques []row
}

// search grows one tree. It always works on a node with the least bound, and among those on the newest. So it goes
// depth first under a rising goal, and what it has proved is never thrown away.
type search struct {
	*prover
	refuting bool // whether the goal is to show that there is no schedule
	open     queue
	nodes    int
}

func (p *prover) newSearch(refuting bool) *search {
	s := &search{prover: p, refuting: refuting}
	s.add(&node{bound: -form.Infinite, widths: p.widths})
	return s
}

func (s *search) add(n *node) {
	s.nodes++
	s.held += nodeBytes
	n.serial, n.tree, n.proved = s.nodes, &certificate.Tree{Bound: -form.Infinite}, -form.Infinite
	heap.Push(&s.open, n)
}

func (s *search) unfinished() bool {
	return len(s.open) > 0 && s.prover.proved < s.board.Cost() && s.held < heldLimit && s.open[0].depth < depthLimit
}

// advance bounds the next node, and branches if that is not enough.
func (s *search) advance(ctx context.Context) error {
	n := heap.Pop(&s.open).(*node)
	state := s.stateAt(n)
	s.record(n, state.bound(), certificate.Piece{})
	if state.dead {
		return nil
	}
	pair, conflict := state.firstConflict()
	if !conflict {
		s.board.Offer(state.start, method)
		return nil
	}
	lp, err := s.bound(ctx, n, state)
	if err != nil || s.closed(n) {
		return err
	}
	if lp != nil {
		if fractional, ok := lp.choosePair(); ok {
			pair = fractional
		}
	}
	s.branch(n, pair)
	return ctx.Err()
}

func (s *search) closed(n *node) bool { return n.bound >= s.board.Cost() }

func (s *search) stateAt(n *node) *state {
	if n.parent == nil {
		return newState(s.rules)
	}
	state := s.stateAt(n.parent)
	state.assume(n.order)
	return state
}

func (s *search) branch(n *node, pair form.Pair) {
	for _, order := range [...]arc{{pair.U, pair.V, pair.A}, {pair.V, pair.U, pair.B}} {
		child := &node{parent: n, order: order, depth: n.depth + 1, bound: n.bound, widths: n.widths, cliques: n.cliques}
		n.children = append(n.children, child)
		s.add(child)
	}
	s.held += rowBytes * len(n.cliques)
	n.widths, n.cliques = nil, nil
}

// record notes that a piece proves a bound for a node without children, and announces what follows for the root.
func (s *search) record(n *node, bound int64, piece certificate.Piece) {
	s.held += len(piece.Inline) - len(n.tree.Piece.Inline)
	n.bound, n.proved, n.tree = max(n.bound, bound), bound, &certificate.Tree{Bound: bound, Piece: piece}
	for n.parent != nil {
		n = n.parent
		first, second := n.children[0], n.children[1]
		tree := *n.tree
		tree.Pair, tree.Sides = [2]int{first.order.from, first.order.to}, []*certificate.Tree{first.tree, second.tree}
		n.tree, n.proved = &tree, max(tree.Bound, min(first.proved, second.proved))
	}
	if !s.refuting || n.proved == form.Infinite {
		s.announce(n.tree, n.proved)
	}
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
