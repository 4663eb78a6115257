package model

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"unicode/utf8"

	"example.com/siding/internal/jsonfile"
)

// Validate reports the first thing that makes the instance meaningless or too large. It takes linear time.
// An instance may be valid and yet have no schedule, because of its caps and windows.
func (in *Instance) Validate() error {
	if in == nil {
		return errors.New("the instance is nil")
	}
	if f := validate(in); f != nil {
		return f
	}
	return nil
}

// validator keeps the first fault. Each stage may rely on those before it.
type validator struct {
	in       *Instance
	fault    *jsonfile.Fault
	index    map[string]int // of each job
	firstLeg []int          // by job, in a numbering of all legs; then their count
	recent   [2]int         // the last pair of jobs; lists tend to name the same job many times in a row
	gap      []int64        // by leg, the largest gap that a separation asks behind it; nil without separations
}

func validate(in *Instance) *jsonfile.Fault {
	v := &validator{in: in}
	for _, stage := range []func(){v.sizes, v.segments, v.jobs, v.lengths, v.compatiblePairs, v.separations, v.sums} {
		if stage(); v.fault != nil {
			break
		}
	}
	return v.fault
}

func (v *validator) fail(at jsonfile.Path, format string, args ...any) {
	if v.fault != nil {
		return
	}
	var id string
	if j, inJob := at.Item("jobs"); inJob {
		id = v.in.Jobs[j].ID
	}
	v.fault = named(&jsonfile.Fault{Path: at, Cause: fmt.Sprintf(format, args...)}, id)
}

// place builds the path to a key of some object. It runs only on a fault, so valid input costs no allocations.
type place func(key string) jsonfile.Path

// amount checks a number that cannot be negative, if it is set.
func (v *validator) amount(at place, key string, value *int64) {
	if value != nil && *value < 0 {
		v.fail(at(key), "%d is negative", *value)
	}
	v.signed(at, key, value)
}

// signed checks a number that may be negative, if it is set.
func (v *validator) signed(at place, key string, value *int64) {
	if value != nil && (*value < -maxNumber || *value > maxNumber) {
		v.fail(at(key), "%d is beyond the limit of 10^15", *value)
	}
}

func (v *validator) text(at place, key, value string) {
	if !utf8.ValidString(value) {
		v.fail(at(key), "%s is not UTF-8", jsonfile.Quote(value))
	}
}

func (v *validator) count(key, what string, count, limit int) {
	if count > limit {
		v.fail(jsonfile.PathOf(key), "there are more %s than the limit of %d", what, limit)
	}
}

func (v *validator) sizes() {
	if len(v.in.Segments) == 0 {
		v.fail(jsonfile.PathOf("segments"), "an instance needs at least one segment")
	}
	v.count("segments", "segments", len(v.in.Segments), maxSegments)
	v.count("jobs", "jobs", len(v.in.Jobs), maxJobs)
	v.count("separations", "separations", len(v.in.Separations), maxPairs)
	at := func(key string) jsonfile.Path { return jsonfile.PathOf(key) }
	v.text(at, "name", v.in.Name)
	v.text(at, "unit", v.in.Unit)
}

func (v *validator) segments() {
	pairs, closures := 0, 0
	for i := range v.in.Segments {
		s, at := &v.in.Segments[i], func(key string) jsonfile.Path { return jsonfile.PathOf("segments", i, key) }
		v.text(at, "name", s.Name)
		v.amount(at, "transit", &s.Transit)
		v.amount(at, "siding", &s.Siding)
		v.amount(at, "passage", s.Passage)
		v.capacity(i, "tracks", s.Tracks, 1)
		v.capacity(i, "room", s.Room, 0)
		v.closures(i)
		pairs, closures = pairs+len(s.Compatible), closures+len(s.Closed)
	}
	v.count("segments", "closures", closures, maxClosures)
	v.count("segments", "compatible pairs", pairs, maxPairs)
}

func (v *validator) jobs() {
	v.index, v.firstLeg = make(map[string]int, len(v.in.Jobs)), make([]int, len(v.in.Jobs)+1)
	for j := 0; j < len(v.in.Jobs) && v.fault == nil; j++ {
		job, at := &v.in.Jobs[j], func(key string) jsonfile.Path { return jsonfile.PathOf("jobs", j, key) }
		v.text(at, "id", job.ID)
		if other, taken := v.index[job.ID]; taken {
			v.fail(at("id"), "the id is repeated; jobs[%d] has it too", other)
		} else if job.ID == "" {
			v.fail(at("id"), "the id is empty")
		}
		v.index[job.ID] = j
		if job.Direction != Right && job.Direction != Left {
			v.fail(at("direction"), `expected "right" or "left", found %s`, jsonfile.Quote(string(job.Direction)))
		}
		v.signed(at, "release", &job.Release)
		v.amount(at, "processing", &job.Processing)
		v.amount(at, "headway", &job.Headway)
		v.amount(at, "group", job.Group)
		v.amount(at, "weight", &job.Weight)
		v.amount(at, "max_wait", job.MaxWait)
		v.amount(at, "max_stop", job.MaxStop)
		v.amount(at, "length", job.Length)
		v.signed(at, "due", job.Due)
		v.route(j, at)
		v.overrides(j)
	}
}

