package compare

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The plot of the performance profile, inside the SVG picture of report.html.
const (
	profileLeft, profileRight = 50.0, 620.0
	profileTop, profileBottom = 12.0, 282.0
)

// profile is a performance profile (Dolan and Moré): for each factor, the share of the instances on which a
// competitor's value is within that factor of the best known.
type profile struct {
	Instances int // those with a known schedule
	Curves    []curve
	Factors   []tick
	Shares    []tick
}

type curve struct {
	Method, Colour, Dashes, Path string
}

type tick struct {
	At   float64
	Text string
}

// factors returns a competitor's finite factors in rising order. Missing a best value of 0 is an infinite one.
func (r *Report) factors(method string) []float64 {
	var factors []float64
	for _, result := range r.Results {
		if row := result.rowOf(method); row != nil && row.Status == Valid {
			if f := 1 + share(row.Value, result.Reference.Best, result.Reference.Best); !math.IsInf(f, 0) {
				factors = append(factors, f)
			}
		}
	}
	slices.Sort(factors)
	return factors
}

func (r *Report) profile() *profile {
	p := &profile{}
	for _, result := range r.Results {
		if result.Reference.Schedule != nil {
			p.Instances++
		}
	}
	if p.Instances == 0 {
		return nil
	}
	all, highest := make([][]float64, len(r.Summaries)), 1.001
	for i, s := range r.Summaries {
		all[i] = r.factors(s.Method)
		highest = slices.Max(append([]float64{highest}, all[i]...))
	}
	end := 1.08 * math.Log(highest)
	x := func(factor float64) float64 { return profileLeft + (profileRight-profileLeft)*math.Log(factor)/end }
	y := func(share float64) float64 { return profileBottom - (profileBottom-profileTop)*share }
	for percent := 0; percent <= 100; percent += 25 {
		p.Shares = append(p.Shares, tick{y(float64(percent) / 100), fmt.Sprint(percent, "%")})
	}
	for _, factor := range roundFactors(end) {
		p.Factors = append(p.Factors, tick{math.Round(x(factor)), strconv.FormatFloat(factor, 'g', 6, 64)})
	}
	colours := []string{"#1859b3", "#d55e00", "#0a7350", "#a23b8f", "#1c2430", "#b08900", "#2a9fd6"}
	dashes := []string{"none", "8 4", "2 3", "12 3 2 3", "4 4"}
	for i, factors := range all {
		path := fmt.Sprintf("M%g %g", profileLeft, profileBottom)
		for k, factor := range factors {
			path += fmt.Sprintf("H%.1fV%.1f", x(factor), y(float64(k+1)/float64(p.Instances)))
		}
		p.Curves = append(p.Curves, curve{r.Summaries[i].Method, colours[i%len(colours)], dashes[i%len(dashes)], fmt.Sprintf("%sH%g", path, profileRight)})
	}
	return p
}

// roundFactors returns round factors from 1 on, whose logarithms are at most end and at least an eighth of it apart.
func roundFactors(end float64) []float64 {
	candidates := []float64{1.5, 2, 3, 5}
	if end < math.Log(3) {
		candidates = nil
		step := math.Pow(10, math.Floor(math.Log10(math.Expm1(end)/2)))
		for k := 1.0; k <= 20; k++ {
			candidates = append(candidates, 1+k*step)
		}
	}
	for power := 10.0; math.Log(power) <= end; power *= 10 {
		candidates = append(candidates, power, 2*power, 5*power)
	}
	factors := []float64{1}
	for _, f := range candidates {
		if math.Log(f) <= end && math.Log(f/factors[len(factors)-1]) >= end/8 {
			factors = append(factors, f)
		}
	}
	return factors
}
