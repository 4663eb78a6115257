package mip

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Matrix is a view of a problem's sparse rows as a gonum matrix.
type Matrix struct{ Problem *Problem }

var (
	_ mat.Matrix      = Matrix{}
	_ mat.NonZeroDoer = Matrix{}
)

// Dims returns the number of rows and columns.
func (m Matrix) Dims() (rows, columns int) { return m.Problem.Rows(), m.Problem.Columns() }

// At returns one coefficient.
func (m Matrix) At(i, j int) float64 {
	if j < 0 || j >= m.Problem.Columns() {
		panic(mat.ErrColAccess)
	}
	columns, values := m.Problem.Row(i)
	if k := slices.Index(columns, int32(j)); k >= 0 {
		return values[k]
	}
	return 0
}

// T returns the transpose.
func (m Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero visits the coefficients row by row.
func (m Matrix) DoNonZero(visit func(i, j int, value float64)) {
	for i := range m.Problem.Rows() {
		columns, values := m.Problem.Row(i)
		for k, j := range columns {
			visit(i, int(j), values[k])
		}
	}
}

// times returns the product with a vector. gonum's own MulVec would visit every zero.
func (m Matrix) times(x mat.Vector) *mat.VecDense {
	product := mat.NewVecDense(m.Problem.Rows(), nil)
	m.DoNonZero(func(i, j int, value float64) { product.SetVec(i, product.AtVec(i)+value*x.AtVec(j)) })
	return product
}

// CheckStart returns the objective of a start, or the first row that it breaks: HiGHS would drop it without a word.
// All coefficients and values are small integers, so there is no tolerance.
func (p *Problem) CheckStart(start []float64) (objective float64, err error) {
	x := mat.NewVecDense(len(start), start)
	if p.Rows() > 0 {
		for i, activity := range (Matrix{p}).times(x).RawVector().Data {
			if activity < p.RowLower[i] || activity > p.RowUpper[i] {
				return 0, fmt.Errorf("internal fault, please report it with the instance: the start breaks row %d of the MILP", i)
			}
		}
	}
	return mat.Dot(mat.NewVecDense(p.Columns(), p.Cost), x), nil
}
