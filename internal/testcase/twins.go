package testcase

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/siding/model"
)

// NearTwins returns up to maxJobs jobs on up to three segments, under every rule. Most are copies of an earlier job with
// one thing changed, so that rules of dominance meet both the cases that they cover and those that they narrowly miss.
func NearTwins(seed uint64, maxJobs int) *model.Instance {
	d := dice{rand.New(rand.NewPCG(seed, 15))}
	in := &model.Instance{Name: fmt.Sprint("near-twins-", seed), Segments: make([]model.Segment, 1+d.IntN(3))}
	for i := range in.Segments {
		s := &in.Segments[i]
		*s = model.Segment{Transit: d.upTo(3), AllCompatible: d.oneIn(6), Passage: d.maybe(4, 3)}
		if s.Tracks.Shared = d.maybe(5, 1+d.upTo(1)); i+1 < len(in.Segments) {
			s.Siding, s.Room.Shared = d.upTo(1), d.maybe(5, d.upTo(2))
		}
		if from := d.upTo(8); d.oneIn(8) {
			s.Closed = [][2]int64{{from, from + 1 + d.upTo(2)}}
		}
	}
	for j := range maxJobs - d.IntN(2) {
		job := model.Job{Direction: []model.Direction{model.Right, model.Left}[d.IntN(2)], Release: d.upTo(4), Processing: d.upTo(2),
			Headway: d.upTo(1), Group: new(int64(1)), MaxStop: d.maybe(8, 2+d.upTo(6)), Legs: make([]model.LegOverride, len(in.Segments))}
		if j > 0 && !d.oneIn(4) {
			job = in.Jobs[d.IntN(j)]
			job.Legs = slices.Clone(job.Legs)
			d.changeOneThing(&job)
		}
		job.ID = fmt.Sprint("j", j+1)
		in.Jobs = append(in.Jobs, job)
	}
	if d.oneIn(3) {
		d.exceptions(in)
	}
	return in
}

func (d dice) changeOneThing(job *model.Job) {
	k := d.IntN(len(job.Legs))
	switch leg := &job.Legs[k]; d.IntN(18) {
	case 0:
		job.Weight = 1 + d.upTo(3)
	case 1:
		job.Due = new(d.upTo(15))
	case 2:
		job.MaxWait = new(d.upTo(8))
	case 3:
		job.MaxStop = new(d.upTo(6))
	case 4:
		job.Headway = d.upTo(3)
	case 5:
		job.Group = new(1 + d.upTo(1))
	case 6:
		job.Length = new(1 + d.upTo(2))
	case 7:
		leg.Processing = new(d.upTo(3))
	case 8:
		leg.Transit = new(d.upTo(3))
	case 9:
		leg.Earliest = new(d.upTo(10))
	case 10:
		leg.Window = model.Window{From: new(d.upTo(10))}
	case 11:
		leg.Window = model.Window{To: new(4 + d.upTo(12))}
	case 12:
		if k > 0 {
			leg.Dwell = new(d.upTo(3))
		}
	case 13, 14, 15:
		job.Release = d.upTo(5)
	}
}
