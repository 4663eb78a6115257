package generate

import (
	"fmt"

	"example.com/siding/model"
)

// MaxCutUnit is MaxCut with processing 1, one transit on all segments, and no weights. The least total completion time,
// divided by that transit and rounded down, is the base minus twice the size of the graph's largest cut.
//
// The paper compares waiting times, and takes them to grow with the processing time, which they need not. Completion
// times do. Since a weight becomes that many jobs, the heavy weight is the least for which MaxCut's argument holds.
func MaxCutUnit(g Graph) (in *model.Instance, base int64, err error) {
	weighted, base, err := lightMaxCut(g)
	if err != nil {
		return nil, 0, err
	}
	base += completionAlone(weighted)
	if in, err = withUnitProcessing(weighted); err != nil {
		return nil, 0, g.tooLarge(err)
	}
	in.Name = fmt.Sprintf("MaxCut reduction: the largest cut has (%d - floor(least completion / %d)) / 2 edges", base, in.Segments[0].Transit)
	return in, base, nil
}

// lightMaxCut is MaxCut with a heavy weight of one more than the cost of all copies, swaps and edges.
func lightMaxCut(g Graph) (in *model.Instance, base int64, err error) {
	_, rest, err := buildCut(g, 0)
	if err != nil {
		return nil, 0, err
	}
	return buildCut(g, rest+1)
}

// withUnitProcessing turns processing 0 and transit 1 into processing 1 and transit τ, and weights into copies.
//
// If the least total completion time was C, it is now at least τC: starts divided by τ and rounded down keep the old
// rules. And it is below τ(C + 1): in the old order, each job loses at most 1 for each leg of any job.
func withUnitProcessing(weighted *model.Instance) (*model.Instance, error) {
	var jobs int64
	for _, job := range weighted.Jobs {
		if jobs += max(job.Weight, 1); jobs > maxJobs {
			return nil, errTooManyJobs
		}
	}
	in := &model.Instance{Segments: unitPath(len(weighted.Segments))}
	transit := jobs*jobs*int64(len(in.Segments)) + 1
	for i := range in.Segments {
		in.Segments[i].Transit = transit
	}
	for _, job := range weighted.Jobs {
		for k := range max(job.Weight, 1) {
			in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint(job.ID, "-", k+1), Direction: job.Direction,
				Release: job.Release * transit, Processing: 1, From: job.From, To: job.To})
		}
	}
	return in, in.Validate()
}
