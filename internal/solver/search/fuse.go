package search

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// fuse returns the cheapest starts that take each leg's from a or from b and keep all chains and pairs, with the work
// spent. Both schedules keep them, so each rule only says "if this leg follows b, so must that one", and the best choice
// is a closure of least weight. It takes no start from b that breaks a cap, but does not look at tracks and
// room. The objective must be a sum.
func (p *problem) fuse(a, b []int64) (fused []int64, work int64) {
	c := newNetwork(int(p.origin))
	for _, job := range p.jobs {
		c.gain[job.last] = job.level(a[job.last]) - job.level(b[job.last])
		for u := job.first; u < job.last; u++ {
			if !p.chained(u, b[u], a[u+1]) {
				c.imply(u, u+1)
			}
			if !p.chained(u, a[u], b[u+1]) {
				c.imply(u+1, u)
			}
		}
	}
	for u, start := range b[:p.origin] {
		if start > p.legs[u].latest {
			c.gain[u] = -form.Infinite
		}
	}
	var differing []int32
	for _, legs := range p.onSegment {
		differing = differing[:0]
		for _, u := range legs {
			if a[u] != b[u] {
				differing = append(differing, u)
			}
		}
		slices.SortFunc(differing, func(u, v int32) int { return cmp.Or(cmp.Compare(a[u], a[v]), int(u-v)) })
		for _, u := range differing {
			near, _ := slices.BinarySearchFunc(differing, b[u]-p.reach, func(v int32, t int64) int { return cmp.Compare(a[v], t) })
			for _, v := range differing[near:] {
				d := a[v] - b[u]
				if d > p.reach {
					break
				}
				if after, before, ok := p.gaps(u, v); u != v && ok && d < after && -d < before {
					c.imply(u, v)
				}
				work += 2
			}
		}
	}
	fused = slices.Clone(a)
	for u, taken := range c.best() {
		if taken {
			fused[u] = b[u]
		}
	}
	return fused, work + c.work + 4*int64(len(a))
}

// chained reports whether leg u and its job's next leg may start at these times.
func (p *problem) chained(u int32, own, next int64) bool {
	return next >= own+p.legs[u].forward && own >= next+p.legs[u+1].back
}

// network finds the set of nodes with the most gain that contains all that its nodes imply. It sends each gain along
// implications to losses (Picard's reduction to a maximum flow); what gain is left over, and all it can reach, is the set.
type network struct {
	gain   []int64
	newest []int32 // by node, its last edge, or -1
	edges  []edge  // edges[i^1] is the way back of edges[i]
	seen   []bool
	work   int64
}

type edge struct {
	to, next int32
	room     int64
}

func newNetwork(nodes int) *network {
	return &network{gain: make([]int64, nodes), newest: slices.Repeat([]int32{-1}, nodes), seen: make([]bool, nodes)}
}

func (c *network) imply(u, v int32) { c.link(u, v, form.Infinite, 0) }

// link makes it cost forth to take u without v, and back to take v without u.
func (c *network) link(u, v int32, forth, back int64) {
	n := int32(len(c.edges))
	c.edges = append(c.edges, edge{v, c.newest[u], forth}, edge{u, c.newest[v], back})
	c.newest[u], c.newest[v] = n, n+1
}

func (c *network) best() (taken []bool) {
	taken = make([]bool, len(c.gain))
	via := make([]int32, len(c.gain))
	var reached []int32
	for source := range int32(len(c.gain)) {
		for c.gain[source] > 0 && !taken[source] {
			reached, c.seen[source] = append(reached[:0], source), true
			sink := int32(-1)
			for i := 0; i < len(reached) && sink < 0; i++ {
				for id := c.newest[reached[i]]; id >= 0; id = c.edges[id].next {
					c.work++
					if e := c.edges[id]; e.room > 0 && !c.seen[e.to] && !taken[e.to] {
						reached, c.seen[e.to], via[e.to] = append(reached, e.to), true, id
						if c.gain[e.to] < 0 {
							sink = e.to
						}
					}
				}
			}
			for _, u := range reached {
				c.seen[u], taken[u] = false, sink < 0
			}
			if sink >= 0 {
				c.send(source, sink, via)
			}
		}
	}
	return taken
}

// send moves as much gain as it can from source to sink, along the edges by which each node was reached.
func (c *network) send(source, sink int32, via []int32) {
	amount := min(c.gain[source], -c.gain[sink])
	for u := sink; u != source; u = c.edges[via[u]^1].to {
		amount = min(amount, c.edges[via[u]].room)
	}
	for u := sink; u != source; u = c.edges[via[u]^1].to {
		c.edges[via[u]].room -= amount
		c.edges[via[u]^1].room += amount
	}
	c.gain[source] -= amount
	c.gain[sink] += amount
}
