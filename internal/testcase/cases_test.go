package testcase

import "testing"

func TestCasesMatchBruteForce(t *testing.T) {
	for _, c := range append(Cases(), PlaceCases()...) {
		if err := c.Instance.Validate(); err != nil {
			t.Errorf("%s: %v", c.Name, err)
			continue
		}
		for _, objective := range AllObjectives {
			if got, feasible := BruteForce(c.Instance, objective); got != c.Optimum(objective) || feasible == c.Infeasible {
				t.Errorf("%s, %s: brute force finds %d (feasible: %t), the table says %d", c.Name, objective, got, feasible, c.Optimum(objective))
			}
		}
	}
}
