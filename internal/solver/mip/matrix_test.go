package mip

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestStartIsCheckedAgainstTheMatrix(t *testing.T) {
	var p Problem
	x, y, z := p.AddColumn(1, 0, 1, true), p.AddColumn(2, 0, 1, true), p.AddColumn(4, 0, 1, true)
	p.AddRow(math.Inf(-1), 0, Term{Column: y, Value: 1}, Term{Column: x, Value: -1})
	p.AddRow(1, math.Inf(1), Term{Column: y, Value: 1}, Term{Column: z, Value: 1})
	if want := mat.NewDense(3, 2, []float64{-1, 0, 1, 1, 0, 1}); !mat.Equal(Matrix{&p}.T(), want) {
		t.Errorf("the transpose is\n%v", mat.Formatted(Matrix{&p}.T()))
	}
	if objective, err := p.CheckStart([]float64{1, 0, 1}); objective != 5 || err != nil {
		t.Errorf("got %v, %v", objective, err)
	}
	for _, start := range [][]float64{{0, 1, 0}, {1, 0, 0}} {
		if _, err := p.CheckStart(start); err == nil {
			t.Errorf("%v was accepted", start)
		}
	}
}
