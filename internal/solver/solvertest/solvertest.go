// Package solvertest holds what the tests of several methods share.
package solvertest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

// Run applies a method to a new tracker, and returns what is on it afterwards.
func Run(t testing.TB, f *form.Form, method func(context.Context, *incumbent.Tracker) error) (incumbent.State, error) {
	t.Helper()
	b, ctx := incumbent.New(t.Context(), f, 0)
	defer b.Close()
	err := method(ctx, b)
	state := b.State()
	if state.Fault != nil {
		t.Fatalf("%s, %s: %v", f.Instance.Name, f.Objective, state.Fault)
	}
	return state, err
}

// Optimum returns the least cost by brute force, or form.Infinite.
func Optimum(f *form.Form) int64 {
	if value, feasible := testcase.BruteForce(f.Instance, f.Objective); feasible {
		return value - f.Offset
	}
	return form.Infinite
}

// BusyLane returns jobs on one segment with processing times from 1 to longest, released at the given mean distance.
func BusyLane(seed uint64, jobs int, transit, longest, distance int64) *model.Instance {
	d := rand.New(rand.NewPCG(seed, 4))
	in := &model.Instance{Name: fmt.Sprint("lane-", seed), Segments: []model.Segment{{Transit: transit}}}
	for j := range jobs {
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint("j", j), Direction: []model.Direction{model.Right, model.Left}[d.IntN(2)],
			Release: d.Int64N(distance*int64(jobs) + 1), Processing: 1 + d.Int64N(longest)})
	}
	return in
}

// Capped reports whether a cap or the end of a window could make the instance infeasible.
func Capped(in *model.Instance) bool {
	return slices.ContainsFunc(in.Jobs, func(j model.Job) bool {
		return j.MaxStop != nil || j.MaxWait != nil || slices.ContainsFunc(j.Legs, func(leg model.LegOverride) bool { return leg.Window.To != nil })
	})
}

// MustPassCheck fails the test unless the starts keep every rule.
func MustPassCheck(t *testing.T, f *form.Form, starts []int64) {
	t.Helper()
	if _, violations := model.Check(f.Instance, f.Schedule(starts)); len(violations) > 0 {
		t.Fatalf("%s: %v", f.Instance.Name, violations[0])
	}
}