func (v *validator) route(j int, at place) {
	job, segments := &v.in.Jobs[j], len(v.in.Segments)
	from, to, step := job.ends(segments)
	legs := (to-from)*step + 1
	switch {
	case from < 1 || from > segments:
		v.fail(at("from"), offThePath, from, segments)
	case to < 1 || to > segments:
		v.fail(at("to"), offThePath, to, segments)
	case legs < 1:
		v.fail(at("to"), `a job that goes %s cannot get from segment %d to segment %d; "from" and "to" are in travel order`, job.Direction, from, to)
	case len(job.Legs) > 0 && len(job.Legs) != legs:
		v.fail(at("legs"), "expected one object for each segment from %d to %d, which makes %d, found %d", from, to, legs, len(job.Legs))
	}
	v.firstLeg[j+1] = v.firstLeg[j] + legs
	v.count("jobs", "legs", v.firstLeg[j+1], maxLegs)
	for n := from; v.fault == nil && job.Group == nil && n != to+step; n += step {
		if v.in.Segments[n-1].Passage != nil {
			v.fail(jsonfile.PathOf("jobs", j), `the job needs a "group", because segment %d on its route has a "passage"`, n)
		}
	}
}

const offThePath = "segment %d is off the path, which has the segments 1 to %d"

func (v *validator) overrides(j int) {
	for k, leg := range v.in.Jobs[j].Legs {
		at := func(key string) jsonfile.Path { return jsonfile.PathOf("jobs", j, "legs", k, key) }
		v.amount(at, "processing", leg.Processing)
		v.amount(at, "transit", leg.Transit)
		v.amount(at, "dwell", leg.Dwell)
		v.signed(at, "earliest", leg.Earliest)
		v.window(at, leg.Window)
		if k == 0 && valueOr(leg.Dwell, 0) != 0 {
			v.fail(at("dwell"), `the first leg has no siding before it; add the %d to "release" instead`, *leg.Dwell)
		}
	}
}

// sums keeps every weighted sum of times inside int64. Whatever the orders, an earliest start is at most the latest
// start of a job alone, or end of a closure, plus the span: the sum, over all legs, of the longest that each can hold up another.
func (v *validator) sums() {
	if len(v.in.Jobs) == 0 {
		return
	}
	const ceiling = 2 * maxWeightedRange // sums stop here, where they are already refused
	var weight, span, longest int64
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	var route []Leg
	for j := range v.in.Jobs {
		job := &v.in.Jobs[j]
		weight = min(weight+max(job.Weight, 1), ceiling)
		low = min(low, job.Release, valueOr(job.Due, low))
		for _, own := range job.Legs {
			low = min(low, valueOr(own.Earliest, low))
		}
		route = v.in.appendRoute(route[:0], j)
		var held int64 // by how much windows have held the job back so far, at the most
		for k, leg := range route {
			if len(job.Legs) > 0 {
				held = max(held, valueOr(job.Legs[k].Window.From, leg.Alone)-leg.Alone)
			}
			length := leg.Processing + leg.Transit
			hold := length + job.Headway
			if k+1 < len(route) {
				hold = max(hold, length+route[k+1].Dwell)
			}
			if v.gap != nil {
				hold = max(hold, v.gap[v.firstLeg[j]+k])
			}
			span, longest = min(span+hold, ceiling), max(longest, length)
			high = max(high, min(leg.Alone+held, ceiling))
		}
	}
	for i := range v.in.Segments {
		for _, closed := range v.in.Segments[i].Closed {
			high = max(high, closed[1])
		}
	}
	if times := span + high - low; productExceeds(weight, max(times, 1), maxWeightedRange) {
		v.fail(jsonfile.PathOf("jobs"), "sums could overflow: the total weight (%.3g) times the range of times that a schedule may need (%.3g) is beyond the limit of 2^59; use smaller weights or a coarser unit", float64(weight), float64(times))
	}
	if latest := max(-low, high) + span + longest; productExceeds(weight, latest, maxWeightedTime) {
		v.fail(jsonfile.PathOf("jobs"), "sums could overflow: the total weight (%.3g) times the largest time that a schedule may need (%.3g) is beyond the limit of 4×10^18; use smaller weights, or count time from a nearer origin", float64(weight), float64(latest))
	}
}

// productExceeds reports whether a × b > limit, for numbers that are not negative.
func productExceeds(a, b int64, limit uint64) bool {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return high > 0 || low > limit
}
