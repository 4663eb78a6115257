package model

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// Violation is one broken rule.
type Violation struct {
	// Rule is one of missing-job, unknown-job, repeated-job, leg-count, out-of-range, too-early, max-stop, max-wait,
	// same-direction, opposing, separation, window, closed, tracks, room, undecided and too-many.
	Rule    string   `json:"rule"`
	Jobs    []string `json:"jobs"`
	Segment int      `json:"segment,omitempty"` // 0 if the rule is not about one segment
	Times   []int64  `json:"times,omitempty"`   // the start of each of Jobs on Segment
	Message string   `json:"message"`
}

// Check returns every rule that the schedule breaks or, if there is none, its values. The instance must be valid.
// After 100,000 violations the list ends with one whose rule is too-many. The time is O(n log n) in the size of the
// input and the list.
//
// Where jobs pass segments with tracks in no time, the order of an instant's moves may need a search. If that passes
// its limit of 20 million steps and 200 for each leg, the list has a violation whose rule is undecided: the schedule
// is then not known to be valid or invalid.
//
// It follows the rules as they are written and shares nothing with the solvers, so that it can catch their mistakes.
func Check(in *Instance, s *Schedule) (Values, []Violation) {
	if s == nil {
		s = &Schedule{}
	}
	c := checker{in: in, visits: roomForVisits(in), index: make(map[string]int, len(in.Jobs))}
	for j := range in.Jobs {
		c.index[in.Jobs[j].ID] = j
	}
	seen := make([]bool, len(in.Jobs))
	for _, entry := range s.Jobs {
		j, known := c.index[entry.ID]
		switch {
		case !known:
			c.report(Violation{Rule: "unknown-job", Jobs: []string{entry.ID}}, "job %.200q is not in the instance", entry.ID)
		case seen[j]:
			c.report(Violation{Rule: "repeated-job", Jobs: []string{entry.ID}}, "job %.200q is scheduled twice", entry.ID)
		default:
			seen[j] = true
			c.checkJob(j, entry.Starts)
		}
	}
	for j, job := range in.Jobs {
		if !seen[j] {
			c.report(Violation{Rule: "missing-job", Jobs: []string{job.ID}}, "job %.200q is not in the schedule", job.ID)
		}
	}
	c.checkPairs()
	c.checkClosures()
	c.checkRoom()
	c.checkTracks()
	if len(c.violations) == 0 && (!c.waiting.IsInt64() || !c.completion.IsInt64() || !c.lateness.IsInt64()) {
		c.report(Violation{Rule: "out-of-range", Jobs: []string{}}, "the starts are so late that the weighted sum of times passes 2^63")
	}
	if len(c.violations) > 0 {
		return Values{}, c.violations
	}
	return Values{Waiting: c.waiting.Int64(), Completion: c.completion.Int64(), Makespan: c.makespan, Lateness: c.lateness.Int64()}, nil
}

// maxViolations keeps the list within memory: 10,000 jobs that all start at once break 50 million rules per segment.
const maxViolations = 100_000

// startLimit keeps the difference of two starts, plus a duration, inside int64.
const startLimit = 4_100_000_000_000_000_000

type checker struct {
	in                            *Instance
	index                         map[string]int
	visits                        [][]visit // by segment
	violations                    []Violation
	route                         []Leg    // of the job at hand
	stops                         [][]stop // by the segment at whose right end they are; nil until one needs room
	travelled                     []travel
	waiting, completion, lateness big.Int
	makespan                      int64
	finished                      int
}

// visit is a leg with its start.
type visit struct {
	Leg
	job           int
	start, leaves int64
}

// roomForVisits returns an empty list for each segment, with the capacity for all its jobs.
func roomForVisits(in *Instance) [][]visit {
	more := make([]int, len(in.Segments)+1) // how many more jobs each segment has than the one before
	for j := range in.Jobs {
		from, to, _ := in.Jobs[j].ends(len(in.Segments))
		more[min(from, to)-1]++
		more[max(from, to)]--
	}
	visits, jobs := make([][]visit, len(in.Segments)), 0
	for i := range visits {
		jobs += more[i]
		visits[i] = make([]visit, 0, jobs)
	}
	return visits
}

