package heuristics

import (
	"context"
	"fmt"

	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
)

// DynamicProgramFor names the dynamic program that solves f.
func DynamicProgramFor(*form.Form) (name string, err error) {
	return "", fmt.Errorf("%w: the dynamic programs are not built yet", board.ErrNotApplicable)
}

// DynamicProgramSuits reports whether a dynamic program is likely the fastest exact method.
func DynamicProgramSuits(*form.Form) bool { return false }

// DynamicProgram solves the board's instance exactly.
func DynamicProgram(_ context.Context, b *board.Board) error {
	_, err := DynamicProgramFor(b.Form)
	return err
}

// PTAS finds a schedule whose total completion time is within 1 + epsilon of the optimum.
func PTAS(_ context.Context, _ *board.Board, _ float64) error {
	return fmt.Errorf("%w: the PTAS is not built yet", board.ErrNotApplicable)
}

// Beam offers warm starts.
func Beam(ctx context.Context, b *board.Board, _ int) error {
	if starts, ok := FirstComeFirstServed(ctx, b.Form); ok {
		b.Offer(starts, "fcfs")
	}
	return nil
}
