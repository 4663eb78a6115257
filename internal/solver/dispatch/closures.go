package dispatch

import (
	"cmp"
	"slices"
	"sort"

	"example.com/siding/internal/solver/form"
)

// closures are those of one segment by their beginning, each with the latest end of any so far.
type closures [][2]int64

func newClosures(closed [][2]int64) closures {
	c := slices.SortedFunc(slices.Values(closed), func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })
	for i := 1; i < len(c); i++ {
		c[i][1] = max(c[i][1], c[i-1][1])
	}
	return c
}

// reopen returns the earliest start of a job that leaves the segment at the given time.
func (c closures) reopen(leaves int64) int64 {
	if begun := sort.Search(len(c), func(i int) bool { return c[i][0] >= leaves }); begun > 0 {
		return c[begun-1][1]
	}
	return -form.Infinite
}
