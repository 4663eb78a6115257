package dispatch

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"example.com/siding/internal/solver/form"
)

// planner gives one job after another its earliest whole path. Unlike a dispatcher it keeps to tracks and room.
type planner struct {
	*occupancy
	earliest []int64 // by leg
	floor    []int64 // of the job at hand
	queues   [][2]queueEnd
	fixed    []bool // by job: it has a fixed move
	random   *rand.Rand
}

func newPlanner(f *form.Form) *planner {
	p := &planner{occupancy: newOccupancy(f), earliest: f.Earliest(), floor: make([]int64, len(f.Legs))}
	p.queues = make([][2]queueEnd, len(f.OnSegment))
	p.fixed, p.random = make([]bool, len(f.Jobs)), rand.New(rand.NewPCG(1, 1))
	for _, leg := range f.Legs {
		p.fixed[leg.Job] = p.fixed[leg.Job] || leg.Earliest == leg.Latest
	}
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

// setbacksPerJob limits the setbacks of a run, beyond those of its patience.
const setbacksPerJob = 10

// patience returns how many setbacks a run survives without getting any further. One along a hint is one of several.
func (r request) patience(jobs int) int {
	if r.hint != nil {
		return min(20+jobs, 200)
	}
	return min(20+jobs*jobs/2, 3000)
}

// run plans the jobs in turn, those with fixed moves first. A job that would be late moves up the order, and the jobs that
// it passes are planned again. Only such a setback looks at ctx, so that even a run that is out of time has a schedule.
func (p *planner) run(ctx context.Context, r request) (starts []int64, ok bool) {
	order := p.begin(r.turns)
	rest := order
	if r.keepFirst {
		rest = slices.DeleteFunc(slices.Clone(order), func(j int) bool { return p.plan(j, r.hint, true) })
		clear(p.queues)
	}
	furthest, stuck, setbacks, patience := 0, 0, 0, r.patience(len(rest))
	for i := 0; i < len(rest); {
		j := rest[i]
		if p.plan(j, r.hint, false) || r.hint != nil && p.plan(j, nil, false) {
			if i++; i > furthest {
				furthest, stuck = i, 0
			}
			continue
		}
		stuck, setbacks = stuck+1, setbacks+1
		if i == 0 || stuck > patience || setbacks > patience+setbacksPerJob*len(rest) || ctx.Err() != nil {
			return nil, false
		}
		to := max(0, i-1-p.random.IntN(4+stuck/64))
		for _, k := range rest[to:i] {
			p.unplan(k)
		}
		copy(rest[to+1:i+1], rest[to:i])
		rest[to], i = j, to
	}
	return p.finish(order, r.hint != nil), true
}

// begin empties the line but for the fixed moves, and returns the order of the jobs.
func (p *planner) begin(turns []int64) []int {
	p.clear()
	clear(p.queues)
	var fixed, free []int
	for j := range p.f.Jobs {
		if p.fixed[j] {
			fixed = append(fixed, j)
			p.reserve(j)
		} else {
			free = append(free, j)
		}
	}
	byTurn := func(j, k int) int {
		a, b := &p.f.Jobs[j], &p.f.Jobs[k]
		return cmp.Or(cmp.Compare(turns[a.First], turns[b.First]), a.Side()-b.Side(), j-k)
	}
	slices.SortFunc(fixed, byTurn)
	slices.SortFunc(free, byTurn)
	return append(fixed, free...)
}

func (p *planner) unplan(j int) {
	if p.remove(&p.f.Jobs[j]); p.fixed[j] {
		p.reserve(j)
	}
}

// plan adds a job on its earliest path from the hint on, unless that is too late, or must be the hint's and is not.
func (p *planner) plan(j int, hint []int64, exactly bool) bool {
	job, fixed := &p.f.Jobs[j], p.fixed[j]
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
	if !p.find(job, p.floor) || exactly && p.starts[job.Last].time > p.floor[job.Last] {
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
			if !p.find(job, p.floor) || own[len(own)-1].time > old[len(old)-1].time {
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
