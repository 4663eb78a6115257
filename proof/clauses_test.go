package proof_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
)

const clause = 19

func delayed(job int64) int64 { return 2 + job }

func clauseItem(amount int64, reason ...int64) steps {
	return append(steps{conflict, 0, 0, clause, amount}, reason...)
}

func TestClause(t *testing.T) {
	in := meetings(1)
	either := func(amount int64) steps { return clauseItem(amount, conflict, 0, 1, delayed(1), delayed(0)) }
	for _, c := range []struct {
		bound int64
		items steps
		cause string
	}{
		{8, either(8), ""},
		{8, slices.Concat(either(5), either(3)), ""},
		{8, clauseItem(8, conflict, 0, 1, delayed(1), end), ""},
		{9, either(9), "the goal is"},
		{9, slices.Concat(either(8), either(8)), "the goal is"},
		{1, clauseItem(8, delayed(1)), "the goal is"},
		{9, clauseItem(8, conflict, 0, 1, delayed(0), delayed(0)), "the goal is"},
		{9, clauseItem(9, conflict, 0, 1, end, end), "not closed"},
		{8, clauseItem(8, conflict, 0, 0, end, end), "no rule keeps"},
		{8, clauseItem(8, delayed(2)), "out of range"},
	} {
		judge(t, in, version2(pack(atLeast(in, waiting, c.bound), sharingOf(c.items))), c.cause)
	}
}

func TestAClauseHasAtMost64Jobs(t *testing.T) {
	in := together(slices.Repeat([]int64{1}, 65))
	for jobs, cause := range map[int64]string{64: "the goal is", 65: "more than 64 jobs"} {
		var reason steps
		for j := int64(1); j < jobs; j++ {
			reason = append(reason, conflict, 0, j, delayed(j))
		}
		file := version2(pack(atLeast(in, waiting, 100), sharingOf(clauseItem(1, append(reason, delayed(0))...))))
		judge(t, in, file, cause)
	}
}

// reason makes up a tree of orders, whose leaves mostly name the job that the last order has put behind.
func (f placesForger) reason(depth int, behind int64) steps {
	for try := 0; depth > 0 && try < 10; try++ {
		if u, v := f.leg(), f.leg(); u != v && f.Legs[u].Segment == f.Legs[v].Segment {
			if _, _, paired := f.Gaps(int(u), int(v)); paired {
				return slices.Concat(steps{conflict, u, v}, f.reason(f.IntN(depth), v), f.reason(f.IntN(depth), u))
			}
		}
	}
	switch f.IntN(12) {
	case 0:
		return steps{end}
	case 1:
		behind = f.leg()
	}
	return steps{delayed(int64(f.Legs[behind].Job))}
}

func TestForgedClausesProveNothingFalse(t *testing.T) {
	var trials []trial
	var exact uint64
	for seed := range rounds(200) {
		tr := truthOf(testcase.Random(seed, 4, 2), waiting)
		f := newPlacesForger(seed, tr)
		for i := 0; len(f.Legs) > 0 && tr.feasible && !tr.tryClaims(t, numbers(done)) && i < 12; i++ {
			var items []steps
			for range 1 + f.IntN(3) {
				items = append(items, clauseItem(f.most-f.Int64N(2)*f.Int64N(f.most), f.reason(3, 0)...))
			}
			if tr.tryClaims(t, sharingOf(items...)) {
				exact++
			}
			bound := tr.optimum - rand.New(rand.NewPCG(seed, uint64(i))).Int64N(f.most)
			trials = append(trials, trial{tr.in, version2(pack(atLeast(tr.in, waiting, bound), sharingOf(items...)))})
		}
	}
	if exact < rounds(10) {
		t.Errorf("only %d forged proofs reached the true optimum, so they test little", exact)
	}
	requireAgreement(t, trials)
}
