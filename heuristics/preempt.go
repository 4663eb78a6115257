package heuristics

import "example.com/siding/internal/form"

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

// preemptiveBound bounds the waiting at a lane whose jobs have one weight and can never be processed at the same time.
func preemptiveBound(l *lane) (waiting int64) {
	_, ends := preempt(l.jobs, true)
	for j, job := range l.jobs {
		waiting += job.weight * (ends[j] - job.processing - job.release)
	}
	return waiting
}
