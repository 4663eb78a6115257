package search

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/turn"
)

const (
	latePrice  = 100 // of breaking a cap, in the dearest job's price
	margin     = 4   // drafts that score this many of the dearest job's longest gaps above the best are dropped
	mostPushes = 100 // that one delay may cause before they count as going round in a circle
	unjudged   = -1  // a score
)

// sweep is a beam search from early to late. At each conflict of the earliest open leg, a draft divides in two: the leg
// goes and holds back its rivals, or it gives way. Drafts are ranked by their cost and a forecast (forecast.go).
//
// It sees only pairs and treats caps as costs, so its result is a guide and need not be a schedule.
type sweep struct {
	*timeline
	outlook
	width int
	work  int64

	now              int32 // drafts are compared when they have fixed the legs that start before this
	oldest, admitted int32 // drafts hold the jobs in between
	drafts, spare    []*draft
	ranks            []rankedDraft
	seen             map[uint64]struct{}
	rivals, pushes   []rival
	lanes            [][]sighted // by segment
	queuing          []float32   // by job
}

type rankedDraft struct {
	score float64
	*draft
}

// sweep returns the best guide in the problem's numbering, or nil if it was stopped or has lost all drafts.
func (t *timeline) sweep(width int, o outlook, stop *signal) (guide []int64, work int64) {
	s := &sweep{timeline: t, outlook: o, width: width, drafts: []*draft{{}}, seen: map[uint64]struct{}{},
		lanes: make([][]sighted, t.segments), queuing: make([]float32, len(t.jobs))}
	for reported := int64(0); s.turnPage(); {
		for s.branch() {
			s.prune()
			if s.work-reported >= turn.Often {
				stop.spend(s.work - reported)
				reported = s.work
			}
			if stop.Load() || len(s.drafts) == 0 {
				return nil, s.work
			}
		}
	}
	best := slices.MinFunc(s.drafts, func(a, b *draft) int { return cmp.Compare(a.cost, b.cost) })
	guide = make([]int64, len(t.legs)+1)
	for j, past := len(t.jobs)-1, best.past; past != nil; j, past = j-1, past.before {
		for k, start := range past.starts {
			guide[t.jobs[j].given+int32(k)] = t.zero + int64(start)
		}
	}
	return guide, s.work
}

// turnPage moves on in time. It drops the jobs that are over in all drafts, admits those that come into view, and
// reports whether any are left.
func (s *sweep) turnPage() bool {
	for s.oldest < s.admitted && !slices.ContainsFunc(s.drafts, func(d *draft) bool { return d.open[0] <= s.jobs[s.oldest].last }) {
		n := s.jobs[s.oldest].last + 1 - s.jobs[s.oldest].first
		for _, d := range s.drafts {
			d.past = &pastJob{slices.Clone(d.starts[:n]), d.past}
			d.starts, d.open = slices.Delete(d.starts, 0, int(n)), slices.Delete(d.open, 0, 1)
			d.yields = slices.Delete(d.yields, 0, 1)
		}
		s.oldest++
	}
	if int(s.oldest) == len(s.jobs) {
		return false
	}
	s.now = max(s.now, s.nextStart()) + s.step
	for ; int(s.admitted) < len(s.jobs) && s.legs[s.jobs[s.admitted].first].earliest < s.now+max(s.sight, s.reach); s.admitted++ {
		job := &s.jobs[s.admitted]
		for _, d := range s.drafts {
			d.open, d.yields = append(d.open, job.first), append(d.yields, false)
			for _, l := range s.legs[job.first : job.last+1] {
				d.starts = append(d.starts, l.earliest)
			}
		}
	}
	for _, d := range s.drafts {
		d.due, d.score = true, unjudged
	}
	return true
}

// nextStart returns the first start of an open leg in any draft, or some start before now.
func (s *sweep) nextStart() int32 {
	base, next := s.jobs[s.oldest].first, int32(never)
	if int(s.admitted) < len(s.jobs) {
		next = s.legs[s.jobs[s.admitted].first].earliest
	}
	for _, d := range s.drafts {
		for j, u := range d.open {
			if u <= s.jobs[int(s.oldest)+j].last {
				next = min(next, d.starts[u-base])
			}
		}
		if next < s.now+s.step {
			return s.now
		}
	}
	return next
}

// branch takes each draft that is due past its next conflict, and reports whether there was such a draft.
func (s *sweep) branch() (due bool) {
	for _, d := range s.drafts {
		if !d.due {
			continue
		}
		due = true
		if u, wait := s.nextChoice(d); d.due {
			other := s.clone(d)
			s.giveWay(other, u, wait)
			s.fix(d, u)
			s.judge(d)
			s.judge(other)
			s.drafts = append(s.drafts, other)
		} else if d.score == unjudged {
			s.judge(d)
		}
	}
	return due
}

// nextChoice takes legs in order of time until one may either go or give way. It returns that leg and its start if it
// gives way, unless the draft is no longer due.
func (s *sweep) nextChoice(d *draft) (u, wait int32) {
	for {
		if u, d.due = s.earliestOpen(d); !d.due || d.lost {
			d.due = false
			return 0, 0
		}
		switch wait = s.findRivals(d, u); {
		case wait == never:
			if len(s.rivals) > 0 {
				d.score = unjudged
			}
			s.fix(d, u)
		case d.yields[s.legs[u].job-s.oldest]: // to go now would be to have waited for nothing
			s.giveWay(d, u, wait)
			d.score = unjudged
		default:
			return u, wait
		}
	}
}

func (s *sweep) clone(d *draft) *draft {
	if len(s.spare) == 0 {
		s.spare = append(s.spare, &draft{})
	}
	c := s.spare[len(s.spare)-1]
	starts, open := append(c.starts[:0], d.starts...), append(c.open[:0], d.open...)
	yields := append(c.yields[:0], d.yields...)
	*c, s.spare = *d, s.spare[:len(s.spare)-1]
	c.starts, c.open, c.yields = starts, open, yields
	s.work += int64(len(starts)) / 32
	return c
}

// prune keeps the best drafts, and only one of those with nearly the same future.
func (s *sweep) prune() {
	s.ranks = s.ranks[:0]
	for _, d := range s.drafts {
		if !d.lost {
			s.ranks = append(s.ranks, rankedDraft{d.score, d})
		}
	}
	slices.SortFunc(s.ranks, func(a, b rankedDraft) int { return cmp.Compare(a.score, b.score) })
	clear(s.seen)
	s.drafts, s.work = s.drafts[:0], s.work+10*int64(len(s.ranks))
	for _, r := range s.ranks {
		if _, twin := s.seen[r.future]; twin || len(s.drafts) == s.width || r.score > s.ranks[0].score+margin*s.dearest*float64(s.reach) {
			s.spare = append(s.spare, r.draft)
			continue
		}
		s.seen[r.future], s.drafts = struct{}{}, append(s.drafts, r.draft)
	}
}
