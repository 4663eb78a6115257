package search

import "example.com/siding/internal/solver/form"

// kind tells which rule a conflict breaks.
type kind uint8

const (
	pair    kind = iota // two legs are too close
	stretch             // two jobs share a run of single tracks, on all of which one of them must go first
	closure             // a leg is on a closed segment: side 0 waits for its end, and side 1 is gone before it
	crowd               // some stays overfill their pool: the sides are the two cheapest of its ways out
)

// noWay is the way of a crowd's second side if it has only one.
const noWay = -1

// subject says what a conflict is about.
type subject struct {
	legs    [2]int32 // of a stretch, those on its first track as the job of legs[0] travels
	kind    kind
	wide    bool  // a crowd may have more ways left than its two sides
	detail  int32 // the tracks in a stretch; the index of a closure
	members span  // of a crowd, in engine.crowds
}

// stretchOf returns the run of single tracks around two legs on one. Neither job can pass the other within it.
func (p *problem) stretchOf(u, v int32) subject {
	if u > v {
		u, v = v, u
	}
	step := p.step(u, v)
	shared := func(x, y int32) bool {
		ours := x >= 0 && y >= 0 && int(max(x, y)) < len(p.formLeg) && p.legs[x].job == p.legs[u].job && p.legs[y].job == p.legs[v].job
		return ours && p.stays[onTrack(x)].pool != nil && p.stays[onTrack(x)].pool == p.stays[onTrack(y)].pool && p.stays[onTrack(x)].pool.single()
	}
	for shared(u-1, v-step) {
		u, v = u-1, v-step
	}
	length := int32(1)
	for shared(u+length, v+step*length) {
		length++
	}
	return subject{legs: [2]int32{u, v}, kind: stretch, detail: length}
}

// step returns 1 if two legs go the same way, and otherwise -1.
func (p *problem) step(u, v int32) int32 {
	if p.jobs[p.legs[u].job].right == p.jobs[p.legs[v].job].right {
		return 1
	}
	return -1
}

// trackOf returns the two legs on the i-th track of a stretch.
func (p *problem) trackOf(c *subject, i int32) [2]int32 {
	return [2]int32{c.legs[0] + i, c.legs[1] + i*p.step(c.legs[0], c.legs[1])}
}

// deciding returns the tracks of a stretch whose arcs make up a side. Of opposing jobs, the one that goes first need
// only have left its last track.
func (p *problem) deciding(c *subject, s int) (from, to int32) {
	switch {
	case p.step(c.legs[0], c.legs[1]) > 0:
		return 0, c.detail
	case s == 0:
		return c.detail - 1, c.detail
	}
	return 0, 1
}

// arcsOf returns the arcs of a side, until the next call.
func (e *engine) arcsOf(c *conflict, s int) []arc {
	arcs := e.way[:0]
	switch c.kind {
	case pair:
		arcs = append(arcs, arc{from: c.legs[s], to: c.legs[1-s], gap: c.sides[s].gap})
	case stretch:
		for i, end := e.deciding(&c.subject, s); i < end; i++ {
			legs := e.trackOf(&c.subject, i)
			arcs = append(arcs, e.inTurn(onTrack(legs[s]), onTrack(legs[1-s])))
		}
	case closure:
		arcs = append(arcs, e.closureWay(c.legs[0], c.detail, s))
	case crowd:
		arcs = append(arcs, e.crowdWay(e.membersOf(&c.subject), c.sides[s].way))
	}
	e.way = arcs
	return arcs
}

func (p *problem) closuresAt(u int32) [][2]int64 {
	return p.form.Instance.Segments[p.segment(u)].Closed
}

func (p *problem) closureWay(u, index int32, s int) arc {
	closed := p.closuresAt(u)[index]
	if s == 0 {
		return arc{from: p.origin, to: u, gap: closed[1]}
	}
	out, after := p.form.Leaves(p.formLeg[u])
	return arc{from: u + int32(out-p.formLeg[u]), to: p.origin, gap: after - closed[0]}
}

func (e *engine) membersOf(c *subject) []int32 { return e.crowds[c.members.from:c.members.to] }

// countWays returns how many ways out a crowd has.
func (p *problem) countWays(members []int32) int32 {
	n := int32(len(members))
	if p.stays[members[0]].pool.rule == form.Room {
		return n * n
	}
	return n * (n - 1)
}

// crowdWay returns a way out of a crowd by the number that it has in form.AppendWays.
func (p *problem) crowdWay(members []int32, way int32) arc {
	if way == noWay {
		return arc{from: p.origin, to: p.origin, gap: 1}
	}
	n := int32(len(members))
	if p.stays[members[0]].pool.rule == form.Room {
		if way < n {
			return p.noStop(members[way])
		}
		way -= n
	}
	first, second := way/(n-1), way%(n-1)
	if second >= first {
		second++
	}
	return p.inTurn(members[first], members[second])
}

// take adds the arcs of a side. A wide crowd is divided into its cheapest way and the denial of that way.
func (e *engine) take(c *conflict, s int) bool {
	switch {
	case c.kind == pair:
		return e.order(c.legs[s], c.legs[1-s], c.sides[s].gap, e.cutoff)
	case c.wide:
		return e.impose(e.dividing(c, s), e.cutoff)
	}
	for _, a := range e.arcsOf(c, s) {
		if !e.impose(a, e.cutoff) {
			return false
		}
	}
	return true
}

// dividing returns for side 0 an arc of that side, and for side 1 the denial of that arc.
func (e *engine) dividing(c *conflict, s int) arc {
	a := e.arcsOf(c, 0)[0]
	if s == 1 {
		return a.denied()
	}
	return a
}

// open reports whether the earliest starts still take no way out of a conflict.
func (e *engine) open(c *conflict) bool {
	switch c.kind {
	case pair:
		d := e.start[c.legs[1]] - e.start[c.legs[0]]
		return d < c.sides[0].gap && -d < c.sides[1].gap
	case crowd:
		members := e.membersOf(&c.subject)
		for way := range e.countWays(members) {
			if e.holds(e.crowdWay(members, way)) {
				return false
			}
		}
		return true
	}
	return !e.holdAll(e.arcsOf(c, 0)) && !e.holdAll(e.arcsOf(c, 1))
}

// shift returns how far a side moves a leg at once.
func (e *engine) shift(c *conflict, s int) (shift int64) {
	for _, a := range e.arcsOf(c, s) {
		shift = max(shift, e.start[a.from]+a.gap-e.start[a.to])
	}
	return shift
}
