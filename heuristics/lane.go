package heuristics

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// lane is the traffic on one segment, in the terms of the one-segment program: a whole instance, or a relaxation of one.
type lane struct {
	makespan bool
	types    []legType
	jobs     []laneJob // in order of release
}

type laneJob struct {
	leg               int // in the form
	kind              int // its type
	release, deadline int64
	due               int64 // it costs weight for each unit of time that it starts after this
	weight            int64
	processing        int64
	room              int64 // from its start to that of a follower that is no faster
	clear             int64 // from its start to that of an opposing job that it blocks
	tail              int64 // from its start to the job's completion
	lump              int64 // if not 0, it runs in order with the other jobs of this lump, although they differ
}

// wholeLane returns f as a lane, if all of it happens on one segment.
func wholeLane(f *form.Form) (*lane, error) {
	if len(f.Legs) == 0 {
		return &lane{}, nil
	}
	segment := f.Legs[0].Segment
	if i := slices.IndexFunc(f.Legs, func(leg form.Leg) bool { return leg.Segment != segment }); i >= 0 {
		return nil, fmt.Errorf("the jobs use more than one segment (%d and %d)", segment+1, f.Legs[i].Segment+1)
	}
	if err := withoutSeparations(f); err != nil {
		return nil, err
	}
	return segmentLane(f, segment, false)
}

// segmentLane returns the relaxation of f in which jobs meet only on one segment, which must have no separations.
func segmentLane(f *form.Form, segment int, overtaking bool) (*lane, error) {
	types, typeOf, err := segmentTypes(f, segment, overtaking)
	if err != nil {
		return nil, err
	}
	l := &lane{makespan: f.Objective == model.Makespan, types: types, jobs: make([]laneJob, len(typeOf))}
	for i, u := range f.OnSegment[segment] {
		leg, job := &f.Legs[u], &f.Jobs[f.Legs[u].Job]
		var onward int64
		for _, later := range f.Legs[u+1 : job.Last+1] {
			onward += later.Lag
		}
		last := &f.Legs[job.Last]
		l.jobs[i] = laneJob{leg: u, kind: typeOf[i], release: leg.Alone, deadline: leg.Latest, due: last.Alone - onward, weight: job.Weight,
			processing: leg.Processing, room: leg.Processing + job.Headway, clear: leg.Processing + leg.Transit,
			tail: onward + last.Processing + last.Transit}
	}
	l.sort()
	return l, nil
}

func (l *lane) sort() {
	slices.SortFunc(l.jobs, func(a, b laneJob) int {
		return cmp.Or(cmp.Compare(a.release, b.release), cmp.Compare(a.room, b.room), cmp.Compare(a.leg, b.leg))
	})
}

// with returns the lane with other jobs.
func (l *lane) with(jobs []laneJob) *lane {
	return &lane{makespan: l.makespan, types: l.types, jobs: jobs}
}

// gap returns how long after a job's start the next job of a type may start.
func (l *lane) gap(job *laneJob, kind int) int64 {
	from, to := &l.types[job.kind], &l.types[kind]
	switch {
	case from.blocks.has(kind):
		return job.clear
	case from.side == to.side && from.roomy && to.roomy:
		return job.room + max(0, from.transit-to.transit)
	}
	return 0
}

func (j *laneJob) setProcessing(p int64) {
	change := p - j.processing
	j.processing, j.room, j.clear, j.tail = p, j.room+change, j.clear+change, j.tail+change
}

// roundedDown returns the relaxation in which no processing time is shortened by more than a factor 1 + epsilon.
func (l *lane) roundedDown(epsilon float64) *lane {
	return l.rounded(func(jobs []laneJob, first, next int) bool {
		return float64(jobs[next].processing-jobs[first].processing) <= epsilon*float64(jobs[first].processing)
	})
}

// roundedInto returns the relaxation in which each type has at most so many processing times, each for about as many jobs.
func (l *lane) roundedInto(classes int) *lane {
	return l.rounded(func(jobs []laneJob, first, next int) bool {
		return first*classes/len(jobs) == next*classes/len(jobs) || jobs[next].processing == jobs[first].processing
	})
}

// rounded cuts the jobs of each type, sorted by processing time, into classes, and gives each job the shortest time in
// its class. A class grows while joins allows it. A time of 0 stays apart, since such jobs follow other rules.
func (l *lane) rounded(joins func(jobs []laneJob, first, next int) bool) *lane {
	byType := make([][]laneJob, len(l.types))
	for _, job := range l.jobs {
		byType[job.kind] = append(byType[job.kind], job)
	}
	for _, jobs := range byType {
		slices.SortStableFunc(jobs, func(a, b laneJob) int { return cmp.Compare(a.processing, b.processing) })
		for first, next := 0, 1; next < len(jobs); next++ {
			if jobs[first].processing > 0 && joins(jobs, first, next) {
				jobs[next].setProcessing(jobs[first].processing)
			} else {
				first = next
			}
		}
	}
	rounded := l.with(slices.Concat(byType...))
	rounded.sort()
	return rounded
}

// chain is a list of jobs that some optimal schedule runs in order, because they differ only in release.
type chain struct {
	kind         int
	weight, room int64   // room is the least of its jobs
	jobs         []int   // indices into the lane's jobs, rising
	dues         []int64 // dues[i] sums due over jobs[:i]; it may wrap around, since only differences are used
}

// chains returns the lane's chains in Smith's order: by room per weight.
func (l *lane) chains() []chain {
	var chains []chain
	numbers := map[laneJob]int{}
	for j, job := range l.jobs {
		like := l.likeness(job)
		c, seen := numbers[like]
		if !seen {
			c, numbers[like] = len(chains), len(chains)
			chains = append(chains, chain{kind: job.kind, weight: job.weight, room: job.room, dues: []int64{0}})
		}
		ch := &chains[c]
		ch.room, ch.jobs, ch.dues = min(ch.room, job.room), append(ch.jobs, j), append(ch.dues, ch.dues[len(ch.jobs)]+job.due)
	}
	slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(a.room*b.weight, b.room*a.weight) })
	return chains
}

// likeness keeps what must be equal for two jobs to share a chain.
func (l *lane) likeness(job laneJob) laneJob {
	if job.lump != 0 {
		return laneJob{lump: job.lump}
	}
	like := laneJob{kind: job.kind, room: job.room, clear: job.clear, deadline: form.Infinite}
	if job.deadline < form.Infinite {
		like.deadline = job.deadline - job.release
	}
	if l.makespan {
		like.tail = job.tail
	} else {
		like.weight, like.due = job.weight, job.due-job.release
	}
	return like
}
