package search

import (
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
)

// A job in both halves would be counted twice in the bound.
func TestHalvesHoldEveryJobOnce(t *testing.T) {
	for seed := range seeds(10) {
		p := wholeProblem(generated(t, "day", pieceLimit+1+20*int(seed), seed))
		g := newGroup(p.form, p.formJob)
		if w := newWalk(p, seed, 0, &signal{}); seed%2 == 0 && w.startFromSweep() {
			g.offer(w.current, methodLocal)
		}
		g.halve()
		if len(g.subgroups) != 2 {
			t.Fatalf("seed %d: %d subgroups", seed, len(g.subgroups))
		}
		early, late := g.subgroups[0].formJob, g.subgroups[1].formJob
		if both := slices.Sorted(slices.Values(slices.Concat(early, late))); !slices.Equal(both, p.formJob) {
			t.Errorf("seed %d: the halves hold %v", seed, both)
		}
		if least := min(len(early), len(late)); least < len(p.jobs)/8 {
			t.Errorf("seed %d: one half has only %d of %d jobs", seed, least, len(p.jobs))
		}
	}
}

func TestToursImproveALongHorizon(t *testing.T) {
	in := generated(t, "day", 2*wholeLimit, 1)
	first, later := runOn(t, in, Improve, 1), runOn(t, in, Improve, 6e7)
	if !form.New(in, model.Waiting).Valid(later.Starts) || later.Cost >= first.Cost {
		t.Errorf("local search went from %d to %d", first.Cost, later.Cost)
	}
}
