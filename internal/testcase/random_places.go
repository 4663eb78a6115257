package testcase

import (
	"fmt"
	"math/rand/v2"

	"example.com/siding/model"
)

// AllObjectives is Objectives with lateness, which differs from waiting only where jobs have due times.
var AllObjectives = []model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}

// Rules is a set of the rules of real lines.
type Rules uint

// The rules of real lines.
const (
	Tracks Rules = 1 << iota
	Room
	Closures
	Windows
	Due
	AllRules = Tracks | Room | Closures | Windows | Due
)

// RuleSets lists each rule alone, and all together.
var RuleSets = []Rules{Tracks, Room, Closures, Windows, Due, AllRules}

// RandomPlaces returns a small, crowded instance with some rules of real lines, on top of all that Random mixes. Its
// times are short and often 0, so that many moves fall in one instant. Some are infeasible. BruteForce is quick up to
// about 5 jobs and 4 segments.
func RandomPlaces(seed uint64, maxJobs, maxSegments int, rules Rules) *model.Instance {
	d := dice{rand.New(rand.NewPCG(seed, 2))}
	in := &model.Instance{Name: fmt.Sprint("places-", rules, "-", seed), Segments: make([]model.Segment, 1+max(d.IntN(maxSegments), d.IntN(maxSegments)))}
	origin, longest, capped := d.upTo(20)-12, 1+d.upTo(4), d.oneIn(4)
	stations := rules&Tracks != 0 && d.oneIn(2) // tracks alone keep jobs apart, as in DISPLIB
	for i := range in.Segments {
		s := &in.Segments[i]
		s.Transit, s.Siding, s.AllCompatible = d.upTo(longest), d.upTo(3)/2, stations || d.oneIn(6)
		if rules&Tracks != 0 && (stations || d.oneIn(2)) {
			s.Tracks = d.capacity(func() int64 { return 1 + d.upTo(4)/3 })
		}
		if rules&Room != 0 && !d.oneIn(5) {
			s.Room = d.capacity(func() int64 { return d.upTo(3) })
		}
		for rules&Closures != 0 && len(s.Closed) < 2 && d.oneIn(2) {
			from := origin + d.upTo(4*longest)
			s.Closed = append(s.Closed, [2]int64{from, from + 1 + d.upTo(longest)})
		}
	}
	for j := range 1 + max(d.IntN(maxJobs), d.IntN(maxJobs), d.IntN(maxJobs)) {
		job := model.Job{ID: fmt.Sprint("j", j+1), Direction: model.Right, Release: origin + d.upTo(2*longest), Weight: max(0, d.upTo(8)-5)}
		if d.oneIn(2) {
			job.Direction = model.Left
		}
		if !stations || d.oneIn(5) {
			job.Processing, job.Headway = d.upTo(2), d.upTo(3)/3
		}
		if capped {
			job.MaxWait, job.MaxStop = d.maybe(2, d.upTo(12)), d.maybe(2, d.upTo(6))
		}
		d.route(&job, len(in.Segments))
		in.Jobs = append(in.Jobs, job)
		d.jobRules(&in.Jobs[j], in.Route(j), rules)
	}
	if d.oneIn(3) {
		d.exceptions(in)
	}
	return in
}

func (d dice) capacity(size func() int64) model.Capacity {
	switch d.IntN(8) {
	case 0:
		return model.Capacity{Right: new(size())}
	case 1:
		return model.Capacity{Left: new(size())}
	case 2, 3:
		return model.Capacity{Right: new(size()), Left: new(size())}
	}
	return model.Capacity{Shared: new(size())}
}

func (d dice) jobRules(job *model.Job, route []model.Leg, rules Rules) {
	if rules&Room != 0 {
		job.Length = d.maybe(2, d.upTo(3))
	}
	if last := route[len(route)-1]; rules&Due != 0 && !d.oneIn(4) {
		job.Due = new(last.Alone + last.Processing + last.Transit - 3 + d.upTo(9))
	}
	rarity := 3
	if rules != Windows {
		rarity = 8 // or most would be infeasible
	}
	for rules&Windows != 0 && d.oneIn(rarity) {
		if job.Legs == nil {
			job.Legs = make([]model.LegOverride, len(route))
		}
		k := d.IntN(len(route))
		from := route[k].Alone - 1 + d.upTo(6)
		job.Legs[k].Window = []model.Window{{From: &from}, {To: new(from + 2)}, {From: &from, To: &from}, {From: &from, To: new(from + d.upTo(6))}}[d.IntN(4)]
	}
}
