package planning

import (
	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// A list's instance states the following distances only between ships that the caps let come close. Wherever a cap is
// excused or loosened, it needs those of more pairs.

func anyDelay(int) int64 { return canal.AnyDelay }

// keepDistances adds them to an editable instance, and reports whether it then states all of them exactly.
func (p *Problem) keepDistances(in *model.Instance, delay func(job int) int64) (exact bool) {
	return p.List == nil || p.List.KeepDistances(in, delay)
}

// allowDelays adds them to the shown instance, which must be editable.
func (p *Problem) allowDelays(delay func(job int) int64) {
	if !p.keepDistances(p.shown, delay) {
		p.request.note(p.Name, canal.LongestDistances)
	}
}

// delayAfter returns how much a job can be delayed, after the moves that it has made, if that may be more than its caps allow.
func (p *Problem) delayAfter(j int, made []int64) int64 {
	job, route := &p.shown.Jobs[j], p.shown.Route(j)
	if len(made) == len(route) {
		return made[len(made)-1] - route[len(made)-1].Alone
	}
	waited := max(*p.Now, readyFor(job, route, made, len(made))) - route[len(made)].Alone
	if job.MaxStop != nil && waited > *job.MaxStop || job.MaxWait != nil && waited > *job.MaxWait {
		return canal.AnyDelay
	}
	return 0
}
