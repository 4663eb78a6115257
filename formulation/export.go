package formulation

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/siding/heuristics"
	"example.com/siding/internal/form"
	"example.com/siding/model"
)

// Format is a kind of file that MILP solvers read.
type Format string

// The formats, named by their usual file extensions.
const (
	MPS Format = "mps" // free MPS
	LP  Format = "lp"  // CPLEX LP
)

// ErrTooLarge is wrapped by Export if the exact model is too large to be of use. The message gives its size.
var ErrTooLarge = errors.New("the exact MILP is too large")

// Export writes a complete MILP whose optimum is the instance's, and which is infeasible if the instance is. It needs
// no HiGHS, and writes nothing if it refuses. The empty objective is model.Waiting. docs/milp.md explains the columns.
func Export(w io.Writer, in *model.Instance, objective model.Objective, format Format) error {
	if in == nil {
		return errors.New("the instance is nil")
	}
	if err := in.Validate(); err != nil {
		return err
	}
	if objective == "" {
		objective = model.Waiting
	}
	if objective != model.Waiting && objective != model.Completion && objective != model.Makespan {
		return fmt.Errorf("there is no objective %q; choose from waiting, completion, makespan", objective)
	}
	if format != MPS && format != LP {
		return fmt.Errorf("there is no format %q; choose from mps, lp", format)
	}
	file, err := exactModel(form.New(in, objective))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if format == MPS {
		file.writeMPS(printer{out})
	} else {
		file.writeLP(printer{out})
	}
	return out.Flush()
}

func exactModel(f *form.Form) (*modelFile, error) {
	ctx, g := context.Background(), newGrid(f)
	if g.empty() {
		return infeasibleFile(f), nil
	}
	if cost, ok := knownCost(ctx, f); ok {
		g.lower(cost)
	}
	if prefersFullGrid(f) {
		g.width = make([]int64, len(f.Jobs))
	}
	g.complete()
	p, err := g.build(ctx, nil, f.Cost(g.earliest))
	if errors.Is(err, errProgramSize) {
		return nil, fmt.Errorf("%w: its %d legs have %.3g start times to choose from, and it needs more than %d columns or %d coefficients",
			ErrTooLarge, len(f.Legs), g.latticeSize(), maxGridSize, maxCoefficients)
	}
	if err != nil {
		return nil, err
	}
	return newModelFile(p), nil
}

// knownCost returns the cost of a quick schedule. The lower it is, the narrower the windows and the smaller the model.
func knownCost(ctx context.Context, f *form.Form) (cost int64, ok bool) {
	cost = form.Infinite
	if starts, ok := heuristics.FirstComeFirstServed(ctx, f); ok {
		cost = f.Cost(starts)
	}
	if starts := newGrid(f).dive(ctx, newWindows(f).earliest, noGuide, 100); starts != nil {
		cost = min(cost, f.Cost(starts))
	}
	return cost, cost < form.Infinite
}

// latticeSize returns how many starts the windows hold.
func (w *windows) latticeSize() (size float64) {
	for u := range w.earliest {
		size += float64((w.latest[u]-w.earliest[u])/w.step + 1)
	}
	return size
}
