package parts

import (
	"os"
	"slices"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// Like the other sample, this one must never be written again.
const placesFolder = "../../testdata/parts/v1-places"

// wantEveryKindOfOrder makes sure that a plan has all that pairs cannot say.
func wantEveryKindOfOrder(t *testing.T, p *plan) {
	t.Helper()
	for kind, is := range map[string]func(*record.Tree) bool{
		"a strict split":   func(n *record.Tree) bool { return n.Split != nil && n.Split.Strict },
		"a plain split":    func(n *record.Tree) bool { return n.Split != nil && !n.Split.Strict },
		"a divided convoy": func(n *record.Tree) bool { return len(n.Convoys) > 0 && len(n.Sides) > 0 },
	} {
		if !slices.ContainsFunc(p.nodes, is) {
			t.Errorf("the plan lacks %s", kind)
		}
	}
}

func TestTheSampleWithTracksAndRoomStillMergesAndProves(t *testing.T) {
	folder, p := copyOf(t, placesFolder)
	wantEveryKindOfOrder(t, p)
	optimum, _ := testcase.BruteForce(p.Instance, model.Lateness)
	for again := range 1 + len(p.Parts) {
		if again > 0 {
			must(t, os.Remove(proofPath(folder, again)))
			provePart(t, folder, again)
		}
		if m := merged(t, p.Instance, folder); m.Status != siding.Optimal || *m.Value != optimum || len(m.Missing)+len(m.Refused) > 0 {
			t.Fatalf("with %d parts proved anew: %s, missing %v, refused %v; want %d", again, describe(m.Standing), m.Missing, m.Refused, optimum)
		}
	}
}

func TestASplitWithTracksAndRoomReachesTheOptimum(t *testing.T) {
	folder, p := copyOf(t, placesFolder)
	stored := merged(t, p.Instance, folder)
	folder, s := splitInto(t, p.Instance, Options{Objective: model.Lateness, Parts: 3, work: 1})
	for number := 1; number <= 3; number++ {
		provePart(t, folder, number)
	}
	m := merged(t, p.Instance, folder)
	if wantEveryKindOfOrder(t, m.plan); s.Status == siding.Optimal || describe(m.Standing) != describe(stored.Standing) {
		t.Errorf("from %s to %s, want %s", describe(s.Standing), describe(m.Standing), describe(stored.Standing))
	}
}
