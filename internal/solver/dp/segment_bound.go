package dp

import (
	"slices"
	"sort"

	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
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

func newLaneBounder(l *Lane) laneBounder {
	b := laneBounder{rivalOf: slices.Repeat([]int{-1}, len(l.Types)), tails: [2]int64{form.Infinite, form.Infinite}}
	turns := slices.Repeat([]int64{form.Infinite}, len(l.Types))
	for _, job := range l.Jobs {
		tail := &b.tails[l.Types[job.Kind].Side]
		*tail, turns[job.Kind] = min(*tail, job.tail-job.room), min(turns[job.Kind], job.Clear-job.room)
	}
	for x, one := range l.Types {
		for y, other := range l.Types {
			if turn := min(turns[x], turns[y]); one.Blocks.Has(y) && one.Roomy == other.Roomy && turn >= 0 && b.rivalOf[x] < 0 && b.rivalOf[y] < 0 {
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
func (p *SegmentProgram) bound(s labels.State) (bound, guess int64) {
	frontier, b := s[:len(p.Types)], &p.bounder
	old, heads := p.key(s)
	cut := p.ReleasedBefore(slices.Min(frontier), old)
	b.heads = p.headsBefore(b.heads[:0], cut, old, heads)
	var q lines
	end := int64(noMakespan)
	for _, j := range b.heads {
		job, l := &p.Jobs[j], &p.links[j]
		if frontier[job.Kind] > job.Deadline {
			return form.Infinite, 0
		}
		end = max(end, frontier[job.Kind]+job.tail)
		c := &p.Chains[l.chain]
		count := int64(c.before(cut, l.position))
		q.byType[c.kind].join(c, l.position, count)
		if r := b.rivalOf[c.kind]; r >= 0 {
			q.byRivals[r].join(c, l.position, count)
		}
		if t := &p.Types[c.kind]; t.Roomy {
			q.bySide[t.Side].join(c, l.position, count)
		}
	}
	if p.makespan {
		bound, guess = p.makespanBound(frontier, &q, cut)
		return max(bound, end, s[len(p.Types)], p.suffixes.At(cut)), guess
	}
	guess = max(0, p.bySides(frontier, &q), p.byRivals(frontier, &q))
	bound = guess + p.suffixes.At(cut)
	for j := cut; j < min(cut+lookAhead, len(p.Jobs)); j++ {
		if job := &p.Jobs[j]; frontier[job.Kind] > job.Due {
			guess += job.weight * (frontier[job.Kind] - job.Due)
			bound = max(bound, guess+p.suffixes.At(j+1))
		}
	}
	return bound, guess
}

// ReleasedBefore returns the first job from j on that is released at the given time or later.
func (l *Lane) ReleasedBefore(time int64, j int) int {
	for near := min(j+8, len(l.Jobs)); j < near; j++ {
		if l.Jobs[j].Release >= time {
			return j
		}
	}
	return j + sort.Search(len(l.Jobs)-j, func(i int) bool { return l.Jobs[j+i].Release >= time })
}

func (p *SegmentProgram) bySides(frontier []int64, q *lines) (cost int64) {
	var apart [2]int64
	first := [2]int64{form.Infinite, form.Infinite}
	for t, kind := range p.Types {
		switch own := &q.byType[t]; {
		case own.weight == 0:
		case kind.Roomy:
			apart[kind.Side] += own.from(frontier[t])
			first[kind.Side] = min(first[kind.Side], frontier[t])
		default:
			cost += own.from(frontier[t])
		}
	}
	return cost + max(apart[0], q.bySide[0].from(first[0])) + max(apart[1], q.bySide[1].from(first[1]))
}

func (p *SegmentProgram) byRivals(frontier []int64, q *lines) (cost int64) {
	for t := range p.Types {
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
func (p *SegmentProgram) makespanBound(frontier []int64, q *lines, cut int) (bound, guess int64) {
	b, ahead := &p.bounder, p.outlooks(cut)
	room := func(t int) int64 { return q.byType[t].room + ahead[t].room }
	var total [2]int64
	first := [2]int64{form.Infinite, form.Infinite}
	for t, kind := range p.Types {
		if room(t) > 0 {
			total[kind.Side], first[kind.Side] = total[kind.Side]+room(t), min(first[kind.Side], frontier[t])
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
