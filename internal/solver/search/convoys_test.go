package search

import (
	"slices"
	"testing"

	"example.com/siding/internal/generate"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/queues"
	"example.com/siding/model"
)

func TestLocalSearchFindsTheOrderOfAQueue(t *testing.T) {
	families := generate.Families()
	family := families[slices.IndexFunc(families, func(f generate.Family) bool { return f.Name == "queue" })]
	for seed := range seeds(6) {
		in, err := family.Instance(10, seed)
		if err != nil {
			t.Fatal(err)
		}
		exact, ctx := incumbent.New(t.Context(), form.New(in, model.Waiting), 0)
		if err := queues.Solve(ctx, exact, queues.Options{}); err != nil {
			t.Fatal(err)
		}
		if got, want := runOn(t, in, Improve, 6e6).Cost, exact.State().Bound; got != want {
			t.Errorf("seed %d: local search has %d, and the optimum is %d", seed, got, want)
		}
	}
}
