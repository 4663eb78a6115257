package beam

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/turn"
	"example.com/siding/model"
)

// The limits that keep a beam's time and memory linear in the legs.
const (
	mostUnderWay = 400     // jobs in one label; with more, the beam gives up
	mostFixed    = 4 << 20 // legs fixed over all labels
	mostYields   = 2       // legs that give way in one step
	finalists    = 3       // labels that may be repaired, until one meets the caps
)

// trafficBeam is a beam of labels for any instance. A label holds the jobs under way, with the start that each of their
// legs would have if nothing more held it up. A step fixes the earliest leg and pushes back the legs in its way, or
// first lets it give way to one of them. Labels with the same future are merged, as in the dynamic programs.
//
// It avoids broken caps but cannot rule them out, pairs with a negative gap may still conflict, and it sees no tracks, room
// or closures, so its result needs repair.
type trafficBeam struct {
	f       *form.Form
	order   []int // the jobs by release
	next    []*traffic
	spare   []*traffic
	history []fixedLeg
	rivals  []rival
}

type traffic struct {
	riders   []rider
	starts   []int64
	admitted int   // how many jobs of order
	last     int32 // its latest entry in history, or -1
	fixed    fixedLeg
	future   uint64 // a hash of which legs are fixed, and of the delays of the others

	overdue, end, cost, waiting int64 // what it is ranked by, in this order; end is only kept for the makespan
}

// rider is a job under way. The start of its leg u is at starts[offset+u].
type rider struct{ job, leg, offset int }

type fixedLeg struct {
	start       int64
	leg, before int32
}

// rival is a leg that is in the way of the earliest, with the start that would put it behind that one.
type rival struct {
	rider, leg int
	behind     int64
}

func offerBeamOfLabels(ctx context.Context, b *incumbent.Tracker, width int) {
	f := b.Form
	beam := &trafficBeam{f: f, order: f.ByRelease()}
	last := beam.run(ctx, min(width, 1+mostFixed/len(f.Legs)))
	hint := make([]int64, len(f.Legs))
	for _, t := range last[:min(len(last), finalists)] {
		for i := t.last; i >= 0; i = beam.history[i].before {
			hint[beam.history[i].leg] = beam.history[i].start
		}
		if starts, ok := dispatch.Repair(ctx, f, hint); ok {
			b.Offer(starts, "dp-beam")
			return
		}
	}
}

// run returns the complete labels, best first, or none if it gave up.
func (b *trafficBeam) run(ctx context.Context, width int) []*traffic {
	current := []*traffic{{last: -1, end: -form.Infinite / 2}}
	if b.f.Objective == model.Makespan {
		current[0].end = b.f.Cost(b.f.Earliest())
	}
	futures := map[uint64]bool{}
	var meter turn.Meter
	for range b.f.Legs {
		work := len(b.next) * (20 + len(current[0].riders) + len(current[0].starts)/32)
		if !meter.Spend(ctx, int64(work)) || len(current[0].riders) > mostUnderWay {
			return nil
		}
		b.next = b.next[:0]
		for _, t := range current {
			b.advance(t, mostYields)
		}
		slices.SortStableFunc(b.next, func(x, y *traffic) int {
			return cmp.Or(cmp.Compare(x.overdue, y.overdue), cmp.Compare(x.end, y.end), cmp.Compare(x.cost, y.cost), cmp.Compare(x.waiting, y.waiting))
		})
		clear(futures)
		current = current[:0]
		for _, t := range b.next {
			if len(current) == width || futures[t.future] {
				b.spare = append(b.spare, t)
				continue
			}
			futures[t.future], t.last = true, int32(len(b.history))
			current, b.history = append(current, t), append(b.history, t.fixed)
		}
	}
	return current
}

// advance adds to the next labels those that fix one more leg than t.
func (b *trafficBeam) advance(t *traffic, yields int) {
	first := b.earliest(t)
	u := t.riders[first].leg
	if wait := b.findRivals(t, first); len(b.rivals) > 0 && yields > 0 {
		other := b.clone(t)
		b.push(other, first, u, wait)
		defer b.advance(other, yields-1)
	}
	for _, r := range b.rivals {
		b.push(t, r.rider, r.leg, r.behind)
	}
	b.fix(t, first)
	b.next = append(b.next, t)
}

