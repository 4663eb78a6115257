package planning

import (
	"fmt"
	"maps"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// capKind is named as model.Check names its rule.
type capKind string

const (
	maxStop capKind = "max-stop"
	maxWait capKind = "max-wait"
)

func (kind capKind) of(job *model.Job) **int64 {
	if kind == maxStop {
		return &job.MaxStop
	}
	return &job.MaxWait
}

func (kind capKind) scope() string {
	if kind == maxStop {
		return "at one stop"
	}
	return "in all"
}

// capOf is a cap of a job.
type capOf struct {
	job  int
	kind capKind
}

// Overrun is a stop, or a job's total wait, that is longer than its cap.
type Overrun struct {
	Job     string `json:"job"`
	Rule    string `json:"rule"`              // max-stop or max-wait
	Segment int    `json:"segment,omitempty"` // that the job stops before
	Cap     int64  `json:"cap"`
	Over    int64  `json:"over"`
	Message string `json:"message"`

	row canal.Departure
}

func (o Overrun) capOf() capOf { return capOf{o.row.Job, capKind(o.Rule)} }

// overruns passes over jobs whose starts do not fit their routes.
func overruns(in *model.Instance, s *model.Schedule) (found []Overrun) {
	all := startsByID(s)
	for j := range in.Jobs {
		job, route, starts := &in.Jobs[j], in.Route(j), all[in.Jobs[j].ID]
		if len(starts) != len(route) {
			continue
		}
		note := func(kind capKind, k, segment int, waited int64) {
			if limit := *kind.of(job); limit != nil && waited > *limit {
				found = append(found, Overrun{Job: job.ID, Rule: string(kind), Segment: segment, Cap: *limit, Over: waited - *limit, row: canal.Departure{Job: j, Leg: k}})
			}
		}
		for k, leg := range route {
			note(maxStop, k, leg.Segment, starts[k]-readyFor(job, route, starts, k))
		}
		note(maxWait, len(route), 0, starts[len(route)-1]-route[len(route)-1].Alone)
	}
	return found
}

// Overruns lists where a schedule overruns the caps as they were given, in the past too.
func (p *Problem) Overruns(s *model.Schedule) []Overrun {
	found := overruns(p.shown, s)
	for i, o := range found {
		where := maxWait.scope()
		if o.Segment > 0 {
			where = p.where(&p.shown.Jobs[o.row.Job], o.Segment)
		}
		found[i].Message = fmt.Sprintf("%q waits %s %s, %s over the cap of %s", o.Job, p.FormatDuration(o.Cap+o.Over), where, p.FormatDuration(o.Over), p.FormatDuration(o.Cap))
	}
	return found
}

// marksFor returns the marks of a schedule's timetable.
func (p *Problem) marksFor(s *model.Schedule) map[canal.Departure]canal.Mark {
	marks := map[canal.Departure]canal.Mark{}
	maps.Copy(marks, p.marks)
	for _, o := range overruns(p.shown, s) {
		marks[o.row] = canal.Mark{Fixed: marks[o.row].Fixed, Over: o.Over}
	}
	return marks
}

// caps lists the caps that a test picks.
func (p *Problem) caps(pick func(capOf) bool) (caps []capOf) {
	for j := range p.Instance.Jobs {
		for _, kind := range []capKind{maxStop, maxWait} {
			if c := (capOf{j, kind}); *kind.of(&p.Instance.Jobs[j]) != nil && pick(c) {
				caps = append(caps, c)
			}
		}
	}
	return caps
}

// isSoft reports whether a cap may be overrun if there is no other way.
func (p *Problem) isSoft(c capOf) bool { return p.request.SoftCaps || p.overdue[c] }

// allowances say by how much caps are loosened.
type allowances map[capOf]int64

const lifted = -1

func allow(caps []capOf, more int64) allowances {
	a := make(allowances, len(caps))
	for _, c := range caps {
		a[c] = more
	}
	return a
}

func (a allowances) applyTo(in *model.Instance) *model.Instance {
	if len(a) == 0 {
		return in
	}
	in = editable(in)
	for c, more := range a {
		if limit := c.kind.of(&in.Jobs[c.job]); more == lifted {
			*limit = nil
		} else {
			*limit = new(**limit + more)
		}
	}
	return in
}
