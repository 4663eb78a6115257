package dp

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// Lane is the traffic on one segment, in the terms of the one-segment program: a whole instance, or a relaxation of one.
type Lane struct {
	makespan bool
	Types    []legType
	Jobs     []LaneJob // in order of release
}

type LaneJob struct {
	leg               int // in the form
	Kind              int // its type
	Release, Deadline int64
	Due               int64 // it costs weight for each unit of time that it starts after this
	weight            int64
	Processing        int64
	room              int64 // from its start to that of a follower that is no faster
	Clear             int64 // from its start to that of an opposing job that it blocks
	tail              int64 // from its start to the job's completion
	Lump              int64 // if not 0, it runs in order with the other jobs of this lump, although they differ
}

// WholeLane returns f as a lane, if all of it happens on one segment.
func WholeLane(f *form.Form) (*Lane, error) {
	if len(f.Legs) == 0 {
		return &Lane{}, nil
	}
	segment := f.Legs[0].Segment
	if i := slices.IndexFunc(f.Legs, func(leg form.Leg) bool { return leg.Segment != segment }); i >= 0 {
		return nil, fmt.Errorf("the jobs use more than one segment (%d and %d)", segment+1, f.Legs[i].Segment+1)
	}
	if err := onlyPairs(f); err != nil {
		return nil, err
	}
	return SegmentLane(f, segment, false)
}

// SegmentLane returns the relaxation of f in which jobs meet only on one segment, which must have no separations.
func SegmentLane(f *form.Form, segment int, overtaking bool) (*Lane, error) {
	types, typeOf, err := segmentTypes(f, segment, overtaking)
	if err != nil {
		return nil, err
	}
	l := &Lane{makespan: f.Objective == model.Makespan, Types: types, Jobs: make([]LaneJob, len(typeOf))}
	for i, u := range f.OnSegment[segment] {
		leg, job := &f.Legs[u], &f.Jobs[f.Legs[u].Job]
		var onward int64
		for _, later := range f.Legs[u+1 : job.Last+1] {
			onward += later.Lag
		}
		last := &f.Legs[job.Last]
		l.Jobs[i] = LaneJob{leg: u, Kind: typeOf[i], Release: leg.Earliest, Deadline: leg.Latest, Due: min(job.OnTime, f.Horizon) - onward, weight: job.Weight,
			Processing: leg.Processing, room: leg.Processing + job.Headway, Clear: leg.Processing + leg.Transit,
			tail: onward + last.Processing + last.Transit}
	}
	l.Sort()
	return l, nil
}

func (l *Lane) Sort() {
	slices.SortFunc(l.Jobs, func(a, b LaneJob) int {
		return cmp.Or(cmp.Compare(a.Release, b.Release), cmp.Compare(a.room, b.room), cmp.Compare(a.leg, b.leg))
	})
}

// With returns the lane with other jobs.
func (l *Lane) With(jobs []LaneJob) *Lane {
	return &Lane{makespan: l.makespan, Types: l.Types, Jobs: jobs}
}

// gap returns how long after a job's start the next job of a type may start.
func (l *Lane) gap(job *LaneJob, kind int) int64 {
	from, to := &l.Types[job.Kind], &l.Types[kind]
	switch {
	case from.Blocks.Has(kind):
		return job.Clear
	case from.Side == to.Side && from.Roomy && to.Roomy:
		return job.room + max(0, from.transit-to.transit)
	}
	return 0
}

func (j *LaneJob) SetProcessing(p int64) {
	change := p - j.Processing
	j.Processing, j.room, j.Clear, j.tail = p, j.room+change, j.Clear+change, j.tail+change
}

// RoundedDown returns the relaxation in which no processing time is shortened by more than a factor 1 + epsilon.
func (l *Lane) RoundedDown(epsilon float64) *Lane {
	return l.rounded(func(jobs []LaneJob, first, next int) bool {
		return float64(jobs[next].Processing-jobs[first].Processing) <= epsilon*float64(jobs[first].Processing)
	})
}

// RoundedInto returns the relaxation in which each type has at most so many processing times, each for about as many jobs.
func (l *Lane) RoundedInto(classes int) *Lane {
	return l.rounded(func(jobs []LaneJob, first, next int) bool {
		return first*classes/len(jobs) == next*classes/len(jobs) || jobs[next].Processing == jobs[first].Processing
	})
}

// rounded cuts the jobs of each type, sorted by processing time, into classes, and gives each job the shortest time in
// its class. A class grows while joins allows it. A time of 0 stays apart, since such jobs follow other rules.
func (l *Lane) rounded(joins func(jobs []LaneJob, first, next int) bool) *Lane {
	byType := make([][]LaneJob, len(l.Types))
	for _, job := range l.Jobs {
		byType[job.Kind] = append(byType[job.Kind], job)
	}
	for _, jobs := range byType {
		slices.SortStableFunc(jobs, func(a, b LaneJob) int { return cmp.Compare(a.Processing, b.Processing) })
		for first, next := 0, 1; next < len(jobs); next++ {
			if jobs[first].Processing > 0 && joins(jobs, first, next) {
				jobs[next].SetProcessing(jobs[first].Processing)
			} else {
				first = next
			}
		}
	}
	rounded := l.With(slices.Concat(byType...))
	rounded.Sort()
	return rounded
}

// chain is a list of jobs that some optimal schedule runs in order, because they differ only in release.
type chain struct {
	kind         int
	weight, room int64   // room is the least of its jobs
	Jobs         []int   // indices into the lane's jobs, rising
	dues         []int64 // dues[i] sums due over jobs[:i]; it may wrap around, since only differences are used
}

// Chains returns the lane's chains in Smith's order: by room per weight.
func (l *Lane) Chains() []chain {
	var chains []chain
	numbers := map[LaneJob]int{}
	for j, job := range l.Jobs {
		like := l.likeness(job)
		c, seen := numbers[like]
		if !seen {
			c, numbers[like] = len(chains), len(chains)
			chains = append(chains, chain{kind: job.Kind, weight: job.weight, room: job.room, dues: []int64{0}})
		}
		ch := &chains[c]
		ch.room, ch.Jobs, ch.dues = min(ch.room, job.room), append(ch.Jobs, j), append(ch.dues, ch.dues[len(ch.Jobs)]+job.Due)
	}
	slices.SortStableFunc(chains, func(a, b chain) int { return cmp.Compare(a.room*b.weight, b.room*a.weight) })
	return chains
}

// likeness keeps what must be equal for two jobs to share a chain.
func (l *Lane) likeness(job LaneJob) LaneJob {
	if job.Lump != 0 {
		return LaneJob{Lump: job.Lump}
	}
	like := LaneJob{Kind: job.Kind, room: job.room, Clear: job.Clear, Deadline: form.Infinite}
	if job.Deadline < form.Infinite {
		like.Deadline = job.Deadline - job.Release
	}
	if l.makespan {
		like.tail = job.tail
	} else {
		like.weight, like.Due = job.weight, job.Due-job.Release
	}
	return like
}

// Unhindered returns the weighted sum of completion times, from the given origin, if no job waited.
func (l *Lane) Unhindered(origin int64) (total int64) {
	for _, job := range l.Jobs {
		total += job.weight * (job.Release - origin + job.Clear)
	}
	return total
}
