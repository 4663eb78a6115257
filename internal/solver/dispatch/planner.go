package dispatch

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// planner gives one job after another its earliest whole path. Unlike a dispatcher it keeps to tracks and room.
type planner struct {
	*occupancy
	earliest []int64 // by leg
	floor    []int64 // of the job at hand
	queues   [][2]queueEnd
}

func newPlanner(f *form.Form) *planner {
	p := &planner{occupancy: newOccupancy(f), earliest: f.Earliest(), floor: make([]int64, len(f.Legs))}
	p.queues = make([][2]queueEnd, len(f.OnSegment))
	return p
}

// queueEnd keeps a long queue for one segment and direction from costing quadratic time: a leg without a latest start
// does not look for a gap before all of the last full batch of openLegs legs.
type queueEnd struct {
	count        int
	batch, begin int64 // the first start in the batch that is filling, and in the last full one
}

func (q *queueEnd) add(start int64) {
	if q.count%openLegs == 0 {
		q.batch = start
	}
	if q.count, q.batch = q.count+1, min(q.batch, start); q.count%openLegs == 0 {
		q.begin = q.batch
	}
}

// request says how to plan.
type request struct {
	turns []int64 // by leg; jobs are planned in the order of their first legs'
	hint  []int64 // if set, no leg starts earlier at first

	// keepFirst plans the jobs that can follow the hint exactly before all others.
	keepFirst bool
}

// run makes passes until one meets every latest start. Jobs with fixed moves come first, and those that were late in
// one pass move up in the next. The first pass is always completed.
func (p *planner) run(ctx context.Context, r request) (starts []int64, ok bool) {
	f := p.f
	order := make([]int, len(f.Jobs))
	fixed, turns := make([]bool, len(f.Jobs)), make([]int64, len(f.Jobs))
	for j, job := range f.Jobs {
		order[j], turns[j] = j, clamp(r.turns[job.First])
		fixed[j] = slices.ContainsFunc(f.Legs[job.First:job.Last+1], func(leg form.Leg) bool { return leg.Earliest == leg.Latest })
	}
	slices.SortStableFunc(order, func(j, k int) int {
		return cmp.Or(cmp.Compare(turns[j], turns[k]), f.Jobs[j].Side()-f.Jobs[k].Side())
	})
	isFixed := func(j int) bool { return fixed[j] }
	free := slices.DeleteFunc(slices.Clone(order), isFixed)
	order = append(slices.DeleteFunc(order, func(j int) bool { return !isFixed(j) }), free...)
	for pass := range passesFor(f) {
		late := p.pass(order, fixed, r)
		if len(late) == 0 {
			return p.finish(order, r.hint != nil), true
		}
		if ctx.Err() != nil {
			break
		}
		p.promote(order, late, pass)
	}
	return nil, false
}

// pass plans the jobs, and returns those that it had to leave out.
func (p *planner) pass(order []int, fixed []bool, r request) (late []int) {
	p.clear()
	clear(p.queues)
	for j := range fixed {
		if fixed[j] {
			p.reserve(j)
		}
	}
	rest := order
	if r.keepFirst {
		rest = slices.DeleteFunc(slices.Clone(order), func(j int) bool { return p.plan(j, fixed[j], r.hint, true) })
		clear(p.queues)
	}
	for _, j := range rest {
		if !p.plan(j, fixed[j], r.hint, false) && (r.hint == nil || !p.plan(j, fixed[j], nil, false)) {
			late = append(late, j)
		}
	}
	return late
}

// plan adds a job on its earliest path from the hint on, unless that is too late, or must be the hint's and is not.
func (p *planner) plan(j int, fixed bool, hint []int64, exactly bool) bool {
	job := &p.f.Jobs[j]
	for u := job.First; u <= job.Last; u++ {
		leg := &p.f.Legs[u]
		if p.floor[u] = leg.Earliest; hint != nil {
			p.floor[u] = max(leg.Earliest, min(hint[u], leg.Latest, p.f.Horizon))
		}
		if q := &p.queues[leg.Segment][job.Side()]; q.count >= openLegs && leg.Latest == form.Infinite {
			p.floor[u] = max(p.floor[u], q.begin)
		}
	}
	if fixed {
		p.release(j)
	}
	if p.find(job, p.floor); !p.inTime(job) || exactly && p.starts[job.Last].time > p.floor[job.Last] {
		if fixed {
			p.reserve(j)
		}
		return false
	}
	p.add(job)
	for u := job.First; u <= job.Last && !fixed; u++ {
		p.queues[p.f.Legs[u].Segment][job.Side()].add(p.starts[u].time)
	}
	return true
}

func (p *planner) inTime(job *form.Job) bool {
	for u := job.First; u <= job.Last; u++ {
		if p.starts[u].time > p.f.Legs[u].Latest {
			return false
		}
	}
	return true
}

// promote moves each late job up the order. The step varies, so that jobs which push each other out do not repeat the
// same few orders.
func (p *planner) promote(order, late []int, pass int) {
	for _, j := range late {
		from := slices.Index(order, j)
		to := max(0, from-1-int(scramble(pass*len(order)+j)%uint64(4+2*pass)))
		copy(order[to+1:from+1], order[to:from])
		order[to] = j
	}
}

func scramble(n int) uint64 { return uint64(n+1) * 0x9e3779b97f4a7c15 >> 32 }

// finish returns the starts. If they followed a hint, each job first takes any earlier path that the others leave it.
func (p *planner) finish(order []int, hinted bool) []int64 {
	var old []moment
	for sweep := 0; hinted && sweep < 2; sweep++ {
		for _, j := range order {
			job := &p.f.Jobs[j]
			own := p.starts[job.First : job.Last+1]
			old = append(old[:0], own...)
			p.remove(job)
			for u := job.First; u <= job.Last; u++ {
				p.floor[u] = max(p.earliest[u], p.lines[p.f.Legs[u].Segment].shortlyBefore(p.starts[u].time))
			}
			if p.find(job, p.floor); !p.inTime(job) || own[len(own)-1].time > old[len(old)-1].time {
				copy(own, old)
			}
			p.add(job)
		}
	}
	starts := make([]int64, len(p.starts))
	for u, m := range p.starts {
		starts[u] = m.time
	}
	return starts
}
