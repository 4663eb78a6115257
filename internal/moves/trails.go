package moves

import "slices"

// followTrails orders trips that each have one move left, and returns those for which there is no order.
//
// A move hands a free track from the pool that it enters to the pool that it leaves. So an order is a set of trails
// that cover the moves and begin at free tracks. No pool ends overfull, so by Euler's argument they exist exactly if
// each connected set of moves has a free track. This is Hierholzer's algorithm, which takes linear time.
func (l *line) followTrails(trips []int) (stuck []int) {
	l.mark++
	for _, j := range trips {
		if to := l.pool(j, l.jobs[j].next); to != nil {
			l.use(to, j)
		} else {
			l.advanceTo(j, l.jobs[j].goal)
		}
	}
	// Open trails come first. Each begins where more enter than leave, and what they leave over is balanced.
	var trails [][]int
	for _, j := range trips {
		if to := l.target(j); to != nil && !to.queued {
			to.queued = true
			for range to.entries - to.exits {
				trails = append(trails, l.walk(to))
			}
		}
	}
	for _, trail := range trails {
		l.makeWithDetours(trail)
	}
	for _, j := range trips {
		if to := l.target(j); to != nil && to.admits() {
			l.makeWithDetours(l.walk(to))
		}
	}
	for _, j := range trips {
		if l.target(j) != nil {
			stuck = append(stuck, j)
		}
	}
	return stuck
}

// target returns the pool that a trip enters next, or nil if it has no move left.
func (l *line) target(trip int) *pool {
	if job := &l.jobs[trip]; job.next < job.goal {
		return l.pool(trip, job.next)
	}
	return nil
}

// walk follows a free track from a pool for as long as some trip that is on no trail yet can take it.
func (l *line) walk(p *pool) (trail []int) {
	for p != nil && p.mark == l.mark && len(p.users) > 0 {
		j := p.users[0]
		p.users = p.users[1:]
		trail, p = append(trail, j), l.pool(j, l.jobs[j].next-1)
	}
	return trail
}

// makeWithDetours makes the moves of a trail, and on the way all closed trails that it touches.
func (l *line) makeWithDetours(trail []int) {
	var ahead []int // a stack
	push := func(trail []int) {
		slices.Reverse(trail)
		ahead = append(ahead, trail...)
	}
	for push(trail); len(ahead) > 0; {
		j := ahead[len(ahead)-1]
		if detour := l.walk(l.target(j)); len(detour) > 0 {
			push(detour)
			continue
		}
		ahead = ahead[:len(ahead)-1]
		l.advanceTo(j, l.jobs[j].goal)
	}
}
