package dp

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// network is an instance whose times are all multiples of one period, in the terms that the two programs for several
// segments share. Times in it are in periods from the first release.
type network struct {
	f              *form.Form
	makespan       bool
	batches        bool // jobs take no room, so all that wait at a place move together, and only their total weight counts
	origin, period int64
	segments       []pathSegment
	places         []place
	placeOf        []int  // by leg
	waves          []wave // in order of time
	blockTimes     int    // how many of a state's times are for blocked types
}

type pathSegment struct {
	types  []legType
	first  int   // the index among a state's times of its first type
	clear  int64 // how long a job blocks it
	places [2]int
}

// place is where a job waits for a segment, together with all that matters of its further way. Jobs at one place are
// interchangeable.
type place struct {
	segment, kind int
	next          int   // or -1
	lag           int64 // from a start here until the job is ready at next, or complete
	weight        int64 // 1 in batches, where amounts are weights
	remaining     int64 // from a start here to its completion, if it never waits
}

// wave is the jobs that are released at one time.
type wave struct {
	time   int64
	jobs   []int
	groups []group
}

// group is the jobs that are ready at one place in the same number of periods.
type group struct {
	slot   int64 // place and periods
	amount int64
}

// periodBits is the width of the periods in a slot.
const periodBits = 5

func slotOf(place int, periods int64) int64 { return int64(place)<<periodBits | periods }
func (g group) place() int                  { return int(g.slot >> periodBits) }
func (g group) periods() int64              { return g.slot & (1<<periodBits - 1) }

// checkPath checks the conditions that both programs have.
func checkPath(f *form.Form, period int64) error {
	for j, job := range f.Jobs {
		switch {
		case job.Headway > 0:
			return JobError(f, j, "has a headway")
		case PlainJob(f, j) != nil:
			return PlainJob(f, j)
		case (f.Legs[job.First].Alone-f.Legs[0].Alone)%period != 0:
			return JobError(f, j, "is not released a multiple of %d before or after job %q", period, f.Instance.Jobs[0].ID)
		}
		for u := job.First + 1; u <= job.Last; u++ {
			if f.Legs[u].Alone != f.Legs[u-1].Alone+f.Legs[u].Lag {
				return JobError(f, j, "has an earliest start on segment %d", f.Legs[u].Segment+1)
			}
		}
	}
	return onlyPairs(f)
}

// newNetwork restates an instance that has passed checkPath.
func newNetwork(f *form.Form, period int64, batches bool) (*network, error) {
	n := &network{f: f, makespan: f.Objective == model.Makespan, batches: batches, period: period,
		segments: make([]pathSegment, len(f.OnSegment)), placeOf: make([]int, len(f.Legs))}
	kindOf := make([]int, len(f.Legs))
	for s, legs := range f.OnSegment {
		types, typeOf, err := segmentTypes(f, s, false)
		if err != nil {
			return nil, err
		}
		n.segments[s] = pathSegment{types: types, first: n.blockTimes}
		for i, u := range legs {
			kindOf[u], n.segments[s].clear = typeOf[i], (f.Legs[u].Processing+f.Legs[u].Transit)/period
		}
		if !batches {
			n.blockTimes += len(types)
		}
	}
	n.addPlaces(kindOf)
	n.addWaves()
	return n, nil
}

func (n *network) addPlaces(kindOf []int) {
	numbers := map[place]int{}
	for _, job := range n.f.Jobs {
		p := place{next: -1, weight: job.Weight}
		if n.batches || n.makespan {
			p.weight = 1
		}
		for u := job.Last; u >= job.First; u-- {
			p.segment, p.kind = n.f.Legs[u].Segment, kindOf[u]
			if p.lag = n.segments[p.segment].clear; u < job.Last {
				p.lag = n.f.Legs[u+1].Lag / n.period
			}
			p.remaining += p.lag
			number, seen := numbers[p]
			if !seen {
				number, numbers[p], n.places = len(n.places), len(n.places), append(n.places, p)
				n.segments[p.segment].places[job.Side()]++
			}
			n.placeOf[u], p.next = number, number
		}
	}
}

func (n *network) addWaves() {
	f := n.f
	for _, j := range f.ByRelease() {
		job := &f.Jobs[j]
		if len(n.waves) == 0 {
			n.origin = f.Legs[job.First].Alone
		}
		if time := (f.Legs[job.First].Alone - n.origin) / n.period; len(n.waves) == 0 || time > n.waves[len(n.waves)-1].time {
			n.waves = append(n.waves, wave{time: time})
		}
		g, w := group{slotOf(n.placeOf[job.First], 0), 1}, &n.waves[len(n.waves)-1]
		if n.batches && !n.makespan {
			g.amount = job.Weight
		}
		w.jobs, w.groups = append(w.jobs, j), append(w.groups, g)
	}
	for i := range n.waves {
		n.waves[i].groups = n.merge(n.waves[i].groups)
	}
}

// merge sorts groups by slot, joins those with the same, and drops empty ones.
func (n *network) merge(groups []group) []group {
	slices.SortFunc(groups, func(a, b group) int { return int(a.slot - b.slot) })
	merged := groups[:0]
	for _, g := range groups {
		switch last := len(merged) - 1; {
		case g.amount == 0:
		case last < 0 || merged[last].slot != g.slot:
			merged = append(merged, g)
		case !n.batches || !n.makespan: // the size of a batch does not matter to the makespan
			merged[last].amount += g.amount
		}
	}
	return merged
}
