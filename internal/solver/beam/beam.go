// Package beam finds schedules for any instance with bounded runs of dynamic programs on simplifications of it.
package beam

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/ptas"
)

// Efforts.
const (
	Brief    = 1
	Thorough = 30
)

// Solve offers warm starts for any instance, and raises the bounds that come with them. Each is named for its source:
//
//   - "fcfs": first come, first served.
//   - "dp": a bounded run of the dynamic program that fits the instance.
//   - "ptas", "dp-rounded": the same on one segment with rounded processing times, inside and outside the PTAS's class.
//   - "dp-bottleneck": the one-segment program on a busy segment alone.
//   - "dp-beam": a beam of labels on the whole instance.
//
// Its work is counted, not timed, and is about proportional to effort and to the number of legs. It returns no error
// but has the signature of a method.
func Solve(ctx context.Context, b *incumbent.Tracker, effort int) error {
	dispatch.OfferFirst(ctx, b, "fcfs")
	going := func() bool { return ctx.Err() == nil && !b.Settled() }
	width := 0
	for _, effort := range slices.Compact([]int{Brief, effort}) { // so that a run which is cut short has tried every source
		if going() {
			runPrograms(ctx, b, effort)
		}
		// A wider beam is not always better, so the narrower ones run too.
		for width < 4*effort && going() {
			if width = max(4*width, 4); width > 2*effort {
				width = 4 * effort
			}
			offerBeamOfLabels(ctx, b, width)
		}
	}
	return nil
}

func runPrograms(ctx context.Context, b *incumbent.Tracker, effort int) {
	f := b.Form
	if _, p, err := dp.FindProgram(f); err != nil {
		for _, segment := range bottlenecks(f, min(1+effort/4, 4)) {
			if l, err := dp.SegmentLane(f, segment, true); err == nil {
				dp.NewRelaxedProver(ctx, b, l, "dp-bottleneck").Attempt(ctx, effort, len(l.Jobs))
			}
		}
	} else {
		dp.NewProver(b, p, "dp").Attempt(ctx, effort, len(f.Legs))
		if p, ok := p.(*dp.SegmentProgram); ok && !b.Settled() {
			offerRounded(ctx, b, p, effort)
		}
	}
}

// warmEpsilon is how coarsely a warm start rounds processing times.
const warmEpsilon = 0.5

func offerRounded(ctx context.Context, b *incumbent.Tracker, exact *dp.SegmentProgram, effort int) {
	name := "dp-rounded"
	if _, _, err := ptas.LaneFor(b.Form); err == nil {
		name = "ptas"
	}
	dp.OpenSingleMachine(ctx, b, exact.Lane, name, incumbent.Exact)
	if l := exact.RoundedDown(warmEpsilon); len(l.Chains()) < len(exact.Chains) {
		dp.NewRelaxedProver(ctx, b, l, name).Attempt(ctx, effort, len(l.Jobs))
	}
}

// neighbours is how many later legs each is compared with to judge how busy a segment is.
const neighbours = 4

// bottlenecks returns up to count segments without separations: those where the conflicts between jobs that do not wait
// would cost most to settle.
func bottlenecks(f *form.Form, count int) []int {
	pressure, separated := make([]float64, len(f.OnSegment)), f.SeparatedSegments()
	alone := f.Earliest()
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
