// Package form restates an instance in the one shape that the general methods work on.
//
// A leg is a job on a segment, with one start. Chains tie a job's legs together. A pair (u, v, a, b) says that
// S[v] ≥ S[u] + a or S[u] ≥ S[v] + b. Once every pair has an order, starting everything as early as possible is optimal
// for every objective. A conflict is a pair that given starts violate. Pairs are computed on demand, because all pairs
// of a large instance do not fit in memory.
//
// Tracks, room and closures are choices (choices.go): like a pair, each is a few arcs of which one must hold.
//
// Methods exchange starts, a []int64 by leg, and minimise Cost.
package form

import (
	"math"

	"example.com/siding/model"
)

// Infinite stands for no cap, no schedule or no limit. It is above every time and cost of a valid instance, and two of
// it add up without overflow.
const Infinite = math.MaxInt64 / 2

// Leg is a job on a segment. A job's legs have consecutive numbers, in travel order.
type Leg struct {
	Job        int
	Segment    int // index into Instance.Segments, from 0
	Processing int64
	Transit    int64
	Lag        int64 // least time from the previous leg's start to this one's; 0 on a first leg
	Alone      int64 // its start if the job were alone; a lower limit in every schedule
	Earliest   int64 // Alone, or later if a window of the job holds it back
	Latest     int64 // the latest start that the job's caps and windows allow, or Infinite; below Earliest if they cannot be met
	Tracks     int   // the pool in Form.Tracks of which it takes one, or NoPool
	Room       int   // the pool in Form.Rooms that a stop before it draws on, or NoPool
	Reach      int64 // at least 0, and at least the gap of any pair in which this leg goes first
}

// Job is a chain of legs: S[u] ≥ S[u-1] + Lag, and S[u] ≤ S[u-1] + Lag + MaxStop.
type Job struct {
	First, Last int // legs
	Right       bool
	Weight      int64
	Headway     int64
	Group       int64
	MaxStop     int64 // or Infinite
	Length      int64
	OnTime      int64 // under a sum objective, each unit by which its last leg starts later than this costs Weight
}

// Form is an instance and an objective. It is never changed, so goroutines may share it.
type Form struct {
	Instance  *model.Instance // Jobs[j] is Instance.Jobs[j]
	Objective model.Objective
	Jobs      []Job
	Legs      []Leg
	OnSegment [][]int // the legs on each segment, in rising order
	Offset    int64   // the objective's value is Cost + Offset
	Horizon   int64   // whatever the orders, no earliest start is later
	Tracks    []Pool
	Rooms     []Pool

	windows, closures bool

	exceptions [][]exception // by leg, sorted by the other leg; nil if there are none
}

// New builds the form of a valid instance.
func New(in *model.Instance, objective model.Objective) *Form {
	f := &Form{Instance: in, Objective: objective, Jobs: make([]Job, len(in.Jobs)), OnSegment: make([][]int, len(in.Segments))}
	for j := range in.Jobs {
		f.addJob(j)
	}
	f.addExceptions()
	f.addPools()
	// An earliest start is a longest path, which leaves each leg at most once.
	var span int64
	for u, leg := range f.Legs {
		if u == 0 || leg.Earliest > f.Horizon {
			f.Horizon = leg.Earliest
		}
		step := leg.Reach
		if u < f.Jobs[leg.Job].Last {
			step = max(step, f.Legs[u+1].Lag)
		}
		span += step
		if leg.Room != NoPool {
			span++ // to deny that a job passes without a stop is to make it stop for one unit
		}
	}
	for _, segment := range in.Segments {
		for _, closed := range segment.Closed {
			f.Horizon, f.closures = max(f.Horizon, closed[1]), true
		}
	}
	f.Horizon += span
	return f
}

