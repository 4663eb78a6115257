package heuristics

import (
	"slices"
	"sort"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/labels"
)

// lookAhead is how many unreleased jobs a bound may charge for the frontier.
const lookAhead = 12

// laneBounder bounds the cost of the jobs that wait at a lane. Jobs that exclude each other form a queue, which is best
// served in Smith's order: the jobs of one type, those of one direction, and those of two rivals.
type laneBounder struct {
	rivals  []rivals
	rivalOf []int    // by type: its index in rivals, or -1
	tails   [2]int64 // by side: the least time from the end of a job's room to its completion
	heads   []int64
}

// rivals are two opposing types that block each other for at least their room. No type is in two pairs.
type rivals struct {
	a, b int
	turn int64 // the least time that a change of direction adds
}

func newLaneBounder(l *lane) laneBounder {
	b := laneBounder{rivalOf: slices.Repeat([]int{-1}, len(l.types)), tails: [2]int64{form.Infinite, form.Infinite}}
	turns := slices.Repeat([]int64{form.Infinite}, len(l.types))
	for _, job := range l.jobs {
		tail := &b.tails[l.types[job.kind].side]
		*tail, turns[job.kind] = min(*tail, job.tail-job.room), min(turns[job.kind], job.clear-job.room)
	}
	for x, one := range l.types {
		for y, other := range l.types {
			if turn := min(turns[x], turns[y]); one.blocks.has(y) && one.roomy == other.roomy && turn >= 0 && b.rivalOf[x] < 0 && b.rivalOf[y] < 0 {
				b.rivalOf[x], b.rivalOf[y] = len(b.rivals), len(b.rivals)
				b.rivals = append(b.rivals, rivals{x, y, turn})
			}
		}
	}
	return b
}

// line is a queue of jobs that run back to back.
type line struct {
	weight, room int64
	cost         int64 // if the first started at time 0
}

// join adds the first count jobs of a chain from a position on.
func (q *line) join(c *chain, position int, count int64) {
	q.cost += c.weight * (count*q.room + count*(count-1)/2*c.room - (c.dues[position+int(count)] - c.dues[position]))
	q.weight, q.room = q.weight+count*c.weight, q.room+count*c.room
}

// from returns the line's cost if its first job starts at the given time.
func (q *line) from(start int64) int64 { return q.cost + q.weight*start }

// lines holds the waiting jobs in each of their queues.
type lines struct {
	byType   [maxTypes]line
	byRivals [maxTypes / 2]line
	bySide   [2]line // only jobs that take room
}

// bound returns a bound on a state's value, and a guess at it. The jobs left are split at a cut: those before it are
// released and have to queue, and those after it cost at least their suffix.
func (p *segmentProgram) bound(s labels.State) (bound, guess int64) {
	frontier, b := s[:len(p.types)], &p.bounder
	old, heads := p.key(s)
	cut := p.releasedBefore(slices.Min(frontier), old)
	b.heads = p.headsBefore(b.heads[:0], cut, old, heads)
	var q lines
	end := int64(noMakespan)
	for _, j := range b.heads {
		job, l := &p.jobs[j], &p.links[j]
		if frontier[job.kind] > job.deadline {
			return form.Infinite, 0
		}
		end = max(end, frontier[job.kind]+job.tail)
		c := &p.chains[l.chain]
		count := int64(c.before(cut, l.position))
		q.byType[c.kind].join(c, l.position, count)
		if r := b.rivalOf[c.kind]; r >= 0 {
			q.byRivals[r].join(c, l.position, count)
		}
		if t := &p.types[c.kind]; t.roomy {
			q.bySide[t.side].join(c, l.position, count)
		}
	}
	if p.makespan {
		bound, guess = p.makespanBound(frontier, &q, cut)
		return max(bound, end, s[len(p.types)], p.suffixes.At(cut)), guess
	}
	guess = max(0, p.bySides(frontier, &q), p.byRivals(frontier, &q))
	bound = guess + p.suffixes.At(cut)
	for j := cut; j < min(cut+lookAhead, len(p.jobs)); j++ {
		if job := &p.jobs[j]; frontier[job.kind] > job.due {
			guess += job.weight * (frontier[job.kind] - job.due)
			bound = max(bound, guess+p.suffixes.At(j+1))
		}
	}
	return bound, guess
}

// releasedBefore returns the first job from j on that is released at the given time or later.
func (l *lane) releasedBefore(time int64, j int) int {
	for near := min(j+8, len(l.jobs)); j < near; j++ {
		if l.jobs[j].release >= time {
			return j
		}
	}
	return j + sort.Search(len(l.jobs)-j, func(i int) bool { return l.jobs[j+i].release >= time })
}

func (p *segmentProgram) bySides(frontier []int64, q *lines) (cost int64) {
	var apart [2]int64
	first := [2]int64{form.Infinite, form.Infinite}
	for t, kind := range p.types {
		switch own := &q.byType[t]; {
		case own.weight == 0:
		case kind.roomy:
			apart[kind.side] += own.from(frontier[t])
			first[kind.side] = min(first[kind.side], frontier[t])
		default:
			cost += own.from(frontier[t])
		}
	}
	return cost + max(apart[0], q.bySide[0].from(first[0])) + max(apart[1], q.bySide[1].from(first[1]))
}

func (p *segmentProgram) byRivals(frontier []int64, q *lines) (cost int64) {
	for t := range p.types {
		cost += q.byType[t].from(frontier[t])
	}
	for i, r := range p.bounder.rivals {
		if a, b, both := &q.byType[r.a], &q.byType[r.b], &q.byRivals[i]; a.weight > 0 && b.weight > 0 {
			together := min(both.from(frontier[r.a])+r.turn*b.weight, both.from(frontier[r.b])+r.turn*a.weight)
			cost += max(0, together-a.from(frontier[r.a])-b.from(frontier[r.b]))
		}
	}
	return cost
}

// makespanBound lets each queue work off the room of all its jobs, released or not.
func (p *segmentProgram) makespanBound(frontier []int64, q *lines, cut int) (bound, guess int64) {
	b, ahead := &p.bounder, p.outlooks(cut)
	room := func(t int) int64 { return q.byType[t].room + ahead[t].room }
	var total [2]int64
	first := [2]int64{form.Infinite, form.Infinite}
	for t, kind := range p.types {
		if room(t) > 0 {
			total[kind.side], first[kind.side] = total[kind.side]+room(t), min(first[kind.side], frontier[t])
		}
	}
	bound = noMakespan
	for side := range 2 {
		if total[side] > 0 {
			bound = max(bound, first[side]+total[side]+b.tails[side])
		}
	}
	for _, r := range b.rivals {
		if room(r.a) > 0 && room(r.b) > 0 {
			bound = max(bound, min(frontier[r.a], frontier[r.b])+room(r.a)+room(r.b)+r.turn+min(b.tails[0], b.tails[1]))
		}
	}
	return bound, max(bound, slices.Min(frontier))
}
