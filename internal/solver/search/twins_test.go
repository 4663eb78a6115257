package search

import (
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
)

func TestTheOrderOfTwinsLosesNoOptimum(t *testing.T) {
	for seed := range seeds(200) {
		in, objective := testcase.NearTwins(seed, 4), testcase.AllObjectives[seed%4]
		want, feasible := testcase.BruteForce(in, objective)
		if !feasible {
			want = form.Infinite
		}
		if got := certified(t, in, objective, styles[[]string{"parts", "default"}[seed/4%2]], 1); got != want {
			t.Fatalf("%s, %s: got %d, want %d", in.Name, objective, got, want)
		}
	}
}
