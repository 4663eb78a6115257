package proof_test

import (
	"slices"
	"testing"
)

// Each case is a claim about meetings(2), whose least waiting is 16: 8 for jobs 0 and 1, and 8 for jobs 2 and 3.
func TestFronts(t *testing.T) {
	const fronts = 33
	join := slices.Concat[steps]
	table := func(rows int64) steps { return steps{fronts, 4, 0, 1, 2, 3, rows} }
	later := steps{0, 2, 0, 2, 0, 3, 0, 0} // in slot 0: the jobs from 2 on, where leg 2 has the rival 3
	all := steps{1, 0, 0, 0, 0, 1, 1, 1}   // in slot 1: all jobs, with slot 0 on both sides

	for _, c := range []struct {
		name    string
		bound   int64
		outline steps
		cause   string
	}{
		{"two rows", 16, join(table(2), later, all, steps{2}), ""},
		{"one more", 17, join(table(2), later, all, steps{2}), "prove a cost of 16"},
		{"listed jobs", 16, join(table(2), steps{0, 4, 2, 2, 0, 0, 0, 2, 0, 3, 0, 0}, all, steps{2}), ""},
		{"a row that replaces the one it rests on", 16, join(table(2), later, steps{0}, all[1:], steps{1}), ""},
		{"a surplus that is counted twice", 17, join(table(2), later, steps{0, 2, 0, 2, 0, 3, 1, 1}, steps{1}), "prove a cost of 8"},
		{"a surplus outside the row", 13, join(table(1), steps{0, 2, 0, 0, 0, 1, 0, 0}, steps{1}), "prove a cost of 0"},
		{"a row that rests on itself", 17, join(table(1), steps{0, 0, 0, 0, 0, 1, 1, 1}, steps{1}), "reference 1 is out of range"},
		{"a row with jobs from an earlier cut", 17, join(table(3), later, all, steps{0, 2, 0, 2, 0, 3, 2, 2}, steps{1}), "other jobs"},
		{"a row with another listed job", 17, join(table(2), steps{0, 2, 1, 0, 0, 2, 0, 3, 0, 0}, steps{0, 2, 0, 2, 0, 3, 1, 1}, steps{1}), "other jobs"},
		{"a head that does not hold", 17, join(table(1), steps{0, 1, 1, 0, 1, 0, 0, 1, 0, 0}, steps{1}), "later head"},
		{"a leg that is its own rival", 17, join(table(1), steps{0, 0, 0, 0, 0, 0, 0, 0}, steps{1}), "no rule keeps"},
		{"a rival that is far away", 1, join(table(1), steps{0, 0, 0, 0, 0, 3, 0, 0}, steps{1}), "prove a cost of 0"},
		{"a job twice", 17, steps{fronts, 4, 0, 1, 0, 1, 0, 0}, "twice in a table"},
		{"a job that does not count", 17, steps{groups, 1, 0, 0, signed(1), fronts, 1, 1, 0, 0}, "does not count"},
		{"a listed job at the cut", 17, join(table(1), steps{0, 2, 1, 2, 0}), "out of range"},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := meetings(2)
			judge(t, in, version2(pack(atLeast(in, waiting, c.bound), numbers(c.outline...))), c.cause)
		})
	}
}
