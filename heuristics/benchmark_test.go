package heuristics

import (
	"context"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/model"
)

func BenchmarkMethods(b *testing.B) {
	path := busyLane(1, 30, 300, 60, 400)
	for len(path.Segments) < 12 {
		path.Segments = append(path.Segments, model.Segment{Transit: int64(100 + 50*len(path.Segments))})
	}
	for _, c := range []struct {
		name     string
		instance *model.Instance
		method   func(context.Context, *incumbent.Tracker) error
	}{
		{"fcfs-10000-at-once", busyLane(1, 10_000, 6, 6, 0), func(ctx context.Context, b *incumbent.Tracker) error {
			offerFirst(ctx, b, "fcfs")
			return nil
		}},
		{"beam-30-on-a-path", path, beamWith(1)},
		{"dp-lock-60", busyLane(1, 60, 6, 6, 5), DynamicProgram},
		{"ptas-lock-1000", busyLane(1, 1000, 6, 6, 5), func(ctx context.Context, b *incumbent.Tracker) error { return PTAS(ctx, b, 0.02) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			f := form.New(c.instance, model.Waiting)
			for b.Loop() {
				if _, err := run(b, f, c.method); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
