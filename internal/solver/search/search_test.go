package search

import (
	"context"
	"fmt"
	"os"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// styles force each rule to carry the proof: a grain of 1 makes even tiny instances go through rounds and parts.
var styles = map[string]style{
	"shares":           {grain: 1000},
	"sequels":          {sequels: 6, grain: 1000},
	"queues":           {queuing: 0.01, grain: 1000},
	"look-ahead":       {lookAhead: 3, grain: 1000},
	"parts":            {sequels: 2, lookAhead: 1, grain: 1},
	"blame":            {lookAhead: 2, grain: 1000, endgame: 1},
	"clauses":          {trials: 1e9, grain: 1000},
	"clauses in parts": {trials: 1e9, lookAhead: 2, grain: 1},
	"default":          thorough,
}

// certified solves with a proof, and returns the optimum that the checker confirms, or form.Infinite.
func certified(t *testing.T, in *model.Instance, objective model.Objective, s style, threads int) int64 {
	t.Helper()
	f := form.New(in, objective)
	b, ctx := incumbent.New(context.Background(), f, 0)
	defer b.Close()
	var store record.Store
	defer func() { _ = store.Close() }()
	var claim *proof.Claim
	verify := func(tree *record.Tree) {
		var err error
		if claim, err = proof.Verify(context.Background(), in, record.Compose(f, tree).File(b.State().Starts), threads); err != nil {
			t.Fatalf("%s, %s: %v", in.Name, objective, err)
		}
	}
	if err := newSolver(b, Options{Threads: threads, Store: &store, Proved: verify}, s).run(ctx, (*solver).planRounds); err != nil {
		t.Fatal(err)
	}
	state := b.State()
	if state.Fault != nil || state.Bound != state.Cost {
		t.Fatalf("%s, %s: ended with bound %d, cost %d, fault %v", in.Name, objective, state.Bound, state.Cost, state.Fault)
	}
	if claim.Infeasible != (state.Cost == form.Infinite) || !claim.Infeasible && claim.Bound != state.Cost+f.Offset {
		t.Fatalf("%s, %s: cost %d, but the certificate claims %+v", in.Name, objective, state.Cost, claim)
	}
	if claim.Infeasible {
		return form.Infinite
	}
	return claim.Bound
}

func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	if os.Getenv("SIDING_SLOW") != "" {
		return 3 * n
	}
	return n
}

func TestEveryStyleAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(900) {
		in, objective := testcase.Random(seed, 5, 3), testcase.Objectives[seed%3]
		want, feasible := testcase.BruteForce(in, objective)
		if !feasible {
			want = form.Infinite
		}
		for name, s := range styles {
			if got := certified(t, in, objective, s, 1+int(seed%2)); got != want {
				t.Fatalf("seed %d, %s, %s: got %d, want %d", seed, objective, name, got, want)
			}
		}
	}
}

// provedAlike wants the default style and those that divide their work to prove the same.
func provedAlike(t *testing.T, in *model.Instance, objective model.Objective) {
	t.Helper()
	want := certified(t, in, objective, thorough, 1)
	for _, name := range []string{"parts", "clauses in parts"} {
		if got := certified(t, in, objective, styles[name], 2); got != want {
			t.Fatalf("%s, %s: %s proves %d, and the default %d", in.Name, objective, name, got, want)
		}
	}
}

// Past the reach of brute force, the checker is the oracle: it must accept every bound on the way.
func TestLargerProofsAreAccepted(t *testing.T) {
	for seed := range seeds(120) {
		in, objective := testcase.Random(seed, 13, 4), testcase.Objectives[seed%3]
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			provedAlike(t, in, objective)
		})
	}
}

func TestEveryRuleAgreesWithBruteForce(t *testing.T) {
	for _, rules := range testcase.RuleSets {
		for seed := range seeds(32) {
			in, objective := testcase.RandomPlaces(seed, 5, 4, rules), testcase.AllObjectives[seed%4]
			want, feasible := testcase.BruteForce(in, objective)
			if !feasible {
				want = form.Infinite
			}
			for name, s := range styles {
				if got := certified(t, in, objective, s, 1+int(seed/4%2)); got != want {
					t.Fatalf("%s, %s, %s: got %d, want %d", in.Name, objective, name, got, want)
				}
			}
		}
	}
}

func TestLargerProofsUnderEveryRuleAreAccepted(t *testing.T) {
	for _, rules := range testcase.RuleSets {
		for seed := range seeds(12) {
			in, objective := testcase.RandomPlaces(seed, 8, 6, rules), testcase.AllObjectives[seed%4]
			provedAlike(t, in, objective)
		}
	}
}

// Branching on a crowd denies one of its ways, which can make a job stop for one unit where no rule asks it to.
func TestNoJobIsHeldBackWithoutCause(t *testing.T) {
	for seed := range seeds(20) {
		in := generated(t, "berth", 7, seed)
		f, starts := form.New(in, model.Waiting), runOn(t, in, Solve, 0).Starts
		for u := range starts {
			earlier := slices.Clone(starts)
			if earlier[u]--; f.Valid(earlier) {
				t.Errorf("seed %d: leg %d could start earlier", seed, u)
			}
		}
	}
}
