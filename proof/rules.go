package proof

import (
	"crypto/sha256"
	"encoding/binary"

	"example.com/siding/model"
)

// infinite is the goal of a proof that there is no schedule, and the latest start of a leg without a cap.
const infinite = 1<<62 - 1

// leg is a job on a segment. Legs are numbered from 0, job by job and in travel order.
type leg struct {
	model.Leg
	job    int
	last   bool
	latest int64
	chain  []arc // to the job's next leg, and back under max_stop
}

// arc says that leg to starts at least gap after the leg that holds the arc.
type arc struct {
	to  int
	gap int64
}

// rules is the instance, restated about legs. Validate has bounded its times, so that the sum of a few cannot overflow.
type rules struct {
	in        *model.Instance
	makespan  bool
	offset    int64 // the objective's value less the cost, which is the weighted waiting or the makespan
	legs      []leg
	lastLeg   []int            // by job
	separated map[[3]int]int64 // by segment, first job and second job
	listed    map[[3]int]bool  // compatible, likewise
}

func newRules(in *model.Instance, objective model.Objective) *rules {
	r := &rules{in: in, makespan: objective == model.Makespan, separated: make(map[[3]int]int64, 2*len(in.Separations)), listed: map[[3]int]bool{}}
	index := map[string]int{}
	for j, job := range in.Jobs {
		index[job.ID] = j
		r.addJob(j)
		if last := r.legs[r.lastLeg[j]]; objective == model.Completion {
			// Validate bounds the sum of these products, whatever their signs.
			r.offset = add(r.offset, max(job.Weight, 1)*(last.Alone+last.Processing+last.Transit))
		}
	}
	for _, s := range in.Separations {
		j, k := index[s.Jobs[0]], index[s.Jobs[1]]
		r.separated[[3]int{s.Segment, j, k}], r.separated[[3]int{s.Segment, k, j}] = s.Gaps[0], s.Gaps[1]
	}
	for i, segment := range in.Segments {
		for _, ids := range segment.Compatible {
			j, k := index[ids[0]], index[ids[1]]
			r.listed[[3]int{i + 1, j, k}], r.listed[[3]int{i + 1, k, j}] = true, true
		}
	}
	return r
}

func (r *rules) addJob(j int) {
	job, first := &r.in.Jobs[j], len(r.legs)
	for k, given := range r.in.Route(j) {
		u := first + k
		r.legs = append(r.legs, leg{Leg: given, job: j, latest: infinite})
		if k > 0 {
			lag := r.legs[u-1].Processing + r.legs[u-1].Transit + given.Dwell
			r.legs[u-1].chain = append(r.legs[u-1].chain, arc{u, lag})
			if job.MaxStop != nil {
				r.legs[u].chain = append(r.legs[u].chain, arc{u - 1, -lag - *job.MaxStop})
			}
		}
	}
	r.lastLeg = append(r.lastLeg, len(r.legs)-1)
	last := &r.legs[len(r.legs)-1]
	last.last = true
	if job.MaxStop != nil {
		r.legs[first].latest = job.Release + *job.MaxStop
	}
	if job.MaxWait != nil {
		last.latest = min(last.latest, last.Alone+*job.MaxWait)
	}
}

// gap returns how much later v must start if u goes first. If ok, every schedule has one of the two go first.
func (r *rules) gap(u, v int) (gap int64, ok bool) {
	x, y := &r.legs[u], &r.legs[v]
	if u == v || x.Segment != y.Segment {
		return 0, false
	}
	key := [3]int{x.Segment, x.job, y.job}
	if gap, ok := r.separated[key]; ok {
		return gap, true
	}
	a, b, segment := &r.in.Jobs[x.job], &r.in.Jobs[y.job], &r.in.Segments[x.Segment-1]
	if a.Direction == b.Direction {
		return x.Processing + a.Headway + max(0, x.Transit-y.Transit), x.Processing+a.Headway > 0 && y.Processing+b.Headway > 0
	}
	compatible := segment.AllCompatible || r.listed[key] || segment.Passage != nil && *a.Group+*b.Group <= *segment.Passage
	return x.Processing + x.Transit, !compatible && x.Processing+x.Transit > 0 && y.Processing+y.Transit > 0
}

// level returns a job's cost if its last leg starts at t.
func (r *rules) level(job int, t int64) int64 {
	last := &r.legs[r.lastLeg[job]]
	if r.makespan {
		return add(t, last.Processing+last.Transit)
	}
	return times(max(r.in.Jobs[job].Weight, 1), t-last.Alone)
}

// Fingerprint returns the hash by which a certificate names its instance, which must be valid. Labels and the spelling
// of the file do not change it. It serves only to tell a mix-up from a wrong proof: no proof rests on it.
func Fingerprint(in *model.Instance) [32]byte {
	var data []byte
	put := func(numbers ...int64) {
		for _, n := range numbers {
			data = binary.AppendVarint(data, n)
		}
	}
	put(int64(len(in.Jobs)))
	for j, job := range in.Jobs {
		route := in.Route(j)
		put(int64(len(job.ID)))
		data = append(data, job.ID...)
		put(max(job.Weight, 1), job.Headway, int64(len(route)))
		for _, leg := range route {
			put(int64(leg.Segment), leg.Processing, leg.Transit, leg.Dwell, leg.Alone)
		}
	}
	return sha256.Sum256(data)
}
