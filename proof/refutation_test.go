package proof_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// Each case is a claim about meetings(1), whose least waiting is 8 and whose least makespan is 20.
func TestRefutations(t *testing.T) {
	const (
		refutation = 32

		deny, lemma, clash, use, misfit, costly, overload, tree = 0, 1, 2, 3, 4, 5, 6, 7
		delayA, delayB, cost, aFirst, bFirst                    = 0, 2, 6, 8, 9 // quantities
	)
	join := slices.Concat[steps]
	pair := steps{refutation, 1, 0, 0, 1, 0}
	set := func(a, b int64) steps { return steps{refutation, 0, 1, 2, 0, a, 1, b} }
	below := func(a, b int64) steps { return steps{deny, delayA, signed(a), costly, deny, delayB, signed(b), costly} }
	bothOrders := steps{deny, aFirst, misfit, aFirst, misfit, bFirst}
	notAFirst := steps{lemma, 0, 2, aFirst, delayB + 1, signed(-7), misfit, aFirst}
	useIt := steps{deny, aFirst, use, 0, misfit, bFirst}
	stretch := func(from, to int64) steps { return steps{overload, 0, signed(from), signed(to)} }

	for _, c := range []struct {
		name      string
		objective model.Objective
		bound     int64
		outline   steps
		cause     string
	}{
		{"orders", waiting, 8, join(pair, below(8, 8), bothOrders), ""},
		{"a cost that is allowed", waiting, 9, join(pair, below(8, 8), bothOrders), "cost only 8"},
		{"an order that just fits", waiting, 9, join(pair, below(9, 9), bothOrders), "fits between"},
		{"an order without an upper bound", waiting, 8, join(pair, bothOrders), "fits between"},
		{"a side that does not hold", waiting, 9, join(pair, below(9, 9), steps{misfit, bFirst}), "not a side"},
		{"a side that held only in an earlier step", waiting, 9, join(pair, below(9, 9), steps{deny, bFirst, misfit, bFirst, misfit, bFirst}), "not a side"},
		{"a leg for a side", waiting, 9, join(pair, steps{misfit, delayA}), "not a side"},
		{"an arc that is not in force", waiting, 9, join(steps{refutation, 1, 1, 1, 2, signed(99), 0}, below(9, 9), steps{misfit, aFirst}), "not a side"},
		{"a lemma", waiting, 8, join(pair, notAFirst, below(8, 8), useIt), ""},
		{"a lemma whose facts do not hold", waiting, 9, join(pair, notAFirst, below(9, 9), useIt), "fact 1 of the lemma"},
		{"a lemma that rests on itself", waiting, 9, join(pair, steps{lemma, 0, 0, use, 0, use, 0}), "slot 0 is out of range"},
		{"a lemma that rests on its own replacement", waiting, 9, join(pair, notAFirst, steps{lemma, 0, 0, use, 0, use, 0}), "fact 0 of the lemma"},
		{"a lemma under a supposed fact", waiting, 9, join(pair, steps{deny, delayA, signed(9), lemma, 0, 0, costly, costly, use, 0}), "inside another"},
		{"a clash of the cost", waiting, 0, join(pair, steps{clash, cost / 2}), ""},
		{"bounds that only touch", waiting, 1, join(pair, steps{clash, cost / 2}), "do not cross"},
		{"a load", makespan, 20, join(set(10, 10), below(10, 8), stretch(0, 19)), ""},
		{"a load that just fits", makespan, 21, join(set(10, 10), below(11, 9), stretch(0, 20)), "a load of 20 fits"},
		{"members that may end later", makespan, 21, join(set(10, 10), below(11, 9), stretch(0, 19)), "a load of 0 fits"},
		{"a member that may begin sooner", makespan, 21, join(set(10, 10), below(11, 9), stretch(1, 20)), "a load of 10 fits"},
		{"a stretch that runs backwards", makespan, 21, join(set(10, 10), stretch(5, 0)), "a load of 0 fits"},
		{"a length above the gap", makespan, 21, join(set(11, 10), below(11, 9), stretch(0, 21)), "closer than their lengths"},
		{"a member twice", makespan, 21, join(steps{refutation, 0, 1, 2, 0, 10, 0, 10}, stretch(0, 19)), "no rule keeps"},
		{"trees", waiting, 8, join(pair, steps{deny, aFirst, tree, 1, aFirst, done, tree, 1, bFirst, done}), ""},
		{"a tree that falls short", waiting, 9, join(pair, steps{deny, bFirst, tree, 1, bFirst, done, tree, 1, aFirst, done}), "but the goal is 9"},
		{"a tree that needs an earlier tree's order", waiting, 9, join(pair, steps{deny, bFirst, tree, 1, bFirst, done, tree, 0, done}), "but the goal is 9"},
		{"a huge value", waiting, 9, join(pair, steps{deny, delayA, signed(1 << 60), costly}), "out of range"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := meetings(1)
			judge(t, in, version2(pack(atLeast(in, c.objective, c.bound), numbers(c.outline...))), c.cause)
		})
	}
}

func TestNoChangeToARefutationOrATableProvesMoreThanTheTruth(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 32))
	for seed := range rounds(40) {
		in, objective := testcase.RandomPlaces(seed, 4, 3, testcase.AllRules), []model.Objective{makespan, waiting}[seed%2]
		optimum, feasible := testcase.BruteForce(in, objective)
		frames := unpack(t, proofBy(t, []solver.Method{solver.Learn(), solver.Fronts()}[seed/2%2], in, objective))
		frames[0] = atLeast(in, objective, optimum+1)
		for i := 0; feasible && i < 30; i++ {
			changed := slices.Clone(frames)
			if last := len(frames) - 1; i > 0 {
				changed[last] = mutate(r, frames[last])
			}
			if _, err := proof.Verify(t.Context(), in, bytes.NewReader(version2(pack(changed...))), 1); !errors.Is(err, proof.ErrRejected) {
				t.Fatalf("%s, %s: a bound above the optimum %d gives %v", in.Name, objective, optimum, err)
			}
		}
	}
}
