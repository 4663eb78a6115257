package search

import (
	"cmp"
	"slices"
)

// longestQueue limits the legs of a queue, whose gaps are compared pair by pair.
const longestQueue = 24

// queuer finds queues: legs on one segment of which each two are a pair, and which want to start at about the same time.
// Of k legs that start in turn, at least k − q wait for q others. Pairs alone see only that half of them wait for one.
type queuer struct {
	queuedIn []uint64 // by leg: the last probe that put it in a queue; nil if queues get no shares
	pairsOf  []int32  // by leg: its conflicts with its own direction, while they are counted
	waiting  []waiter
	turns    []int64
	payers   []waiter
}

// waiter is a leg in a queue.
type waiter struct {
	leg         int32
	gap         int64 // the least by which it keeps another behind
	level, room int64
}

// lookForQueues switches the shares of queues on if enough jobs set out in one, as from a lock. Elsewhere the large
// conflicts have better use for those jobs' delays.
func (e *engine) lookForQueues() {
	if e.style.queuing == 0 || e.makespan {
		return
	}
	e.pairsOf = make([]int32, len(e.legs))
	e.countFollowing(e.conflicts, 1)
	queuing := 0
	for _, j := range e.jobs {
		if e.pairsOf[j.first] >= 2 {
			queuing++
		}
	}
	if clear(e.pairsOf); float64(queuing) >= e.style.queuing*float64(len(e.jobs)) {
		e.queuedIn = make([]uint64, len(e.legs))
	}
}

// shareQueues gives shares to the queues around the legs that are in two conflicts or more.
func (e *engine) shareQueues(conflicts []conflict) {
	e.probes++
	e.countFollowing(conflicts, 1)
	for i := range conflicts {
		for _, u := range conflicts[i].legs {
			if e.pairsOf[u] >= 2 && e.queuedIn[u] != e.probes {
				e.formQueue(u)
				e.shareQueue()
			}
		}
	}
	e.countFollowing(conflicts, -1)
}

func (e *engine) countFollowing(conflicts []conflict, by int32) {
	for i := range conflicts {
		if c := &conflicts[i]; c.kind == pair && e.step(c.legs[0], c.legs[1]) > 0 {
			e.pairsOf[c.legs[0]] += by
			e.pairsOf[c.legs[1]] += by
		}
	}
}

// formQueue lists u and the legs of its direction that are close to it, or to the end of their queue.
func (e *engine) formQueue(u int32) {
	e.waiting = append(e.waiting[:0], waiter{leg: u, gap: -none})
	list := e.neighboursOf(u)
	for i := range list {
		n := &list[i]
		if d := e.start[n.leg] - e.start[u]; d > -n.before && d < 2*n.after && e.queuedIn[n.leg] != e.probes && e.step(u, n.leg) > 0 {
			e.enqueue(n.leg)
		}
	}
	for _, w := range e.waiting {
		e.queuedIn[w.leg] = e.probes
	}
	e.work += int64(len(list)/4 + 2*len(e.waiting)*len(e.waiting))
}

func (e *engine) enqueue(v int32) {
	if len(e.waiting) == longestQueue {
		return
	}
	var gaps [longestQueue]int64
	own := int64(-none)
	for i, w := range e.waiting {
		a, b, ok := e.gaps(w.leg, v)
		if !ok || a <= 0 || b <= 0 {
			return
		}
		gaps[i], own = a, min(own, b)
	}
	for i := range e.waiting {
		e.waiting[i].gap = min(e.waiting[i].gap, gaps[i])
	}
	e.waiting = append(e.waiting, waiter{leg: v, gap: own})
}

func (e *engine) shareQueue() {
	if len(e.waiting) < 3 {
		return
	}
	t := int64(-none)
	e.turns = e.turns[:0]
	for _, w := range e.waiting {
		t, e.turns = min(t, e.start[w.leg]), append(e.turns, w.gap)
	}
	slices.Sort(e.turns)
	for ahead := 1; ahead < len(e.waiting); ahead++ {
		t += e.turns[ahead-1]
		e.shareTurn(ahead, t)
	}
}

// shareTurn takes the same amount from some of a queue's jobs, of which at most ahead start before t.
func (e *engine) shareTurn(ahead int, t int64) {
	payers := e.payers[:0]
	for _, w := range e.waiting {
		if e.start[w.leg] >= t {
			continue
		}
		j, last := e.legs[w.leg].job, t
		for u := w.leg; e.legs[u].forward != none; u++ {
			last += e.legs[u].forward
		}
		w.level = e.jobs[j].level(last)
		if w.room = e.room(j, w.level); w.room > 0 {
			payers = append(payers, w)
		}
	}
	if e.payers, e.work = payers, e.work+2*int64(len(e.waiting)); len(payers) <= ahead {
		return
	}
	slices.SortFunc(payers, func(a, b waiter) int { return cmp.Compare(b.room, a.room) })
	count, worth := 0, int64(0)
	for k := ahead + 1; k <= len(payers); k++ {
		if w := int64(k-ahead) * payers[k-1].room; w > worth {
			count, worth = k, w
		}
	}
	amount := payers[count-1].room
	for _, w := range payers[:count] {
		e.debit(e.legs[w.leg].job, w.level, amount)
	}
	if e.writer != nil {
		legs := make([]int, count)
		for i, w := range payers[:count] {
			legs[i] = e.formLeg[w.leg]
		}
		e.items.Backlog(legs, ahead, amount)
	}
	e.bound += worth
}
