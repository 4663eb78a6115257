package canal

import (
	"cmp"
	"slices"

	"example.com/siding/model"
)

// maxSeparations keeps an instance small enough to read, write and solve quickly.
const maxSeparations = 200_000

// keepDistances makes each ship keep its following distance from the stern of the ship ahead.
//
// The distance goes by the following ship, but a job's headway by the leading one. The two agree for ships with equal
// distances, and each other pair that the caps let come close gets a separation on each section. If that takes too
// many, every ship is given the longest distance of its direction, which is safe but not exact, and the result is false.
func (c *Canal) keepDistances(in *model.Instance, ships []ship) (exact bool) {
	longest := map[model.Direction]int64{}
	for j := range ships {
		longest[ships[j].direction] = max(longest[ships[j].direction], c.distance(&ships[j]))
	}
	in.Separations, exact = separations(c.lanes(in, ships, longest))
	for j := range ships {
		s := &ships[j]
		distance := longest[s.direction]
		if exact {
			distance = c.distance(s)
		}
		in.Jobs[j].Headway = seconds(distance, s.speed)
	}
	return exact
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
	ship     *ship
	distance int64
	clear    int64 // no ship that starts from then on is affected by it, however long it waits
}

// gapBefore returns the least time from the start of p to that of a ship behind it. The stern of p must be the
// distance ahead when the other enters the section and when it leaves, and so it is in between.
func (p *passage) gapBefore(behind *passage) int64 {
	return p.Processing + seconds(behind.distance, p.ship.speed) + max(0, p.Transit-behind.Transit)
}

// lanes returns the passages of each section and direction, in the order of their earliest starts.
func (c *Canal) lanes(in *model.Instance, ships []ship, longest map[model.Direction]int64) [][]passage {
	lanes := make([][]passage, 2*len(in.Segments))
	for j := range ships {
		s := &ships[j]
		for k, leg := range in.Route(j) {
			lane := 2 * (leg.Segment - 1)
			if s.direction == model.Left {
				lane++
			}
			clear := leg.Alone + c.longestDelay(k) + leg.Processing + leg.Transit + seconds(longest[s.direction], s.speed)
			lanes[lane] = append(lanes[lane], passage{leg, s, c.distance(s), clear})
		}
	}
	for _, lane := range lanes {
		slices.SortStableFunc(lane, func(a, b passage) int { return cmp.Compare(a.Alone, b.Alone) })
	}
	return lanes
}

// longestDelay returns how late the caps let a ship start its leg with this index.
func (c *Canal) longestDelay(leg int) int64 {
	delay := int64(1) << 60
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
				all = append(all, model.Separation{Segment: a.Segment, Jobs: [2]string{a.ship.name, b.ship.name}, Gaps: [2]int64{a.gapBefore(b), b.gapBefore(a)}})
			}
		}
	}
	return all, true
}
