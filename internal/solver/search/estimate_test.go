package search

import (
	"testing"

	"example.com/siding/internal/solver/record"
)

func TestAPartThatWasCutShortCountsOnce(t *testing.T) {
	leaf := func(bound int64) *part { return &part{Tree: &record.Tree{Bound: bound}} }
	cutShort := func(first, second int64) *part {
		p := leaf(0)
		p.addFork(&fork{Fork: &record.Fork{Cutoff: 10}, sides: [2]*part{leaf(first), leaf(second)}})
		return p
	}
	both := func(sides ...*part) *part { return &part{Tree: &record.Tree{}, sides: sides} }
	root := both(both(leaf(10), leaf(9)), both(cutShort(10, 10), both(cutShort(10, 0), leaf(0))))
	if finished, all := root.finishedParts(10); finished != 2 || all != 5 {
		t.Errorf("%g of %g parts are finished, want 2 of 5", finished, all)
	}
}
