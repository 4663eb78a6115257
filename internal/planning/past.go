package planning

import (
	"slices"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// movesMade returns, for each job, the starts of its first legs that lie before now. It changes the shown instance
// where that says that a job could not have made them.
func (p *Problem) movesMade() [][]int64 {
	planned := map[string][]int64{}
	if p.kept != nil {
		planned = startsByID(p.kept.Schedule)
	}
	made := make([][]int64, len(p.shown.Jobs))
	for j := range made {
		made[j] = p.movesOf(j, slices.Clone(planned[p.shown.Jobs[j].ID]))
		p.acceptMoves(j, made[j])
	}
	return made
}

// movesOf follows a job along its plan, which may be nil. A move that the instance fixes, as a departure in a list does,
// is a fact and overrules the plan; the later moves then follow as soon after their planned times as they can.
func (p *Problem) movesOf(j int, planned []int64) (made []int64) {
	job, route, now := &p.shown.Jobs[j], p.shown.Route(j), *p.Now
	if len(planned) > 1 && p.isStation(route[0].Segment) { // as in a timetable
		planned[0] = planned[1]
	}
	lastFact := -1
	for k, leg := range job.Legs {
		if t, fixed := fixedTime(leg.Window); fixed && t < now {
			lastFact = k
		}
	}
	onPlan := planned != nil
	for k, leg := range route {
		ready := readyFor(job, route, made, k)
		free, due := atLeast(ready, job.Legs[k].Earliest), planned != nil && planned[k] < now
		t, fixed := fixedTime(job.Legs[k].Window)
		switch {
		case fixed:
			if due && planned[k] != t && !p.isStation(leg.Segment) {
				p.warnf("%s, and not at %s as the kept plan has it", p.move(job, leg.Segment, t), p.FormatTime(planned[k]))
			}
			onPlan = onPlan && planned[k] == t
		case onPlan && (due || k > lastFact):
			t = planned[k]
		case k > 0 && !p.canStop(job, route, k):
			t = ready
		case due:
			t = max(planned[k], free)
		case k < lastFact:
			t, onPlan = free, false
		default:
			t = now
		}
		if t >= now && k > lastFact {
			break
		}
		made = append(made, t)
	}
	return made
}

func (p *Problem) canStop(job *model.Job, route []model.Leg, k int) bool {
	room := p.shown.Segments[sidingBefore(route, k)].Room.For(job.Direction)
	return room == nil || stops.Length(job) <= *room
}

// acceptMoves shortens a job's times until it could have made its moves.
func (p *Problem) acceptMoves(j int, made []int64) {
	job, route := &p.shown.Jobs[j], p.shown.Route(j)
	for k := len(made) - 2; k >= 0; k-- {
		made[k] = min(made[k], made[k+1])
	}
	for k, t := range made {
		own, ready := &job.Legs[k], readyFor(job, route, made, k)
		move := p.move(job, route[k].Segment, t)
		switch free := atLeast(ready, own.Earliest); {
		case t < job.Release && k == 0:
			p.warnf("%s, but arrives only at %s; the move stays, and it counts as having arrived by then. If it has not left, remove it from the kept plan",
				move, p.FormatTime(job.Release))
		case t < free:
			p.warnf("%s, although it is not ready until %s; the move stays", move, p.FormatTime(free))
		case t < atLeast(t, own.Window.From) || own.Window.To != nil && t > *own.Window.To:
			p.warnf("%s, outside its window; the move stays", move)
		default:
			continue
		}
		if t < atLeast(t, own.Earliest) {
			own.Earliest = new(t)
		}
		hasten(job, route, k, ready-t)
		if d := (canal.Departure{Job: j, Leg: k}); !p.marks[d].Fixed {
			p.marks[d] = canal.Mark{} // a row of its own, since its time no longer follows from the list
		}
	}
}

// hasten makes a job ready for a leg sooner, by at most the time since its previous start.
func hasten(job *model.Job, route []model.Leg, k int, by int64) {
	if k == 0 {
		job.Release -= max(by, 0)
		return
	}
	shorten := func(own **int64, usual int64) {
		if cut := min(by, usual); cut > 0 {
			*own, by = new(usual-cut), by-cut
		}
	}
	shorten(&job.Legs[k].Dwell, route[k].Dwell)
	shorten(&job.Legs[k-1].Transit, route[k-1].Transit)
	shorten(&job.Legs[k-1].Processing, route[k-1].Processing)
}

// fixPast fixes the moves that were made, keeps all others from now on, and excuses the rules that the past has broken.
func (p *Problem) fixPast(made [][]int64) {
	in, now := p.Instance, *p.Now
	for j := range in.Jobs {
		job, route := &in.Jobs[j], in.Route(j)
		for k := range job.Legs {
			own := &job.Legs[k]
			if k < len(made[j]) {
				own.Window = at(made[j][k])
				continue
			}
			if own.Window.To != nil && *own.Window.To < now {
				p.warnf("%q has missed its window %s, which ended at %s; it may go at any time", job.ID, p.where(job, route[k].Segment), p.FormatTime(*own.Window.To))
				own.Window.To = nil
			}
			if k == len(made[j]) && readyFor(job, route, made[j], k) < now {
				notBefore(own, now)
			}
		}
	}
	e := excuser{Problem: p, made: made, now: now, excused: map[canal.Departure]int64{}, hasChoice: map[int]bool{}}
	e.excuseMeetings()
	e.excuseClosures()
	e.excuseCaps()
	e.excuseRoom()
	e.hideStops()
}
