package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
)

// Leaf is an open end of a proof, which any process can work on. Jobs and legs have the form's numbers.
type Leaf struct {
	Jobs   []int
	Orders [][2]int     // in each, the first leg goes first
	Arcs   []form.Arc   // the sides of splits that it lies under
	Goal   int64        // the cost of Jobs that the whole proof needs from it
	Share  float64      // a guess at its part of the work; the shares of a plan add up to 1
	Tree   *record.Tree // its place in Plan.Tree
}

// Plan is a proof that has been begun.
type Plan struct {
	Tree    *record.Tree // about all jobs; its pieces are in Options.Store
	Leaves  []Leaf       // in the order of the tree; none if the tracker is settled
	Seconds float64      // that one thread of this machine will need for all leaves, estimated by sampling; 0 if unknown
}

// Split searches like Solve until warmUp ends, and then divides what is left to settle the tracker into about count leaves,
// or fewer if there is not that much to divide. A count of 0 only estimates. Options.Proved is not used.
func Split(ctx, warmUp context.Context, b *incumbent.Tracker, o Options, count int) (*Plan, error) {
	o.Proved = nil
	s := newSolver(b, o, thorough)
	if err := s.run(warmUp, (*solver).planRounds); err != nil {
		return nil, err
	}
	perThread := s.rate() / float64(s.Threads)
	defer watch(ctx, &s.stop)()
	if s.groups == nil {
		s.formGroups()
	}
	for _, g := range s.groups {
		g.changed = true // the end of the warm-up may have left clashes
	}
	s.reconcile(ctx)

	plan := &Plan{Tree: s.tree()}
	goals := s.goals(plan.Tree.Proved(s.makespan()))
	var allWork float64
	budget := max(float64(s.work.Load())/10, 1e7) / float64(len(goals))
	for i, o := range goals {
		o.group.root.extrapolate(o.cutoff, o.group.cutoffs.slope)
		if o.cutoff < form.Infinite && !o.group.full {
			goals[i].work += s.sampleGroup(o.group, o.cutoff, budget)
			plan.Seconds += goals[i].work / perThread
		}
		allWork += goals[i].work
	}
	for _, o := range goals {
		g, e := o.group, s.engineFor(o.group, nil)
		g.cutoffs.grain = 0
		g.divide(e, o.cutoff, int(math.Round(float64(count)*o.work/allWork)))
		g.giveBack(e)
		plan.addLeaves(g, o.cutoff, o.work/allWork)
	}
	return plan, ctx.Err()
}

// goal is what a group has left to prove.
type goal struct {
	group  *group
	cutoff int64
	work   float64
}

// goals lists the bound that each open group must reach, given the bound proved for all jobs. Any gap that the user
// allows goes to the hardest groups.
func (s *solver) goals(proved int64) (goals []goal) {
	enough, groups := s.tracker.Enough(), slices.Clone(s.groups)
	slices.SortStableFunc(groups, func(a, b *group) int { return cmp.Compare(a.effort.proof, b.effort.proof) })
	missing := enough - proved
	for _, g := range groups {
		bound, cutoff := g.bound(), min(g.cost.Load(), enough)
		if !s.makespan() && enough < form.Infinite {
			cutoff = min(g.cost.Load(), bound+missing)
			missing -= cutoff - bound
		}
		if cutoff > bound && s.needed(g, enough) {
			goals = append(goals, goal{g, cutoff, 1})
		}
	}
	return goals
}

// extrapolate brings the leaves' work, which was measured at different cutoffs, to a common one.
func (p *part) extrapolate(cutoff int64, slope float64) {
	leaves, highest := p.below(cutoff, nil), int64(none)
	for _, leaf := range leaves {
		highest = max(highest, leaf.measuredAt)
	}
	for _, leaf := range leaves {
		leaf.work = (leaf.work + 1) * math.Exp(min(slope*float64(highest-leaf.measuredAt), 5))
	}
}

func (plan *Plan) addLeaves(g *group, goal int64, share float64) {
	parts, total := g.root.below(goal, nil), 0.0
	for _, p := range parts {
		total += p.work
	}
	for _, p := range parts {
		leaf := Leaf{Jobs: g.formJob, Goal: goal, Share: share * p.work / total, Tree: p.Tree}
		for _, o := range p.orders {
			if a := g.formArc(o.arc); o.ofPair {
				leaf.Orders = append(leaf.Orders, [2]int{a.From, a.To})
			} else {
				leaf.Arcs = append(leaf.Arcs, a)
			}
		}
		plan.Leaves = append(plan.Leaves, leaf)
	}
}
