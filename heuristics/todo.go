package heuristics

import (
	"context"
	"fmt"

	"example.com/siding/internal/board"
)

// PTAS finds a schedule whose total completion time is within 1 + epsilon of the optimum.
func PTAS(_ context.Context, _ *board.Board, _ float64) error {
	return fmt.Errorf("%w: the PTAS is not built yet", board.ErrNotApplicable)
}

// Beam offers warm starts.
func Beam(ctx context.Context, b *board.Board, _ int) error {
	offerFirst(ctx, b, "fcfs")
	return nil
}
