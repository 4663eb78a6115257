package search

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

func (s *solver) makespan() bool { return s.form.Objective == model.Makespan }

// sets is a union-find structure in which the least member stands for its set.
type sets []int

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

func (s sets) find(i int) int {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s sets) join(i, k int) bool {
	i, k = s.find(i), s.find(k)
	s[max(i, k)] = min(i, k)
	return i != k
}

// members lists the sets, in the order of their least members.
func (s sets) members() (lists [][]int) {
	place := make([]int, len(s))
	for i := range s {
		if root := s.find(i); root == i {
			place[i], lists = len(lists), append(lists, []int{i})
		} else {
			lists[place[root]] = append(lists[place[root]], i)
		}
	}
	return lists
}

// formGroups starts with the smallest groups that do not conflict when every job runs as if alone.
func (s *solver) formGroups() bool {
	f := s.form
	linked, count := newSets(len(f.Jobs)), len(f.Jobs)
	for j, k := range f.Clashes(f.Earliest(), false) {
		if linked.join(j, k) {
			count--
		}
		if s.stop.Load() {
			return false
		}
		if count == 1 {
			break
		}
	}
	for _, jobs := range linked.members() {
		g := newGroup(f, jobs)
		if len(jobs) == 1 && !g.hopeless && (!f.HasChoices() || len(newEngine(g.problem, quick, &s.stop).conflicts) == 0) {
			g.offer(solution{g.earliest, g.costOf(g.earliest)}, methodSearch)
		}
		s.groups = append(s.groups, g)
	}
	return true
}

// reconcile exchanges schedules with the tracker, and joins the groups whose schedules clash.
func (s *solver) reconcile(ctx context.Context) {
	s.importBest()
	if !slices.ContainsFunc(s.groups, func(g *group) bool { return g.changed }) && len(s.groups) > 0 {
		return
	}
	for _, g := range s.groups {
		g.changed = false
	}
	for s.combine() && !s.offerCombined() && s.joinClashing(ctx) {
	}
}

func (s *solver) importBest() {
	if state := s.tracker.State(); state.Cost < s.imported {
		s.imported = state.Cost
		for _, g := range s.groups {
			if g.offerFrom(state.Starts, state.Method) {
				g.effort.improvedAt = g.effort.local
			}
		}
	}
}

// combine puts the groups' schedules together, if each has one.
func (s *solver) combine() bool {
	for _, g := range s.groups {
		best := g.known()
		if best.starts == nil {
			return false
		}
		g.scatter(s.combined, best.starts)
	}
	return true
}

// offerCombined posts the combined schedule under the name of the method that solved the costliest group, if it is valid.
func (s *solver) offerCombined() bool {
	if !s.form.Valid(s.combined) {
		return false
	}
	method, most := methodSearch, int64(none)
	for _, g := range s.groups {
		g.mutex.Lock()
		if g.best.cost > most && (g.method == methodSearch || g.method == methodLocal) {
			method, most = g.method, g.best.cost
		}
		g.mutex.Unlock()
	}
	if s.tracker.Offer(s.combined, method) {
		s.imported = s.form.Cost(s.combined)
	}
	return true
}

// publish posts the groups' schedules from within an epoch.
func (s *solver) publish() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.combine() {
		s.offerCombined()
	}
}

// joinClashing repairs the combined schedule, and joins the groups that are in each other's way in it.
func (s *solver) joinClashing(ctx context.Context) bool {
	f := s.form
	owner := make([]int, len(f.Jobs))
	for i, g := range s.groups {
		for _, j := range g.formJob {
			owner[j] = i
		}
	}
	linked := newSets(len(s.groups))
	for touching, joined := false, false; ; touching = true {
		for j, k := range f.Clashes(s.combined, touching) {
			joined = linked.join(owner[j], owner[k]) || joined
		}
		if joined || touching {
			break
		}
	}
	// Repair makes one pass even after an interruption, which saves what the groups have gained.
	repaired, ok := dispatch.Repair(ctx, f, s.combined)
	if ok {
		s.tracker.Offer(repaired, methodLocal)
	}
	if s.stop.Load() {
		return false
	}
	known, old := s.tracker.State(), s.groups
	s.groups = nil
	for _, members := range linked.members() {
		g := old[members[0]]
		if len(members) > 1 {
			g = join(f, old, members)
			if known.Starts != nil {
				g.offerFrom(known.Starts, known.Method)
			}
			if ok {
				g.offerFrom(repaired, methodLocal)
			}
		}
		s.groups = append(s.groups, g)
	}
	return len(s.groups) < len(old)
}

// join makes one group of several. It goes on with the cutoffs of the one that has had the most work.
func join(f *form.Form, groups []*group, members []int) *group {
	var jobs []int
	var subgroups []*group
	hardest := groups[members[0]]
	for _, i := range members {
		jobs, subgroups = append(jobs, groups[i].formJob...), append(subgroups, groups[i])
		if groups[i].effort.proof+groups[i].effort.local > hardest.effort.proof+hardest.effort.local {
			hardest = groups[i]
		}
	}
	slices.Sort(jobs)
	g := newGroup(f, jobs)
	g.adopt(subgroups)
	g.effort = hardest.effort
	g.effort.improvedAt = g.effort.local
	if hardest.cutoffs.slope > 0 {
		g.cutoffs, g.root.work = hardest.cutoffs, hardest.cutoffs.work
		g.cutoffs.cutoff, g.cutoffs.resume, g.root.measuredAt = g.bound(), nil, g.bound()
	}
	return g
}
