// Package generate makes instances: seeded random families, and the paper's reductions from SAT and MaxCut.
// docs/generate.md describes them.
package generate

import (
	"fmt"
	"math/rand/v2"

	"example.com/siding/model"
)

// maxJobs is the most jobs that an instance may have.
const maxJobs = 100_000

// Family is a kind of random instance.
type Family struct {
	Name, Summary string
	maxJobs       int
	fill          func(in *model.Instance, d dice)
}

// Families lists the families.
func Families() []Family {
	return []Family{
		{"lock", "one segment, mixed processing times: the class of the PTAS", maxJobs, lock},
		{"equal", "one segment, equal processing times, two traffic groups", maxJobs, equal},
		{"unit", "three short segments, processing time 1", maxJobs, unit},
		{"zero", "six segments of transit 1, no processing time, partial routes", maxJobs, zero},
		{"graph", "one segment with a random compatibility graph", 5_000, graph},
		{"day", "traffic on the Kiel Canal, at 80 ships a day", maxJobs, day},
		{"batches", "day, with ships that leave the locks together every 45 minutes", maxJobs, batches},
		{"queue", "different ships leave a lock together, and one or two oppose them", maxJobs, queue},
		{"convoy", "identical jobs in two or three batches", maxJobs, convoy},
		{"shop", "each segment takes one job at a time; for the makespan", maxJobs, shop},
		{"tight", "caps on waiting that may leave no schedule", maxJobs, tight},
		{"takt", "identical jobs at a fixed period from both ends", maxJobs, takt},
		{"rush", "more traffic than three segments can carry", maxJobs, rush},
		{"line", "trains with due times on a line with station tracks", maxJobs, line},
		{"berth", "ships of different lengths, and little room in the sidings", maxJobs, berth},
		{"places", "tracks, room, closures, windows and due times at once", maxJobs, places},
	}
}

// Instance returns the family's instance for a size and a seed. The same arguments always give the same instance.
func (f Family) Instance(jobs int, seed uint64) (*model.Instance, error) {
	if jobs < 0 || jobs > f.maxJobs {
		return nil, fmt.Errorf("the family %s has from 0 to %d jobs, not %d", f.Name, f.maxJobs, jobs)
	}
	d := dice{rand.New(rand.NewPCG(seed, 0x5151d1))}
	in := &model.Instance{Name: fmt.Sprintf("%s-%d, seed %d", f.Name, jobs, seed), Jobs: make([]model.Job, jobs)}
	for j := range in.Jobs {
		in.Jobs[j] = model.Job{ID: fmt.Sprint("j", j+1), Direction: [...]model.Direction{model.Right, model.Left}[d.IntN(2)]}
	}
	f.fill(in, d)
	return in, nil
}

type dice struct{ *rand.Rand }

// between includes both ends.
func (d dice) between(low, high int) int64 { return int64(low + d.IntN(high-low+1)) }

// arrivals releases the jobs uniformly from 0 to last, and lets each draw the rest.
func (d dice) arrivals(in *model.Instance, last int, each func(*model.Job)) {
	for j := range in.Jobs {
		in.Jobs[j].Release = d.between(0, last)
		each(&in.Jobs[j])
	}
}

func lock(in *model.Instance, d dice) {
	in.Segments = []model.Segment{{Transit: 6}}
	d.arrivals(in, 5*len(in.Jobs), func(job *model.Job) { job.Processing = d.between(1, 6) })
}

func equal(in *model.Instance, d dice) {
	in.Segments = []model.Segment{{Transit: 9, Passage: new(int64(3))}}
	d.arrivals(in, 2*len(in.Jobs), func(job *model.Job) { job.Processing, job.Group = 2, new(d.between(1, 2)) })
}

func unit(in *model.Instance, d dice) {
	for range 3 {
		in.Segments = append(in.Segments, model.Segment{Transit: d.between(1, 2)})
	}
	d.arrivals(in, 2*len(in.Jobs), func(job *model.Job) { job.Processing = 1 })
}

func zero(in *model.Instance, d dice) {
	const segments = 6
	in.Segments = unitPath(segments)
	d.arrivals(in, len(in.Jobs)/5, func(job *model.Job) { d.partialRoute(job, segments) })
}

// partialRoute gives a job a first and a last segment, and returns its number of legs.
func (d dice) partialRoute(job *model.Job, segments int) int {
	a, b := 1+d.IntN(segments), 1+d.IntN(segments)
	if job.From, job.To = min(a, b), max(a, b); job.Direction == model.Left {
		job.From, job.To = job.To, job.From
	}
	return max(a, b) - min(a, b) + 1
}

func graph(in *model.Instance, d dice) {
	const compatiblePercent = 40
	in.Segments = unitPath(1)
	d.arrivals(in, len(in.Jobs), func(job *model.Job) { job.Processing = 1 })
	for j := range in.Jobs {
		for k := j + 1; k < len(in.Jobs); k++ {
			if a, b := &in.Jobs[j], &in.Jobs[k]; a.Direction != b.Direction && d.IntN(100) < compatiblePercent {
				in.Segments[0].Compatible = append(in.Segments[0].Compatible, [2]string{a.ID, b.ID})
			}
		}
	}
}

// day uses seconds at 15 km/h, at which the 600 m and 1,000 m from bow to bow take 144 s and 240 s.
func day(in *model.Instance, d dice) {
	const secondsPerShip = 24 * 60 * 60 / 80
	in.Unit = "s"
	for _, s := range [][3]int64{
		{870, 202, 8}, {2662, 296, 8}, {2940, 196, 8}, {1170, 141, 8}, {1754, 268, 8}, {1787, 362, 8},
		{1961, 1358, 6}, {1803, 171, 8}, {1058, 313, 6}, {1476, 218, 6}, {579, 0, 6},
	} {
		in.Segments = append(in.Segments, model.Segment{Transit: s[0], Siding: s[1], Passage: &s[2]})
	}
	d.arrivals(in, secondsPerShip*len(in.Jobs), func(job *model.Job) {
		group, distance := d.trafficGroup(), int64(144)
		if group > 3 {
			distance = 240
		}
		job.Group, job.Processing = &group, d.between(20, 50)
		job.Headway = distance - job.Processing
	})
}

func (d dice) trafficGroup() (group int64) {
	draw := d.IntN(100)
	for _, percent := range []int{10, 15, 38, 20, 12, 5} {
		if group++; draw < percent {
			break
		}
		draw -= percent
	}
	return group
}

func unitPath(segments int) []model.Segment {
	path := make([]model.Segment, segments)
	for i := range path {
		path[i].Transit = 1
	}
	return path
}
