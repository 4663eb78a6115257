package moves

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// replay is the rule as it is written, with nothing in common with Order.
type replay struct {
	limits []Limit
	trips  []Trip
	next   []int // by trip
}

// allows reports whether a trip's next move goes into a free track.
func (r *replay) allows(j int) bool {
	trip := &r.trips[j]
	if r.next[j] == len(trip.Times)-1 {
		return true
	}
	segment := trip.Segment(r.next[j])
	limit := r.limits[segment]
	size := limit.Shared
	if size == nil {
		size = map[bool]*int64{true: limit.Right, false: limit.Left}[trip.Right]
	}
	var taken int64
	for k, other := range r.trips {
		if r.next[k] > 0 && r.next[k] < len(other.Times) && other.Segment(r.next[k]-1) == segment && (limit.Shared != nil || other.Right == trip.Right) {
			taken++
		}
	}
	return size == nil || taken < *size
}

// finishes tries every order.
func (r *replay) finishes(failed map[string]bool) bool {
	var due []int
	for j, trip := range r.trips {
		switch {
		case r.next[j] == len(trip.Times):
		case len(due) == 0 || trip.Times[r.next[j]] < r.trips[due[0]].Times[r.next[due[0]]]:
			due = []int{j}
		case trip.Times[r.next[j]] == r.trips[due[0]].Times[r.next[due[0]]]:
			due = append(due, j)
		}
	}
	state := fmt.Sprint(r.next)
	for _, j := range due {
		if !failed[state] && r.allows(j) {
			if r.next[j]++; r.finishes(failed) {
				return true
			}
			r.next[j]--
		}
	}
	failed[state] = true
	return len(due) == 0
}

// crowd draws trips that come to a line with room for them at time 0, move at time 1, and leave at time 2.
func crowd(random *rand.Rand, longest int) (limits []Limit, trips []Trip) {
	size := func() *int64 { return new(1 + random.Int64N(2)) }
	for range 2 + random.IntN(4) {
		limits = append(limits, []Limit{{}, {Right: size()}, {Right: size(), Left: size()}, {Shared: size()}}[min(3, random.IntN(12))])
	}
	for range 2 + random.IntN(6) {
		trip := Trip{Right: random.IntN(2) == 0, First: random.IntN(len(limits)), Times: []int64{random.Int64N(5) / 4}}
		for n := 1 + random.IntN(longest); n > 0 && trip.Segment(len(trip.Times)) >= 0 && trip.Segment(len(trip.Times)) < len(limits); n-- {
			trip.Times = append(trip.Times, 1)
		}
		trip.Times = append(trip.Times, 2-random.Int64N(5)/4)
		trips = append(trips, trip)
	}
	return limits, trips
}

func TestOrderAgreesWithTryingEveryOrder(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for round := range 15_000 {
		limits, trips := crowd(random, 1+round%3)
		order, jams := Order(limits, trips)
		r := replay{limits, trips, make([]int, len(trips))}
		if possible := r.finishes(map[string]bool{}); possible != (len(jams) == 0) {
			t.Fatalf("round %d: an order exists: %v, but the jams are %v", round, possible, jams)
		}
		if len(jams) > 0 {
			seen[fmt.Sprint(jams[0].Cause)]++
			continue
		}
		seen["ordered"]++
		clear(r.next)
		for i, m := range order {
			if m.Leg != r.next[m.Trip] || m.Time != trips[m.Trip].Times[m.Leg] || i > 0 && m.Time < order[i-1].Time || !r.allows(m.Trip) {
				t.Fatalf("round %d: move %d of %v is not allowed", round, i, order)
			}
			r.next[m.Trip]++
		}
	}
	if seen["ordered"] < 1000 || seen[fmt.Sprint(Blocked)] < 250 || seen[fmt.Sprint(Overfull)] < 500 {
		t.Errorf("too few of some outcome: %v", seen)
	}
}

