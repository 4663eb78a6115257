package search

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"

	"example.com/siding/internal/solver/form"
)

// The names under which schedules are offered.
const (
	methodSearch = "search"
	methodLocal  = "local"
)

// round is one pass over a group's open parts with one cutoff.
type round struct {
	group    *group
	top      *group // the group of the partition that it serves
	cutoff   int64
	goal     int64 // the highest cutoff that is of use
	expected float64
	spent    int64   // in earlier epochs
	latest   int64   // in the last of them
	foreseen int64   // for the parts that they began
	pause    float64 // if positive, an epoch begins no more parts after this much work
}

// planRounds gives the next round to every group for which that is not much more work than for the cheapest, so that
// hard groups do not starve easy ones, and adds local search in proportion.
func (s *solver) planRounds(e *epoch) {
	var rounds []round
	enough := s.tracker.Enough()
	for _, g := range s.groups {
		if !s.needed(g, enough) {
			continue
		}
		if g.effort.local == 0 {
			s.addWalks(e, g, g.firstWalk(), 1)
			continue
		}
		if g.large() && g.best.starts != nil {
			g.scatter(s.combined, g.best.starts) // for its subgroups
		}
		// With a gap to spare, no group need prove more than is missing from the whole.
		if !s.makespan() && enough < form.Infinite {
			rounds = s.appendRounds(rounds, g, g, g.bound()+enough-s.proved)
		} else {
			rounds = s.appendRounds(rounds, g, g, enough)
		}
	}
	if len(e.first) > 0 {
		return
	}
	if len(rounds) == 0 {
		s.planWalks(e)
		return
	}
	least := slices.MinFunc(rounds, func(a, b round) int { return cmp.Compare(a.expected, b.expected) }).expected
	rounds = slices.DeleteFunc(rounds, func(r round) bool { return r.expected > growth*least })
	if !s.fitDeadline(rounds) {
		s.planWalks(e)
		if len(e.first) > 0 {
			return
		}
	}
	for i, work := 0, 0.0; i < len(rounds); i++ {
		r := rounds[i]
		if s.Checkpoint != nil {
			work += s.addSlice(e, r)
		} else if s.addRound(e, r); r.spent == 0 {
			work += r.expected
		}
		if i+1 == len(rounds) || rounds[i+1].top != r.top {
			s.addWalks(e, r.top, r.top.localDue(work), s.Threads)
			work = 0
		}
	}
}

// needed reports whether work on a group of the partition can still help.
func (s *solver) needed(g *group, enough int64) bool {
	if g.solved() {
		g.engines, g.walks = nil, nil
		return false
	}
	return !s.makespan() || g.cost.Load() > s.proved && enough > s.proved
}

// appendRounds appends the next round of a group or, while a large group has open subgroups, theirs.
func (s *solver) appendRounds(rounds []round, g, top *group, goal int64) []round {
	if g.large() || g != top && g.hardPiece() {
		if len(g.subgroups) == 0 {
			g.halve()
		}
		n := len(rounds)
		for _, sub := range g.subgroups {
			if sub.solved() {
				sub.engines = nil
				continue
			}
			if top.best.starts != nil {
				sub.offerFrom(s.combined, top.method)
			}
			if !sub.solved() {
				rounds = s.appendRounds(rounds, sub, top, form.Infinite)
			}
		}
		if len(rounds) > n {
			return rounds
		}
	}
	if g.full {
		return rounds
	}
	if g.cutoffs.grain == 0 {
		g.cutoffs.grain = float64(s.style.grain * (10 + len(g.legs)))
		g.cutoffs.limit = int64(g.cutoffs.grain)
	}
	goal = min(goal, g.cost.Load())
	if r := g.cutoffs.resume; r != nil && r.cutoff > g.bound() {
		return append(rounds, round{group: g, top: top, cutoff: min(r.cutoff, goal), goal: goal, expected: r.expected, spent: r.spent, latest: r.latest,
			foreseen: r.foreseen})
	}
	if g != top && g.cutoffs.work < g.cutoffs.grain && g.cutoffs.tried {
		// Rounds below the root's bound cost nothing, and tell nothing. Doubling on from them overshoots, in all subgroups at once.
		g.cutoffs.step = min(g.cutoffs.step, max(1, (goal-g.bound())/5))
	}
	cutoff, expected := g.cutoffs.plan(g.bound(), goal)
	return append(rounds, round{group: g, top: top, cutoff: cutoff, goal: goal, expected: expected})
}

// wholeProof extrapolates the work of a round with the best schedule's cost as its cutoff.
func (g *group) wholeProof() float64 {
	switch {
	case g.large() || g.best.starts == nil:
		return math.Inf(1)
	case g.cutoffs.slope == 0:
		return 0
	}
	return g.cutoffs.expect(g.best.cost)
}

// fitDeadline fits a lone round to the time left. It reports false if that is better spent on local search.
func (s *solver) fitDeadline(rounds []round) bool {
	r := &rounds[0]
	left, known := s.workLeft()
	if !known || len(rounds) > 1 || r.group.cutoffs.slope == 0 || r.cutoff == form.Infinite {
		return true
	}
	if r.spent == 0 {
		left /= 1 + max(0, r.top.localDue(r.expected))/r.expected
	}
	return r.fit(left)
}

// addRound plans a round. Now and then a part takes many times its due, lost among conflicts that do not matter. Such a
// part is cut short, and the round goes on in the next epoch with that part divided, which also keeps all threads busy.
func (s *solver) addRound(e *epoch, r round) {
	g, divided := r.group, r.group.cutoffs.work > r.group.cutoffs.grain
	if divided {
		divider := s.engineFor(g, nil)
		g.divide(divider, r.cutoff, s.parts)
		g.giveBack(divider)
	}
	var spent, foreseen atomic.Int64
	spent.Store(r.spent)
	limit := g.cutoffs.limit
	if s.Work > 0 {
		limit = min(limit, r.spent+max(s.Work-s.work.Load(), 1))
	}
	due := int64(min(max(6*r.expected/float64(s.parts), 16*g.cutoffs.grain), 1e18))
	for _, p := range g.root.below(r.cutoff, nil) {
		forecast := int64(min(g.foresee([]*part{p}, r.cutoff), 1e15))
		e.tasks = append(e.tasks, task{p.work, func(thread int) {
			if r.pause > 0 && float64(spent.Load()-r.spent) > r.pause {
				return
			}
			work := limit - spent.Load()
			if divided && !p.whole {
				work = min(work, max(due, spent.Load()/10))
			}
			if work > 0 {
				foreseen.Add(forecast)
				spent.Add(s.provePart(g, p, r.cutoff, work, thread))
			}
		}})
	}
	e.after = append(e.after, func() {
		r.top.effort.proof += float64(spent.Load() - r.spent)
		progress := spent.Load() > r.spent
		r.foreseen += foreseen.Load()
		r.spent, g.cutoffs.resume = spent.Load(), nil
		switch reached := min(r.cutoff, g.cost.Load()); {
		case g.bound() >= reached:
			g.cutoffs.finished(reached, float64(r.spent))
			s.estimateRemaining(r)
		case divided && progress && r.spent < limit:
			g.cutoffs.resume = &r
		default:
			g.cutoffs.failed()
		}
	})
}

func (s *solver) provePart(g *group, p *part, cutoff, work int64, thread int) (spent int64) {
	e := s.engineFor(g, s.writers[thread])
	defer g.giveBack(e)
	began := e.work
	if err := e.prove(p, min(cutoff, g.cost.Load()), work); err != nil {
		s.fail(err)
	}
	s.work.Add(e.work - began)
	return e.work - began
}
