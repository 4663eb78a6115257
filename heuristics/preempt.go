package heuristics

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

// preempt runs jobs, given in order of release, on one machine that may interrupt them. The shortest goes first: by what
// is left of its processing time if remaining is set, and otherwise by all of it. It returns when each begins and ends.
func preempt(jobs []laneJob, remaining bool) (begins, ends []int64) {
	begins, ends = make([]int64, len(jobs)), make([]int64, len(jobs))
	left := make([]int64, len(jobs))
	var waiting queue
	var now int64
	for next := 0; next < len(jobs) || len(waiting) > 0; {
		if len(waiting) == 0 {
			now = jobs[next].release
		}
		for ; next < len(jobs) && jobs[next].release <= now; next++ {
			left[next] = jobs[next].processing
			waiting.push(left[next], next)
		}
		j, until := waiting[0].item, int64(form.Infinite)
		if next < len(jobs) {
			until = jobs[next].release
		}
		if left[j] == jobs[j].processing {
			begins[j] = now
		}
		run := min(left[j], until-now)
		if now, left[j] = now+run, left[j]-run; left[j] == 0 {
			ends[waiting.pop().item] = now
		} else if remaining {
			waiting[0].key = left[j]
		}
	}
	return begins, ends
}

// singleMachine reports whether the lane's cost is waiting with one weight, each direction has at most one type that
// takes room, and those two block each other. Then no two jobs are ever processed at the same time.
func (l *lane) singleMachine() bool {
	roomy := [2]int{-1, -1}
	for t, kind := range l.types {
		if kind.roomy {
			if other := roomy[1-kind.side]; roomy[kind.side] >= 0 || other >= 0 && !kind.blocks.has(other) {
				return false
			}
			roomy[kind.side] = t
		}
	}
	return !l.makespan && !slices.ContainsFunc(l.jobs, func(job laneJob) bool { return job.weight != l.jobs[0].weight })
}

// isPlain reports whether the lane is a single machine whose jobs differ only in direction, release and a positive
// processing time, and are free to run in any order.
func (l *lane) isPlain() bool {
	return l.singleMachine() && !slices.ContainsFunc(l.jobs, func(job laneJob) bool {
		return job.processing == 0 || job.room != job.processing || job.clear-job.room != l.jobs[0].clear-l.jobs[0].room ||
			job.due != job.release || job.deadline < form.Infinite || job.lump != 0
	})
}

// openSingleMachine posts the quick schedules and bound for a whole instance, if it is a single machine.
func openSingleMachine(ctx context.Context, b *incumbent.Tracker, l *lane, method, evidence string) {
	if l.singleMachine() {
		offerConvoys(ctx, b, l, method)
		b.Raise(preemptiveBound(l), evidence)
	}
}

// preemptiveBound bounds the waiting at a single machine.
func preemptiveBound(l *lane) (waiting int64) {
	_, ends := preempt(l.jobs, true)
	for j, job := range l.jobs {
		waiting += job.weight * (ends[j] - job.processing - job.release)
	}
	return waiting
}
