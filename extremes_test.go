package siding_test

import (
	"bytes"
	"errors"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
)

func TestEveryMethodNearTheLimitsOnNumbers(t *testing.T) {
	for seed := range seeds(200) {
		in, objective := testcase.Extreme(seed, 4), testcase.AllObjectives[seed%4]
		optimum, feasible := testcase.BruteForce(in, objective)
		run := func(o siding.Options) {
			o.Objective, o.Threads = objective, 1
			judge(t, in, o, optimum, feasible)
		}
		provers := []siding.Method{siding.Auto, siding.Search}
		for _, m := range []siding.Method{siding.Queues, siding.Learn} {
			if _, err := siding.Solve(t.Context(), in, siding.Options{Method: m, Objective: objective}); !errors.Is(err, siding.ErrNotApplicable) {
				provers = append(provers, m)
			}
		}
		for _, m := range append(provers, siding.DP, siding.PTAS, siding.Beam) {
			run(siding.Options{Method: m})
		}
		run(siding.Options{Method: provers[int(seed/4)%len(provers)], Certificate: &bytes.Buffer{}})
	}
}
