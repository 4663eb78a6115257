package canal

import (
	"cmp"
	"slices"

	"example.com/siding/model"
)

// maxSeparations keeps an instance small enough to read, write and solve quickly.
const maxSeparations = 200_000

// AnyDelay is longer than any schedule makes a ship wait.
const AnyDelay = int64(1) << 60

// LongestDistances is what to tell the user if KeepDistances returns false.
const LongestDistances = "too many ships could meet for each pair to get its own following distance, so all keep the longest; a shorter list or a lower --max-wait avoids this"

// follower is what the following distances need to know of a ship.
type follower struct {
	distance, longest int64 // its own, and the longest of its direction
	speed             int64
}

// addDistances makes each ship keep its following distance for as long as it keeps to the caps.
func (p *Plan) addDistances(ships []ship) (exact bool) {
	longest := map[model.Direction]int64{}
	for j := range ships {
		longest[ships[j].direction] = max(longest[ships[j].direction], p.Canal.distance(&ships[j]))
	}
	p.followers = make(map[string]follower, len(ships))
	for j := range ships {
		s := &ships[j]
		p.followers[s.name] = follower{p.Canal.distance(s), longest[s.direction], s.speed}
		p.Instance.Jobs[j].Headway = seconds(p.Canal.distance(s), s.speed)
	}
	if exact = p.KeepDistances(p.Instance, func(int) int64 { return 0 }); !exact {
		p.followers = nil // the longest distances hold after any delay
	}
	return exact
}

// KeepDistances makes each ship of an instance keep its following distance from the stern of the ship ahead, if no job
// is delayed by more than both the caps and its entry of delay. The instance is the plan's, or has some of its jobs.
// Whoever loosens a cap must call it again.
//
// The distance goes by the following ship, but a job's headway by the leading one. The two agree for ships with equal
// distances, and each other pair that can come close gets a separation on each section, unless it has one. If that takes
// too many, every ship is given the longest distance of its direction, which is safe but not exact, and the result is false.
func (p *Plan) KeepDistances(in *model.Instance, delay func(job int) int64) (exact bool) {
	if p.followers == nil {
		return true
	}
	needed, exact := separations(p.lanes(in, delay))
	if !exact {
		for j := range in.Jobs {
			f := p.followers[in.Jobs[j].ID]
			in.Jobs[j].Headway = seconds(f.longest, f.speed)
		}
		return false
	}
	known := make(map[model.Separation]bool, 2*len(in.Separations))
	for _, s := range in.Separations {
		known[model.Separation{Segment: s.Segment, Jobs: s.Jobs}] = true
		known[model.Separation{Segment: s.Segment, Jobs: [2]string{s.Jobs[1], s.Jobs[0]}}] = true
	}
	for _, s := range needed {
		if !known[model.Separation{Segment: s.Segment, Jobs: s.Jobs}] {
			in.Separations = append(in.Separations, s)
		}
	}
	return true
}

// distance returns how far a ship keeps behind another. One without a group keeps the longest distance.
func (c *Canal) distance(s *ship) int64 {
	if s.group == 0 {
		return slices.Max(c.Following[:])
	}
	return c.Following[s.group-1]
}

// passage is a ship on a section.
type passage struct {
	model.Leg
	follower
	name  string
	clear int64 // no ship that starts from then on is affected by it, however long it waits
}

// gapBefore returns the least time from the start of p to that of a ship behind it. The stern of p must be the
// distance ahead when the other enters the section and when it leaves, and so it is in between.
func (p *passage) gapBefore(behind *passage) int64 {
	return p.Processing + seconds(behind.distance, p.speed) + max(0, p.Transit-behind.Transit)
}

// lanes returns the passages of each section and direction, in the order of their earliest starts.
func (p *Plan) lanes(in *model.Instance, delay func(job int) int64) [][]passage {
	lanes := make([][]passage, 2*len(in.Segments))
	for j, job := range in.Jobs {
		f, delayed := p.followers[job.ID], delay(j)
		for k, leg := range in.Route(j) {
			lane := 2 * (leg.Segment - 1)
			if job.Direction == model.Left {
				lane++
			}
			clear := leg.Alone + max(p.Canal.longestDelay(k), delayed) + leg.Processing + leg.Transit + seconds(f.longest, f.speed)
			lanes[lane] = append(lanes[lane], passage{leg, f, job.ID, clear})
		}
	}
	for _, lane := range lanes {
		slices.SortStableFunc(lane, func(a, b passage) int { return cmp.Compare(a.Alone, b.Alone) })
	}
	return lanes
}

// longestDelay returns how late the caps let a ship start its leg with this index.
func (c *Canal) longestDelay(leg int) int64 {
	delay := AnyDelay
	if c.MaxWait != nil {
		delay = *c.MaxWait
	}
	if c.MaxStop != nil {
		delay = min(delay, *c.MaxStop*int64(leg+1))
	}
	return delay
}

// separations returns false if there are too many.
func separations(lanes [][]passage) ([]model.Separation, bool) {
	var all []model.Separation
	for _, lane := range lanes {
		// Skipping runs of one distance keeps the work in proportion to the separations.
		nextOther := make([]int, len(lane))
		for i := len(lane) - 1; i >= 0; i-- {
			if nextOther[i] = i + 1; i+1 < len(lane) && lane[i+1].distance == lane[i].distance {
				nextOther[i] = nextOther[i+1]
			}
		}
		for i := range lane {
			a := &lane[i]
			for k := i + 1; k < len(lane) && lane[k].Alone < a.clear; {
				b := &lane[k]
				if b.distance == a.distance {
					k = nextOther[k]
					continue
				}
				if k++; len(all) == maxSeparations {
					return nil, false
				}
				all = append(all, model.Separation{Segment: a.Segment, Jobs: [2]string{a.name, b.name}, Gaps: [2]int64{a.gapBefore(b), b.gapBefore(a)}})
			}
		}
	}
	return all, true
}
