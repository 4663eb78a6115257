package generate

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomFormula returns clauses of one to three literals, which may repeat.
func randomFormula(seed uint64, variables, clauses int) (formula Formula) {
	dice := rand.New(rand.NewPCG(seed, 3))
	for range clauses {
		var clause []int
		for range 1 + dice.IntN(3) {
			clause = append(clause, (1+dice.IntN(variables))*(1-2*dice.IntN(2)))
		}
		formula = append(formula, clause)
	}
	return formula
}

// Satisfiable tries every assignment.
func Satisfiable(formula Formula, variables int) bool {
	for assignment := range 1 << variables {
		holds := func(literal int) bool { return (assignment>>(max(literal, -literal)-1)&1 == 1) == (literal > 0) }
		if !slices.ContainsFunc(formula, func(clause []int) bool { return !slices.ContainsFunc(clause, holds) }) {
			return true
		}
	}
	return false
}

func TestNormaliseKeepsTheAnswerAndMeetsTheLimits(t *testing.T) {
	for seed := range uint64(500) {
		formula := randomFormula(seed, 3, int(seed%9))
		variables, clauses := normalise(formula)
		occurrences := map[int]int{}
		for _, literal := range slices.Concat(clauses...) {
			if occurrences[literal]++; occurrences[literal] > 2 || max(literal, -literal) > variables {
				t.Fatalf("%v becomes %v over %d variables", formula, clauses, variables)
			}
		}
		if len(clauses) > 2*variables || Satisfiable(clauses, variables) != Satisfiable(formula, 3) {
			t.Fatalf("%v becomes %v over %d variables", formula, clauses, variables)
		}
	}
}
