package solvertest

import (
	"context"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/proof"
)

// Certify is Run for a method that proves its bounds. The checker must confirm each of them.
func Certify(t testing.TB, f *form.Form, method func(context.Context, *incumbent.Tracker, record.Poster) error) incumbent.State {
	t.Helper()
	var store record.Store
	defer func() { _ = store.Close() }()
	certified := f.Cost(f.Alone())
	check := func(tree *record.Tree) {
		if _, err := proof.Verify(t.Context(), f.Instance, record.Compose(f, tree).File(nil), 1); err != nil {
			t.Fatalf("%s, %s, bound %d: %v", f.Instance.Name, f.Objective, tree.Bound, err)
		}
		certified = tree.Bound
	}
	state, err := Run(t, f, func(ctx context.Context, tracker *incumbent.Tracker) error {
		return method(ctx, tracker, record.Poster{Store: &store, Proved: check})
	})
	if err != nil || state.Bound != certified {
		t.Fatalf("%s, %s: bound %d, certified %d, error %v", f.Instance.Name, f.Objective, state.Bound, certified, err)
	}
	return state
}
