package dp

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/minheap"
)

// Preempt runs jobs, given in order of release, on one machine that may interrupt them. The shortest goes first: by what
// is left of its processing time if remaining is set, and otherwise by all of it. It returns when each begins and ends.
func Preempt(jobs []LaneJob, remaining bool) (begins, ends []int64) {
	begins, ends = make([]int64, len(jobs)), make([]int64, len(jobs))
	left := make([]int64, len(jobs))
	var waiting minheap.Queue
	var now int64
	for next := 0; next < len(jobs) || len(waiting) > 0; {
		if len(waiting) == 0 {
			now = jobs[next].Release
		}
		for ; next < len(jobs) && jobs[next].Release <= now; next++ {
			left[next] = jobs[next].Processing
			waiting.Push(left[next], next)
		}
		j, until := waiting[0].Item, int64(form.Infinite)
		if next < len(jobs) {
			until = jobs[next].Release
		}
		if left[j] == jobs[j].Processing {
			begins[j] = now
		}
		run := min(left[j], until-now)
		if now, left[j] = now+run, left[j]-run; left[j] == 0 {
			ends[waiting.Pop().Item] = now
		} else if remaining {
			waiting[0].Key = left[j]
		}
	}
	return begins, ends
}

// singleMachine reports whether the lane's cost is waiting with one weight, each direction has at most one type that
// takes room, and those two block each other. Then no two jobs are ever processed at the same time.
func (l *Lane) singleMachine() bool {
	roomy := [2]int{-1, -1}
	for t, kind := range l.Types {
		if kind.Roomy {
			if other := roomy[1-kind.Side]; roomy[kind.Side] >= 0 || other >= 0 && !kind.Blocks.Has(other) {
				return false
			}
			roomy[kind.Side] = t
		}
	}
	return !l.makespan && !slices.ContainsFunc(l.Jobs, func(job LaneJob) bool { return job.weight != l.Jobs[0].weight })
}

// isPlain reports whether the lane is a single machine whose jobs differ only in direction, release and a positive
// processing time, and are free to run in any order.
func (l *Lane) isPlain() bool {
	return l.singleMachine() && !slices.ContainsFunc(l.Jobs, func(job LaneJob) bool {
		return job.Processing == 0 || job.room != job.Processing || job.Clear-job.room != l.Jobs[0].Clear-l.Jobs[0].room ||
			job.Due != job.Release || job.Deadline < form.Infinite || job.Lump != 0
	})
}

// OpenSingleMachine posts the quick schedules and bound for a whole instance, if it is a single machine.
func OpenSingleMachine(ctx context.Context, b *incumbent.Tracker, l *Lane, method, evidence string) {
	if l.singleMachine() {
		offerConvoys(ctx, b, l, method)
		b.Raise(preemptiveBound(l), evidence)
	}
}

// preemptiveBound bounds the waiting at a single machine.
func preemptiveBound(l *Lane) (waiting int64) {
	_, ends := Preempt(l.Jobs, true)
	for j, job := range l.Jobs {
		waiting += job.weight * (ends[j] - job.Processing - job.Due)
	}
	return waiting
}
