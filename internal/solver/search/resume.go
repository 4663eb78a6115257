package search

import (
	"fmt"
	"slices"
	"time"

	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// savePeriod is the least time between two saves, once a run has lasted a while.
const savePeriod = 5 * time.Second

// saveIfDue keeps saving cheap where epochs are short.
func (s *solver) saveIfDue() {
	if time.Since(s.savedAt) > min(savePeriod, max(time.Since(s.began)/4, s.slicing.patience/200)) {
		s.save()
	}
}

// save writes the groups to the checkpoint. No task may be running.
func (s *solver) save() {
	state := &checkpoint.State{Runs: s.runs}
	for _, g := range s.groups {
		state.Top = append(state.Top, g.saveTo(state))
	}
	if err := s.Checkpoint.Save(state); err != nil {
		s.fail(err)
	}
	s.savedAt = time.Now()
}

func (g *group) saveTo(state *checkpoint.State) (index int) {
	g.root.prune(g.costOf(g.earliest))
	c, f := &g.cutoffs, &g.effort
	saved := checkpoint.Group{Jobs: g.formJob, Root: g.savePart(state, g.root, 0), Convoys: g.root.Convoys, Method: g.method,
		Pace: checkpoint.Pace{Cutoff: c.cutoff, Work: c.work, Slope: c.slope, Step: c.step, Limit: c.limit, Grain: c.grain, Tried: c.tried,
			Local: f.local, Proof: f.proof, ImprovedAt: f.improvedAt}}
	if r := c.resume; r != nil {
		saved.Pace.Round = &checkpoint.Round{Cutoff: r.cutoff, Expected: r.expected, Spent: r.spent, Latest: r.latest}
	}
	if g.best.starts != nil {
		saved.Starts = g.best.starts[:g.origin]
	}
	index, state.Groups = len(state.Groups), append(state.Groups, checkpoint.Group{})
	for _, sub := range g.subgroups {
		saved.Subgroups = append(saved.Subgroups, sub.saveTo(state))
	}
	state.Groups[index] = saved
	return index
}

// savePart leaves out the first of a part's orders, which it has inherited.
func (g *group) savePart(state *checkpoint.State, p *part, inherited int) (index int) {
	n := checkpoint.Node{Bound: p.Bound, Piece: p.Piece, Pair: p.Pair, Split: p.Split, Unchecked: p.unchecked, Work: float64(int64(min(p.work, 1e18))), MeasuredAt: p.measuredAt}
	for _, o := range p.orders[inherited:] {
		n.Orders = append(n.Orders, checkpoint.Order{Arc: g.formArc(o.arc), Denial: o.denial})
	}
	index, state.Nodes = len(state.Nodes), append(state.Nodes, checkpoint.Node{})
	for _, side := range p.sides {
		n.Sides = append(n.Sides, g.savePart(state, side, len(p.orders)))
	}
	for _, f := range p.forks {
		n.Forks = append(n.Forks, checkpoint.Fork{Cutoff: f.Cutoff, Before: f.Before, Sides: [2]int{g.savePart(state, f.sides[0], 0), g.savePart(state, f.sides[1], 0)}})
	}
	state.Nodes[index] = n
	return index
}

// resume takes the groups from the checkpoint, if it has any.
func (s *solver) resume() error {
	state := s.Checkpoint.State()
	s.runs, s.Seed = state.Runs+1, s.Seed+state.Runs<<32 // local search is not to repeat itself
	s.checker, s.savedAt = record.NewChecker(s.form), s.began
	for _, index := range state.Top {
		g, err := restoreGroup(s.form, state, index)
		if err != nil {
			return s.Checkpoint.Damaged(err)
		}
		s.groups = append(s.groups, g)
	}
	return nil
}

func restoreGroup(f *form.Form, state *checkpoint.State, index int) (*group, error) {
	saved := &state.Groups[index]
	g, pace := newGroup(f, saved.Jobs), &saved.Pace
	r := restorer{state: state, problem: g.problem, floor: g.costOf(g.earliest), number: map[int]int32{form.Origin: g.origin}}
	for u, id := range g.formLeg {
		r.number[id] = int32(u)
	}
	if g.root = r.part(saved.Root, nil, nil); r.foreign {
		return nil, fmt.Errorf("group %d has an order that is not between its own legs", index)
	}
	g.root.Convoys = saved.Convoys
	g.cutoffs = cutoffs{cutoff: pace.Cutoff, work: pace.Work, slope: pace.Slope, step: pace.Step, limit: pace.Limit, grain: pace.Grain, tried: pace.Tried}
	g.effort = effort{local: pace.Local, proof: pace.Proof, improvedAt: pace.ImprovedAt}
	if r := pace.Round; r != nil {
		g.cutoffs.resume = &round{cutoff: r.Cutoff, expected: r.Expected, spent: r.Spent, latest: r.Latest}
	}
	if saved.Starts != nil {
		starts := append(slices.Clip(saved.Starts), 0) // the origin
		g.offer(solution{starts, g.costOf(starts)}, saved.Method)
	}
	for _, index := range saved.Subgroups {
		sub, err := restoreGroup(f, state, index)
		if err != nil {
			return nil, err
		}
		g.adopt([]*group{sub})
	}
	return g, nil
}

// restorer rebuilds one group's parts.
type restorer struct {
	*problem
	state   *checkpoint.State
	floor   int64
	number  map[int]int32 // of each of the form's legs
	foreign bool          // an order does not fit the group
}

func (r *restorer) part(index int, above *part, inherited []order) *part {
	n := &r.state.Nodes[index]
	p := &part{Tree: &record.Tree{Bound: n.Bound, Piece: n.Piece, Pair: n.Pair, Split: n.Split}, above: above, orders: slices.Clip(inherited),
		unchecked: n.Unchecked, work: n.Work, measuredAt: n.MeasuredAt}
	if n.Bound == none {
		p.Bound = r.floor
	}
	for _, o := range n.Orders {
		from, fromOK := r.number[o.From]
		to, toOK := r.number[o.To]
		r.foreign = r.foreign || !fromOK || !toOK || o.Strict && r.stays == nil
		p.orders = append(p.orders, order{arc: arc{from: from, to: to, gap: o.Gap, strict: o.Strict, denial: o.Denial}})
	}
	for _, index := range n.Sides {
		side := r.part(index, above, p.orders)
		p.sides, p.Sides = append(p.sides, side), append(p.Sides, side.Tree)
	}
	for _, f := range n.Forks {
		p.addFork(&fork{&record.Fork{Cutoff: f.Cutoff, Before: f.Before}, [2]*part{r.part(f.Sides[0], p, nil), r.part(f.Sides[1], p, nil)}})
	}
	return p
}
