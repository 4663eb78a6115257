package moves

// line is the state of the tracks as the moves are made.
type line struct {
	trips []Trip
	pools [][2]*pool // by segment, for trips to the right and to the left; nil is no limit
	jobs  []progress // by trip
	jams  []Jam
	work  int // left for searches
	mark  int // the latest value given to a pool's mark

	// Of the current instant:
	moving   []int
	made     []step
	gathered []int           // scratch space of rivals
	failed   map[string]bool // states from which there is no order
}

// pool is the tracks of a segment, for one direction or both.
type pool struct {
	size, free     int64
	entries, exits int64 // that the instant has yet to make
	holders        []int // by track, as of the last instant; vacant if there is none
	vacancies      []int // tracks

	// Scratch space of one pass over some trips, valid if mark is that of the pass.
	mark   int
	users  []int
	queued bool
}

const vacant = -1

// progress says how far a trip has come.
type progress struct {
	next, goal int // in the current instant, it has yet to start the legs from next up to, but not including, goal
	track      int
	mark       int
}

type step struct{ trip, leg int }

func newLine(limits []Limit, trips []Trip) *line {
	l := &line{trips: trips, pools: make([][2]*pool, len(limits)), jobs: make([]progress, len(trips))}
	newPool := func(size *int64) *pool {
		if size == nil {
			return nil
		}
		return &pool{size: *size, free: *size}
	}
	for i, limit := range limits {
		if shared := newPool(limit.Shared); shared != nil {
			l.pools[i] = [2]*pool{shared, shared}
		} else {
			l.pools[i] = [2]*pool{newPool(limit.Right), newPool(limit.Left)}
		}
	}
	return l
}

// pool returns the pool of a leg. It is nil without a limit, and before and after the trip.
func (l *line) pool(trip, leg int) *pool {
	switch t := &l.trips[trip]; {
	case leg < 0 || leg >= len(t.Times)-1:
		return nil
	case t.Right:
		return l.pools[t.First+leg][0]
	default:
		return l.pools[t.First-leg][1]
	}
}

// begin takes up an instant, whose moves are in order of trip and leg.
func (l *line) begin(instant []Move) {
	l.moving, l.made, l.failed = l.moving[:0], l.made[:0], nil
	for _, m := range instant {
		if m.Leg == l.jobs[m.Trip].next {
			l.moving = append(l.moving, m.Trip)
		}
		l.jobs[m.Trip].goal = m.Leg + 1
		if from := l.pool(m.Trip, m.Leg-1); from != nil {
			from.exits++
		}
		if to := l.pool(m.Trip, m.Leg); to != nil {
			to.entries++
		}
	}
}

// advanceTo makes a trip's moves until its next leg is the given one.
func (l *line) advanceTo(trip, next int) {
	for job := &l.jobs[trip]; job.next < next; job.next++ {
		l.count(step{trip, job.next}, 1)
		l.made = append(l.made, step{trip, job.next})
	}
}

// undoTo takes back all but the given number of the instant's moves.
func (l *line) undoTo(made int) {
	for _, s := range l.made[made:] {
		l.count(s, -1)
		l.jobs[s.trip].next--
	}
	l.made = l.made[:made]
}

func (l *line) count(s step, times int64) {
	if from := l.pool(s.trip, s.leg-1); from != nil {
		from.free += times
		from.exits -= times
	}
	if to := l.pool(s.trip, s.leg); to != nil {
		to.free -= times
		to.entries -= times
	}
}

// firstFull returns the first leg ahead of a trip that has no free track, or its goal.
func (l *line) firstFull(trip int) int {
	leg := l.jobs[trip].next
	for leg < l.jobs[trip].goal && l.pool(trip, leg).admits() {
		leg++
	}
	return leg
}

func (p *pool) admits() bool { return p == nil || p.free > 0 }

// changeTrack takes a trip off its track, and returns the one that it gets for a leg.
func (l *line) changeTrack(trip, leg int) int {
	track := &l.jobs[trip].track
	if from := l.pool(trip, leg-1); from != nil {
		from.holders[*track], from.vacancies = vacant, append(from.vacancies, *track)
	}
	switch to := l.pool(trip, leg); {
	case to == nil:
		*track = NoTrack
	case len(to.vacancies) == 0:
		*track, to.holders = len(to.holders), append(to.holders, trip)
	default:
		last := len(to.vacancies) - 1
		*track, to.vacancies = to.vacancies[last], to.vacancies[:last]
		to.holders[*track] = trip
	}
	return *track
}

func (p *pool) holdersBut(trip int) (holders []int) {
	for _, j := range p.holders {
		if j != vacant && j != trip {
			if holders = append(holders, j); len(holders) == maxNamed {
				break
			}
		}
	}
	return holders
}

// use adds a trip to a pool's users in the pass that has the line's current mark.
func (l *line) use(p *pool, trip int) {
	if p.mark != l.mark {
		p.mark, p.users, p.queued = l.mark, p.users[:0], false
	}
	p.users = append(p.users, trip)
}
