package milp

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/siding/internal/solver/mip"
)

// matrix is a view of a problem's sparse rows as a gonum matrix.
type matrix struct{ problem *mip.Problem }

var (
	_ mat.Matrix      = matrix{}
	_ mat.NonZeroDoer = matrix{}
)

// Dims returns the number of rows and columns.
func (m matrix) Dims() (rows, columns int) { return m.problem.Rows(), m.problem.Columns() }

// At returns one coefficient.
func (m matrix) At(i, j int) float64 {
	columns, values := m.problem.Row(i)
	if k := slices.Index(columns, int32(j)); k >= 0 {
		return values[k]
	}
	return 0
}

// T returns the transpose.
func (m matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero visits the coefficients row by row.
func (m matrix) DoNonZero(visit func(i, j int, value float64)) {
	for i := range m.problem.Rows() {
		columns, values := m.problem.Row(i)
		for k, j := range columns {
			visit(i, int(j), values[k])
		}
	}
}

// times returns the product with a vector. gonum's own MulVec would visit every zero.
func (m matrix) times(x mat.Vector) *mat.VecDense {
	product := mat.NewVecDense(m.problem.Rows(), nil)
	m.DoNonZero(func(i, j int, value float64) { product.SetVec(i, product.AtVec(i)+value*x.AtVec(j)) })
	return product
}

// checkStart returns the objective of a start, or the first row that it breaks: HiGHS would drop it without a word.
// All coefficients and values are small integers, so there is no tolerance.
func checkStart(p *mip.Problem, start []float64) (objective float64, err error) {
	x := mat.NewVecDense(len(start), start)
	if p.Rows() > 0 {
		for i, activity := range (matrix{p}).times(x).RawVector().Data {
			if activity < p.RowLower[i] || activity > p.RowUpper[i] {
				return 0, fmt.Errorf("internal fault, please report it with the instance: a valid schedule breaks row %d of the MILP", i)
			}
		}
	}
	return mat.Dot(mat.NewVecDense(p.Columns(), p.Cost), x), nil
}
