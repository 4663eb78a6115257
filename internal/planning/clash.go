package planning

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.com/siding"
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// Clash is some jobs and rules that leave no schedule, even without all the others. The rules for following and
// meeting always apply.
type Clash struct {
	Jobs  []ClashJob `json:"jobs"`
	Rules []Rule     `json:"rules"`

	// Minimal says that there is proved to be a schedule without any one of the jobs or the rules.
	Minimal bool `json:"minimal"`
}

// ClashJob is a job of a clash.
type ClashJob struct {
	ID      string `json:"id"`
	Message string `json:"message"`
}

// findClash takes a problem that has no schedule.
func (p *Problem) findClash(ctx context.Context, options siding.Options) *Clash {
	o, f := newOracle(ctx, options), form.New(p.Instance, model.Waiting)
	jobs := make([]int, len(f.Jobs))
	for j := range jobs {
		jobs[j] = j
	}
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(p.shown.Jobs[a].Release, p.shown.Jobs[b].Release) })
	jobs = shrink(ctx, jobs, func(jobs []int) bool {
		_, none := o.ask(f.Subset(jobs).Instance)
		return none
	})
	// With fewer rules, each job is needed all the more.
	few := editable(f.Subset(jobs).Instance)
	o.unsure = !p.keepDistances(few, anyDelay) || o.unsure
	all := p.rulesOf(few, jobs)
	rules := shrink(ctx, all, func(rules []*Rule) bool {
		in := editable(few)
		for _, rule := range all {
			if !slices.Contains(rules, rule) {
				rule.lift(in)
			}
		}
		_, none := o.ask(in)
		return none
	})
	c := &Clash{Rules: []Rule{}, Minimal: !o.unsure && ctx.Err() == nil}
	for _, j := range jobs {
		c.Jobs = append(c.Jobs, ClashJob{p.shown.Jobs[j].ID, p.journey(j)})
	}
	for _, rule := range rules {
		c.Rules = append(c.Rules, *rule)
	}
	return c
}

func (p *Problem) journey(j int) string {
	job, route := &p.shown.Jobs[j], p.shown.Route(j)
	last := route[len(route)-1].Segment
	end := "the end of " + p.segmentName(last)
	if p.List != nil {
		end = p.List.Canal.Place(last, map[model.Direction]model.Direction{model.Left: model.Right, model.Right: model.Left}[job.Direction])
	}
	return fmt.Sprintf("%q is ready %s at %s, to go %s to %s", job.ID, p.where(job, route[0].Segment), p.FormatTime(job.Release), p.timetable().Direction(job.Direction), end)
}
