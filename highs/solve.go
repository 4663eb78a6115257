package highs

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"example.com/siding/internal/solver/mip"
)

// ErrInfeasible is returned by Solve if HiGHS finds, with and without its presolve, that a problem has no solution.
var ErrInfeasible = errors.New("the problem is infeasible")

// Problem is: minimise Cost·x subject to Ax ≤ B and Lower ≤ x ≤ Upper. Limits may be infinite.
type Problem struct {
	A                  mat.Matrix // read as a mat.NonZeroDoer, if it is one
	B                  []float64  // by row
	Cost, Lower, Upper []float64  // by column
	Integer            []bool     // by column: whether it must be a whole number
}

// Solve returns an optimal x, on HiGHS's word. If ctx ends first, it returns the context's error, and the best x so far
// if there is one.
func Solve(ctx context.Context, p Problem) (x []float64, err error) {
	problem, err := p.byRows()
	if err != nil {
		return nil, err
	}
	solver, err := mip.Start()
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	for _, presolve := range [...]string{"off", "on"} { // presolve gives wrong optima on some of our tiny models
		result, err := solver.Solve(ctx, problem, mip.Options{Settings: map[string]string{"presolve": presolve},
			OnSolution: func(values []float64) { x = values }})
		if err != nil {
			return x, err
		}
		if result.Status != mip.Infeasible {
			return result.Values, nil
		}
	}
	return nil, ErrInfeasible
}

func (p *Problem) byRows() (*mip.Problem, error) {
	if p.A == nil {
		return nil, errors.New("the matrix A is nil")
	}
	m, n := p.A.Dims()
	if len(p.B) != m || len(p.Cost) != n || len(p.Lower) != n || len(p.Upper) != n || len(p.Integer) != n {
		return nil, fmt.Errorf("the matrix A is %d by %d, but B has %d entries, Cost %d, Lower %d, Upper %d and Integer %d",
			m, n, len(p.B), len(p.Cost), len(p.Lower), len(p.Upper), len(p.Integer))
	}
	rows := make([][]mip.Term, m)
	add := func(i, j int, value float64) {
		if value != 0 {
			rows[i] = append(rows[i], mip.Term{Column: int32(j), Value: value})
		}
	}
	if sparse, ok := p.A.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
	} else {
		for k := range m * n {
			add(k/n, k%n, p.A.At(k/n, k%n))
		}
	}
	problem := &mip.Problem{Cost: p.Cost, Lower: p.Lower, Upper: p.Upper, Integer: p.Integer}
	for i, terms := range rows {
		problem.AddRow(math.Inf(-1), p.B[i], terms...)
	}
	return problem, nil
}
