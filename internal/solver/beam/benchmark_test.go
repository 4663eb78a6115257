package beam

import (
	"context"
	"testing"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/ptas"
	"example.com/siding/internal/solver/solvertest"
	"example.com/siding/model"
)

func BenchmarkMethods(b *testing.B) {
	path := solvertest.BusyLane(1, 30, 300, 60, 400)
	for len(path.Segments) < 12 {
		path.Segments = append(path.Segments, model.Segment{Transit: int64(100 + 50*len(path.Segments))})
	}
	for _, c := range []struct {
		name     string
		instance *model.Instance
		method   func(context.Context, *incumbent.Tracker) error
	}{
		{"fcfs-10000-at-once", solvertest.BusyLane(1, 10_000, 6, 6, 0), func(ctx context.Context, b *incumbent.Tracker) error {
			dispatch.OfferFirst(ctx, b, "fcfs")
			return nil
		}},
		{"beam-30-on-a-path", path, beamWith(1)},
		{"dp-lock-60", solvertest.BusyLane(1, 60, 6, 6, 5), dp.Solve},
		{"ptas-lock-1000", solvertest.BusyLane(1, 1000, 6, 6, 5), func(ctx context.Context, b *incumbent.Tracker) error { return ptas.Solve(ctx, b, 0.02) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			f := form.New(c.instance, model.Waiting)
			for b.Loop() {
				if _, err := solvertest.Run(b, f, c.method); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
