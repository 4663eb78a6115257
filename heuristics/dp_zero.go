package heuristics

import (
	"fmt"

	"example.com/siding/internal/solver/form"
)

const maxZeroSegments = 512

// zeroRule makes a tickProgram the paper's dynamic program for processing time 0 and transit time 1, which here is one
// tick. In each tick, each segment takes all waiting jobs of a maximal set of compatible types.
type zeroRule struct{}

func newZeroProgram(f *form.Form) (*tickProgram, error) {
	tick := f.Legs[0].Transit
	for _, leg := range f.Legs {
		switch {
		case leg.Processing != 0:
			return nil, jobError(f, leg.Job, "has processing time %d on segment %d", leg.Processing, leg.Segment+1)
		case leg.Transit == 0:
			return nil, jobError(f, leg.Job, "has transit time 0 on segment %d", leg.Segment+1)
		case leg.Transit != tick:
			return nil, jobError(f, leg.Job, "has transit time %d on segment %d, but job %q has %d on segment %d",
				leg.Transit, leg.Segment+1, f.Instance.Jobs[0].ID, tick, f.Legs[0].Segment+1)
		case leg.Lag > tick:
			return nil, jobError(f, leg.Job, "spends time in the siding before segment %d", leg.Segment+1)
		}
	}
	if len(f.OnSegment) > maxZeroSegments {
		return nil, fmt.Errorf("there are %d segments, more than %d", len(f.OnSegment), maxZeroSegments)
	}
	return buildTickProgram(f, tick, zeroRule{})
}

func (zeroRule) batches() bool { return true }

func (zeroRule) mostOptions(s *tickSegment) int { return 1 << (len(s.types) / 2) }

func (zeroRule) appendOptions(options []option, p *tickProgram, segment int, ready []int) []option {
	types := p.segments[segment].types
	var waiting [2]typeSet
	for _, i := range ready {
		kind := p.places[p.now.groups[i].place()].kind
		waiting[types[kind].side] |= 1 << kind
	}
	passing := func(among, opposing typeSet) typeSet {
		for kind, t := range types {
			if t.blocks&opposing != 0 {
				among &^= 1 << kind
			}
		}
		return among
	}
	// A set is maximal if each of its sides is all that can pass the other. Try the subsets of the smaller side.
	few, many := waiting[0], waiting[1]
	if few.size() > many.size() {
		few, many = many, few
	}
	for some := few; ; some = (some - 1) & few {
		if others := passing(many, some); passing(few, others) == some {
			options = append(options, option{types: some | others, groups: [2]int{-1, -1}})
		}
		if some == 0 {
			return options
		}
	}
}
