package testcase

import (
	"fmt"
	"math/rand/v2"

	"example.com/siding/model"
)

// farthest is the largest number that an instance may hold.
const farthest = 1_000_000_000_000_000

// Extreme returns a small, valid instance of another generator, pushed towards the limits on numbers: with a finer
// unit, a distant origin, heavy weights, long jobs, and caps, due times, windows and closures too far away to matter.
func Extreme(seed uint64, maxJobs int) *model.Instance {
	for d := (dice{rand.New(rand.NewPCG(seed, 3))}); ; {
		in := d.ordinary(maxJobs)
		in.Name = fmt.Sprint("extreme-", seed)
		unit, origin := oneOf[int64](d, 1, 1, 1, 7, 100_003, 1e13+1), oneOf[int64](d, 0, 0, -farthest+1000, 1e9, farthest-1000)
		retime(in, unit, origin)
		if unit > 1 && d.oneIn(2) {
			for j := range in.Jobs { // so that the times have no common divisor
				in.Jobs[j].Release += d.upTo(2)
				in.Jobs[j].Processing += d.upTo(1)
			}
		}
		if d.oneIn(2) {
			d.addDistantRules(in)
		}
		heavier, longer := oneOf[int64](d, 1, 1, 1000, 1e9, 1e14), oneOf[int64](d, 1, 1e14)
		for j := range in.Jobs {
			job := &in.Jobs[j]
			if job.Weight = max(job.Weight, 1) * heavier; job.Length == nil {
				job.Length = new(int64(1))
			}
			job.Length = changed(job.Length, longer, 0)
		}
		for i := range in.Segments {
			room := &in.Segments[i].Room
			*room = model.Capacity{Shared: changed(room.Shared, longer, 0), Right: changed(room.Right, longer, 0), Left: changed(room.Left, longer, 0)}
		}
		if in.Validate() == nil {
			return in
		}
	}
}

func oneOf[T any](d dice, values ...T) T { return values[d.IntN(len(values))] }

func (d dice) ordinary(maxJobs int) *model.Instance {
	switch seed := d.Uint64(); d.IntN(6) {
	case 0:
		return Random(seed, maxJobs, 3)
	case 1, 2:
		return NearTwins(seed, maxJobs)
	case 3:
		return d.oneSegment(maxJobs)
	default:
		return RandomPlaces(seed, maxJobs, 3, Rules(d.IntN(int(AllRules)+1)))
	}
}

// oneSegment is in the class of a dynamic program or of the approximation scheme, or misses it by one rule.
func (d dice) oneSegment(maxJobs int) *model.Instance {
	in := &model.Instance{Segments: []model.Segment{{Transit: d.upTo(6)}}}
	processing, equal := d.upTo(3), d.oneIn(2)
	for j := range d.IntN(maxJobs + 2) {
		if !equal {
			processing = d.upTo(4)
		}
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint("j", j+1), Direction: oneOf(d, model.Right, model.Left), Release: d.upTo(9), Processing: processing})
		if d.oneIn(5) {
			d.jobRules(&in.Jobs[j], in.Route(j), oneOf(d, Windows, Due))
		}
	}
	switch from := d.upTo(9); d.IntN(8) {
	case 0:
		in.Segments[0].Tracks.Shared = new(1 + d.upTo(1))
	case 1:
		in.Segments[0].Closed = [][2]int64{{from, from + 1 + d.upTo(3)}}
	}
	return in
}

// changed returns a new pointer, since copies of a job may share the old one.
func changed(value *int64, factor, shift int64) *int64 {
	if value == nil {
		return nil
	}
	return new(*value*factor + shift)
}

// retime multiplies all times by unit, and then moves time 0 to origin.
func retime(in *model.Instance, unit, origin int64) {
	for i := range in.Segments {
		s := &in.Segments[i]
		s.Transit, s.Siding = s.Transit*unit, s.Siding*unit
		for k, closed := range s.Closed {
			s.Closed[k] = [2]int64{closed[0]*unit + origin, closed[1]*unit + origin}
		}
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Release, job.Processing, job.Headway = job.Release*unit+origin, job.Processing*unit, job.Headway*unit
		job.MaxWait, job.MaxStop, job.Due = changed(job.MaxWait, unit, 0), changed(job.MaxStop, unit, 0), changed(job.Due, unit, origin)
		for k, leg := range job.Legs {
			job.Legs[k] = model.LegOverride{Processing: changed(leg.Processing, unit, 0), Transit: changed(leg.Transit, unit, 0),
				Dwell: changed(leg.Dwell, unit, 0), Earliest: changed(leg.Earliest, unit, origin),
				Window: model.Window{From: changed(leg.Window.From, unit, origin), To: changed(leg.Window.To, unit, origin)}}
		}
	}
	for i, s := range in.Separations {
		in.Separations[i].Gaps = [2]int64{s.Gaps[0] * unit, s.Gaps[1] * unit}
	}
}

// addDistantRules adds numbers that the limits on sums do not count, since no schedule comes near them.
func (d dice) addDistantRules(in *model.Instance) {
	for j := range in.Jobs {
		job := &in.Jobs[j]
		if job.Legs == nil {
			job.Legs = make([]model.LegOverride, len(in.Route(j)))
		}
		window := &job.Legs[d.IntN(len(job.Legs))].Window
		switch field := oneOf(d, &job.MaxWait, &job.MaxStop, &job.Due, &window.To, &window.From); {
		case field == &window.From:
			*field = new(int64(-farthest))
		default:
			*field = new(int64(farthest))
		}
	}
	switch s := &in.Segments[d.IntN(len(in.Segments))]; d.IntN(8) {
	case 0:
		s.Closed = append(s.Closed, [2]int64{-farthest, -farthest + 1})
	case 1:
		s.Closed = append(s.Closed, [2]int64{farthest - 1, farthest})
	case 2:
		s.Tracks = model.Capacity{Shared: new(int64(farthest))}
	}
}
