package search

import (
	"cmp"
	"slices"
)

// crowdFinder finds the conflicts that tracks, room and closures cause.
// Invariant: every set of stays that overfills a pool has a member in a crowd that is listed.
type crowdFinder struct {
	crowds   []int32 // a stack of the members of crowds
	listed   map[subject]bool
	seenIn   []uint64 // by stay: the last scan in which it was examined, or found in a listed crowd
	movedIn  []uint64 // by job: the last scan in which it had changed
	released []int32  // the members of the crowds that this scan has dropped
	company  []int32
	fellows  []int32
	way      []arc
}

func newCrowdFinder(p *problem) crowdFinder {
	if p.stays == nil {
		return crowdFinder{}
	}
	return crowdFinder{listed: map[subject]bool{}, seenIn: make([]uint64, len(p.stays)), movedIn: make([]uint64, len(p.jobs))}
}

// beginScan notes which jobs have changed.
func (e *engine) beginScan() {
	clear(e.listed)
	e.released = e.released[:0]
	for _, u := range e.changed {
		e.movedIn[e.legs[u].job] = e.scan
	}
}

// carryOver reports whether a conflict of the last scan, which is not a pair, is still open, and lists it if so.
func (e *engine) carryOver(c *conflict, tails jobSet) bool {
	moved := e.movedIn[e.legs[c.legs[0]].job] == e.scan || e.movedIn[e.legs[c.legs[1]].job] == e.scan
	gained := tails.has(e.legs[c.legs[0]].job) || tails.has(e.legs[c.legs[1]].job)
	members := e.membersOf(&c.subject)
	for _, id := range members {
		job := e.legs[legOf(id)].job
		moved, gained = moved || e.movedIn[job] == e.scan, gained || tails.has(job)
	}
	if e.work += 3; (moved || gained) && !e.open(c) {
		e.released = append(e.released, members...)
		return false
	}
	// An arc can rule out a way that moves nothing, which the probe's own record of moved jobs would miss.
	if moved || gained {
		c.sides[0].forget()
		c.sides[1].forget()
	}
	for _, id := range members {
		e.seenIn[id] = e.scan
	}
	if c.kind != crowd {
		e.listed[c.subject] = true
	}
	return true
}

// findCrowds lists the new conflicts of the stays that have changed, or have lost their crowd.
func (e *engine) findCrowds() {
	for _, id := range e.released {
		e.examine(id)
	}
	for i, u := range e.changed {
		e.examine(onTrack(u))
		e.examine(inSiding(u))
		e.findClosures(u)
		job := &e.jobs[e.legs[u].job]
		if u > job.first && e.changedIn[u-1] != e.scan {
			e.examine(onTrack(u - 1))
			e.findClosures(u - 1)
		}
		if u < job.last {
			e.examine(inSiding(u + 1))
		}
		if e.tooMany(); i&255 == 255 && e.halted() {
			return
		}
	}
}

func (e *engine) findClosures(u int32) {
	for i := range e.closuresAt(u) {
		if index := int32(i); !e.holds(e.closureWay(u, index, 0)) && !e.holds(e.closureWay(u, index, 1)) {
			e.list(subject{legs: [2]int32{u, u}, kind: closure, detail: index})
		}
	}
}

func (e *engine) list(s subject) {
	if c := (conflict{subject: s}); !e.listed[s] && e.open(&c) {
		e.listed[s], e.conflicts = true, append(e.conflicts, c)
	}
}

func (e *engine) examine(id int32) {
	if e.seenIn[id] == e.scan || !e.present(id) {
		return
	}
	e.seenIn[id] = e.scan
	s := &e.stays[id]
	e.company = e.appendCompany(e.company[:0], id)
	if s.pool.single() {
		for _, other := range e.company {
			e.work += 6
			e.list(e.stretchOf(legOf(id), legOf(other)))
		}
		return
	}
	if s.size+e.sizeOf(e.company) <= s.pool.size {
		return
	}
	// With the largest first, a crowd has few members, and so few ways.
	slices.SortStableFunc(e.company, func(a, b int32) int { return cmp.Compare(e.stays[b].size, e.stays[a].size) })
	from := len(e.crowds)
	if e.crowds = append(e.crowds, id); !e.overfill(e.company, s.pool.size-s.size) {
		e.crowds = e.crowds[:from]
		return
	}
	members := e.crowds[from:]
	for _, member := range members {
		e.seenIn[member] = e.scan
	}
	e.conflicts = append(e.conflicts, e.crowdOf(from))
}

// crowdOf returns the conflict whose members are on top of the stack.
func (e *engine) crowdOf(from int) conflict {
	members := e.crowds[from:]
	slices.Sort(members)
	legs := [2]int32{legOf(members[0]), legOf(members[len(members)-1])}
	return conflict{subject: subject{legs: legs, kind: crowd, wide: true, members: span{int32(from), int32(len(e.crowds))}}}
}

func (e *engine) sizeOf(stays []int32) (size int64) {
	for _, id := range stays {
		size += e.stays[id].size
	}
	return size
}

// overfill pushes some of the candidates that are all together and take more than is free, if there are such.
func (e *engine) overfill(candidates []int32, free int64) bool {
	if free < 0 {
		return true
	}
	for i, id := range candidates {
		if e.work += int64(len(candidates)); e.sizeOf(candidates[i:]) <= free || e.halted() {
			break
		}
		from := len(e.fellows)
		for _, other := range candidates[i+1:] {
			if e.together(id, other) {
				e.fellows = append(e.fellows, other)
			}
		}
		e.crowds = append(e.crowds, id)
		found := e.overfill(e.fellows[from:], free-e.stays[id].size)
		if e.fellows = e.fellows[:from]; found {
			return true
		}
		e.crowds = e.crowds[:len(e.crowds)-1]
	}
	return false
}

// pickWays makes the two cheapest ways of a crowd its sides, unless those that it has are still probed and possible.
// Where fewer than two ways are left, an impossible one stands in, so that the other is forced like the order of a pair.
func (e *engine) pickWays(c *conflict) {
	if c.sides[0].probed && c.sides[1].probed && e.probe(c, 0) && e.probe(c, 1) {
		return
	}
	type option struct {
		side
		shift int64
	}
	var best [2]option
	left, trial, count := 0, *c, e.countWays(e.membersOf(&c.subject))
	for way := range count {
		if trial.sides[0] = (side{way: way}); !e.probe(&trial, 0) {
			continue
		}
		o := option{trial.sides[0], e.shift(&trial, 0)}
		beats := func(other option) bool { return o.cost < other.cost || o.cost == other.cost && o.shift < other.shift }
		if left == 0 || beats(best[0]) {
			best[0], best[1] = o, best[0]
		} else if left == 1 || beats(best[1]) {
			best[1] = o
		}
		left++
	}
	if left < 2 {
		if best[1].side = (side{way: noWay}); count > 1 {
			best[1].way = (best[0].way + 1) % count
		}
	}
	c.sides, c.wide = [2]side{best[0].side, best[1].side}, left > 2
}
