package form

import (
	"cmp"
	"slices"
)

// Side numbers the directions: 0 is right, 1 is left.
func (job *Job) Side() int {
	if job.Right {
		return 0
	}
	return 1
}

// SeparatedSegments reports for each segment whether some pair on it has gaps of its own.
func (f *Form) SeparatedSegments() []bool {
	separated := make([]bool, len(f.OnSegment))
	for _, s := range f.Instance.Separations {
		separated[s.Segment-1] = true
	}
	return separated
}

// ByRelease returns the jobs in the order of their earliest first starts.
func (f *Form) ByRelease() []int {
	jobs := make([]int, len(f.Jobs))
	for j := range jobs {
		jobs[j] = j
	}
	slices.SortFunc(jobs, func(a, b int) int {
		return cmp.Or(cmp.Compare(f.Legs[f.Jobs[a].First].Earliest, f.Legs[f.Jobs[b].First].Earliest), a-b)
	})
	return jobs
}
