package generate_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/internal/generate"
	"example.com/siding/model"
)

func optimum(t *testing.T, in *model.Instance, objective model.Objective) int64 {
	t.Helper()
	result, err := siding.Solve(context.Background(), in, siding.Options{Objective: objective, TimeLimit: time.Minute})
	if err != nil || result.Status != siding.Optimal {
		t.Fatalf("%s: got %+v, %v", in.Name, result, err)
	}
	return result.Value
}

// bench/test_product.py has CP-SAT decide larger formulas.
func TestSolvingTheSATReduction(t *testing.T) {
	for _, formula := range []generate.Formula{{}, {{}}, {{1}}, {{1}, {-1}}} {
		in, target, err := generate.SAT(formula)
		if err != nil {
			t.Fatal(err)
		}
		if got, yes := optimum(t, in, model.Makespan), generate.Satisfiable(formula, 1); got < target || (got == target) != yes {
			t.Errorf("%v (satisfiable: %t): the makespan is %d, and the target %d", formula, yes, got, target)
		}
	}
}

func largestCut(g generate.Graph) (largest int64) {
	for side := range 1 << g.Vertices {
		var size int64
		for _, edge := range g.Edges {
			size += int64((side>>edge[0] ^ side>>edge[1]) & 1)
		}
		largest = max(largest, size)
	}
	return largest
}

func TestSolvingTheMaxCutReduction(t *testing.T) {
	for _, g := range []generate.Graph{
		{Vertices: 2, Edges: [][2]int{{0, 1}}},
		{Vertices: 3, Edges: [][2]int{{0, 1}, {1, 2}, {0, 2}}},
		{Vertices: 4, Edges: [][2]int{{1, 3}}}, // two swaps in one block
	} {
		wantLargestCut(t, generate.MaxCut, g)
	}
}

func wantLargestCut(t *testing.T, reduce func(generate.Graph) (*model.Instance, int64, error), g generate.Graph) {
	t.Helper()
	in, base, err := reduce(g)
	if err != nil {
		t.Fatal(err)
	}
	if g.Vertices > 2 {
		capWaiting(in)
	}
	if got, want := optimum(t, in, model.Waiting), base-2*largestCut(g); got != want {
		t.Errorf("%v: the least waiting is %d, want %d", g, got, want)
	}
}

// capWaiting makes a proof quick, by ruling out waits that the gadgets are built never to have.
func capWaiting(in *model.Instance) {
	caps := map[string]int64{"blocker": 0, "vertex": 1, "copy": 6, "swap": 6, "edge": 6}
	for j := range in.Jobs {
		kind, _, _ := strings.Cut(in.Jobs[j].ID, "-")
		in.Jobs[j].MaxWait = new(caps[strings.TrimRight(kind, "0123456789")])
	}
}

func TestLargeReductionsAreValidOrRefused(t *testing.T) {
	for variables, fits := range map[int]bool{100: true, 401: false} {
		var formula generate.Formula
		for v := 1; v <= variables; v++ {
			formula = append(formula, []int{v, -(1 + v%variables)})
		}
		in, _, err := generate.SAT(formula)
		wantFit(t, fits, in, err)
	}
	for vertices, fits := range map[int]bool{9: true, 16: false, 200: false} {
		complete := generate.Graph{Vertices: vertices}
		for v := range vertices {
			for u := range v {
				complete.Edges = append(complete.Edges, [2]int{u, v})
			}
		}
		in, _, err := generate.MaxCut(complete)
		wantFit(t, fits, in, err)
	}
}

func wantFit(t *testing.T, fits bool, in *model.Instance, err error) {
	t.Helper()
	if err == nil {
		err = in.Validate()
	}
	if fits && err != nil || !fits && (in != nil || !strings.Contains(err.Error(), "limit")) {
		t.Errorf("should fit: %t; got %v", fits, err)
	}
}