// earliest returns the rider whose leg starts first, having admitted every job that could be in its way.
func (b *trafficBeam) earliest(t *traffic) (first int) {
	start, reach := int64(form.Infinite), int64(0)
	for i := 0; i < len(t.riders) || b.admit(t, start+reach); i++ {
		if r := t.riders[i]; t.starts[r.offset+r.leg] < start {
			first, start, reach = i, t.starts[r.offset+r.leg], b.f.Legs[r.leg].Reach
		}
	}
	return first
}

// admit adds the next job if it is released before the given time.
func (b *trafficBeam) admit(t *traffic, before int64) bool {
	if t.admitted == len(b.order) {
		return false
	}
	j := b.order[t.admitted]
	job := &b.f.Jobs[j]
	if b.f.Legs[job.First].Earliest >= before {
		return false
	}
	t.admitted, t.riders = t.admitted+1, append(t.riders, rider{j, job.First, len(t.starts) - job.First})
	for u := job.First; u <= job.Last; u++ {
		t.starts = append(t.starts, b.f.Legs[u].Earliest)
	}
	return true
}

// findRivals lists the legs that conflict with a rider's, and returns its first start that gives way to one of them.
func (b *trafficBeam) findRivals(t *traffic, first int) (wait int64) {
	u := t.riders[first].leg
	leg, start := &b.f.Legs[u], t.starts[t.riders[first].offset+u]
	b.rivals, wait = b.rivals[:0], form.Infinite
	for i, r := range t.riders {
		if i == first || t.starts[r.offset+r.leg] >= start+leg.Reach {
			continue
		}
		v, uses := b.f.LegOn(r.job, leg.Segment)
		if !uses || v < r.leg || t.starts[r.offset+v] >= start+leg.Reach {
			continue
		}
		other := t.starts[r.offset+v]
		if ahead, behind, ok := b.f.Gaps(u, v); ok && other < start+ahead && start < other+behind {
			b.rivals, wait = append(b.rivals, rival{i, v, start + ahead}), min(wait, other+behind)
		}
	}
	return wait
}

// push makes leg u of a rider start at the given time, which is later than it did.
func (b *trafficBeam) push(t *traffic, i, u int, start int64) {
	r := t.riders[i]
	job := &b.f.Jobs[r.job]
	if u > job.First && job.MaxStop < form.Infinite {
		latest := t.starts[r.offset+u-1] + b.f.Legs[u].Lag + job.MaxStop
		t.overdue = min(t.overdue+max(0, start-max(t.starts[r.offset+u], latest)), form.Infinite)
	}
	for ; start > t.starts[r.offset+u]; u, start = u+1, start+b.f.Legs[u+1].Lag {
		leg, old := &b.f.Legs[u], t.starts[r.offset+u]
		t.starts[r.offset+u] = start
		t.future += uint64(start-old) * scramble(2*u)
		t.overdue = min(t.overdue+max(0, start-max(old, leg.Latest)), form.Infinite)
		if u == job.Last {
			t.waiting += job.Weight * (start - old)
			if t.cost += job.Weight * (max(start, job.OnTime) - max(old, job.OnTime)); b.f.Objective == model.Makespan {
				t.end = max(t.end, start+leg.Processing+leg.Transit)
			}
			return
		}
	}
}

func (b *trafficBeam) fix(t *traffic, i int) {
	r := &t.riders[i]
	job, start := &b.f.Jobs[r.job], t.starts[r.offset+r.leg]
	t.fixed = fixedLeg{start, int32(r.leg), t.last}
	t.future += scramble(2*r.leg+1) - uint64(start-b.f.Legs[r.leg].Earliest)*scramble(2*r.leg)
	if r.leg++; r.leg <= job.Last {
		return
	}
	t.starts = slices.Delete(t.starts, r.offset+job.First, r.offset+job.Last+1)
	t.riders = slices.Delete(t.riders, i, i+1)
	for ; i < len(t.riders); i++ {
		t.riders[i].offset -= job.Last + 1 - job.First
	}
}

func (b *trafficBeam) clone(t *traffic) *traffic {
	if len(b.spare) == 0 {
		b.spare = append(b.spare, &traffic{})
	}
	c := b.spare[len(b.spare)-1]
	riders, starts := append(c.riders[:0], t.riders...), append(c.starts[:0], t.starts...)
	*c, b.spare = *t, b.spare[:len(b.spare)-1]
	c.riders, c.starts = riders, starts
	return c
}

// scramble maps small numbers to unrelated large ones. A collision of hashes only costs the beam a label.
func scramble(n int) uint64 {
	x := uint64(n+1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xbf58476d1ce4e5b9
	return x ^ x>>29
}
