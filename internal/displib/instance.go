package displib

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/siding/internal/jsonfile"
	"example.com/siding/model"
)

// never is the due time of a train whose delay costs nothing.
const never = maxNumber

func (p *Problem) buildInstance() error {
	if len(p.trains) == 0 {
		return errors.New("the DISPLIB problem has no trains, so it has no line")
	}
	for j := range p.trains {
		if err := p.findLegs(j); err != nil {
			return err
		}
	}
	places, routes, err := p.findPlaces()
	if err != nil {
		return err
	}
	l, found := layOut(len(places), routes)
	if found != nil {
		return p.explain(found, places, routes)
	}
	p.Instance = &model.Instance{Unit: "s", Segments: p.segments(places, l), Jobs: make([]model.Job, len(p.trains))}
	for j, route := range routes {
		job := &p.Instance.Jobs[j]
		*job = model.Job{ID: strconv.Itoa(j), Direction: model.Right, From: l.position[route[0]] + 1, To: l.position[route[len(route)-1]] + 1}
		if l.step[j] < 0 {
			job.Direction = model.Left
		}
		if err := p.trains[j].setTimes(j, job); err != nil {
			return err
		}
	}
	if err := p.setCosts(); err != nil {
		return err
	}
	if err := p.Instance.Validate(); err != nil {
		return fmt.Errorf("as an instance, the DISPLIB problem passes a limit: %w", err)
	}
	return nil
}

func (p *Problem) explain(c *clash, places []place, routes [][]int) error {
	operation, name := p.trains[c.train].legs[c.leg][0], jsonfile.Quote(p.name(places[routes[c.train][c.leg]].tracks))
	doubt := ""
	if c.unsure {
		doubt = ", or the routes share too little to tell their directions"
	}
	if c.other < 0 {
		return notALine(c.train, operation, "it comes to %s, which lies elsewhere along the line; there is a branch, a loop or a reversal%s", name, doubt)
	}
	other := places[c.other]
	return notALine(c.train, operation, "it comes to %s where others of its direction come to %s (train %d, operation %d); there is a branch%s",
		name, jsonfile.Quote(p.name(other.tracks)), other.train, other.operation, doubt)
}

// name joins the names of some tracks, or of the first and the last of many.
func (p *Problem) name(tracks []int) string {
	if len(tracks) > 3 {
		return p.resources[tracks[0]] + "/…/" + p.resources[tracks[len(tracks)-1]]
	}
	names := make([]string, len(tracks))
	for i, r := range tracks {
		names[i] = p.resources[r]
	}
	return strings.Join(names, "/")
}

func (p *Problem) segments(places []place, l *layout) (segments []model.Segment) {
	var sides [][2]*place // by position: for trains to the right, and to the left
	for j, route := range l.routes {
		for k, index := range route {
			i := l.position[index]
			for len(segments) <= i {
				segments, sides = append(segments, model.Segment{AllCompatible: true}), append(sides, [2]*place{})
			}
			sides[i][(1-l.step[j])/2] = &places[index]
			// Every leg has a transit of its own. The segment's, the least that is positive, only scales the diagram.
			t := &p.trains[j]
			if duration := t.operations[t.legs[k][0]].duration; duration > 0 && (segments[i].Transit == 0 || duration < segments[i].Transit) {
				segments[i].Transit = duration
			}
		}
	}
	count := func(at *place) *int64 { return new(int64(len(at.tracks))) }
	for i := range segments {
		switch s, right, left := &segments[i], sides[i][0], sides[i][1]; {
		case right == nil:
			s.Name, s.Tracks.Shared = p.name(left.tracks), count(left)
		case left == nil || left == right:
			s.Name, s.Tracks.Shared = p.name(right.tracks), count(right)
		default:
			s.Name, s.Tracks.Right, s.Tracks.Left = p.name(right.tracks)+" | "+p.name(left.tracks), count(right), count(left)
		}
	}
	return segments
}

// setTimes gives a job its release and legs. An entry without a track starts as early as it may, which loses nothing.
func (t *train) setTimes(j int, job *model.Job) error {
	job.Release = t.operations[t.legs[0][0]].earliest
	if entry := &t.operations[0]; len(entry.uses) == 0 {
		if entry.latest != nil && *entry.latest < entry.earliest {
			return refusal(j, 0, "its start_ub of %d is before its start_lb of %d", *entry.latest, entry.earliest)
		}
		job.Release = max(job.Release, entry.earliest+entry.duration)
	}
	alone := job.Release
	for _, layer := range t.legs {
		o := &t.operations[layer[0]]
		leg := model.LegOverride{Transit: &o.duration, Window: model.Window{To: o.latest}}
		if o.earliest > job.Release {
			leg.Earliest = &o.earliest
		}
		job.Legs, alone = append(job.Legs, leg), min(max(alone, o.earliest)+o.duration, 2*maxNumber)
	}
	exit, last := &t.operations[t.exit()], &job.Legs[len(job.Legs)-1]
	if exit.earliest > alone {
		return refusal(j, t.exit(), "the exit's start_lb of %d would keep the train on its last track, where it can be done at %d, but a job leaves the line once it is complete",
			exit.earliest, alone)
	}
	if exit.latest != nil && (last.Window.To == nil || *exit.latest-*last.Transit < *last.Window.To) {
		last.Window.To = new(*exit.latest - *last.Transit)
	}
	return nil
}

// setCosts gives each job its weight and due time.
func (p *Problem) setCosts() error {
	for i, c := range p.costs {
		if c.train >= len(p.trains) || c.operation > p.trains[c.train].exit() {
			return fmt.Errorf("objective[%d]: there is no train %d with an operation %d", i, c.train, c.operation)
		}
		t, job := &p.trains[c.train], &p.Instance.Jobs[c.train]
		due, lastLeg := c.threshold, t.legs[len(t.legs)-1]
		switch {
		case c.increment > 0:
			return refusal(c.train, c.operation, "objective[%d] has an increment of %d, but lateness has no steps", i, c.increment)
		case c.coeff == 0:
			continue
		case len(lastLeg) == 1 && c.operation == lastLeg[0]:
			due += t.operations[c.operation].duration
		case c.operation != t.exit():
			return refusal(c.train, c.operation, "objective[%d] puts a cost on it, but lateness counts only at the end of a route", i)
		}
		if job.Due != nil && *job.Due != due {
			return refusal(c.train, c.operation, "objective[%d] makes the train due at %d and an earlier component at %d, but a job has one due time", i, due, *job.Due)
		}
		job.Due, job.Weight = &due, min(job.Weight+c.coeff, 2*maxNumber)
	}
	for j := range p.Instance.Jobs {
		if job := &p.Instance.Jobs[j]; job.Due == nil {
			job.Due = new(int64(never))
		}
	}
	return p.checkHorizon()
}

// checkHorizon makes sure that never comes after all trains, even if they run one at a time.
func (p *Problem) checkHorizon() error {
	var latest, running int64
	for j, t := range p.trains {
		latest = max(latest, p.Instance.Jobs[j].Release)
		for _, layer := range t.legs {
			o := &t.operations[layer[0]]
			if latest, running = max(latest, o.earliest), running+o.duration; latest+running > never {
				return refusal(j, layer[0], "the latest start_lb and all durations so far add up to more than the limit of 10^15")
			}
		}
	}
	return nil
}