func (c *checker) report(v Violation, format string, args ...any) {
	if c.full() {
		return
	}
	v.Message = fmt.Sprintf(format, args...)
	if len(c.violations) == maxViolations {
		v = Violation{Rule: "too-many", Jobs: []string{}, Message: fmt.Sprintf("more rules are broken; the list ends after %d", maxViolations)}
	}
	c.violations = append(c.violations, v)
}

func (c *checker) full() bool { return len(c.violations) > maxViolations }

func (c *checker) segmentName(n int) string {
	if name := c.in.Segments[n-1].Name; name != "" {
		return fmt.Sprintf("segment %d (%.200q)", n, name)
	}
	return fmt.Sprintf("segment %d", n)
}

// checkJob applies the rules about a single job, and records its visits and its share of the values.
func (c *checker) checkJob(j int, starts []int64) {
	c.route = c.in.appendRoute(c.route[:0], j)
	job, route := &c.in.Jobs[j], c.route
	about := func(rule string, k int) Violation {
		return Violation{Rule: rule, Jobs: []string{job.ID}, Segment: route[k].Segment, Times: []int64{starts[k]}}
	}
	if len(starts) != len(route) {
		c.report(Violation{Rule: "leg-count", Jobs: []string{job.ID}}, "job %.200q has %d starts, but its route has %d segments", job.ID, len(starts), len(route))
		return
	}
	if k := slices.IndexFunc(starts, func(t int64) bool { return t < -startLimit || t > startLimit }); k >= 0 {
		c.report(about("out-of-range", k), "job %.200q starts %s at %d, which is out of range", job.ID, c.segmentName(route[k].Segment), starts[k])
		return
	}
	end := job.Release
	for k, leg := range route {
		ready := end + leg.Dwell
		earliest := ready
		if len(job.Legs) > 0 {
			earliest = max(ready, valueOr(job.Legs[k].Earliest, ready))
			if window := job.Legs[k].Window; starts[k] < valueOr(window.From, starts[k]) || starts[k] > valueOr(window.To, starts[k]) {
				c.report(about("window", k), "job %.200q starts %s at %d, but its window lets it start only %s", job.ID, c.segmentName(leg.Segment), starts[k], window.words())
			}
		}
		if starts[k] < earliest {
			c.report(about("too-early", k), "job %.200q starts %s at %d, but cannot before %d", job.ID, c.segmentName(leg.Segment), starts[k], earliest)
		}
		if stop := starts[k] - ready; job.MaxStop != nil && stop > *job.MaxStop {
			c.report(about("max-stop", k), "job %.200q stops for %d before %s, from %d to %d, but its max_stop is %d", job.ID, stop, c.segmentName(leg.Segment), ready, starts[k], *job.MaxStop)
		}
		if k > 0 && starts[k] > ready {
			c.addStop(min(leg.Segment, route[k-1].Segment), stop{j, ready, starts[k]})
		}
		end = starts[k] + leg.Processing + leg.Transit
		leaves := end
		if k+1 < len(route) && c.in.Segments[leg.Segment-1].Tracks.For(job.Direction) != nil {
			leaves = starts[k+1]
		}
		c.visits[leg.Segment-1] = append(c.visits[leg.Segment-1], visit{leg, j, starts[k], leaves})
	}
	c.travelled = append(c.travelled, travel{j, route[0].Segment, starts, end})
	last := len(route) - 1
	waiting := starts[last] - route[last].Alone
	if job.MaxWait != nil && waiting > *job.MaxWait {
		c.report(about("max-wait", last), "job %.200q has waited %d when it starts %s at %d, but its max_wait is %d", job.ID, waiting, c.segmentName(route[last].Segment), starts[last], *job.MaxWait)
	}
	weight := big.NewInt(max(job.Weight, 1))
	c.waiting.Add(&c.waiting, new(big.Int).Mul(weight, big.NewInt(waiting)))
	c.completion.Add(&c.completion, new(big.Int).Mul(weight, big.NewInt(end)))
	late := max(0, end-valueOr(job.Due, end-waiting))
	c.lateness.Add(&c.lateness, new(big.Int).Mul(weight, big.NewInt(late)))
	if c.finished++; c.finished == 1 || end > c.makespan {
		c.makespan = end
	}
}

