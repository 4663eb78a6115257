package model

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// sweep goes through the visits of a segment in order of their starts, and finds for each the earlier ones that are in
// its way under the usual rules. It spends no time on jobs that may share the segment, however many they are.
type sweep struct {
	jobs        []Job
	segment     *Segment
	visits      []visit
	right, left traffic
	byGroup     []int // the visits, in order of rising group if the segment has a passage
	rank        []int // the inverse of byGroup
	found       []int
}

// traffic holds the visits so far in one direction.
type traffic struct {
	entry, exit maxTree // by visit: from when a follower may start, and from when its start plus transit may lie
	end         maxTree // by rank: its completion
}

func (s *sweep) reset(jobs []Job, segment *Segment, visits []visit) {
	s.jobs, s.segment, s.visits = jobs, segment, visits
	for _, t := range []*traffic{&s.right, &s.left} {
		t.entry.reset(len(visits))
		t.exit.reset(len(visits))
		t.end.reset(len(visits))
	}
	s.byGroup, s.rank = s.byGroup[:0], s.rank[:0]
	for k := range visits {
		s.byGroup, s.rank = append(s.byGroup, k), append(s.rank, k)
	}
	if segment.Passage != nil {
		slices.SortFunc(s.byGroup, func(k, l int) int { return cmp.Compare(s.group(k), s.group(l)) })
		for r, k := range s.byGroup {
			s.rank[k] = r
		}
	}
}

func (s *sweep) group(k int) int64 { return *s.jobs[s.visits[k].job].Group }

// advance adds visit k, and returns the earlier ones in its way, in order. The result lasts until the next call.
func (s *sweep) advance(k int) []int {
	v, job := &s.visits[k], &s.jobs[s.visits[k].job]
	own, opposing := &s.right, &s.left
	if job.Direction == Left {
		own, opposing = opposing, own
	}
	s.found = s.found[:0]
	if length := v.Processing + v.Transit; length > 0 && !s.segment.AllCompatible {
		s.found = opposing.end.appendAbove(s.found, s.firstTooWide(k), v.start)
		for i, r := range s.found {
			s.found[i] = s.byGroup[r]
		}
		own.end.raise(s.rank[k], v.start+length)
	}
	if room := v.Processing + job.Headway; room > 0 {
		s.found = own.entry.appendAbove(s.found, 0, v.start)
		s.found = own.exit.appendAbove(s.found, 0, v.start+v.Transit)
		own.entry.raise(k, v.start+room)
		own.exit.raise(k, v.start+room+v.Transit)
	}
	slices.Sort(s.found)
	return slices.Compact(s.found)
}

// firstTooWide returns the rank from which the passage does not let a visit meet visit k.
func (s *sweep) firstTooWide(k int) int {
	if s.segment.Passage == nil {
		return 0
	}
	return sort.Search(len(s.byGroup), func(r int) bool { return s.group(s.byGroup[r])+s.group(k) > *s.segment.Passage })
}

// maxTree is a binary tree with times at its leaves. Node i holds the larger of nodes 2i and 2i+1.
type maxTree []int64

func (t *maxTree) reset(leaves int) {
	size := 2
	for size < 2*leaves {
		size *= 2
	}
	*t = slices.Grow((*t)[:0], size)[:size]
	for i := range *t {
		(*t)[i] = math.MinInt64
	}
}

func (t *maxTree) raise(leaf int, time int64) {
	for i := len(*t)/2 + leaf; i > 0; i /= 2 {
		(*t)[i] = max((*t)[i], time)
	}
}

// appendAbove appends the leaves, from first on, that hold more than the given time.
func (t *maxTree) appendAbove(found []int, first int, time int64) []int {
	var descend func(node, low, high int)
	descend = func(node, low, high int) {
		switch {
		case high <= first || (*t)[node] <= time:
		case high-low == 1:
			found = append(found, low)
		default:
			descend(2*node, low, (low+high)/2)
			descend(2*node+1, (low+high)/2, high)
		}
	}
	descend(1, 0, len(*t)/2)
	return found
}
