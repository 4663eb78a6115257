package ptas

import (
	"context"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/incumbent"
)

// directions is the PTAS for opposing jobs that are all compatible: each direction is an instance of its own.
type directions struct {
	b     *incumbent.Tracker
	jobs  [2][]int
	parts [2]*approximation
	done  [2]bool
}

func newDirections(ctx context.Context, b *incumbent.Tracker, epsilon float64) *directions {
	d := &directions{b: b}
	for j := range b.Form.Jobs {
		s := b.Form.Jobs[j].Side()
		d.jobs[s] = append(d.jobs[s], j)
	}
	for s, jobs := range d.jobs {
		part, _ := incumbent.New(ctx, b.Form.Subset(jobs), 0)
		dispatch.OfferFirst(ctx, part, "ptas")
		l, _ := dp.WholeLane(part.Form) // part of a lane is a lane
		d.parts[s] = newApproximation(ctx, part, l, epsilon)
	}
	d.post()
	return d
}

func (d *directions) close() {
	for _, part := range d.parts {
		part.b.Close()
	}
}

func (d *directions) round(ctx context.Context, work int64) (more bool) {
	for s, part := range d.parts {
		d.done[s] = d.done[s] || part.proved() || !part.round(ctx, work)
	}
	d.post()
	return !d.done[0] || !d.done[1]
}

// post joins the two schedules and adds the two bounds. Each job has one leg, so jobs and legs share their numbers.
func (d *directions) post() {
	starts, bound := make([]int64, len(d.b.Form.Legs)), int64(0)
	for s, part := range d.parts {
		state := part.b.State()
		for i, j := range d.jobs[s] {
			starts[j] = state.Starts[i]
		}
		bound += state.Bound
	}
	d.b.Offer(starts, "ptas")
	d.b.Raise(bound, incumbent.Guarantee)
}
