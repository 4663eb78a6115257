package search

import (
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/queues"
	"example.com/siding/model"
)

func TestLocalSearchFindsTheOrderOfAQueue(t *testing.T) {
	for seed := range seeds(4) {
		in := generated(t, "queue", 10, seed)
		exact, ctx := incumbent.New(t.Context(), form.New(in, model.Waiting), 0)
		if err := queues.Solve(ctx, exact, queues.Options{}); err != nil {
			t.Fatal(err)
		}
		if got, want := runOn(t, in, Improve, 6e6).Cost, exact.State().Bound; got != want {
			t.Errorf("seed %d: local search has %d, and the optimum is %d", seed, got, want)
		}
	}
}
