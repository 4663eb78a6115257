package dp

import (
	"fmt"

	"example.com/siding/internal/solver/form"
)

const maxZeroSegments = 512

// zeroRule makes a pathProgram the paper's dynamic program for processing time 0 and transit time 1, which here is one
// period. In each period, each segment takes all waiting jobs of a maximal set of compatible types.
type zeroRule struct{}

func newZeroProgram(f *form.Form) (*pathProgram, error) {
	period := f.Legs[0].Transit
	for _, leg := range f.Legs {
		switch {
		case leg.Processing != 0:
			return nil, JobError(f, leg.Job, "has processing time %d on segment %d", leg.Processing, leg.Segment+1)
		case leg.Transit == 0:
			return nil, JobError(f, leg.Job, "has transit time 0 on segment %d", leg.Segment+1)
		case leg.Transit != period:
			return nil, JobError(f, leg.Job, "has transit time %d on segment %d, but job %q has %d on segment %d",
				leg.Transit, leg.Segment+1, f.Instance.Jobs[0].ID, period, f.Legs[0].Segment+1)
		case leg.Lag > period:
			return nil, JobError(f, leg.Job, "spends time in the siding before segment %d", leg.Segment+1)
		}
	}
	if len(f.OnSegment) > maxZeroSegments {
		return nil, fmt.Errorf("there are %d segments, more than %d", len(f.OnSegment), maxZeroSegments)
	}
	return buildPathProgram(f, period, zeroRule{})
}

func (zeroRule) batches() bool { return true }

func (zeroRule) mostOptions(s *pathSegment) int { return 1 << (len(s.types) / 2) }

func (zeroRule) appendOptions(options []option, p *pathProgram, segment int, ready []int) []option {
	types := p.segments[segment].types
	var waiting [2]typeSet
	for _, i := range ready {
		kind := p.places[p.now.groups[i].place()].kind
		waiting[types[kind].Side] |= 1 << kind
	}
	passing := func(among, opposing typeSet) typeSet {
		for kind, t := range types {
			if t.Blocks&opposing != 0 {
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
