package model

import "example.com/siding/internal/jsonfile"

// pair finds two different jobs by their ids.
func (v *validator) pair(ids [2]string, at func() jsonfile.Path) (jobs [2]int, ok bool) {
	for side, id := range ids {
		if j := v.recent[side]; j < len(v.in.Jobs) && v.in.Jobs[j].ID == id {
			jobs[side] = j
		} else if jobs[side], ok = v.index[id]; !ok {
			v.fail(append(at(), jsonfile.PathOf(side)...), "no job has the id %s%s", jsonfile.Quote(id), jsonfile.Suggestion(id, v.ids))
			return jobs, false
		}
	}
	if v.recent = jobs; jobs[0] == jobs[1] {
		v.fail(at(), "job %s is paired with itself", jsonfile.Quote(ids[0]))
	}
	return jobs, v.fault == nil
}

func (v *validator) ids(yield func(string) bool) {
	for j := 0; j < len(v.in.Jobs) && yield(v.in.Jobs[j].ID); j++ {
	}
}

// compatiblePairs lets a pair be repeated, or name a job that is not on the segment: neither can mislead.
func (v *validator) compatiblePairs() {
	for i := range v.in.Segments {
		for p, ids := range v.in.Segments[i].Compatible {
			at := func() jsonfile.Path { return jsonfile.PathOf("segments", i, "compatible", p) }
			jobs, ok := v.pair(ids, at)
			if !ok {
				return
			}
			if direction := v.in.Jobs[jobs[0]].Direction; direction == v.in.Jobs[jobs[1]].Direction {
				v.fail(at(), "jobs %s and %s both go %s, but only opposing jobs can be compatible", jsonfile.Quote(ids[0]), jsonfile.Quote(ids[1]), direction)
				return
			}
		}
	}
}

func (v *validator) separations() {
	if len(v.in.Separations) == 0 {
		return
	}
	v.gap = make([]int64, v.firstLeg[len(v.in.Jobs)])
	pairs := newPairList(len(v.gap), len(v.in.Separations))
	for i := range v.in.Separations {
		s, at := &v.in.Separations[i], func(key string) jsonfile.Path { return jsonfile.PathOf("separations", i, key) }
		legs := v.separatedLegs(s, at)
		v.signed(at, "gaps", &s.Gaps[0])
		v.signed(at, "gaps", &s.Gaps[1])
		if s.Gaps[0]+s.Gaps[1] <= 0 {
			v.fail(at("gaps"), "the sum of the gaps %d and %d is not positive, so they keep nothing apart", s.Gaps[0], s.Gaps[1])
		}
		if v.fault != nil {
			return
		}
		for side, leg := range legs {
			v.gap[leg] = max(v.gap[leg], s.Gaps[side])
		}
		pairs.add(legs[0], legs[1])
	}
	if first, again, found := pairs.repeated(); found {
		s := &v.in.Separations[again]
		v.fail(jsonfile.PathOf("separations", again), "the separation of %s and %s on segment %d is repeated; separations[%d] is about them too",
			jsonfile.Quote(s.Jobs[0]), jsonfile.Quote(s.Jobs[1]), s.Segment, first)
	}
}

func (v *validator) separatedLegs(s *Separation, at place) (legs [2]int) {
	if s.Segment < 1 || s.Segment > len(v.in.Segments) {
		v.fail(at("segment"), offThePath, s.Segment, len(v.in.Segments))
	}
	jobs, ok := v.pair(s.Jobs, func() jsonfile.Path { return at("jobs") })
	if !ok {
		return legs
	}
	for side, j := range jobs {
		from, to, step := v.in.Jobs[j].ends(len(v.in.Segments))
		if s.Segment < min(from, to) || s.Segment > max(from, to) {
			v.fail(at("segment"), "job %s does not use segment %d; its route is from %d to %d", jsonfile.Quote(s.Jobs[side]), s.Segment, from, to)
		}
		legs[side] = v.firstLeg[j] + (s.Segment-from)*step
	}
	return legs
}

// pairList finds a repeated pair of legs in linear time, and several times faster than a map.
type pairList struct {
	latest  []int32 // by lower leg, its latest entry; 0 is none
	entries []pairEntry
}

type pairEntry struct{ higherLeg, previous int32 }

func newPairList(legs, pairs int) pairList {
	return pairList{make([]int32, legs), make([]pairEntry, 1, 1+pairs)}
}

func (p *pairList) add(u, v int) {
	p.entries = append(p.entries, pairEntry{int32(max(u, v)), p.latest[min(u, v)]})
	p.latest[min(u, v)] = int32(len(p.entries) - 1)
}

// repeated returns the indexes, in the order of adding, of two equal pairs.
func (p *pairList) repeated() (first, again int, found bool) {
	seenIn := make([]int32, len(p.latest)) // by higher leg, an entry of the current lower leg
	for _, latest := range p.latest {
		for e := latest; e != 0; e = p.entries[e].previous {
			if later := seenIn[p.entries[e].higherLeg]; later != 0 {
				return int(e - 1), int(later - 1), true
			}
			seenIn[p.entries[e].higherLeg] = e
		}
		for e := latest; e != 0; e = p.entries[e].previous {
			seenIn[p.entries[e].higherLeg] = 0
		}
	}
	return 0, 0, false
}
