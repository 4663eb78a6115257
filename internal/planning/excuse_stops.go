package planning

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// stay is a stop that began before now.
type stay struct {
	canal.Departure
	from, to int64 // a stop that goes on is counted until now
	goesOn   bool
}

func (e *excuser) staysOf(j int, route []model.Leg) (stays []stay) {
	made := e.made[j]
	for k := range min(len(made)+1, len(route)) {
		s := stay{canal.Departure{Job: j, Leg: k}, readyFor(&e.Instance.Jobs[j], route, made, k), e.now, k == len(made)}
		if !s.goesOn {
			s.to = made[k]
		}
		if s.from < s.to {
			stays = append(stays, s)
		}
	}
	return stays
}

// excuseCaps gives each job what it has overrun its caps by until now. A job that is still on its way with an overrun
// cap must not wait for anybody any more; since that may leave no plan, its cap is noted as overdue.
func (e *excuser) excuseCaps() {
	e.overdue = map[capOf]bool{}
	for j := range e.Instance.Jobs {
		job, route := &e.Instance.Jobs[j], e.Instance.Route(j)
		for _, s := range e.staysOf(j, route) {
			if job.MaxStop == nil || s.to-s.from <= *job.MaxStop {
				continue
			}
			e.excused[s.Departure] = s.to - s.from - *job.MaxStop
			e.warnf("%q has stopped for %s %s, more than the cap of %s", job.ID, e.FormatDuration(s.to-s.from), e.where(job, route[s.Leg].Segment), e.FormatDuration(*job.MaxStop))
			if s.goesOn {
				e.overdue[capOf{j, maxStop}] = true
			}
		}
		starts := slices.Clone(e.made[j])
		for k := len(starts); k < len(route); k++ {
			starts = append(starts, max(e.now, atLeast(readyFor(job, route, starts, k), job.Legs[k].Earliest)))
		}
		if waited := starts[len(route)-1] - route[len(route)-1].Alone; job.MaxWait != nil && waited > *job.MaxWait {
			e.warnf("%q has waited %s in all, more than the cap of %s", job.ID, e.FormatDuration(waited), e.FormatDuration(*job.MaxWait))
			if job.MaxWait = &waited; len(e.made[j]) < len(route) {
				e.overdue[capOf{j, maxWait}] = true
			}
		}
	}
}

// excuseRoom looks at each siding, or each side of it, that has a limit.
func (e *excuser) excuseRoom() {
	sides := make([][2][]stay, len(e.Instance.Segments))
	for j, job := range e.Instance.Jobs {
		route := e.Instance.Route(j)
		for _, s := range e.staysOf(j, route) {
			if s.Leg == 0 {
				continue
			}
			i, side := sidingBefore(route, s.Leg), 0
			if room := e.Instance.Segments[i].Room; room.For(job.Direction) == nil {
				continue
			} else if room.Shared == nil && job.Direction == model.Left {
				side = 1
			}
			sides[i][side] = append(sides[i][side], s)
		}
	}
	for i, both := range sides {
		for _, stays := range both {
			e.excuseSiding(i, stays)
		}
	}
}

// excuseSiding hides the stops that are over from a siding that they have overfilled. If those that go on overfill it
// by themselves, the last to come counts as that much shorter: the model has no room that varies with time.
func (e *excuser) excuseSiding(i int, stays []stay) {
	slices.SortStableFunc(stays, func(a, b stay) int { return cmp.Compare(a.from, b.from) })
	var present []stay
	for _, s := range stays {
		job := &e.Instance.Jobs[s.Job]
		present = append(slices.DeleteFunc(present, func(o stay) bool { return o.to <= s.from }), s)
		var taken, stillTaken int64
		for _, o := range present {
			length := stops.Length(&e.Instance.Jobs[o.Job])
			if taken += length; o.goesOn {
				stillTaken += length
			}
		}
		room := *e.Instance.Segments[i].Room.For(job.Direction)
		if taken <= room {
			continue
		}
		e.warnf("%q has stopped at %s from %s, although it was full; the stop stays", job.ID, e.sidingName(i+1), e.FormatTime(s.from))
		for _, o := range present {
			if !o.goesOn {
				e.excused[o.Departure] = o.to - o.from
			}
		}
		if stillTaken > room {
			job.Length = new(stops.Length(job) - (stillTaken - room))
		}
	}
}

// hideStops turns the excused part of each stop into time that the job needs anyway. Its caps and the room then hold
// for all the rest. That takes a constant from the waiting, and leaves the other objectives as they are.
func (e *excuser) hideStops() {
	for j := range e.Instance.Jobs {
		job, route := &e.Instance.Jobs[j], e.Instance.Route(j)
		for k, leg := range route {
			if excused := e.excused[canal.Departure{Job: j, Leg: k}]; k == 0 {
				job.Release += excused
			} else if excused > 0 {
				job.Legs[k].Dwell = new(leg.Dwell + excused)
			}
		}
		last := route[len(route)-1]
		hidden := e.Instance.Route(j)[len(route)-1].Alone - last.Alone
		if hidden == 0 {
			continue
		}
		e.hiddenWaiting += hidden * max(job.Weight, 1)
		job.Due = cmp.Or(job.Due, new(endOf(last, last.Alone)))
		if job.MaxWait != nil {
			job.MaxWait = new(*job.MaxWait - hidden)
		}
	}
}

// Offset returns what must be added to a value or a bound of Instance. It is 0 unless the past has broken a cap on a
// stop or overfilled a siding.
func (p *Problem) Offset(objective model.Objective) int64 {
	if objective == model.Waiting {
		return p.hiddenWaiting
	}
	return 0
}
