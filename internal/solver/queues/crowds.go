package queues

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// The kinds of crowd.
const (
	goingRight = iota
	goingLeft
	bothWays
)

// crowd is several lanes of one segment whose legs all exclude each other, so that they form one queue.
type crowd struct {
	kind, segment int
	lanes         []int
	weight        int64 // the least
	slots         int   // where its slots begin in a slice that has those of all crowds

	// Each gap is at least the first leg's part behind plus the second's part ahead. Both lists rise.
	behind, ahead []part
}

type part struct {
	job  jobSet
	time int64
}

func (l *layout) addCrowds() {
	slots := 0
	for i := range 3 * len(l.form.OnSegment) {
		c := crowd{kind: i % 3, segment: i / 3, weight: form.Infinite, slots: slots}
		var legs []int
		var jobs jobSet
		var directions [2]bool
		for k := range l.lanes {
			if own := &l.lanes[k]; own.segment == c.segment && (c.kind == bothWays || own.side() == c.kind) {
				c.lanes, c.weight, legs = append(c.lanes, k), min(c.weight, own.weight), append(legs, own.legs...)
				jobs, directions[own.side()] = jobs|own.jobs, true
			}
		}
		apart := !slices.ContainsFunc(legs, func(u int) bool { return jobs&^l.legs[u].paired != l.legs[u].job })
		if apart && len(c.lanes) > 1 && (c.kind != bothWays || directions[0] && directions[1]) {
			c.behind, c.ahead = l.splitGaps(legs, jobs)
			l.crowds, slots = append(l.crowds, c), slots+len(legs)
		}
	}
}

func (own *lane) side() int {
	if own.right {
		return goingRight
	}
	return goingLeft
}

func (l *layout) splitGaps(legs []int, jobs jobSet) (behind, ahead []part) {
	least := map[int]int64{}
	for _, u := range legs {
		least[u] = l.leastGap(u, jobs)
	}
	for _, u := range legs {
		rest := int64(form.Infinite)
		for _, p := range l.legs[u].partners {
			if own, inCrowd := least[p.leg]; inCrowd {
				rest = min(rest, p.before-own)
			}
		}
		behind, ahead = append(behind, part{l.legs[u].job, least[u]}), append(ahead, part{l.legs[u].job, rest})
	}
	for _, parts := range [][]part{behind, ahead} {
		slices.SortFunc(parts, func(a, b part) int { return cmp.Compare(a.time, b.time) })
	}
	return behind, ahead
}

// lineUpCrowd needs the crowd's lanes to be lined up.
func (l *layout) lineUpCrowd(s *state, q *slots, c *crowd) {
	l.gather(s, c, q.crowdFree[c.slots:], q.free)
	spacings, open := q.crowdSpacings[c.slots:], s.open[c.segment]
	sum, n, k := int64(0), 0, 0
	for _, behind := range c.behind {
		if open&behind.job == 0 {
			continue
		}
		for open&c.ahead[k].job == 0 {
			k++
		}
		sum += behind.time + c.ahead[k].time
		spacings[n], n, k = sum, n+1, k+1
	}
}

// gather merges the sorted values of the slots of a crowd's lanes, and returns their number.
func (l *layout) gather(s *state, c *crowd, to, values []int64) (n int) {
	for _, lane := range c.lanes {
		own := values[l.lanes[lane].slots:][:l.openIn(s, lane).size()]
		for i, k := n-1, len(own)-1; k >= 0; {
			if i >= 0 && to[i] > own[k] {
				to[i+k+1], i = to[i], i-1
			} else {
				to[i+k+1], k = own[k], k-1
			}
		}
		n += len(own)
	}
	return n
}

// crowdExcess is the excess of a crowd's slots as those of one lane.
func (l *layout) crowdExcess(s *state, q *slots, c *crowd) (excess int64) {
	start, firsts := q.crowdStart, q.crowdFirsts[:0]
	spacings := q.crowdSpacings[c.slots:]
	for t, free := range q.crowdFree[c.slots:][:l.gather(s, c, start, q.start)] {
		earliest := endOf(t-1, firsts, start, spacings)
		if start[t] > earliest {
			earliest, firsts = start[t], append(firsts, t)
		}
		excess += max(0, earliest-free)
	}
	return excess * c.weight
}
