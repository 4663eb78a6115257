package search

import (
	"math/bits"

	"example.com/siding/internal/solver/form"
)

const (
	slackPrice   = 0.05 // of a delay that costs nothing yet, since it uses up slack
	certainWorth = 0.25 // on top of a gain in the bound: cost that an order makes certain cannot be lost again as shares can
)

// golden spreads the bits of a hash.
const golden = 0x9E3779B97F4A7C15

// choice is a conflict to branch on.
type choice struct {
	conflict conflict
	first    int        // the side to try first
	gains    [2]float64 // what each side is thought to add to the bound
}

// candidate is a conflict that may be worth looking into.
type candidate struct {
	index int
	plain [2]float64 // the gains as they seem
	gains [2]float64 // and as experience suggests
	score float64
}

// surprise remembers by how much look-ahead has found each order of a conflict to raise the bound more than it seemed
// to. The same two legs meet at the same offset all over the tree.
type surprise struct {
	key   uint64
	extra [2]float32
	count int32
}

type chooser struct {
	candidates []candidate
	blame      []float32  // by job; nil until the first refutation
	surprises  []surprise // a hash table in which the newer entry wins
}

// choose picks the conflict to branch on. It returns false if the node is finished instead: it is a schedule, or
// look-ahead has refuted it.
func (e *engine) choose() (best choice, ok bool) {
	for !e.halted() {
		if e.cost >= e.cutoff {
			e.recordDone()
			return best, false
		}
		if len(e.conflicts) == e.first {
			e.cutoff = e.cost
			e.found()
			continue
		}
		e.shortlist()
		best, refuted := e.lookAhead()
		if !refuted {
			e.merit.noteBranch(best.gains)
			return best, true
		}
		e.accuse(&best.conflict)
		if e.recordOther(&best.conflict, 1-best.first); !e.take(&best.conflict, 1-best.first) {
			e.recordDone()
			break
		}
		if e.refresh(e.first); !e.evaluate(true) {
			break
		}
	}
	return best, false
}

// lookAhead evaluates both children of each candidate, and returns the candidate that raises them most. If it refutes
// a child, it returns that as the first side, with its proof recorded.
func (e *engine) lookAhead() (best choice, refuted bool) {
	top := e.candidates[0]
	best = e.choiceOf(&e.conflicts[top.index], top.gains)
	if e.style.lookAhead == 0 {
		return best, false
	}
	bound, bestScore := e.bound, -1.0
	for _, cand := range e.candidates {
		if cand.score < 1.1*bestScore {
			break // it is not expected to beat the best by enough to pay for looking
		}
		c, gains := e.conflicts[cand.index], cand.gains
		likelier := 0 // to be refuted
		if gains[1] > gains[0] {
			likelier = 1
		}
		var found [2]float64
		for _, s := range [2]int{likelier, 1 - likelier} {
			point, parent := e.recorded(), e.save()
			e.recordBranch(&c, s)
			alive := e.enter(&c, s, false)
			if found[s] = float64(e.bound - bound); c.wide {
				found[s] = max(found[s], cand.plain[s]) // no share counts its other ways
			}
			if e.restore(parent); !alive {
				e.credit(&c, s, float64(e.cutoff-bound)-cand.plain[s])
				return choice{conflict: c, first: s}, true
			}
			e.dropSince(point)
		}
		if e.bound = bound; e.makespan {
			continue
		}
		for s := range 2 {
			found[s] = max(found[s], 0) + certainWorth*float64(c.sides[s].cost)
		}
		e.learn(&c, found, cand.plain)
		if score := e.scoreWithBlame(&c, found); score > bestScore {
			best, bestScore = e.choiceOf(&c, found), score
		}
	}
	return best, false
}

func (e *engine) choiceOf(c *conflict, gains [2]float64) choice {
	ch := choice{conflict: *c, gains: gains}
	lean := gains[0] - gains[1]
	if e.noise != nil {
		lean += e.noise.NormFloat64() * (max(gains[0], 0) + max(gains[1], 0) + 1) * 0.3
	}
	if lean > 0 {
		ch.first = 1
	}
	return ch
}

