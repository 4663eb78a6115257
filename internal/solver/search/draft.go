package search

// draft is a schedule up to some time. Its open legs start as early as the fixed ones let them.
type draft struct {
	starts []int32 // by leg, from the oldest job's first
	open   []int32 // by job, from the oldest: its first leg that is not fixed
	yields []bool  // by job: that leg gives way to one that is not fixed yet
	past   *pastJob
	cost   float64
	score  float64
	future uint64 // a hash that drafts with nearly the same open legs share
	lost   bool   // it is far beyond a cap, or its orders go round in a circle
	due    bool   // it may have open legs that start before now
}

// pastJob holds the starts of a job that has left the drafts.
type pastJob struct {
	starts []int32
	before *pastJob
}

// rival is a leg in the way of the earliest, with the start that puts it behind that one.
type rival struct{ leg, behind int32 }

// earliestOpen returns the open leg that starts first, if that is before now.
func (s *sweep) earliestOpen(d *draft) (u int32, ok bool) {
	base, jobs, start := s.jobs[s.oldest].first, s.jobs[s.oldest:s.admitted], s.now
	for j, v := range d.open {
		if v <= jobs[j].last && d.starts[v-base] < start {
			u, start = v, d.starts[v-base]
		}
	}
	s.work += int64(len(jobs)) / 2
	return u, start < s.now
}

// findRivals lists the open legs that u would hold back, and returns its first start that gives way to one of them.
// No leg gives way to one that is doing the same, or they could leapfrog for ever.
func (s *sweep) findRivals(d *draft, u int32) (wait int32) {
	base, jobs, segment := s.jobs[s.oldest].first, s.jobs[s.oldest:s.admitted], s.legs[u].segment
	start := d.starts[u-base]
	wait, s.rivals = never, s.rivals[:0]
	for j, open := range d.open {
		v := jobs[j].legOn(segment)
		if v < open || v > jobs[j].last || v == u || d.starts[v-base] > start+s.reach {
			continue
		}
		other, g := d.starts[v-base], s.gapsOf(u, v)
		yields := v == open && d.yields[j]
		if g.overlap(other-start) && !yields {
			wait = min(wait, other+g.before)
		}
		if g.overlap(other-start) || yields && g.overlap(other-start-1) {
			s.rivals = append(s.rivals, rival{v, start + g.after})
		}
	}
	return wait
}

// fix lets a leg go before its rivals.
func (s *sweep) fix(d *draft, u int32) {
	j := s.legs[u].job - s.oldest
	d.open[j], d.yields[j] = u+1, false
	for _, r := range s.rivals {
		if j := s.legs[r.leg].job - s.oldest; d.open[j] == r.leg {
			d.yields[j] = false
		}
		s.delay(d, r.leg, r.behind)
	}
}

func (s *sweep) giveWay(d *draft, u, until int32) {
	d.yields[s.legs[u].job-s.oldest] = true
	s.delay(d, u, until)
}

// delay makes a leg start later, with all that follows from that. If it would stop for too long, its job must have
// waited earlier too, which can move fixed legs.
func (s *sweep) delay(d *draft, u, start int32) {
	s.pushes = append(s.pushes[:0], rival{u, start})
	for i := 0; i < len(s.pushes) && !d.lost; i++ {
		if i == mostPushes {
			d.lost = true
			return
		}
		s.push(d, s.pushes[i].leg, s.pushes[i].behind)
	}
}

// push makes a leg and the rest of its job start later, and notes the other legs that must move.
func (s *sweep) push(d *draft, u, start int32) {
	base, j := s.jobs[s.oldest].first, s.legs[u].job
	job, open := &s.jobs[j], &d.open[j-s.oldest]
	if u > job.first && start > d.starts[u-1-base]+s.legs[u].longest {
		s.pushes = append(s.pushes, rival{u - 1, start - s.legs[u].longest})
	}
	var late int32
	for ; u <= job.last && start > d.starts[u-base]; u++ {
		l, was := &s.legs[u], d.starts[u-base]
		if u < *open && start >= s.now {
			*open, d.yields[j-s.oldest] = u, false
		} else if u < *open {
			s.pushFollowers(d, u, start)
		}
		late, d.lost = max(late, start-max(was, l.latest)), d.lost || start > l.latest+s.reach
		if d.starts[u-base] = start; u == job.last {
			d.cost += float64(s.prices[j]) * float64(max(0, start-max(was, job.due)))
		}
		start += l.forward
	}
	d.cost += latePrice * s.dearest * float64(late)
}

// pushFollowers notes the legs that must move to stay behind a fixed leg that gets a new start.
func (s *sweep) pushFollowers(d *draft, u, start int32) {
	base, jobs := s.jobs[s.oldest].first, s.jobs[s.oldest:s.admitted]
	for j := range jobs {
		if v := jobs[j].legOn(s.legs[u].segment); v >= jobs[j].first && v <= jobs[j].last && v != u {
			if g, other := s.gapsOf(u, v), d.starts[v-base]; g != (gapPair{}) && other+g.before > d.starts[u-base] && other < start+g.after {
				s.pushes = append(s.pushes, rival{v, start + g.after})
			}
		}
	}
	s.work += int64(len(jobs)) / 2
}
