package generate

import "example.com/siding/model"

// The congested families share a short canal, in seconds.
const shipHeadway = 150

// shortCanal gives the instance from least to most segments.
func (d dice) shortCanal(in *model.Instance, least, most int) {
	in.Unit = "s"
	for range d.between(least, most) {
		in.Segments = append(in.Segments, model.Segment{Transit: d.between(300, 800), Siding: 60})
	}
}

func queue(in *model.Instance, d dice) {
	d.shortCanal(in, 2, 4)
	opposing := min(int(d.between(1, 2)), len(in.Jobs)/4)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Direction, job.Processing, job.Headway = model.Right, d.between(20, 80), shipHeadway
		if j < opposing {
			job.Direction, job.Release = model.Left, d.between(0, 2000)
		}
	}
}

func convoy(in *model.Instance, d dice) {
	d.shortCanal(in, 2, 5)
	batches := map[model.Direction][]int64{model.Right: {d.between(0, 1500)}, model.Left: {d.between(0, 1500)}}
	if d.IntN(4) == 0 {
		batches[model.Right] = append(batches[model.Right], d.between(0, 1500))
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		releases := batches[job.Direction]
		job.Release, job.Processing, job.Headway = releases[d.IntN(len(releases))], 30, shipHeadway
	}
}

func shop(in *model.Instance, d dice) {
	in.Segments = make([]model.Segment, d.between(3, 4))
	for j := range in.Jobs {
		for range in.Segments {
			in.Jobs[j].Legs = append(in.Jobs[j].Legs, model.LegOverride{Processing: new(d.between(200, 900))})
		}
	}
}

// tight has caps near the edge of feasibility for 14 to 20 jobs.
func tight(in *model.Instance, d dice) {
	d.shortCanal(in, 3, 3)
	wait := d.between(90, 115) * int64(len(in.Jobs))
	d.arrivals(in, 170*len(in.Jobs), func(job *model.Job) {
		job.Processing, job.Headway, job.MaxWait, job.MaxStop = d.between(20, 50), shipHeadway, new(wait), new(2*wait/3)
	})
}

func takt(in *model.Instance, d dice) {
	d.shortCanal(in, 5, 5)
	period := 300 * d.between(3, 5)
	offset := d.Int64N(period)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Direction, job.Release, job.Processing, job.Headway = model.Right, int64(j/2)*period, 20, 160
		if j%2 == 1 {
			job.Direction, job.Release = model.Left, job.Release+offset
		}
	}
}

func rush(in *model.Instance, d dice) {
	d.shortCanal(in, 3, 3)
	d.arrivals(in, 330*len(in.Jobs), func(job *model.Job) { job.Processing, job.Headway = d.between(20, 50), shipHeadway })
}

// batches is day, with each ship held until the next opening of a lock.
func batches(in *model.Instance, d dice) {
	const lockPeriod = 45 * 60
	day(in, d)
	for j := range in.Jobs {
		in.Jobs[j].Release = (in.Jobs[j].Release + lockPeriod - 1) / lockPeriod * lockPeriod
	}
}
