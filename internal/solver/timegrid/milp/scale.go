package milp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/timegrid"
)

// scale translates between a program's objective, which is an integer, and the floating point of HiGHS.
type scale struct {
	size   float64 // of the objective, in units
	factor float64 // a power of two that keeps HiGHS's costs in the range that it is made for
	slack  float64 // how much too high a dual bound may be through rounding, in units
}

func newScale(p *timegrid.Program) scale {
	// The objective never exceeds the sum of the costs, and no bound that matters exceeds the known schedule.
	size := min(floats.Sum(p.Cost), float64((p.Ceiling()-p.Base)/p.Unit))
	_, exponent := math.Frexp(size)
	return scale{size: size, factor: math.Ldexp(1, -max(0, exponent-30)), slack: 0.01 + 1e-10*size}
}

func (s scale) apply(costs []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(costs)), s.factor, costs)
}

// gap returns the widest absolute gap from which roundUp still reaches the solution's objective, or 0 if none does.
func (s scale) gap() float64 { return max(0, 0.95-2*s.slack) * s.factor }

// coarse reports whether HiGHS's tolerance of a millionth on a column can be worth a unit.
func (s scale) coarse() bool { return s.size > 1e5 }

// roundUp returns the number of units that a dual bound proves.
func (s scale) roundUp(dual float64) float64 { return math.Ceil(dual/s.factor - s.slack) }
