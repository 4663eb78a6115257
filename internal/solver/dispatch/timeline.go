package dispatch

import (
	"slices"
	"sort"

	"example.com/siding/internal/solver/form"
)

// openLegs is how many of a segment's latest legs a new one may still go before. It keeps a long queue from costing
// quadratic time.
const openLegs = 96

// timeline holds the legs that have been placed on one segment. The latest are open: a new leg fits in wherever their
// pairs allow. The others are closed: a new leg goes after them, and only the times that they free the segment are kept.
type timeline struct {
	f         *form.Form
	segment   int
	most      int // how many legs stay open
	closures  closures
	separated bool     // some pair here has gaps of its own, so a closed leg blocks everything for its whole reach
	open      []placed // by start
	reach     int64    // the longest of a placed leg
	closed    [2]wake  // by side
}

type placed struct {
	leg        int
	start, end int64 // from end on, it is in no leg's way
}

// wake sums up the closed legs of one direction.
type wake struct {
	all         int64       // for every leg
	entry, exit int64       // for the start of a follower, and for that start plus its transit
	opposing    []groupTime // no entry has both a lower group and an earlier time than another
}

type groupTime struct{ group, time int64 }

func newTimelines(f *form.Form, most int) []timeline {
	lines := make([]timeline, len(f.OnSegment))
	for s, separated := range f.SeparatedSegments() {
		lines[s] = timeline{f: f, segment: s, most: most, closures: newClosures(f.Instance.Segments[s].Closed), separated: separated,
			open: make([]placed, 0, min(len(f.OnSegment[s]), most)+1)}
	}
	return lines
}

func (l *timeline) clear() {
	l.open = l.open[:0]
	empty := wake{all: -form.Infinite, entry: -form.Infinite, exit: -form.Infinite}
	l.closed = [2]wake{empty, empty}
}

// slot returns the first start from t on at which leg v is in no placed leg's way, and can cross between the closures.
func (l *timeline) slot(v int, t int64) int64 {
	for leg := &l.f.Legs[v]; ; {
		t = l.apart(v, t)
		reopened := l.closures.reopen(t + leg.Processing + leg.Transit)
		if reopened <= t {
			return t
		}
		t = reopened
	}
}

// startedBy returns how many open legs start no later than t.
func (l *timeline) startedBy(t int64) int {
	const near = 4 // most questions are about the latest legs
	n := len(l.open)
	for ; n > 0 && n > len(l.open)-near; n-- {
		if l.open[n-1].start <= t {
			return n
		}
	}
	return sort.Search(n, func(i int) bool { return l.open[i].start > t })
}

// shortlyBefore returns a time from which at most about openLegs legs start until t.
func (l *timeline) shortlyBefore(t int64) int64 {
	if i := l.startedBy(t) - openLegs; i >= 0 {
		return l.open[i].start
	}
	return -form.Infinite
}

func (l *timeline) apart(v int, t int64) int64 {
	if len(l.open) == l.most {
		t = max(t, l.afterClosed(v))
	}
	reach := l.f.Legs[v].Reach
	for again := true; again; {
		again = false
		overtook := false // v goes before a leg that has been looked at, which a later t may undo
		for _, u := range l.open[l.startedBy(t-l.reach):] {
			if u.end <= t {
				continue
			}
			if u.start >= t+reach {
				break
			}
			switch a, b, ok := l.f.Gaps(u.leg, v); {
			case !ok || t >= u.start+a:
			case u.start >= t+b:
				overtook = true
			default:
				t, again = u.start+a, overtook
			}
		}
	}
	return t
}

func (l *timeline) afterClosed(v int) int64 {
	leg, segment := &l.f.Legs[v], &l.f.Instance.Segments[l.segment]
	job := &l.f.Jobs[leg.Job]
	own, other := &l.closed[job.Side()], &l.closed[1-job.Side()]
	t := max(own.all, other.all)
	if leg.Processing+job.Headway > 0 {
		t = max(t, own.entry, own.exit-leg.Transit)
	}
	if leg.Processing+leg.Transit > 0 {
		for _, o := range other.opposing {
			if segment.Passage == nil || o.group+job.Group > *segment.Passage {
				t = max(t, o.time)
			}
		}
	}
	return t
}

func (l *timeline) place(v int, start int64) {
	l.open = slices.Insert(l.open, l.startedBy(start), placed{v, start, start + l.f.Legs[v].Reach})
	if l.reach = max(l.reach, l.f.Legs[v].Reach); len(l.open) > l.most {
		l.close(l.open[0])
		l.open = l.open[1:]
	}
}

// remove takes out an open leg.
func (l *timeline) remove(v int, start int64) {
	i := l.startedBy(start) - 1
	for l.open[i].leg != v {
		i--
	}
	l.open = slices.Delete(l.open, i, i+1)
}

func (l *timeline) close(u placed) {
	leg := &l.f.Legs[u.leg]
	job := &l.f.Jobs[leg.Job]
	w := &l.closed[job.Side()]
	if l.separated {
		w.all = max(w.all, u.end)
		return
	}
	if room := leg.Processing + job.Headway; room > 0 {
		w.entry, w.exit = max(w.entry, u.start+room), max(w.exit, u.start+room+leg.Transit)
	}
	if leg.Processing+leg.Transit == 0 || l.f.Instance.Segments[l.segment].AllCompatible {
		return
	}
	g := groupTime{job.Group, u.start + leg.Processing + leg.Transit}
	if !slices.ContainsFunc(w.opposing, func(o groupTime) bool { return o.group >= g.group && o.time >= g.time }) {
		w.opposing = append(slices.DeleteFunc(w.opposing, func(o groupTime) bool { return o.group <= g.group && o.time <= g.time }), g)
	}
}
