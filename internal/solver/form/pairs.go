package form

import (
	"cmp"
	"iter"
	"slices"
)

// Pair says that S[V] ≥ S[U] + A or S[U] ≥ S[V] + B. A + B is positive, so never both.
type Pair struct {
	U, V int
	A, B int64
}

// exception is a separation or a listed compatibility, seen from one of its two legs.
type exception struct {
	other     int
	a, b      int64
	separated bool
}

// Gaps returns the gaps of the pair of two different legs on one segment: S[v] ≥ S[u] + a or S[u] ≥ S[v] + b.
// If nothing keeps them apart, ok is false.
func (f *Form) Gaps(u, v int) (a, b int64, ok bool) {
	if f.exceptions != nil {
		list := f.exceptions[u]
		if i, found := slices.BinarySearchFunc(list, v, func(e exception, v int) int { return e.other - v }); found {
			return list[i].a, list[i].b, list[i].separated
		}
	}
	x, y := &f.Legs[u], &f.Legs[v]
	jx, jy := &f.Jobs[x.Job], &f.Jobs[y.Job]
	if jx.Right == jy.Right {
		a, b = x.Processing+jx.Headway, y.Processing+jy.Headway
		return a + max(0, x.Transit-y.Transit), b + max(0, y.Transit-x.Transit), a > 0 && b > 0
	}
	if segment := &f.Instance.Segments[x.Segment]; segment.AllCompatible || segment.Passage != nil && jx.Group+jy.Group <= *segment.Passage {
		return 0, 0, false
	}
	a, b = x.Processing+x.Transit, y.Processing+y.Transit
	return a, b, a > 0 && b > 0
}

// Conflicts yields the pairs that the starts violate, segment by segment and in order of time. U starts no later than V.
func (f *Form) Conflicts(starts []int64) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		var legs []int
		for s := range f.OnSegment {
			legs = f.AppendInOrder(legs[:0], s, starts)
			for i, u := range legs {
				for _, v := range legs[i+1:] {
					if starts[v] >= starts[u]+f.Legs[u].Reach && starts[v] > starts[u] {
						break
					}
					if a, b, ok := f.Gaps(u, v); ok && starts[v] < starts[u]+a && starts[u] < starts[v]+b && !yield(Pair{u, v, a, b}) {
						return
					}
				}
			}
		}
	}
}

// AppendInOrder appends the legs on a segment in the order of their starts, and of their numbers where those are equal.
func (f *Form) AppendInOrder(legs []int, segment int, starts []int64) []int {
	n := len(legs)
	legs = append(legs, f.OnSegment[segment]...)
	slices.SortFunc(legs[n:], func(u, v int) int { return cmp.Or(cmp.Compare(starts[u], starts[v]), u-v) })
	return legs
}

// LegOn returns the leg of a job on a segment, if its route has one.
func (f *Form) LegOn(job, segment int) (leg int, ok bool) {
	j := &f.Jobs[job]
	k := segment - f.Legs[j.First].Segment
	if !j.Right {
		k = -k
	}
	return j.First + k, k >= 0 && j.First+k <= j.Last
}

func (f *Form) addExceptions() {
	index := jobIndex(f.Instance)
	add := func(segment int, ids [2]string, gaps [2]int64, separated bool) {
		j, k := index[ids[0]], index[ids[1]]
		u, hasU := f.LegOn(j, segment)
		v, hasV := f.LegOn(k, segment)
		if !hasU || !hasV || !separated && f.Jobs[j].Right == f.Jobs[k].Right {
			return
		}
		if f.exceptions == nil {
			f.exceptions = make([][]exception, len(f.Legs))
		}
		f.exceptions[u] = append(f.exceptions[u], exception{v, gaps[0], gaps[1], separated})
		f.exceptions[v] = append(f.exceptions[v], exception{u, gaps[1], gaps[0], separated})
		f.Legs[u].Reach = max(f.Legs[u].Reach, gaps[0])
		f.Legs[v].Reach = max(f.Legs[v].Reach, gaps[1])
	}
	for _, s := range f.Instance.Separations {
		add(s.Segment-1, s.Jobs, s.Gaps, true)
	}
	for i, segment := range f.Instance.Segments {
		for _, ids := range segment.Compatible {
			add(i, ids, [2]int64{}, false)
		}
	}
	// Separations were added first, so the stable sort lets them win over a listed compatibility.
	for u, list := range f.exceptions {
		slices.SortStableFunc(list, func(x, y exception) int { return x.other - y.other })
		f.exceptions[u] = slices.CompactFunc(list, func(x, y exception) bool { return x.other == y.other })
	}
}
