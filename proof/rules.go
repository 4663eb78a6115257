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
	right  bool
	last   bool
	weight int64
	opens  int64 // Alone, or the beginning of its window if that is later
	latest int64
	chain  []arc // to the job's next leg, and back under max_stop
}

// limit is what raising a start needs to know of a leg, in little memory.
type limit struct {
	latest int64
	ends   int // the job whose last leg it is, or −1
}

// arc says that leg to starts at least gap after the leg that holds the arc.
type arc struct {
	to  int
	gap int64
}

// rules is the instance, restated about legs. Validate has bounded its times, so that the sum of a few cannot overflow.
type rules struct {
	in         *model.Instance
	version    byte // of the certificate
	makespan   bool
	offset     int64 // the objective's value less the cost, which is the value itself except for the completion
	legs       []leg
	limits     []limit             // by leg, and for the origin
	lastLeg    []int               // by job
	onTime     []int64             // by job, the start of its last leg from which a sum objective counts
	exceptions map[int64]exception // by meeting
}

// exception is a separation, with the gap behind the job of the lower number first, or else a listed compatibility.
type exception struct {
	gaps      [2]int64
	separated bool
}

// meeting numbers two jobs on a segment, in either order. Validate allows at most 100,000 of each.
func meeting(segment, j, k int) int64 {
	return int64(segment)<<40 | int64(min(j, k))<<20 | int64(max(j, k))
}

func newRules(in *model.Instance, objective model.Objective, version byte) *rules {
	r := &rules{in: in, version: version, makespan: objective == model.Makespan, exceptions: make(map[int64]exception, len(in.Separations))}
	index := map[string]int{}
	for j, job := range in.Jobs {
		index[job.ID] = j
		r.addJob(j)
		last := r.legs[r.lastLeg[j]]
		if r.onTime = append(r.onTime, last.Alone); objective == model.Lateness && job.Due != nil {
			r.onTime[j] = *job.Due - last.Processing - last.Transit
		}
		if objective == model.Completion {
			// Validate bounds the sum of these products, whatever their signs.
			r.offset = add(r.offset, last.weight*(last.Alone+last.Processing+last.Transit))
		}
	}
	for u := range r.legs {
		if r.limits = append(r.limits, limit{r.legs[u].latest, -1}); r.legs[u].last {
			r.limits[u].ends = r.legs[u].job
		}
	}
	r.limits = append(r.limits, limit{0, -1})
	for i, segment := range in.Segments {
		for _, ids := range segment.Compatible {
			r.exceptions[meeting(i+1, index[ids[0]], index[ids[1]])] = exception{}
		}
	}
	for _, s := range in.Separations { // second, since they override a compatibility
		j, k := index[s.Jobs[0]], index[s.Jobs[1]]
		if j > k {
			s.Gaps = [2]int64{s.Gaps[1], s.Gaps[0]}
		}
		r.exceptions[meeting(s.Segment, j, k)] = exception{s.Gaps, true}
	}
	return r
}

func (r *rules) addJob(j int) {
	job, first := &r.in.Jobs[j], len(r.legs)
	for k, given := range r.in.Route(j) {
		u := first + k
		l := leg{Leg: given, job: j, right: job.Direction == model.Right, weight: max(job.Weight, 1), opens: given.Alone, latest: infinite}
		if len(job.Legs) > 0 {
			l.narrow(job.Legs[k].Window)
		}
		if r.legs = append(r.legs, l); k > 0 {
			lag := r.lag(u)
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
		r.legs[first].latest = min(r.legs[first].latest, job.Release+*job.MaxStop)
	}
	if job.MaxWait != nil {
		last.latest = min(last.latest, last.Alone+*job.MaxWait)
	}
}

func (l *leg) narrow(window model.Window) {
	if window.From != nil {
		l.opens = max(l.opens, *window.From)
	}
	if window.To != nil {
		l.latest = *window.To
	}
}

// lag returns the least time from the start of leg u − 1 to that of u, which is not a first leg.
func (r *rules) lag(u int) int64 {
	return r.legs[u-1].Processing + r.legs[u-1].Transit + r.legs[u].Dwell
}

// origin stands in an order for a leg that starts at time 0.
func (r *rules) origin() int { return len(r.legs) }

// gaps reports whether every schedule starts v at least a after u, or u at least b after v.
func (r *rules) gaps(u, v int) (a, b int64, ok bool) {
	x, y := &r.legs[u], &r.legs[v]
	if u == v || x.Segment != y.Segment {
		return 0, 0, false
	}
	if e, found := r.exceptions[meeting(x.Segment, x.job, y.job)]; found && u < v {
		return e.gaps[0], e.gaps[1], e.separated
	} else if found {
		return e.gaps[1], e.gaps[0], e.separated
	}
	j, k, segment := &r.in.Jobs[x.job], &r.in.Jobs[y.job], &r.in.Segments[x.Segment-1]
	if x.right == y.right {
		a, b = x.Processing+j.Headway, y.Processing+k.Headway
		return a + max(0, x.Transit-y.Transit), b + max(0, y.Transit-x.Transit), a > 0 && b > 0
	}
	compatible := segment.AllCompatible || segment.Passage != nil && *j.Group+*k.Group <= *segment.Passage
	a, b = x.Processing+x.Transit, y.Processing+y.Transit
	return a, b, !compatible && a > 0 && b > 0
}

// level returns a job's cost if its last leg starts at t.
func (r *rules) level(job int, t int64) int64 {
	last := &r.legs[r.lastLeg[job]]
	if r.makespan {
		return add(t, last.Processing+last.Transit)
	}
	return times(last.weight, max(0, t-r.onTime[job]))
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
