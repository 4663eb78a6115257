package solvertest

import (
	"fmt"
	"math/rand/v2"
	"os"

	"example.com/siding/model"
)

// Dense returns jobs that crowd a few short segments, with random compatibilities.
func Dense(seed uint64, jobs, segments int, processing int64) *model.Instance {
	d := rand.New(rand.NewPCG(seed, 2))
	in := &model.Instance{Name: fmt.Sprint("dense-", seed), Segments: make([]model.Segment, segments)}
	for j := range jobs {
		direction := [...]model.Direction{model.Right, model.Left}[j%2]
		in.Jobs = append(in.Jobs, model.Job{ID: fmt.Sprint(j), Direction: direction, Release: d.Int64N(int64(jobs)), Processing: processing, Weight: 1 + d.Int64N(3)})
	}
	for i := range in.Segments {
		in.Segments[i].Transit = 1
		for j := range jobs {
			for k := j + 1; k < jobs; k += 2 {
				if d.IntN(3) == 0 {
					in.Segments[i].Compatible = append(in.Segments[i].Compatible, [2]string{fmt.Sprint(j), fmt.Sprint(k)})
				}
			}
		}
	}
	return in
}

// Stretched multiplies all times and weights, and moves the origin. Adding jitter leaves them without a common divisor.
func Stretched(in *model.Instance, time, weight, origin, jitter int64) *model.Instance {
	for i := range in.Segments {
		in.Segments[i].Transit = in.Segments[i].Transit*time + jitter
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.Release, job.Processing, job.Weight = origin+job.Release*time+jitter*int64(j), job.Processing*time, job.Weight*weight+jitter*int64(j)
	}
	return in
}

// Seeds returns how many seeds a property test tries: the usual number, or many more with SIDING_SLOW=1.
func Seeds(usual uint64) uint64 {
	if os.Getenv("SIDING_SLOW") == "1" {
		return 25 * usual
	}
	return usual
}