func (f *Form) addJob(j int) {
	given, route := &f.Instance.Jobs[j], f.Instance.Route(j)
	job := Job{First: len(f.Legs), Last: len(f.Legs) + len(route) - 1, Right: given.Direction == model.Right,
		Weight: max(given.Weight, 1), Headway: given.Headway, MaxStop: Infinite, Length: 1}
	if given.Length != nil {
		job.Length = *given.Length
	}
	if given.Group != nil {
		job.Group = *given.Group
	}
	for k, r := range route {
		leg := Leg{Job: j, Segment: r.Segment - 1, Processing: r.Processing, Transit: r.Transit, Alone: r.Alone,
			Earliest: r.Alone, Latest: Infinite, Reach: r.Processing + r.Transit + given.Headway}
		if k > 0 {
			leg.Lag = route[k-1].Processing + route[k-1].Transit + r.Dwell
		}
		f.OnSegment[leg.Segment] = append(f.OnSegment[leg.Segment], len(f.Legs))
		f.Legs = append(f.Legs, leg)
	}
	legs := f.Legs[job.First:]
	last := &legs[len(legs)-1]
	if given.MaxStop != nil {
		job.MaxStop = *given.MaxStop
	}
	f.limitStarts(legs, given, job.MaxStop)
	if job.OnTime = last.Alone; f.Objective == model.Lateness && given.Due != nil {
		job.OnTime = *given.Due - last.Processing - last.Transit
	}
	if f.Objective == model.Completion {
		f.Offset += job.Weight * (last.Alone + last.Processing + last.Transit)
	}
	f.Jobs[j] = job
}

// limitStarts sets the earliest and latest starts of a job's legs from its caps and windows.
func (f *Form) limitStarts(legs []Leg, given *model.Job, maxStop int64) {
	earliest, latest := given.Release, given.Release
	for k := range legs {
		earliest = max(earliest+legs[k].Lag, legs[k].Alone)
		if maxStop == Infinite {
			latest = Infinite
		} else {
			latest = min(latest+legs[k].Lag+maxStop, Infinite)
		}
		if len(given.Legs) > 0 {
			window := given.Legs[k].Window
			if window.From != nil {
				earliest, f.windows = max(earliest, *window.From), true
			}
			if window.To != nil {
				latest, f.windows = min(latest, *window.To), true
			}
		}
		legs[k].Earliest, legs[k].Latest = earliest, latest
	}
	if last := &legs[len(legs)-1]; given.MaxWait != nil {
		last.Latest = min(last.Latest, last.Alone+*given.MaxWait)
	}
	for k := len(legs) - 1; k > 0; k-- {
		if legs[k].Latest < Infinite {
			legs[k-1].Latest = min(legs[k-1].Latest, legs[k].Latest-legs[k].Lag)
		}
	}
}

// HasChoices reports whether tracks, room or closures limit the schedules, so that pairs do not tell the whole story.
func (f *Form) HasChoices() bool { return len(f.Tracks) > 0 || len(f.Rooms) > 0 || f.closures }

// HasWindows reports whether some leg has a window.
func (f *Form) HasWindows() bool { return f.windows }

// Cost is what methods minimise: the makespan or the lateness for those objectives, and otherwise the weighted waiting.
func (f *Form) Cost(starts []int64) int64 {
	var cost int64
	for j, job := range f.Jobs {
		last := &f.Legs[job.Last]
		if f.Objective != model.Makespan {
			cost += job.Weight * max(0, starts[job.Last]-job.OnTime)
		} else if end := starts[job.Last] + last.Processing + last.Transit; j == 0 || end > cost {
			cost = end
		}
	}
	return cost
}

// Alone returns the starts of all legs if no job were in another's way. Their cost is a bound.
func (f *Form) Alone() []int64 {
	starts := make([]int64, len(f.Legs))
	for u := range f.Legs {
		starts[u] = f.Legs[u].Alone
	}
	return starts
}

// Earliest returns the starts of all legs if only their own jobs' windows held them back.
func (f *Form) Earliest() []int64 {
	starts := make([]int64, len(f.Legs))
	for u := range f.Legs {
		starts[u] = f.Legs[u].Earliest
	}
	return starts
}

// Valid reports whether the starts keep every rule.
func (f *Form) Valid(starts []int64) bool {
	if len(starts) != len(f.Legs) {
		return false
	}
	for u, leg := range f.Legs {
		if starts[u] < leg.Earliest || starts[u] > leg.Latest {
			return false
		}
		if job := &f.Jobs[leg.Job]; u > job.First {
			if stop := starts[u] - starts[u-1] - leg.Lag; stop < 0 || stop > job.MaxStop {
				return false
			}
		}
	}
	for range f.Conflicts(starts) {
		return false
	}
	if !f.HasChoices() {
		return true
	}
	_, violations := model.Check(f.Instance, f.Schedule(starts))
	return len(violations) == 0
}
