package dp

import (
	"context"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
)

// NewRelaxedProver returns a prover for a lane that is a relaxation of the tracker's instance.
func NewRelaxedProver(ctx context.Context, b *incumbent.Tracker, l *Lane, method string) *Prover {
	program := NewSegmentProgram(l)
	p := NewProver(b, program, method)
	p.schedule = func(path labels.Path) ([]int64, bool) { return RepairPath(ctx, b.Form, program, path, 0) }
	return p
}

// RepairPath makes a schedule for f that follows a path of a lane, whose times count from origin. Each job carries its
// delay at the lane on to its later legs.
func RepairPath(ctx context.Context, f *form.Form, p *SegmentProgram, path labels.Path, origin int64) ([]int64, bool) {
	hint := f.Earliest()
	p.place(path, hint)
	for _, job := range p.Jobs {
		hint[job.leg] += origin
		for u := job.leg + 1; u <= f.Jobs[f.Legs[job.leg].Job].Last; u++ {
			hint[u] = max(hint[u], hint[u-1]+f.Legs[u].Lag)
		}
	}
	return dispatch.Repair(ctx, f, hint)
}
