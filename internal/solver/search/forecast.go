package search

import (
	"math"
	"math/rand/v2"
)

// outlook says how a sweep judges its drafts. No setting is best everywhere, so each sweep draws its own.
type outlook struct {
	step  int32 // of time, between comparisons
	sight int32 // how far ahead conflicts count
	grain int32 // drafts are alike if their jobs' delays are, in this unit; a coarse one keeps the beam varied

	meeting, following float32   // how much of the cost of such conflicts is expected to come true
	prices             []float32 // by job
}

// newOutlook draws an outlook. noise is the most by which the logarithms of the jobs' prices are spread.
func newOutlook(t *timeline, noise float64, random *rand.Rand) outlook {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	reaches := func(low, high float64) int32 { return 1 + int32(float64(t.reach)*between(low, high)) }
	o := outlook{step: reaches(0.1, 0.2), sight: reaches(1, 2.5), grain: reaches(0.4, 2),
		meeting: float32(between(0.5, 1.1)), following: float32(between(0.5, 1.2))}
	spread := between(0, noise)
	for _, job := range t.jobs {
		o.prices = append(o.prices, float32(job.price*math.Exp(spread*random.NormFloat64())))
	}
	return o
}

// sighted is an open leg that starts soon, with the cost of the conflicts in which it is the cheaper one to give way.
type sighted struct {
	job, start, heading int32
	slack               int32 // until it breaks a cap
	price               float32
	meeting             float32 // the largest, since one stop lets a whole convoy pass
	following           float32 // the sum
}

func (l *sighted) costOf(delay int32) float32 {
	if delay > l.slack {
		return l.price * (float32(delay) + latePrice*float32(delay-max(l.slack, 0)))
	}
	return l.price * float32(delay)
}

// judge sets a draft's score and its future.
func (s *sweep) judge(d *draft) {
	base, end := s.jobs[s.oldest].first, s.now+s.sight
	d.future = 0
	for i, u := range d.open {
		j := s.oldest + int32(i)
		job := &s.jobs[j]
		if u > job.last {
			continue
		}
		delay := uint64((d.starts[job.last-base] - s.legs[job.last].earliest) / s.grain)
		d.future = (d.future ^ d.future>>29 + delay<<24 + uint64(u)) * 0x9E3779B97F4A7C15
		for ; u <= job.last && d.starts[u-base] < end; u++ {
			start := d.starts[u-base]
			s.sightLeg(u, sighted{job: j, start: start, heading: job.heading, slack: s.legs[u].latest - start, price: s.prices[j]})
		}
	}
	d.score = d.cost + s.forecast()
}

// sightLeg adds a leg to its lane, and charges each of its conflicts there to the leg that can give way more cheaply.
func (s *sweep) sightLeg(u int32, own sighted) {
	lane, gaps := s.lanes[s.legs[u].segment], (*[band]gapPair)(s.gaps[band*u:])
	for k := range lane {
		other := &lane[k]
		g, distance := gaps[min(own.job-other.job, band)%band], other.start-own.start
		if uint32(distance+g.before-1) >= uint32(max(g.after+g.before-1, 0)) { // overlap, without a branch that is hard to predict
			continue
		}
		yields, cost := other, other.costOf(g.after-distance)
		if mine := own.costOf(g.before + distance); mine < cost {
			yields, cost = &own, mine
		}
		if other.heading == own.heading {
			yields.following += cost
		} else {
			yields.meeting = max(yields.meeting, cost)
		}
	}
	s.lanes[s.legs[u].segment], s.work = append(lane, own), s.work+1+int64(len(lane)+2)/4
}

// forecast empties the lanes, and returns what their conflicts are likely to cost. Later ones count less. A job that
// follows too closely does so on many segments, so only its worst counts.
func (s *sweep) forecast() float64 {
	var meetings, queues float32
	end, fade := s.now+s.sight, 1/float32(s.sight)
	for segment, lane := range s.lanes {
		for i := range lane {
			l := &lane[i]
			weight := min(1, float32(end-l.start)*fade)
			meetings += weight * l.meeting
			s.queuing[l.job] = max(s.queuing[l.job], weight*l.following)
		}
		s.lanes[segment] = lane[:0]
	}
	for j := s.oldest; j < s.admitted; j++ {
		queues, s.queuing[j] = queues+s.queuing[j], 0
	}
	return float64(s.meeting*meetings + s.following*queues)
}
