package proof_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/testcase"
	"example.com/siding/model"
)

const backlog = 18

func backlogItem(ahead, amount int64, legs ...int64) steps {
	return slices.Concat(steps{conflict, 0, 0, backlog, int64(len(legs))}, legs, steps{ahead, amount})
}

func sharingOf(items ...steps) []byte {
	return numbers(slices.Concat(steps{shares}, slices.Concat(items...), steps{0, done})...)
}

func TestBacklog(t *testing.T) {
	in := together([]int64{5, 2, 3})
	exact := sharingOf(backlogItem(1, 2, 0, 1, 2), backlogItem(2, 3, 0, 1, 2))
	judge(t, in, version2(pack(atLeast(in, waiting, 7), exact)), "")
	judge(t, in, version2(pack(atLeast(in, waiting, 8), exact)), "the goal is")
	for cause, list := range map[string]steps{
		"the goal is":  slices.Concat(backlogItem(1, 2, 0, 1, 2), backlogItem(1, 2, 0, 1, 2)),
		"are no pair":  backlogItem(1, 2, 0, 0, 1),
		"out of range": backlogItem(2, 2, 0, 1),
	} {
		judge(t, in, version2(pack(atLeast(in, waiting, 5), sharingOf(list))), cause)
	}
}

func TestForgedBacklogProveNothingFalse(t *testing.T) {
	accepted := 0
	for seed := range rounds(300) {
		r := rand.New(rand.NewPCG(seed, backlog))
		in := together([]int64{1 + r.Int64N(4), 1 + r.Int64N(4), 1 + r.Int64N(4), 1 + r.Int64N(4)}, func(in *model.Instance) {
			in.Segments = slices.Repeat([]model.Segment{{Transit: r.Int64N(3)}}, 2)
			for j := range in.Jobs {
				in.Jobs[j].Release, in.Jobs[j].Weight = r.Int64N(3), 1+r.Int64N(2)
			}
		})
		optimum, _ := testcase.BruteForce(in, waiting)
		var items []steps
		for range 1 + r.IntN(4) {
			segment := r.Int64N(2)
			items = append(items, backlogItem(r.Int64N(4), r.Int64N(4), segment, 2+segment, 4+segment, 6+segment))
		}
		if truthOf(in, waiting).accepts(t, version2(pack(atLeast(in, waiting, 1), sharingOf(items...)))) {
			accepted++
		}
		judge(t, in, version2(pack(atLeast(in, waiting, optimum+1), sharingOf(items...))), "the goal is")
	}
	if accepted == 0 {
		t.Error("no forged item proved anything")
	}
}
