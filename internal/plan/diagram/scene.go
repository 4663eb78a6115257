package diagram

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/stops"
	"example.com/siding/model"
)

// scene is what a diagram shows, in the instance's own times.
type scene struct {
	Options
	in          *model.Instance
	scheduled   bool
	journeys    []journey // in the order of their first starts
	byID        map[string]*journey
	values      model.Values
	violations  []model.Violation
	sidingNames []string
	namedPlaces bool // whether sidingNames come from the user
	first, last int64
}

// journey is a job with its starts.
type journey struct {
	*model.Job
	route  []model.Leg
	starts []int64
	stops  []stops.Stop
	broken []int // indices of the violations that name it
}

func (j *journey) end(leg int) int64 {
	return j.starts[leg] + j.route[leg].Processing + j.route[leg].Transit
}

func (j *journey) exit() int64 { return j.end(len(j.route) - 1) }

func (j *journey) waiting() int64 {
	last := len(j.route) - 1
	return j.starts[last] - j.route[last].Alone
}

// sidings returns the sidings before and after a leg. Siding 0 is the left end of the path.
func (j *journey) sidings(leg int) (before, after int) {
	n := j.route[leg].Segment
	if j.Direction == model.Left {
		return n, n - 1
	}
	return n - 1, n
}

func (j *journey) legOn(segment int) int {
	return slices.IndexFunc(j.route, func(l model.Leg) bool { return l.Segment == segment })
}

func newScene(in *model.Instance, s *model.Schedule, o Options) *scene {
	sc := &scene{Options: o, in: in, scheduled: s != nil, journeys: journeysOf(in, s), byID: map[string]*journey{}}
	sc.Title = cmp.Or(o.Title, in.Name, "Schedule")
	if sc.Words = cmp.Or(o.Words, Jobs); o.Words == "" && len(o.Sidings) > 0 {
		sc.Words = Ships
	}
	sc.nameSidings()
	sc.first, sc.last = timeSpan(slices.Concat(sc.journeys, journeysOf(in, o.beside)))
	if s == nil {
		return sc
	}
	for i := range sc.journeys {
		sc.byID[sc.journeys[i].ID] = &sc.journeys[i]
	}
	for _, stop := range stops.Of(in, s) {
		if j := sc.byID[in.Jobs[stop.Job].ID]; j != nil {
			j.stops = append(j.stops, stop)
		}
	}
	sc.values, sc.violations = model.Check(in, s)
	for i, v := range sc.violations {
		for _, id := range v.Jobs {
			if j := sc.byID[id]; j != nil {
				j.broken = append(j.broken, i)
			}
		}
	}
	return sc
}

// timeLimit keeps the length of the time axis, with its margins, inside int64.
const timeLimit = 4_100_000_000_000_000_000

// journeysOf leaves out the jobs whose starts cannot be drawn. The checker reports each of them.
func journeysOf(in *model.Instance, s *model.Schedule) []journey {
	if s == nil {
		return nil
	}
	starts := make(map[string][]int64, len(s.Jobs))
	for _, entry := range slices.Backward(s.Jobs) { // the first entry of a repeated job counts
		starts[entry.ID] = entry.Starts
	}
	var journeys []journey
	for i := range in.Jobs {
		j := journey{Job: &in.Jobs[i], route: in.Route(i), starts: starts[in.Jobs[i].ID]}
		if len(j.starts) == len(j.route) && slices.Min(j.starts) >= -timeLimit && slices.Max(j.starts) <= timeLimit {
			journeys = append(journeys, j)
		}
	}
	slices.SortStableFunc(journeys, func(a, b journey) int { return cmp.Compare(a.starts[0], b.starts[0]) })
	return journeys
}

// timeSpan returns the first and last time that the journeys touch, at least one unit apart.
func timeSpan(journeys []journey) (first, last int64) {
	if len(journeys) > 0 {
		first, last = journeys[0].Release, journeys[0].Release
	}
	for _, j := range journeys {
		first = min(first, j.Release)
		for k, start := range j.starts {
			first, last = min(first, start), max(last, j.end(k))
		}
	}
	return first, max(last, first+1)
}
