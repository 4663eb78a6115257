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
	unweighted  model.Values // zero if no job has a weight
	violations  []model.Violation
	sidingNames []string
	namedPlaces bool   // whether sidingNames come from the user
	station     []bool // by segment number, with a spare at each end
	joint       []bool // by siding: nobody waits in it, so it is not drawn
	first, last int64
	zones       []zone
	repeated    []period // each holds both passes of an hour that the clocks repeat
	full        []spell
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

// span runs from when it is ready to when it is through, also if its starts are out of order.
func (j *journey) span() period {
	when := period{j.Release, j.Release}
	for k, start := range j.starts {
		when = period{min(when.from, start), max(when.to, j.end(k))}
	}
	return when
}

// leaves returns when a job gives up its track on a leg's segment, if that has a limit of tracks.
func (j *journey) leaves(leg int) int64 {
	if leg+1 < len(j.route) {
		return j.starts[leg+1]
	}
	return j.exit()
}

func (j *journey) isFixed(leg int) bool {
	if len(j.Legs) == 0 {
		return false
	}
	w := j.Legs[leg].Window
	return w.From != nil && w.To != nil && *w.From == *w.To
}

// waitsFrom returns when a stop turns into waiting: until a leg's earliest start it is as planned.
func (j *journey) waitsFrom(stop stops.Stop) int64 {
	if len(j.Legs) > 0 && j.Legs[stop.Leg].Earliest != nil {
		return max(stop.From, *j.Legs[stop.Leg].Earliest)
	}
	return stop.From
}

// waits returns the stops that are longer than planned, without their planned part.
func (j *journey) waits() (waits []stops.Stop) {
	for _, stop := range j.stops {
		if stop.From = j.waitsFrom(stop); stop.From < stop.To {
			waits = append(waits, stop)
		}
	}
	return waits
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
	sc.findStations()
	sc.nameSidings()
	sc.first, sc.last = timeSpan(slices.Concat(sc.journeys, journeysOf(in, o.beside)), o.Now, o.From, o.To)
	sc.readClock()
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
	sc.full = sc.fullSpells()
	sc.values, sc.violations = model.Check(in, s)
	sc.unweighted = unweightedValues(in, s)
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

// timeSpan returns the first and last of the journeys' times and some others, at least one unit apart.
func timeSpan(journeys []journey, others ...*int64) (first, last int64) {
	var times []int64
	for _, j := range journeys {
		when := j.span()
		times = append(times, when.from, when.to)
	}
	for _, t := range others {
		if t != nil {
			times = append(times, *t)
		}
	}
	if len(times) == 0 {
		return 0, 1
	}
	return slices.Min(times), max(slices.Max(times), slices.Min(times)+1)
}

// cut narrows the scene to the times that the options ask for, and to the journeys that touch them.
func (sc *scene) cut() {
	if sc.From != nil {
		sc.first, sc.last = *sc.From, max(sc.last, *sc.From+1)
	}
	if sc.To != nil {
		sc.first, sc.last = min(sc.first, *sc.To-1), *sc.To
	}
	sc.journeys = slices.DeleteFunc(slices.Clone(sc.journeys), func(j journey) bool { return !sc.shows(j.span()) })
	sc.repeated = slices.DeleteFunc(sc.repeated, func(p period) bool { return !sc.shows(p) })
	sc.full = slices.DeleteFunc(sc.full, func(s spell) bool { return !sc.shows(s.period) })
}

func (sc *scene) shows(p period) bool { return p.from <= sc.last && p.to >= sc.first }

func unweightedValues(in *model.Instance, s *model.Schedule) (values model.Values) {
	plain, weighted := *in, false
	plain.Jobs = slices.Clone(in.Jobs)
	for j := range plain.Jobs {
		weighted = weighted || plain.Jobs[j].Weight > 1
		plain.Jobs[j].Weight = 1
	}
	if weighted {
		values, _ = model.Check(&plain, s)
	}
	return values
}
