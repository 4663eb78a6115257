package highs_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/siding/highs"
	"example.com/siding/internal/solver/mip/miptest"
)

func TestSolveSaysWhyItHasNoSolution(t *testing.T) {
	miptest.Start(t)
	half := highs.Problem{A: mat.NewDense(2, 1, []float64{2, -2}), B: []float64{1, -1},
		Cost: []float64{1}, Lower: []float64{0}, Upper: []float64{1}, Integer: []bool{false}}
	if x, err := highs.Solve(t.Context(), half); err != nil || x[0] != 0.5 {
		t.Errorf("got %v, %v", x, err)
	}
	half.Integer[0] = true
	if _, err := highs.Solve(t.Context(), half); !errors.Is(err, highs.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := highs.Solve(ctx, half); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	half.B = nil
	for want, p := range map[string]highs.Problem{"B has 0 entries": half, "is nil": {}} {
		if _, err := highs.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