// scoreOf prefers a conflict that is costly whichever way it goes.
func scoreOf(gains [2]float64) float64 {
	a, b := max(gains[0], 0), max(gains[1], 0)
	// One that is free one way and dear the other is nearly forced, which is worth something too.
	floor := 1 + 0.04*(a+b)
	return (a + floor) * (b + floor)
}

// shortlist leaves the most promising conflicts in e.candidates, the best first.
func (e *engine) shortlist() {
	most, list := max(e.style.lookAhead, 1), e.candidates[:0]
	for i := e.first; i < len(e.conflicts); i++ {
		c := &e.conflicts[i]
		cand := candidate{index: i, plain: [2]float64{e.plainGain(&c.sides[0]), e.plainGain(&c.sides[1])}}
		if e.lateness || c.kind != pair {
			cand.plain[0] += slackPrice * float64(e.shift(c, 0))
			cand.plain[1] += slackPrice * float64(e.shift(c, 1))
		}
		cand.gains = e.expect(c, cand.plain)
		if cand.score = e.scoreWithBlame(c, cand.gains); e.noise != nil {
			cand.score *= 1 + e.noise.Float64()
		}
		if len(list) < most {
			list = append(list, cand)
		} else if cand.score <= list[most-1].score {
			continue
		}
		k := len(list) - 1
		for ; k > 0 && list[k-1].score < cand.score; k-- {
			list[k] = list[k-1]
		}
		list[k] = cand
	}
	e.candidates, e.work = list, e.work+3*int64(len(e.conflicts)-e.first)
}

// plainGain judges an order without looking ahead: by its cost, and by the part of that which no share has counted.
// For the makespan it is by how near the order takes a job to the cutoff.
func (e *engine) plainGain(sd *side) float64 {
	if !e.makespan {
		return 0.7*float64(sd.cost) + 0.3*float64(e.roomIn(sd.effects))
	}
	var pressure float64
	for _, x := range e.effectsIn(sd.effects) {
		if rise := x.level - e.level[x.job]; rise > 0 {
			pressure += float64(rise) / float64(max(1, min(e.cutoff, e.cost+sd.cost+e.reach)-x.level))
		}
	}
	return 1000 * pressure
}

// expect corrects plain gains by experience. An untried conflict gets the benefit of the doubt.
func (e *engine) expect(c *conflict, plain [2]float64) [2]float64 {
	if e.surprises != nil {
		if slot, key := e.slot(c); slot.key == key {
			return [2]float64{plain[0] + float64(slot.extra[0]), plain[1] + float64(slot.extra[1])}
		}
	}
	return [2]float64{1.5 * plain[0], 1.5 * plain[1]}
}

func (e *engine) learn(c *conflict, found, plain [2]float64) {
	const memory = 8 // older look-aheads fade
	if size := min(1<<bits.Len64(uint64(e.work>>9|255)), 1<<17); size > len(e.surprises) {
		old := e.surprises
		e.surprises = make([]surprise, size)
		for _, s := range old {
			if s.count > 0 {
				e.surprises[s.key>>32&uint64(size-1)] = s
			}
		}
	}
	slot, key := e.slot(c)
	if slot.key != key {
		*slot = surprise{key: key}
	}
	slot.count = min(slot.count+1, memory)
	for s := range 2 {
		slot.extra[s] += (float32(found[s]-plain[s]) - slot.extra[s]) / float32(slot.count)
	}
}

// credit remembers that an order was refuted, and so had at least that much more to gain than it seemed.
func (e *engine) credit(c *conflict, s int, extra float64) {
	if e.surprises == nil || e.halt != running || e.cutoff == form.Infinite {
		return
	}
	slot, key := e.slot(c)
	if slot.key != key {
		*slot = surprise{key: key, count: 1}
	}
	slot.extra[s] = max(slot.extra[s], float32(extra))
}

func (e *engine) slot(c *conflict) (*surprise, uint64) {
	u, v := c.legs[0], c.legs[1]
	key := ((uint64(u)<<22|uint64(v))*golden + uint64(e.start[u]-e.start[v])) * golden
	return &e.surprises[key>>32&uint64(len(e.surprises)-1)], key
}
