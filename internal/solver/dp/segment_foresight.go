package dp

import (
	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/minheap"
)

// sightJobs is how many of the jobs left a foresight takes in.
const sightJobs = 100

// foresight bounds a state of a lane that is a single machine, by letting its jobs
// interrupt each other and change direction for free. Unlike the lane's usual bound, it sees how a backlog holds up
// the jobs to come, so it is the stronger one when traffic is more than the lane can take. It is also much slower.
type foresight struct {
	arrivals [2][]arrival // by side, in order of time
	waiting  minheap.Queue
}

type arrival struct{ time, processing int64 }

// bound returns a bound on the value of a state in which so many jobs are done, a guess at it, and the work that took.
func (v *foresight) bound(p *SegmentProgram, s labels.State, done int) (bound, guess, work int64) {
	cut, heads := p.key(s)
	if cut-done > sightJobs {
		return 0, 0, 0
	}
	v.arrivals[0], v.arrivals[1] = v.arrivals[0][:0], v.arrivals[1][:0]
	var offset int64 // the sum of completions if none of the jobs waited
	add := func(job *LaneJob) {
		time := max(job.Release, s[job.Kind])
		if job.Processing == 0 {
			offset -= time - job.Due
			return
		}
		side := p.Types[job.Kind].Side
		v.arrivals[side], offset = append(v.arrivals[side], arrival{time, job.Processing}), offset+job.Due+job.Processing
	}
	for _, head := range heads {
		l := &p.links[head]
		c := &p.Chains[l.chain]
		for _, j := range c.Jobs[l.position:][:c.before(cut, l.position)] {
			add(&p.Jobs[j])
		}
	}
	end := min(done+sightJobs, len(p.Jobs))
	for j := cut; j < end; j++ {
		add(&p.Jobs[j])
	}
	guess = p.Jobs[0].weight * (v.completions() - offset)
	return guess + p.suffixes.At(end), guess, 4 * int64(end-done)
}

// completions returns the least sum of the arrivals' completion times: the shortest remaining time always goes first.
func (v *foresight) completions() (sum int64) {
	right, left := v.arrivals[0], v.arrivals[1]
	var now int64
	for {
		next := arrival{time: form.Infinite}
		if len(right) > 0 && (len(left) == 0 || right[0].time <= left[0].time) {
			next, right = right[0], right[1:]
		} else if len(left) > 0 {
			next, left = left[0], left[1:]
		}
		for len(v.waiting) > 0 && now+v.waiting[0].Key <= next.time {
			now += v.waiting.Pop().Key
			sum += now
		}
		if next.time == form.Infinite {
			return sum
		}
		if len(v.waiting) > 0 {
			v.waiting[0].Key -= next.time - now
		}
		now = next.time
		v.waiting.Push(next.processing, 0)
	}
}