func TestTracksAreNumbered(t *testing.T) {
	order, _ := Order([]Limit{{Shared: new(int64(2))}}, []Trip{{Times: []int64{0, 5}}, {Times: []int64{1, 3}}, {Times: []int64{3, 4}}})
	want := []Move{{0, 0, 0, 0}, {1, 1, 0, 1}, {3, 1, 1, NoTrack}, {3, 2, 0, 1}, {4, 2, 1, NoTrack}, {5, 0, 1, NoTrack}}
	if !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}

func TestCrowdedInstants(t *testing.T) {
	const n = 20_000
	repeated := func(count int, trip Trip) []Trip { return slices.Repeat([]Trip{trip}, count) }
	shared := func(count int, size int64) []Limit { return slices.Repeat([]Limit{{Shared: &size}}, count) }
	right, left := Trip{true, 0, []int64{0, 1, 2}}, Trip{false, 1, []int64{0, 1, 2}}
	var train []Trip
	for i := range n {
		train = append(train, Trip{true, 2 * i, []int64{0, 1, 1, 2}})
	}
	for name, c := range map[string]struct {
		limits []Limit
		trips  []Trip
		jams   int
	}{
		"a swap through one free track": {shared(2, n), slices.Concat(repeated(n, right), repeated(n-1, left)), 0},
		"a swap between full segments":  {shared(2, n), slices.Concat(repeated(n, right), repeated(n, left)), 1},
		"all pass in no time":           {shared(3, 1), slices.Concat(repeated(n, Trip{true, 0, make([]int64, 4)}), repeated(n, Trip{false, 2, make([]int64, 4)})), 0},
		"each follows the one ahead":    {shared(2*n+1, 1), train, 0},
	} {
		if _, jams := Order(c.limits, c.trips); len(jams) != c.jams || c.jams > 0 && jams[0].Cause != Blocked {
			t.Errorf("%s: the jams are %v", name, jams)
		}
	}
}

// shuffle fills a line at time 0, makes random moves into free tracks at time 1, and clears it at time 2.
func shuffle(random *rand.Rand, segments, farthest int) (limits []Limit, trips []Trip) {
	var free []int64
	for i := range segments {
		size := 1 + random.Int64N(3)
		limits, free = append(limits, Limit{Shared: &size}), append(free, size)
		for free[i] > 0 && random.IntN(3) > 0 {
			trips, free[i] = append(trips, Trip{random.IntN(2) == 0, i, []int64{0}}), free[i]-1
		}
	}
	for range 5 * farthest * len(trips) {
		trip := &trips[random.IntN(len(trips))]
		if next := trip.Segment(len(trip.Times)); len(trip.Times) <= farthest && next >= 0 && next < segments && free[next] > 0 {
			free[trip.Segment(len(trip.Times)-1)]++
			trip.Times, free[next] = append(trip.Times, 1), free[next]-1
		}
	}
	for j := range trips {
		trips[j].Times = append(trips[j].Times, 2)
	}
	return limits, trips
}

func TestLongLinesInMotionAreOrdered(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, farthest := range []int{1, 2, 3, 5, 10} {
		for range 5 {
			if _, jams := Order(shuffle(random, 1000, farthest)); len(jams) > 0 {
				t.Errorf("up to %d moves each: got %v", farthest, jams[0])
			}
		}
	}
}

func TestTooLittleWorkDecidesNothingWrongly(t *testing.T) {
	random, undecided := rand.New(rand.NewPCG(5, 6)), 0
	for range 300 {
		limits, trips := shuffle(random, 30, 4)
		_, jams := orderWithin(random.IntN(1000), limits, trips)
		for _, jam := range jams {
			if undecided++; jam.Cause != Undecided {
				t.Fatalf("there is an order, but got %v", jam)
			}
		}
	}
	if undecided == 0 {
		t.Error("the limit was never reached")
	}
}
