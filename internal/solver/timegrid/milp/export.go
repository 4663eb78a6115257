package milp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/siding/internal/solver/dispatch"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/search"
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

// exportWork limits the local search for a schedule that narrows the windows, in the units of search.Options.Work.
const exportWork = 20_000_000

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
	w := newWindows(f)
	if w.empty() {
		return infeasibleFile(f), nil
	}
	if cost := quickCost(f); cost < form.Infinite {
		w.lower(cost)
	}
	for _, full := range [...]bool{true, false} {
		if full && !prefersFullGrid(f) {
			continue
		}
		g := newGrid(w, full)
		g.complete()
		if p, err := g.build(context.Background(), nil, f.Cost(w.earliest)); err == nil {
			return newModelFile(p), nil
		}
	}
	return nil, fmt.Errorf("%w: its %d legs have %.3g start times to choose from, and it needs more than %d columns or %d coefficients",
		ErrTooLarge, len(f.Legs), w.latticeSize(), maxGridSize, maxCoefficients)
}

// quickCost returns the cost of a good schedule, or form.Infinite. The lower it is, the smaller the model. Only counts
// limit the work, so an instance always gives the same file.
func quickCost(f *form.Form) int64 {
	b, ctx := incumbent.New(context.Background(), f, 0)
	defer b.Close()
	if starts, ok := dispatch.FirstComeFirstServed(ctx, f); ok {
		b.Offer(starts, method)
	}
	_ = search.Improve(ctx, b, search.Options{Threads: 1, Work: exportWork}) // if it gives up, the windows are just wider
	return b.Cost()
}

// latticeSize returns how many starts the windows hold.
func (w *windows) latticeSize() (size float64) {
	for u := range w.earliest {
		size += float64((w.latest[u]-w.earliest[u])/w.step + 1)
	}
	return size
}
