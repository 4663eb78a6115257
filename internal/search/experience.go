package search

import (
	"math"
	"math/bits"

	"example.com/siding/internal/form"
)

// experience is what an engine has learnt from the nodes that it has seen. It only guides choices, so no proof rests on it.
type experience struct {
	histories []history // a hash table in which the newer entry wins
	byLeg     []float32 // like history.extra, for any order that holds the leg back
	slack     float64   // the usual distance from a node's bound to the cutoff, of late
	nodes     int64     // that have been branched on
}

// history is what is known of one conflict. The same two legs meet at about the same offset all over the tree.
type history struct {
	key   uint64
	extra [2]float32 // by how much more than it seemed to, look-ahead has found each order to raise the bound
	looks int32

	// Near a good schedule, the cost that decides lies several orders deep, where look-ahead cannot see it.
	yield float32 // the slack that each level of the trees below the conflict has closed
	heat  float32 // how often it has helped to refute a node, as of
	when  int64   // this count of nodes
}

// How many observations, or nodes, each memory goes back.
const (
	extraMemory = 8
	legMemory   = 20
	yieldMemory = 5
	heatMemory  = 100
	slackMemory = 200
)

// recall returns a conflict's history, or nil.
func (e *engine) recall(c *conflict) *history {
	if e.histories != nil {
		if h, key := e.slot(c); h.key == key {
			return h
		}
	}
	return nil
}

// remember returns a conflict's history, which may be new.
func (e *engine) remember(c *conflict) *history {
	h, key := e.slot(c)
	if h.key != key {
		*h = history{key: key}
	}
	return h
}

// slot finds a conflict by its legs and, roughly, by how they overlap.
func (e *engine) slot(c *conflict) (*history, uint64) {
	const golden = 0x9E3779B97F4A7C15
	u, v := c.legs[0], c.legs[1]
	coarseness := bits.Len64(uint64(c.sides[0].gap+c.sides[1].gap) / 8)
	key := ((uint64(u)<<22|uint64(v))*golden + uint64((e.start[u]-e.start[v])>>coarseness)) * golden
	return &e.histories[key>>32&uint64(len(e.histories)-1)], key
}

// expect corrects plain gains by experience with a conflict's legs, and by its history unless that is nil.
func (e *engine) expect(c *conflict, h *history, plain [2]float64) [2]float64 {
	for s := 0; s < 2 && e.byLeg != nil; s++ {
		extra := e.byLeg[c.legs[1-s]]
		if h != nil {
			extra = (extra + h.extra[s]) / 2
		}
		plain[s] += float64(extra)
	}
	return plain
}

// merit rates a conflict for branching, by its gains and by its history unless that is nil.
func (e *engine) merit(h *history, gains [2]float64) float64 {
	if h == nil {
		return scoreOf(gains)
	}
	yield := 0.75 * float64(h.yield)
	return max(scoreOf(gains), yield*yield) * (1 + 0.5*float64(h.heatAt(e.nodes)))
}

func (h *history) heatAt(nodes int64) float32 {
	return h.heat * heatMemory / float32(heatMemory+nodes-h.when)
}

func (h *history) warm(by float32, nodes int64) { h.heat, h.when = h.heatAt(nodes)+by, nodes }

// learnFromLook remembers the gains that look-ahead found for a conflict.
func (e *engine) learnFromLook(c *conflict, found, plain [2]float64) *history {
	e.makeRoomToLearn()
	h := e.remember(c)
	h.looks = min(h.looks+1, extraMemory)
	for s := range 2 {
		extra, held := float32(found[s]-plain[s]), c.legs[1-s]
		h.extra[s] += (extra - h.extra[s]) / float32(h.looks)
		e.byLeg[held] += (extra - e.byLeg[held]) / legMemory
	}
	return h
}

// makeRoomToLearn grows the table with the work, so that a short search does not pay for a large one.
func (e *engine) makeRoomToLearn() {
	if e.byLeg == nil {
		e.byLeg = make([]float32, len(e.legs))
	}
	if size := min(1<<bits.Len64(uint64(e.work>>9|255)), 1<<17); size > len(e.histories) {
		old := e.histories
		e.histories = make([]history, size)
		for _, h := range old {
			if h.key != 0 {
				e.histories[h.key>>32&uint64(size-1)] = h
			}
		}
	}
}

// learnsFromProofs reports whether a refutation says anything about gains.
func (e *engine) learnsFromProofs() bool {
	return e.histories != nil && e.halt == running && e.cutoff < form.Infinite
}

// learnFromRefutation remembers that look-ahead refuted an order, which so had that much more to gain than it seemed.
func (e *engine) learnFromRefutation(c *conflict, s int, extra float64) {
	if e.learnsFromProofs() {
		h := e.remember(c)
		h.looks, h.extra[s] = max(h.looks, 1), max(h.extra[s], float32(extra))
		h.warm(1, e.nodes)
	}
}

// learnFromTree remembers that branching on a conflict closed a node of that bound, with that many branchings in all.
func (e *engine) learnFromTree(c *conflict, bound, size int64) {
	if e.learnsFromProofs() {
		h := e.remember(c)
		yield := float32(float64(max(0, e.cutoff-bound)) / (1 + math.Log2(float64(size))))
		// It falls at once, or a conflict that mattered on a larger scale would be tried for too long.
		h.yield = min(yield, h.yield+(yield-h.yield)/yieldMemory)
		h.warm(1/float32(size), e.nodes)
	}
}

// learnFromNode counts a node that is being branched on.
func (e *engine) learnFromNode() {
	if e.nodes++; e.cutoff < form.Infinite {
		e.slack += (float64(e.cutoff-e.bound) - e.slack) / float64(min(e.nodes, slackMemory))
	}
}

// trifle is a cost too small to be worth looking for among sequels.
func (e *engine) trifle() int64 { return int64(e.slack / 40) }
