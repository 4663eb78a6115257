package testcase

import (
	"fmt"
	"math/rand/v2"

	"example.com/siding/model"
)

// Crowd returns jobs that are released close together and all take room in their direction. They differ in their routes,
// times, weights and windows, and some opposing ones are compatible. No cap or capacity limits them.
func Crowd(seed uint64, jobs, maxSegments int) *model.Instance {
	d := dice{rand.New(rand.NewPCG(seed, 16))}
	in := &model.Instance{Name: fmt.Sprint("crowd-", seed), Segments: make([]model.Segment, 1+d.IntN(maxSegments))}
	for i := range in.Segments {
		in.Segments[i] = model.Segment{Transit: d.upTo(12), Siding: d.upTo(2), AllCompatible: d.oneIn(12), Passage: d.maybe(6, 3)}
	}
	origin, spread, varied := d.upTo(40)-30, d.upTo(25), d.oneIn(2)
	for j := range jobs {
		job := model.Job{ID: fmt.Sprint("j", j+1), Direction: model.Right, Release: origin + d.upTo(1)*d.upTo(spread),
			Processing: 1 + d.upTo(4), Headway: 1, Group: new(1 + d.upTo(1)), Due: d.maybe(2, origin+d.upTo(50))}
		if d.oneIn(3) {
			job.Direction = model.Left
		}
		if varied {
			job.Headway, job.Weight = 1+d.upTo(2), 1+d.upTo(1)*d.upTo(2)
			if d.route(&job, len(in.Segments)); len(job.Legs) > 0 {
				job.Legs[d.IntN(len(job.Legs))].Window.From = d.maybe(2, origin+d.upTo(20))
			}
		}
		in.Jobs = append(in.Jobs, job)
	}
	if d.oneIn(3) {
		d.followingDistances(in)
	}
	return in
}

// followingDistances makes the gaps within a direction depend on the following job's group too, as on a canal.
func (d dice) followingDistances(in *model.Instance) {
	far := d.upTo(4)
	for j, a := range in.Jobs {
		for k, b := range in.Jobs[:j] {
			for _, n := range sharedSegments(in, j, k) {
				if a.Direction == b.Direction {
					in.Separations = append(in.Separations, model.Separation{Segment: n, Jobs: [2]string{a.ID, b.ID},
						Gaps: [2]int64{a.Processing + far**b.Group, b.Processing + far**a.Group}})
				}
			}
		}
	}
}
