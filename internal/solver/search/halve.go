package search

import (
	"maps"
	"slices"

	"example.com/siding/internal/solver/form"
)

// pieceLimit is the most jobs in a piece of a large group that is not halved when it proves hard. A cut loses less
// than the search of a hard piece falls short by.
const pieceLimit = 60

// hardPiece reports whether a piece of a large group should be bounded through its halves first.
func (g *group) hardPiece() bool {
	return len(g.jobs) > pieceLimit && !g.makespan && (len(g.subgroups) > 0 || g.cutoffs.work > g.cutoffs.grain)
}

// tie is a delay that one job causes another, and that is lost to the bound if they are in different groups. The jobs are
// given by their places in the order of time.
type tie struct {
	first, second int
	delay         int64
}

// halve gives a group two subgroups, between which little delay crosses. It finds the best time to cut in the middle
// third, and then lets the jobs around that time choose their sides by a minimum cut.
func (g *group) halve() {
	jobs := byTime(g.form, g.formJob)
	ties := g.ties(jobs)
	cut := quietestPlace(ties, len(jobs))
	zone := min(windowSize, len(jobs)/5)
	from, to := cut-zone-1, cut+zone // these two stand for all jobs beyond them
	node := func(place int) int32 { return int32(min(max(place, from), to) - from) }
	c := newNetwork(to - from + 1)
	c.gain[node(from)], c.gain[node(to)] = form.Infinite, -form.Infinite
	for _, t := range ties {
		if u, v := node(t.first), node(t.second); u != v {
			c.link(u, v, t.delay, t.delay)
		}
	}
	var early, late []int
	for taken, i := c.best(), 0; i < len(jobs); i++ {
		if i <= from || i < to && taken[node(i)] {
			early = append(early, jobs[i])
		} else {
			late = append(late, jobs[i])
		}
	}
	g.adopt([]*group{newGroup(g.form, early), newGroup(g.form, late)})
}

// ties lists the conflicts of the earliest starts, and the stops in the best schedule.
func (g *group) ties(jobs []int) (ties []tie) {
	const near = 16 // legs on a segment
	place := make(map[int]int, len(jobs))
	for i, j := range jobs {
		place[j] = i
	}
	for _, segment := range slices.Sorted(maps.Keys(g.onSegment)) {
		legs := g.onSegment[segment]
		for i, u := range legs {
			for _, v := range legs[i+1 : min(i+near, len(legs))] {
				if delay := g.delayBetween(u, v); delay > 0 {
					x, y := place[g.formJob[g.legs[u].job]], place[g.formJob[g.legs[v].job]]
					ties = append(ties, tie{min(x, y), max(x, y), delay})
				}
			}
		}
	}
	return ties
}

// delayBetween counts a stop by half, since the jobs might find another reason to stop if they were apart.
func (g *group) delayBetween(u, v int32) (delay int64) {
	a, b, ok := g.gaps(u, v)
	if !ok {
		return 0
	}
	if d := g.earliest[v] - g.earliest[u]; d < a && -d < b && !g.echoes(u, v, a, b) {
		delay = min(a-d, b+d)
	}
	switch starts := g.best.starts; {
	case starts == nil:
	case starts[v] == starts[u]+a:
		delay += g.stopBefore(starts, v) / 2
	case starts[u] == starts[v]+b:
		delay += g.stopBefore(starts, u) / 2
	}
	return delay
}

// quietestPlace returns the place in the middle third before which the least delay crosses.
func quietestPlace(ties []tie, jobs int) int {
	crossing := make([]int64, jobs+1) // as differences
	for _, t := range ties {
		crossing[t.first+1] += t.delay
		crossing[t.second+1] -= t.delay
	}
	for i := range jobs {
		crossing[i+1] += crossing[i]
	}
	middle := crossing[jobs/3 : 2*jobs/3]
	return jobs/3 + slices.Index(middle, slices.Min(middle))
}
