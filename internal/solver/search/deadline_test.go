package search

import (
	"math"
	"testing"

	"example.com/siding/internal/solver/record"
)

// fourParts returns a group whose four parts have reached 10,000 with 1,000 units of work each. Its work doubles with
// each 1,000 of cutoff.
func fourParts() (*group, []*part) {
	var leaves []*part
	for range 4 {
		leaves = append(leaves, &part{Tree: &record.Tree{Bound: 10_000}, work: 1000, measuredAt: 10_000})
	}
	fork := func(a, b *part) *part {
		return &part{Tree: &record.Tree{Sides: []*record.Tree{a.Tree, b.Tree}}, sides: []*part{a, b}}
	}
	return &group{problem: &problem{}, root: fork(fork(leaves[0], leaves[1]), fork(leaves[2], leaves[3])),
		cutoffs: cutoffs{cutoff: 10_000, work: 4000, slope: math.Ln2 / 1000, step: 2000}}, leaves
}

func TestARoundIsFittedToTheWorkLeft(t *testing.T) {
	const needs = 16_000 // the round as planned, at 12,000
	for name, c := range map[string]struct {
		left       float64
		goal, want int64
	}{
		"with time for another it stays":     {10 * needs, 20_000, 12_000},
		"the last is raised":                 {2 * needs / 0.7, 20_000, 13_000},
		"the last takes a risk for the goal": {2 * needs, 13_100, 13_100},
		"one that is too long is lowered":    {needs / 2 / 0.7, 20_000, 11_000},
		"one that gains nothing is dropped":  {needs / 4, 20_000, 0},
	} {
		g, _ := fourParts()
		r := round{group: g, cutoff: 12_000, goal: c.goal, expected: needs}
		if !r.fit(c.left) {
			r.cutoff = 0
		}
		if math.Abs(float64(r.cutoff-c.want)) > 1 {
			t.Errorf("%s: the cutoff is %d, want %d", name, r.cutoff, c.want)
		}
	}
}

func TestAMispredictedRoundStillRaisesTheBound(t *testing.T) {
	g, leaves := fourParts()
	leaves[0].Bound = 13_000
	// The first part took four times the 8,000 foreseen, so the other three need 96,000.
	r := round{group: g, cutoff: 13_000, goal: 20_000, expected: 32_000, spent: 32_000, foreseen: 8000}
	if ok := r.fit(48_000 / 0.7); !ok || math.Abs(float64(r.cutoff-12_000)) > 1 {
		t.Fatalf("fit is %v with cutoff %d, want 12,000", ok, r.cutoff)
	}
	if open := g.root.below(r.cutoff, nil); len(open) != 3 {
		t.Errorf("%d parts are open, want the three that have not been begun", len(open))
	}
}