// meeting names two jobs on a segment, the lower index first.
type meeting struct{ segment, low, high int }

func meetingOf(segment, j, k int) meeting { return meeting{segment, min(j, k), max(j, k)} }

// checkPairs applies the rules about two jobs.
func (c *checker) checkPairs() {
	separated := c.checkSeparations()
	var near sweep
	for i, visits := range c.visits {
		if len(visits) < 2 {
			continue
		}
		segment := &c.in.Segments[i]
		listed := make(map[meeting]bool, len(segment.Compatible))
		for _, ids := range segment.Compatible {
			listed[meetingOf(i+1, c.index[ids[0]], c.index[ids[1]])] = true
		}
		slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(a.start, b.start) })
		near.reset(c.in.Jobs, segment, visits)
		for l := 0; l < len(visits) && !c.full(); l++ {
			for _, k := range near.advance(l) {
				if m := meetingOf(i+1, visits[k].job, visits[l].job); !separated[m] {
					c.checkPair(&visits[k], &visits[l], listed[m])
				}
			}
		}
	}
}

// checkPair judges two visits of a segment, of which second starts no earlier than first. Every gap that applies is
// positive, so only the order first, second can hold.
func (c *checker) checkPair(first, second *visit, listed bool) {
	a, b, segment := &c.in.Jobs[first.job], &c.in.Jobs[second.job], &c.in.Segments[first.Segment-1]
	about := func(rule string) Violation {
		return Violation{Rule: rule, Jobs: []string{a.ID, b.ID}, Segment: first.Segment, Times: []int64{first.start, second.start}}
	}
	if a.Direction == b.Direction {
		earliest := first.start + first.Processing + a.Headway + max(0, first.Transit-second.Transit)
		if first.Processing+a.Headway > 0 && second.Processing+b.Headway > 0 && second.start < earliest {
			c.report(about("same-direction"), "job %.200q starts %s at %d, but behind %.200q, which starts at %d, it cannot before %d", b.ID, c.segmentName(first.Segment), second.start, a.ID, first.start, earliest)
		}
		return
	}
	if listed || segment.AllCompatible || segment.Passage != nil && *a.Group+*b.Group <= *segment.Passage {
		return
	}
	end := first.start + first.Processing + first.Transit
	if second.Processing+second.Transit > 0 && second.start < end {
		c.report(about("opposing"), "job %.200q starts %s at %d, but the opposing job %.200q is on it from %d to %d", b.ID, c.segmentName(first.Segment), second.start, a.ID, first.start, end)
	}
}

// checkSeparations applies the instance's separations, and returns the meetings that they govern.
func (c *checker) checkSeparations() map[meeting]bool {
	if len(c.in.Separations) == 0 {
		return nil
	}
	starts := map[[2]int]int64{}
	for _, visits := range c.visits {
		for _, v := range visits {
			starts[[2]int{v.Segment, v.job}] = v.start
		}
	}
	separated := make(map[meeting]bool, len(c.in.Separations))
	for _, s := range c.in.Separations {
		j, k := c.index[s.Jobs[0]], c.index[s.Jobs[1]]
		separated[meetingOf(s.Segment, j, k)] = true
		a, hasA := starts[[2]int{s.Segment, j}]
		b, hasB := starts[[2]int{s.Segment, k}]
		if hasA && hasB && b < a+s.Gaps[0] && a < b+s.Gaps[1] {
			c.report(Violation{Rule: "separation", Jobs: []string{s.Jobs[0], s.Jobs[1]}, Segment: s.Segment, Times: []int64{a, b}},
				"jobs %.200q and %.200q start %s at %d and %d, but their separation needs the second at least %d after the first, or the first at least %d after the second",
				s.Jobs[0], s.Jobs[1], c.segmentName(s.Segment), a, b, s.Gaps[0], s.Gaps[1])
		}
	}
	return separated
}
