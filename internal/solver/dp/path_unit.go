package dp

import (
	"fmt"

	"example.com/siding/internal/solver/form"
)

// What "a few short segments" means.
const (
	maxUnitSegments = 8
	maxUnitPeriods  = 1<<periodBits - 1
)

// unitRule makes a pathProgram the paper's dynamic program for a few short segments and processing time 1, which here is
// one period. In each period, each direction of a segment starts one job or none. Unlike the paper's, a state has a clock.
type unitRule struct{}

func newUnitProgram(f *form.Form) (*pathProgram, error) {
	period := f.Legs[0].Processing
	for _, leg := range f.Legs {
		switch {
		case leg.Processing == 0:
			return nil, JobError(f, leg.Job, "has processing time 0 on segment %d", leg.Segment+1)
		case leg.Processing != period:
			return nil, JobError(f, leg.Job, "has processing time %d on segment %d, but job %q has %d", leg.Processing, leg.Segment+1, f.Instance.Jobs[0].ID, period)
		case leg.Transit != f.Legs[f.OnSegment[leg.Segment][0]].Transit:
			return nil, fmt.Errorf("the jobs on segment %d differ in transit time", leg.Segment+1)
		case leg.Transit%period != 0 || leg.Lag%period != 0:
			return nil, JobError(f, leg.Job, "has a transit or siding time at segment %d that is no multiple of the processing time %d", leg.Segment+1, period)
		case max(leg.Transit/period+1, leg.Lag/period) > maxUnitPeriods:
			return nil, JobError(f, leg.Job, "takes more than %d processing times to reach or cross segment %d", maxUnitPeriods, leg.Segment+1)
		}
	}
	if len(f.OnSegment) > maxUnitSegments {
		return nil, fmt.Errorf("there are %d segments, more than %d", len(f.OnSegment), maxUnitSegments)
	}
	return buildPathProgram(f, period, unitRule{})
}

func (unitRule) batches() bool { return false }

func (unitRule) mostOptions(s *pathSegment) int { return (s.places[0] + 1) * (s.places[1] + 1) }

// appendOptions leaves out the options that hold a job back for nobody's sake.
func (unitRule) appendOptions(options []option, p *pathProgram, segment int, ready []int) []option {
	types := p.segments[segment].types
	kindOf := func(i int) int { return p.places[p.now.groups[i].place()].kind }
	var buffers [2][8]int
	choices := [2][]int{append(buffers[0][:0], -1), append(buffers[1][:0], -1)}
	var free typeSet // the types that can start now
	for _, i := range ready {
		if kind := kindOf(i); p.blocked(&p.now, segment, kind) == 0 {
			choices[types[kind].Side] = append(choices[types[kind].Side], i)
			free |= 1 << kind
		}
	}
	if free == 0 {
		return append(options, option{groups: [2]int{-1, -1}})
	}
	soon := p.typesSoon(segment)
	var harmless [2]bool // by side: a job can start without blocking anybody
	for kind, t := range types {
		harmless[t.Side] = harmless[t.Side] || free.Has(kind) && t.Blocks&soon == 0
	}
	for _, right := range choices[0] {
		for _, left := range choices[1] {
			switch {
			case right < 0 && harmless[0] || left < 0 && harmless[1]:
			case right < 0 && left < 0 && soon&^free == 0: // whichever type goes next could as well go now
			case right >= 0 && left >= 0 && types[kindOf(right)].Blocks.Has(kindOf(left)):
			default:
				options = append(options, option{groups: [2]int{right, left}})
			}
		}
	}
	return options
}

// typesSoon returns the types that can be ready at a segment before a job that starts now has left it.
func (p *pathProgram) typesSoon(segment int) (soon typeSet) {
	clear := p.segments[segment].clear
	look := func(groups []group, wait int64) {
		for _, g := range groups {
			for at, periods := g.place(), wait+g.periods(); at >= 0 && periods < clear; at, periods = p.places[at].next, periods+p.places[at].lag {
				if p.places[at].segment == segment {
					soon |= 1 << p.places[at].kind
				}
			}
		}
	}
	look(p.now.groups, 0)
	for _, w := range p.coming(&p.now) {
		if w.time-p.now.clock >= clear {
			break
		}
		look(w.groups, w.time-p.now.clock)
	}
	return soon
}
