package heuristics

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/labels"
)

// mostEffort keeps the counts that grow with effort from overflowing.
const mostEffort = 1 << 20

// Beam offers warm starts for any instance, and raises the bounds that come with them. Each is named for its source:
//
//   - "fcfs": first come, first served.
//   - "dp": a bounded run of the dynamic program that fits the instance.
//   - "ptas", "dp-rounded": the same on one segment with rounded processing times, inside and outside the PTAS's class.
//   - "dp-bottleneck": the one-segment program on a busy segment alone.
//   - "dp-beam": a beam of labels on the whole instance.
//
// Its work is counted, not timed, and is about proportional to effort and to the number of legs. It returns no error
// but has the signature of a method.
func Beam(ctx context.Context, b *incumbent.Tracker, effort int) error {
	f := b.Form
	effort = min(max(effort, 1), mostEffort)
	offerFirst(ctx, b, "fcfs")
	if ctx.Err() != nil || b.Settled() {
		return nil
	}
	if _, p, err := findProgram(f); err != nil {
		for _, segment := range bottlenecks(f, min(1+effort/4, 4)) {
			if l, err := segmentLane(f, segment, true); err == nil {
				newRelaxedProver(ctx, b, l, "dp-bottleneck").attempt(ctx, effort, len(l.jobs))
			}
		}
	} else {
		newProver(b, p, "dp").attempt(ctx, effort, len(f.Legs))
		if p, ok := p.(*segmentProgram); ok && !b.Settled() {
			offerRounded(ctx, b, p, effort)
		}
	}
	// A wider beam is not always better, so the narrower ones run too.
	for width := 0; width < 4*effort && ctx.Err() == nil && !b.Settled(); {
		if width = max(4*width, 4); width > 2*effort {
			width = 4 * effort
		}
		offerBeamOfLabels(ctx, b, width)
	}
	return nil
}

// attempt is a bounded run of a program with so many legs.
func (p *prover) attempt(ctx context.Context, effort, legs int) {
	work := int64(effort) * jobWork * int64(legs+32)
	p.bytes = sideBytes
	p.beam(ctx, 2*effort, 4*work)
	if p.prove(ctx, 2*work) != labels.Finished {
		p.boundByBlocks(ctx, work/8, work)
	}
}

// warmEpsilon is how coarsely a warm start rounds processing times.
const warmEpsilon = 0.5

func offerRounded(ctx context.Context, b *incumbent.Tracker, exact *segmentProgram, effort int) {
	name := "dp-rounded"
	if _, _, err := ptasLane(b.Form); err == nil {
		name = "ptas"
	}
	openSingleMachine(ctx, b, exact.lane, name, incumbent.Exact)
	if l := exact.roundedDown(warmEpsilon); len(l.chains()) < len(exact.chains) {
		newRelaxedProver(ctx, b, l, name).attempt(ctx, effort, len(l.jobs))
	}
}

// newRelaxedProver returns a prover for a lane that is a relaxation of the tracker's instance.
func newRelaxedProver(ctx context.Context, b *incumbent.Tracker, l *lane, method string) *prover {
	program := newSegmentProgram(l)
	p := newProver(b, program, method)
	p.schedule = func(path labels.Path) ([]int64, bool) { return repairPath(ctx, b.Form, program, path, 0) }
	return p
}

// repairPath makes a schedule for f that follows a path of a lane, whose times count from origin. Each job carries its
// delay at the lane on to its later legs.
func repairPath(ctx context.Context, f *form.Form, p *segmentProgram, path labels.Path, origin int64) ([]int64, bool) {
	hint := f.Alone()
	p.place(path, hint)
	for _, job := range p.jobs {
		hint[job.leg] += origin
		for u := job.leg + 1; u <= f.Jobs[f.Legs[job.leg].Job].Last; u++ {
			hint[u] = max(hint[u], hint[u-1]+f.Legs[u].Lag)
		}
	}
	return Repair(ctx, f, hint)
}

// neighbours is how many later legs each is compared with to judge how busy a segment is.
const neighbours = 4

// bottlenecks returns up to count segments without separations: those where the conflicts between jobs that do not wait
// would cost most to settle.
func bottlenecks(f *form.Form, count int) []int {
	pressure, separated := make([]float64, len(f.OnSegment)), separatedSegments(f)
	alone := f.Alone()
	var segments, legs []int
	for s := range f.OnSegment {
		if separated[s] {
			continue
		}
		legs = f.AppendInOrder(legs[:0], s, alone)
		for i, u := range legs {
			for _, v := range legs[i+1 : min(i+1+neighbours, len(legs))] {
				if a, b, ok := f.Gaps(u, v); ok {
					delayU, delayV := float64(alone[v]+b-alone[u]), float64(alone[u]+a-alone[v])
					pressure[s] += max(0, min(delayU*float64(f.Jobs[f.Legs[u].Job].Weight), delayV*float64(f.Jobs[f.Legs[v].Job].Weight)))
				}
			}
		}
		if pressure[s] > 0 {
			segments = append(segments, s)
		}
	}
	slices.SortStableFunc(segments, func(a, b int) int { return cmp.Compare(pressure[b], pressure[a]) })
	return segments[:min(count, len(segments))]
}
