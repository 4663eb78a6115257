package formulation

import (
	"context"
	"errors"
	"fmt"

	"example.com/siding/internal/board"
	"example.com/siding/internal/form"
	"example.com/siding/internal/mip"
)

const (
	method          = "milp"
	maxCoefficients = 4_000_000
	maxSetbacks     = 3 // deaths and wrong answers of HiGHS that a run survives
)

// Options steer Solve. The zero value works.
type Options struct {
	Seed    uint64
	Threads int          // HiGHS uses one; with more, both grids race where it is unclear which is better
	Note    func(string) // told of trouble that the run survived; may be nil
}

// Solve posts schedules and bounds to the board until it is settled or ctx ends. It starts from the board's best
// schedule, if there is one, and takes up better ones between rounds.
//
// An error wraps highs.ErrMissing, highs.ErrDied or board.ErrMemoryLimit, or reports a fault. What has been posted
// stays true.
func Solve(ctx context.Context, b *board.Board, o Options) error {
	if b.Settled() || ctx.Err() != nil {
		_, err := mip.Candidates() // the same call should not work on one instance and lack HiGHS on the next
		return err
	}
	solver, err := mip.Start() // it loads the library while the first program is built
	if err != nil {
		return err
	}
	defer solver.Close()
	b.NoteWarmStart(b.State().Method)
	return newRun(b, solver, o, prefersFullGrid(b.Form)).solve(ctx)
}

// engine is what a run needs of a mip.Solver.
type engine interface {
	Solve(ctx context.Context, p *mip.Problem, o mip.Options) (*mip.Result, error)
}

// run is the loop of rounds on one grid.
type run struct {
	Options
	board  *board.Board
	engine engine
	grid   *grid

	known    []int64 // the schedule whose cost is the grid's ceiling, or nil
	floor    int64   // the best bound that this run has proved
	setbacks int
	doubted  bool // whether HiGHS has called a program infeasible
}

func newRun(b *board.Board, e engine, o Options, full bool) *run {
	r := &run{Options: o, board: b, engine: e, grid: newGrid(b.Form), floor: b.Form.Cost(b.Form.Alone())}
	if full {
		r.grid.width = make([]int64, len(b.Form.Jobs))
	}
	return r
}

func (r *run) solve(ctx context.Context) error {
	if r.grid.empty() {
		r.board.Raise(form.Infinite, board.Exact)
		return nil
	}
	r.seed(ctx)
	for ctx.Err() == nil && !r.board.Settled() {
		r.adopt(ctx)
		err := r.round(ctx)
		switch {
		case err == nil, ctx.Err() != nil:
		case errors.Is(err, errPrecision):
			r.note("%v", err)
			return nil
		case errors.Is(err, errProgramSize), errors.Is(err, mip.ErrMemory):
			return fmt.Errorf("%w: %w", board.ErrMemoryLimit, err)
		case (errors.Is(err, mip.ErrDied) || errors.Is(err, mip.ErrFailed)) && r.setbacks < maxSetbacks:
			r.setbacks++
			r.note("%v; trying again with other settings", err)
		default:
			return err
		}
	}
	return nil
}

// seed gives the grid its first times.
func (r *run) seed(ctx context.Context) {
	g := r.grid
	r.adopt(ctx)
	if !g.full() {
		r.offer(g.dive(ctx, g.earliest, noGuide, 3))
		return
	}
	for j := range g.f.Jobs {
		g.widen(j, firstWidth(g, j, r.known))
	}
}

// adopt takes up the board's best schedule. It narrows the windows, and gets its true cost in the program.
func (r *run) adopt(ctx context.Context) {
	for g := r.grid; r.board.Cost() < g.ceiling; {
		state := r.board.State()
		r.known = state.Starts
		g.lower(state.Cost)
		if !g.full() {
			r.offer(g.dive(ctx, g.earliest, scheduleGuide(r.known), 100))
		}
	}
}

func (r *run) offer(starts []int64) {
	if starts != nil {
		r.board.Offer(starts, method)
	}
}

func (r *run) note(format string, args ...any) {
	if r.Note != nil {
		r.Note(fmt.Sprintf(format, args...))
	}
}
