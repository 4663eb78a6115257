package cover_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"example.com/siding/internal/solver/cover"
)

const jobs = 10

// rises are on different rungs for a unit of 4, so that the program loses nothing by rounding.
var rises = []float32{1, 2, 3, 5, 8, 13}

func randomClauses(seed uint64) (clauses [][]cover.Literal) {
	r := rand.New(rand.NewPCG(seed, 1))
	for range 5 + r.IntN(25) {
		var clause []cover.Literal
		for _, j := range r.Perm(jobs)[:1+r.IntN(cover.Width)] {
			clause = append(clause, cover.Literal{Job: int32(j), Rise: rises[r.IntN(len(rises))]})
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

// payers returns which clauses draw on the first rise of a job.
func payers(clauses [][]cover.Literal, job int, rise float32) (which []int) {
	for i, clause := range clauses {
		for _, l := range clause {
			if int(l.Job) == job && l.Rise <= rise {
				which = append(which, i)
			}
		}
	}
	return which
}

// simplexOptimum maximises the sum of the amounts.
func simplexOptimum(t *testing.T, clauses [][]cover.Literal) float64 {
	t.Helper()
	rows := jobs * len(rises)
	a, b, c := mat.NewDense(rows, len(clauses)+rows, nil), make([]float64, rows), make([]float64, len(clauses)+rows)
	slacks := make([]int, rows)
	for row := range rows {
		rise := rises[row%len(rises)]
		for _, i := range payers(clauses, row/len(rises), rise) {
			a.Set(row, i, 1)
			c[i] = -1
		}
		b[row], slacks[row] = float64(rise), len(clauses)+row
		a.Set(row, slacks[row], 1)
	}
	optimum, _, err := lp.Simplex(c, a, b, 1e-9, slacks)
	if err != nil {
		t.Fatal(err)
	}
	return -optimum
}

func load(p *cover.Program, clauses [][]cover.Literal) {
	p.Reset(jobs, 4)
	for i, clause := range clauses {
		p.Add(int32(i), 0, clause)
	}
}

func TestItConvergesToTheSimplexOptimum(t *testing.T) {
	var p cover.Program
	for seed := range uint64(40) {
		clauses := randomClauses(seed)
		load(&p, clauses)
		want, estimate, paid := simplexOptimum(t, clauses), p.Improve(2000), 0.0
		for _, amount := range p.Fitted(nil) {
			paid += float64(amount)
		}
		if math.Abs(estimate-want) > want/200 || math.Abs(paid-want) > want/100 {
			t.Errorf("seed %d: the estimate is %g and the amounts add up to %g, want %g", seed, estimate, paid, want)
		}
	}
}

func TestFittedAmountsOverdrawNoJob(t *testing.T) {
	var p cover.Program
	for seed := range uint64(40) {
		clauses := randomClauses(seed)
		load(&p, clauses)
		p.Improve(1 + int(seed%8))
		amounts := p.Fitted(nil)
		for row := range jobs * len(rises) {
			job, rise, paid := row/len(rises), rises[row%len(rises)], float32(0)
			for _, i := range payers(clauses, job, rise) {
				paid += amounts[i]
			}
			if paid > rise*1.0001 {
				t.Fatalf("seed %d: job %d pays %g for a rise of %g", seed, job, paid, rise)
			}
		}
	}
}

func TestASolutionCanBeCarriedOver(t *testing.T) {
	var first, second cover.Program
	for seed := range uint64(10) {
		clauses := randomClauses(seed)
		load(&first, clauses)
		want := first.Improve(2000)
		first.Prune(0.05)
		second.Reset(jobs, 4)
		first.EachPrice(second.RaisePrice)
		for _, row := range first.Rows {
			second.Add(row.ID, row.Amount, clauses[row.ID])
		}
		if got := second.Improve(1); math.Abs(got-want) > want/100 {
			t.Errorf("seed %d: one step from the solution gives %g, want %g", seed, got, want)
		}
	}
}
