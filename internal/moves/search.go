package moves

import (
	"encoding/binary"
	"slices"
)

// The limit on the steps of all searches in a schedule, which is about a second's work and 100 MB at the most.
const (
	baseWork    = 20_000_000
	workPerMove = 200
)

// arrange makes the moves of the instant in an order that the tracks allow, or returns trips for which it found none.
func (l *line) arrange() (Cause, []int) {
	if j := l.moving[0]; len(l.moving) == 1 && l.firstFull(j) == l.jobs[j].goal {
		return 0, nil // its own order is the only one
	}
	if l.movesOnce(l.moving) {
		return Blocked, l.followTrails(l.moving)
	}
	stuck := l.search(l.moving)
	if l.work < 0 {
		return Undecided, stuck
	}
	return Blocked, stuck
}

func (l *line) movesOnce(trips []int) bool {
	return !slices.ContainsFunc(trips, func(j int) bool { return l.jobs[j].goal-l.jobs[j].next > 1 })
}

// search makes all moves of some trips that share no pool with others, or returns a group of them that it cannot order.
func (l *line) search(trips []int) (stuck []int) {
	l.makeSafeMoves(trips)
	groups := l.groups(trips)
	for _, group := range groups {
		if !slices.ContainsFunc(group, func(j int) bool { return l.target(j).admits() }) {
			return group
		}
	}
	for _, group := range groups {
		if l.movesOnce(group) {
			stuck = l.followTrails(group)
		} else if !l.branch(group) {
			stuck = group
		}
		if stuck != nil {
			return stuck
		}
	}
	return nil
}

// branch tries the next moves of which one can be the first. If none leads to an order, it leaves the line as it was.
func (l *line) branch(group []int) bool {
	state := l.state(group)
	if l.failed[state] {
		return false
	}
	type way struct {
		right    bool
		from, to int
		enters   bool
		leaves   bool
	}
	tried, made := map[way]bool{}, len(l.made)
	for _, j := range l.fewestRivals(group) {
		trip, job := &l.trips[j], l.jobs[j]
		// Trips with the same way ahead are interchangeable.
		w := way{trip.Right, trip.Segment(job.next), trip.Segment(job.goal), job.next == 0, job.goal == len(trip.Times)}
		if l.work < 0 || tried[w] {
			continue
		}
		tried[w] = true
		if l.advanceTo(j, job.next+1); l.search(group) == nil {
			return true
		}
		l.undoTo(made)
	}
	if l.failed == nil {
		l.failed = map[string]bool{}
	}
	l.failed[state] = true
	return false
}

// fewestRivals returns trips that can move, such that if the group has an order, it has one that begins with one of them.
func (l *line) fewestRivals(group []int) (fewest []int) {
	l.listUsers(group)
	most := len(group)
	for _, j := range group {
		if rivals, few := l.rivals(j, most); few {
			fewest, most = rivals, len(rivals)-1
		}
		if most < 0 || l.work < 0 {
			break
		}
	}
	// One that has come to stay may bar the way for good, so those that go on are tried first.
	slices.SortStableFunc(fewest, func(j, k int) int { return l.jobs[k].goal - l.jobs[k].next - (l.jobs[j].goal - l.jobs[j].next) })
	return fewest
}

// rivals gathers, from one trip on, all who have yet to enter the pool ahead of a trip that can move, and all who hold
// the pool ahead of one that cannot. The first of these to move in any order can move now, and hinders nobody who moves
// earlier. It returns those that can move, unless they are more than most.
func (l *line) rivals(first, most int) (rivals []int, few bool) {
	l.mark++
	gathered := append(l.gathered[:0], first)
	l.jobs[first].mark = l.mark
	for i := 0; i < len(gathered); i++ {
		p := l.target(gathered[i])
		if p.admits() {
			if rivals = append(rivals, gathered[i]); len(rivals) > most {
				return nil, false
			}
		}
		if l.work--; p == nil {
			continue
		}
		for _, j := range p.users {
			if holds := l.pool(j, l.jobs[j].next-1) == p; holds != p.admits() && l.jobs[j].mark != l.mark {
				l.jobs[j].mark, gathered = l.mark, append(gathered, j)
			}
		}
		l.work, l.gathered = l.work-len(p.users), gathered
	}
	return rivals, true
}

// state names a group and how far it has come. That settles its free tracks too, since nobody else has yet to use them.
func (l *line) state(group []int) string {
	var key []byte
	for _, j := range group {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(j)), uint64(l.jobs[j].next))
	}
	return string(key)
}

// listUsers begins a pass, and gives each pool the trips that have yet to enter or leave it.
func (l *line) listUsers(trips []int) {
	l.mark++
	for _, j := range trips {
		job := &l.jobs[j]
		for leg := job.next - 1; leg < job.goal && job.next < job.goal; leg++ {
			if p := l.pool(j, leg); p != nil {
				l.use(p, j)
			}
		}
		l.work -= 2 + job.goal - job.next
	}
}

// makeSafeMoves takes trips through free tracks to pools with a track for all who are yet to come. That hinders nobody.
func (l *line) makeSafeMoves(trips []int) {
	l.listUsers(trips)
	var relieved []*pool
	try := func(j int) {
		job := &l.jobs[j]
		from, safe := job.next, job.next
		for leg := from; leg < job.goal && l.pool(j, leg).admits(); leg++ {
			if p := l.pool(j, leg); p == nil || p.free >= p.entries {
				safe = leg + 1
			}
			l.work--
		}
		l.work--
		l.advanceTo(j, safe)
		for leg := from - 1; leg < safe-1; leg++ {
			if p := l.pool(j, leg); p != nil && !p.queued {
				p.queued, relieved = true, append(relieved, p)
			}
		}
	}
	for _, j := range trips {
		try(j)
	}
	for i := 0; i < len(relieved) && l.work >= 0; i++ {
		relieved[i].queued = false
		for _, j := range relieved[i].users {
			try(j)
		}
	}
}

// groups splits the trips that have moves left into sorted sets that share no pool.
func (l *line) groups(trips []int) (groups [][]int) {
	l.listUsers(trips)
	for _, first := range trips {
		var group []int
		join := func(j int) {
			if job := &l.jobs[j]; job.next < job.goal && job.mark != l.mark {
				job.mark, group = l.mark, append(group, j)
			}
		}
		join(first)
		for i := 0; i < len(group); i++ {
			j := group[i]
			for leg := l.jobs[j].next - 1; leg < l.jobs[j].goal; leg++ {
				if p := l.pool(j, leg); p != nil && !p.queued {
					p.queued = true
					for _, user := range p.users {
						join(user)
					}
				}
			}
		}
		if len(group) > 0 {
			slices.Sort(group)
			groups = append(groups, group)
		}
	}
	return groups
}
