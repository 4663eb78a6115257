package timegrid

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
)

// Exact is a MILP that needs no refinement, in the instance's own units. Its last column, "one", is fixed at 1 and
// carries the objective's constant, since readers of files disagree on other ways.
type Exact struct {
	mip.File

	// Starts returns the starts of a solution. Values that are no solution give starts that may break rules.
	Starts func(values []float64) []int64
}

func newExact(f *form.Form, kind string, problem mip.Problem, legend ...string) *Exact {
	comment := []string{
		fmt.Sprintf("Siding's %s MILP of %+.60q, for the objective %s.", kind, f.Instance.Name, f.Objective),
		"Jobs and segments count from 1, in the instance's order. one: carries the constant.",
	}
	return &Exact{File: mip.File{Problem: problem, Comment: append(comment, legend...)}}
}

// infeasible stands for an instance in which a job cannot keep its caps and windows even alone.
func infeasible(f *form.Form) *Exact {
	e := newExact(f, "infeasible", mip.Problem{}, "A job cannot keep its caps and windows even alone.")
	e.addOne(0, 0)
	e.Starts = func([]float64) []int64 { return f.Alone() }
	return e
}

// finish names the binaries, which must be next, and adds the flows, the ranks and the constant.
func (e *Exact) finish(w *windows, o *orders, flows []flow, base int64) {
	e.Comment = append(e.Comment, "z_J_K_S: job J goes before job K on segment S.")
	for _, pair := range o.pairs {
		e.Names = append(e.Names, fmt.Sprintf("z_%d_%s", w.f.Legs[pair.U].Job+1, legName(w.f, pair.V)))
	}
	if len(o.ways) > 0 {
		e.Comment = append(e.Comment, "w_N: a way to keep to tracks, room or a closure. f_N: tracks or room that are handed on.",
			"o_J_S: where job J's move into segment S comes among the moves of its instant.")
	}
	e.number("w_", len(e.Names)+len(o.ways))
	e.number("h_", e.Columns())
	for _, f := range flows {
		o.addFlow(&e.Problem, f)
	}
	e.number("f_", e.Columns())
	for _, u := range o.addRanks(&e.Problem, w) {
		e.Names = append(e.Names, "o_"+legName(w.f, u))
	}
	e.addOne(base+w.f.Offset, 1)
}

// number names the next columns by counting, until so many have a name.
func (e *Exact) number(prefix string, until int) {
	for n := 1; len(e.Names) < until; n++ {
		e.Names = append(e.Names, prefix+strconv.Itoa(n))
	}
}

// addOne adds the column "one", and a row that limits it, so that no file is without rows.
func (e *Exact) addOne(constant int64, limit float64) {
	e.Names = append(e.Names, "one")
	atMost(&e.Problem, sum{}.plus(e.AddColumn(float64(constant), 1, 1, false), 1), limit)
}

func legName(f *form.Form, u int) string {
	return fmt.Sprintf("%d_%d", f.Legs[u].Job+1, f.Legs[u].Segment+1)
}

// timeName writes "n" for a minus sign, which the LP format does not allow in a name.
func timeName(t int64) string { return strings.Replace(strconv.FormatInt(t, 10), "-", "n", 1) }
