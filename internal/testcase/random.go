// Package testcase gives tests their instances and an independent oracle.
package testcase

import (
	"fmt"
	"math/rand/v2"

	"example.com/siding/model"
)

// Objectives lists every objective.
var Objectives = []model.Objective{model.Waiting, model.Completion, model.Makespan}

// Random returns a small instance that mixes every optional rule: zero processing and transit, negative times and gaps,
// and caps that may be infeasible. BruteForce is quick up to about 5 jobs and 3 segments.
func Random(seed uint64, maxJobs, maxSegments int) *model.Instance {
	d := dice{rand.New(rand.NewPCG(seed, 1))}
	in := &model.Instance{Name: fmt.Sprint("random-", seed), Segments: make([]model.Segment, 1+d.IntN(maxSegments))}
	for i := range in.Segments {
		in.Segments[i] = model.Segment{Transit: d.upTo(6), Siding: d.upTo(2), AllCompatible: d.oneIn(8), Passage: d.maybe(4, 2+d.upTo(3))}
	}
	origin, spread, capped := d.upTo(40)-30, d.upTo(int64(5*maxJobs)), d.oneIn(3)
	for j := range max(d.IntN(maxJobs+1), d.IntN(maxJobs+1), d.IntN(maxJobs+1)) {
		job := model.Job{ID: fmt.Sprint("j", j+1), Direction: model.Right, Release: origin + d.upTo(spread), Processing: d.upTo(3), Group: new(1 + d.upTo(2))}
		if d.oneIn(2) {
			job.Direction = model.Left
		}
		if d.oneIn(3) {
			job.Headway = d.upTo(3)
		}
		if d.oneIn(3) {
			job.Weight = 1 + d.upTo(4)
		}
		if capped {
			job.MaxWait, job.MaxStop = d.maybe(2, d.upTo(16)), d.maybe(2, d.upTo(8))
		}
		d.route(&job, len(in.Segments))
		in.Jobs = append(in.Jobs, job)
	}
	d.exceptions(in)
	return in
}

type dice struct{ *rand.Rand }

func (d dice) upTo(n int64) int64 { return d.Int64N(n + 1) }
func (d dice) oneIn(n int) bool   { return d.IntN(n) == 0 }

func (d dice) maybe(oneIn int, value int64) *int64 {
	if d.oneIn(oneIn) {
		return &value
	}
	return nil
}

func (d dice) route(job *model.Job, segments int) {
	legs := segments
	if d.oneIn(3) {
		a, b := 1+d.IntN(segments), 1+d.IntN(segments)
		job.From, job.To, legs = min(a, b), max(a, b), max(a, b)-min(a, b)+1
		if job.Direction == model.Left {
			job.From, job.To = job.To, job.From
		}
	}
	if d.oneIn(4) {
		for range legs {
			job.Legs = append(job.Legs, model.LegOverride{Processing: d.maybe(2, d.upTo(4)), Transit: d.maybe(2, d.upTo(8)),
				Dwell: d.maybe(2, d.upTo(4)), Earliest: d.maybe(3, job.Release-2+d.upTo(14))})
		}
		job.Legs[0].Dwell = nil
	}
}

func (d dice) exceptions(in *model.Instance) {
	separated, listed := d.oneIn(3), d.oneIn(3)
	for j, a := range in.Jobs {
		for k, b := range in.Jobs[:j] {
			for _, n := range sharedSegments(in, j, k) {
				if s := &in.Segments[n-1]; listed && !s.AllCompatible && a.Direction != b.Direction && d.oneIn(3) {
					s.Compatible = append(s.Compatible, [2]string{a.ID, b.ID})
				}
				if separated && d.oneIn(4) {
					g := d.upTo(11) - 4
					in.Separations = append(in.Separations, model.Separation{Segment: n, Jobs: [2]string{a.ID, b.ID}, Gaps: [2]int64{g, 1 - g + d.upTo(8)}})
				}
			}
		}
	}
}

func sharedSegments(in *model.Instance, j, k int) (shared []int) {
	for _, x := range in.Route(j) {
		for _, y := range in.Route(k) {
			if x.Segment == y.Segment {
				shared = append(shared, x.Segment)
			}
		}
	}
	return shared
}
