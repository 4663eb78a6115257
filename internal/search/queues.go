package search

import "slices"

// A queue is a few jobs that all want one segment at about the same time, such as a convoy that has waited in a siding.
// Shares count each job's delay for one conflict only, and so miss most of a queue's cost, while its orders cost nearly
// the same. Branching would multiply the orders of all queues. Solving each by itself adds them instead.
type queue struct {
	jobs []int32 // sorted
	*lemma
}

const (
	longestQueue = 6

	// Queues are left alone unless they promise this part of the usual slack, each and all together.
	worthSolving = 0.3
	worthSharing = 0.3
)

// line is a set of legs that costly conflicts connect.
type line struct {
	jobs  [longestQueue]int32
	size  int // may pass longestQueue
	pairs int
	cost  int64 // of the cheaper orders, if none served two conflicts
}

// lineFinder is scratch space, which is clean between calls.
type lineFinder struct {
	linked sets    // of legs
	lineOf []int32 // by leg, 1 + its place in lines
	lines  []line
}

// shareAroundQueues tries another bound: the optimum of each queue, plus shares of the other jobs' cost. It keeps the
// ledger of the better one.
func (e *engine) shareAroundQueues(costly int) {
	queues, bound, promise := e.spare.queues[:0], e.cost, int64(0)
	for _, jobs := range e.findQueues(e.ranked[:costly]) {
		q := queue{jobs, e.lemmaAbout(jobs)}
		gain, shared := q.bound, e.sharedFrom(jobs)
		for _, j := range jobs {
			gain -= e.level[j]
		}
		if gain = min(gain, e.cutoff-bound); gain > shared {
			queues, bound, promise = append(queues, q), bound+gain, promise+gain-shared
		}
	}
	if len(queues) == 0 || bound < e.cutoff && float64(promise) < worthSharing*e.slack {
		return
	}
	plain := e.bound
	e.ledger, e.spare = e.spare, e.ledger
	e.ledger.reset(e.level)
	e.queues, e.bound = queues, bound
	for _, q := range queues {
		e.exhaust(q.jobs)
	}
	if e.shareRanked(costly); e.bound <= plain {
		e.ledger, e.spare, e.bound = e.spare, e.ledger, plain
	}
}

// findQueues returns disjoint sets of jobs, each from lines in which there is a cycle of conflicts.
func (e *engine) findQueues(costly []uint64) (queues [][]int32) {
	for _, l := range e.findLines(costly) {
		if l.size > longestQueue || l.pairs < l.size || float64(l.cost-e.sharedFrom(l.jobs[:l.size])) < worthSolving*e.slack {
			continue
		}
		jobs := slices.Clone(l.jobs[:l.size])
		meets := func(q []int32) bool {
			return slices.ContainsFunc(q, func(j int32) bool { return slices.Contains(l.jobs[:l.size], j) })
		}
		for _, q := range queues {
			if meets(q) {
				jobs = append(jobs, q...)
			}
		}
		slices.Sort(jobs)
		if jobs = slices.Compact(jobs); len(jobs) <= longestQueue {
			queues = append(slices.DeleteFunc(queues, meets), jobs)
		}
	}
	return queues
}

func (e *engine) findLines(costly []uint64) []line {
	if e.linked == nil {
		e.linked, e.lineOf = newSets(len(e.legs)), make([]int32, len(e.legs))
	}
	conflicts, lines := e.conflicts[e.first:], e.lines[:0]
	for _, r := range costly {
		legs := conflicts[uint32(r)].legs
		e.linked.join(int(legs[0]), int(legs[1]))
	}
	enlist := func(u, place int32) {
		if l := &lines[place-1]; e.lineOf[u] == 0 {
			if l.size < longestQueue {
				l.jobs[l.size] = e.legs[u].job
			}
			l.size, e.lineOf[u] = l.size+1, place
		}
	}
	for _, r := range costly {
		c := &conflicts[uint32(r)]
		root := int32(e.linked.find(int(c.legs[0])))
		if e.lineOf[root] == 0 {
			lines = append(lines, line{})
			enlist(root, int32(len(lines)))
		}
		place := e.lineOf[root]
		enlist(c.legs[0], place)
		enlist(c.legs[1], place)
		if l := &lines[place-1]; l.size <= longestQueue {
			l.pairs, l.cost = l.pairs+1, min(l.cost+min(c.sides[0].cost, c.sides[1].cost), e.cutoff)
		}
	}
	for _, r := range costly {
		for _, u := range conflicts[uint32(r)].legs {
			e.linked[u], e.lineOf[u] = int(u), 0
		}
	}
	e.lines, e.work = lines, e.work+2*int64(len(costly))
	return lines
}
