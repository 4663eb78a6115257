package search

import (
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// On whole days there are many clusters at once, which claim each other's neighbours. The checker is the oracle.
func TestProofsWithClustersAreAccepted(t *testing.T) {
	for seed := range seeds(3) {
		in := generated(t, "batches", 16, seed)
		if a, b := certified(t, in, model.Waiting, styles["apart"], 1), certified(t, in, model.Waiting, thorough, 1); a != b {
			t.Errorf("seed %d: two styles prove %d and %d", seed, a, b)
		}
	}
}

// Each of twelve queues of three waits 30, of which shares see a part. Without clusters, their trees multiply.
func TestIndependentQueuesAreRefutedApart(t *testing.T) {
	in := &model.Instance{Segments: []model.Segment{{Transit: 5}}}
	for j := range int64(36) {
		in.Jobs = append(in.Jobs, model.Job{ID: string(rune('A' + j)), Direction: model.Right, Release: j / 3 * 100, Processing: 10})
	}
	f := form.New(in, model.Waiting)
	for name, want := range map[string]halt{"apart": running, "shares": outOfWork} {
		e := newEngine(newProblem(f, f.ByRelease(), nil, nil), styles[name], new(signal))
		e.found = func() { t.Errorf("%s: a schedule costs %d", name, e.cost) }
		if e.reset(12*30, 100_000); e.begin() {
			e.explore()
		}
		if e.halt != want {
			t.Errorf("%s: it ended with %v, want %v", name, e.halt, want)
		}
	}
}
