package search

import (
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

const (
	clusterNodes = 300 // what the search of one cluster may take
	nobody       = -1
)

// separator is for the endgame, where only small conflicts are left, scattered over the horizon. Jobs that leave a lock
// together make many whose orders differ by seconds, and a tree tries all their combinations. So clusters of conflicts are
// searched apart, each for the least that it adds to the cost of its own jobs, and the results are added.
type separator struct {
	*engine
	owner   []int32 // by job, the cluster whose cost it counts for, or nobody
	levels  []int64 // at the node
	starts  []int64
	cluster int32 // that is being searched
	least   int64 // that it has been seen to add
	nodes   int
	steps   record.Steps // its proof
}

// refuteApart reports whether the clusters of a node in a long endgame reach the cutoff, and has then recorded the proof.
func (e *engine) refuteApart() bool {
	missing := e.cutoff - e.cost
	if e.makespan || e.cutoff == form.Infinite || missing <= 0 || float64(missing) > e.style.endgame*float64(e.cutoff) {
		e.endgameNodes = max(0, e.endgameNodes-1)
		return false
	}
	if e.endgameNodes = min(e.endgameNodes, 2*e.style.patience) + 1; e.endgameNodes <= e.style.patience {
		return false
	}
	if e.separator == nil {
		e.separator = &separator{engine: e}
	}
	return e.separator.adds(missing)
}

func (e *separator) adds(missing int64) bool {
	defer func(cutoff int64) { e.cutoff = cutoff }(e.cutoff)
	e.cutoff = form.Infinite // the cost of the other jobs is no reason to drop an order
	var groups record.Steps
	count := 0
	for _, e.cluster = range e.formClusters() {
		e.least, e.nodes, e.steps = missing, 0, e.steps[:0]
		if e.searchCluster(); e.nodes > clusterNodes || e.least == 0 {
			continue
		}
		if count++; e.writer != nil {
			groups = e.appendCluster(groups)
		}
		if missing -= e.least; missing == 0 {
			break
		}
	}
	if missing == 0 && e.writer != nil {
		e.writer.Steps.Groups(count)
		e.writer.Steps = append(e.writer.Steps, groups...)
	}
	return missing == 0
}

// formClusters joins the jobs of each conflict, and returns the clusters by one of their jobs.
func (e *separator) formClusters() (clusters []int32) {
	e.owner = append(e.owner[:0], slices.Repeat([]int32{nobody}, len(e.jobs))...)
	e.levels, e.starts = append(e.levels[:0], e.level...), append(e.starts[:0], e.start...)
	linked := newSets(len(e.jobs))
	for i := e.first; i < len(e.conflicts); i++ {
		if c := &e.conflicts[i]; c.kind == pair {
			linked.join(int(e.legs[c.legs[0]].job), int(e.legs[c.legs[1]].job))
		}
	}
	for j := range e.jobs {
		if first := int32(linked.find(j)); first != int32(j) {
			if e.owner[first] == nobody {
				clusters = append(clusters, first)
			}
			e.owner[first], e.owner[j] = first, first
		}
	}
	e.work += int64(len(e.legs)/4 + 2*len(e.jobs))
	return clusters
}

// searchCluster lowers e.least to what the cluster adds at least, once all conflicts that concern it have an order.
func (e *separator) searchCluster() {
	added := e.claimRisen()
	if e.nodes++; added >= e.least || e.nodes > clusterNodes {
		e.steps.Done()
		return
	}
	defer e.restore(e.save())
	e.refresh(len(e.conflicts))
	ch, ok := e.chooseInCluster()
	if !ok {
		e.least = added
		e.steps.Done()
		return
	}
	e.steps.Branch(e.formLeg[ch.conflict.legs[ch.first]], e.formLeg[ch.conflict.legs[1-ch.first]])
	for _, s := range [2]int{ch.first, 1 - ch.first} {
		parent := e.save()
		if added < e.least && e.take(&ch.conflict, s) {
			e.searchCluster()
		} else {
			e.steps.Done()
		}
		e.restore(parent)
	}
}

// claimRisen gives the cluster the free jobs that it has delayed, and returns what it has added to the cost of its own.
func (e *separator) claimRisen() (added int64) {
	for j := range e.owner {
		if e.level[j] > e.levels[j] && e.counts(int32(j)) {
			e.owner[j], added = e.cluster, added+e.level[j]-e.levels[j]
		}
	}
	e.work += int64(len(e.owner)) / 4
	return added
}

func (e *separator) counts(j int32) bool { return e.owner[j] == e.cluster || e.owner[j] == nobody }

// chooseInCluster picks among the conflicts of the cluster's jobs and of the legs that it has moved.
func (e *separator) chooseInCluster() (best choice, ok bool) {
	concerns := func(u int32) bool { return e.owner[e.legs[u].job] == e.cluster || e.start[u] != e.starts[u] }
	for i := e.first; i < len(e.conflicts); i++ {
		c := &e.conflicts[i]
		if c.kind != pair || !concerns(c.legs[0]) && !concerns(c.legs[1]) {
			continue
		}
		gains := [2]float64{e.gainInCluster(c, 0), e.gainInCluster(c, 1)}
		if !ok || scoreOf(gains) > scoreOf(best.gains) {
			best, ok = e.choiceOf(c, gains), true
		}
	}
	return best, ok
}

func (e *separator) gainInCluster(c *conflict, s int) (gain float64) {
	if !e.probe(c, s) {
		return form.Infinite
	}
	for _, x := range e.effectsIn(c.sides[s].effects) {
		if e.counts(x.job) {
			gain += float64(max(0, x.level-e.level[x.job]))
		}
	}
	return gain
}

func (e *separator) appendCluster(groups record.Steps) record.Steps {
	var jobs []int
	goal := e.least
	for j, owner := range e.owner {
		if owner == e.cluster {
			jobs, goal = append(jobs, e.formJob[j]), goal+e.levels[j]
		}
	}
	groups.Group(jobs, goal)
	return append(groups, e.steps...)
}
