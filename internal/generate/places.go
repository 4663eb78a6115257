package generate

import "example.com/siding/model"

// line alternates stations and sections, as DISPLIB's problems do. Only tracks keep its trains apart.
func line(in *model.Instance, d dice) {
	for i := range 5 + 2*d.IntN(2) {
		s := model.Segment{AllCompatible: true, Tracks: model.Capacity{Shared: new(d.between(1, 3))}}
		if i%2 == 1 {
			s.Transit, s.Tracks = d.between(2, 6), model.Capacity{Shared: new(int64(1))}
			if d.IntN(4) == 0 {
				s.Tracks = d.eachWay(1, 1)
			}
		}
		in.Segments = append(in.Segments, s)
	}
	d.arrivals(in, 3*len(in.Jobs), func(job *model.Job) {
		slower, end := d.between(0, 2), job.Release
		for k := range in.Segments {
			if job.Direction == model.Left {
				k = len(in.Segments) - 1 - k
			}
			transit := in.Segments[k].Transit + slower
			job.Legs, end = append(job.Legs, model.LegOverride{Transit: &transit}), end+transit
		}
		job.Weight, job.Due = d.oneOf(1, 1, 3), new(end+d.between(0, 4))
	})
}

func berth(in *model.Instance, d dice) {
	for range 4 {
		in.Segments = append(in.Segments, model.Segment{Transit: d.between(8, 18), Siding: 2, Passage: new(int64(4)), Room: d.eachWay(3, 6)})
	}
	d.arrivals(in, 5*len(in.Jobs), func(job *model.Job) {
		job.Processing, job.Headway, job.Group, job.Length = 1, 1, new(d.between(2, 4)), new(d.between(2, 4))
	})
}

// places mixes every rule of real lines. Its caps and windows may leave no schedule.
func places(in *model.Instance, d dice) {
	horizon := 10 + 3*len(in.Jobs)
	for range d.between(1, 4) {
		s := model.Segment{Transit: d.between(0, 8), Siding: d.between(0, 3), Passage: new(d.between(1, 5)), Tracks: d.capacity(1, 2), Room: d.capacity(0, 4)}
		if from := d.between(0, horizon); d.IntN(3) == 0 {
			s.Closed = [][2]int64{{from, from + d.between(1, 10)}}
		}
		in.Segments = append(in.Segments, s)
	}
	d.arrivals(in, horizon, func(job *model.Job) {
		job.Release -= 10
		job.Processing, job.Headway, job.Weight = d.oneOf(0, 0, 1, 2, 5), d.oneOf(0, 3), d.oneOf(1, 1, 2, 7)
		job.Group, job.Length = new(d.between(1, 3)), new(d.between(1, 3))
		job.Due = d.maybe(80, job.Release+d.between(0, 40))
		job.MaxWait, job.MaxStop = d.maybe(10, d.between(0, 30)), d.maybe(10, d.between(0, 20))
		legs := d.partialRoute(job, len(in.Segments))
		if d.IntN(2) == 0 {
			d.ownLegs(job, legs)
		}
	})
}

func (d dice) ownLegs(job *model.Job, legs int) {
	for k := range legs {
		leg := model.LegOverride{Processing: d.maybe(25, d.between(0, 4)), Transit: d.maybe(25, d.between(0, 8)), Earliest: d.maybe(20, job.Release+d.between(0, 15))}
		if k > 0 {
			leg.Dwell = d.maybe(25, d.between(0, 3))
		}
		if from := job.Release + int64(12*k) + d.between(0, 20); d.IntN(4) == 0 {
			leg.Window = [...]model.Window{{From: &from}, {To: new(from + 10)}, {From: &from, To: new(from + d.oneOf(0, 10))}}[d.IntN(3)]
		}
		job.Legs = append(job.Legs, leg)
	}
}

// capacity is no limit, a shared one or one for each direction, with equal chances.
func (d dice) capacity(least, most int) model.Capacity {
	return [...]model.Capacity{{}, {Shared: new(d.between(least, most))}, d.eachWay(least, most)}[d.IntN(3)]
}

func (d dice) eachWay(least, most int) model.Capacity {
	return model.Capacity{Right: new(d.between(least, most)), Left: new(d.between(least, most))}
}

func (d dice) oneOf(values ...int64) int64 { return values[d.IntN(len(values))] }

func (d dice) maybe(percent int, value int64) *int64 {
	if d.IntN(100) < percent {
		return &value
	}
	return nil
}
