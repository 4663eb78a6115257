package ptas

import (
	"math/big"
	"math/bits"
	"slices"

	"example.com/siding/internal/solver/dp"
	"example.com/siding/internal/solver/form"
)

// scheme is the paper's restriction of a lane to a constant number of chains at any one time. Every schedule of it is one
// of the lane, and its least total completion time is at most (1+δ)⁴ times the lane's. docs/ptas.md has the proof, with
// the steps numbered as here. Its times count from the lane's first release.
type scheme struct {
	*dp.Lane
	grid grid
}

// grid is the integers that have at most g+1 significant bits. For δ = 2⁻ᵍ, each is within a factor 1+δ of the last, or
// follows it directly. It stands in for the paper's powers of 1+δ.
type grid uint

// The finest grid holds every time. The coarsest keeps costs far from overflow.
const coarsestGrid, finestGrid grid = 2, 62

// gridFor returns the coarsest grid whose loss is at most 1 + epsilon.
func gridFor(epsilon float64) grid {
	g, allowed := coarsestGrid, onePlus(epsilon)
	for g < finestGrid && g.loss().Cmp(allowed) > 0 {
		g++
	}
	return g
}

func onePlus(epsilon float64) *big.Rat {
	r := new(big.Rat).SetFloat64(epsilon)
	return r.Add(r, big.NewRat(1, 1))
}

// loss returns (1+δ)⁴.
func (g grid) loss() *big.Rat {
	r := big.NewRat(1<<g+1, 1<<g)
	r.Mul(r, r)
	return r.Mul(r, r)
}

// divideUp returns the least integer that is at least n / r.
func divideUp(n int64, r *big.Rat) int64 {
	q := big.NewInt(-n)
	return -q.Div(q.Mul(q, r.Denom()), r.Num()).Int64()
}

// step returns the distance from the last grid point at or before t to the next.
func (g grid) step(t int64) int64 { return 1 << max(0, bits.Len64(uint64(t))-1-int(g)) }

func (g grid) down(t int64) int64 { return t &^ (g.step(t) - 1) }
func (g grid) up(t int64) int64   { return (t + g.step(t) - 1) &^ (g.step(t) - 1) }

// newScheme restricts a lane of the PTAS's class that has jobs.
func newScheme(l *dp.Lane, g grid) *scheme {
	s := &scheme{l.With(slices.Clone(l.Jobs)), g}
	s.round(l.Jobs[0].Release)
	s.lumpSmallJobs()
	s.spreadNet()
	for j := range s.Jobs {
		s.Jobs[j].Due = s.Jobs[j].Release
	}
	return s
}

// round is steps 1 and 2. It rounds processing times up, releases equal jobs no faster than they can be processed, and
// moves releases onto the grid, late enough for no job to be much longer than the time before it.
func (s *scheme) round(origin int64) {
	type class struct {
		kind       int
		processing int64
	}
	free := map[class]int64{}
	for j := range s.Jobs {
		job := &s.Jobs[j]
		job.SetProcessing(s.grid.up(job.Processing))
		c := class{job.Kind, job.Processing}
		spaced := max(job.Release-origin, free[c])
		free[c] = spaced + job.Processing
		job.Release = max(s.grid.up(spaced), s.grid.down(job.Clear>>s.grid))
	}
	s.Sort()
}

// lumpSmallJobs is step 3. A small job is put off until the interval in which it would begin if the small jobs of its
// direction had the lane to themselves. Those of one interval and direction are a lump, which runs shortest first.
func (s *scheme) lumpSmallJobs() {
	var small [2][]dp.LaneJob
	s.Jobs = slices.DeleteFunc(s.Jobs, func(job dp.LaneJob) bool {
		isSmall := job.Processing > 0 && job.Release > 0 && job.Processing <= s.grid.step(job.Release-1)>>(s.grid+1)
		if side := s.Types[job.Kind].Side; isSmall {
			small[side] = append(small[side], job)
		}
		return isSmall
	})
	for side, jobs := range small {
		begins, _ := dp.Preempt(jobs, false)
		for j, job := range jobs {
			job.Release = s.grid.down(begins[j])
			job.Lump = 2*job.Release + int64(side)
			s.Jobs = append(s.Jobs, job)
		}
	}
	s.Sort()
}

// spreadNet is step 4, the safety net. The jobs of each release get a deadline by which it would cost little to stop all
// other traffic for them.
func (s *scheme) spreadNet() {
	var stops, longest int64 // the time that all stops so far would take; the longest job released before the latest
	for first, seen := 0, 0; first < len(s.Jobs); {
		job := &s.Jobs[first]
		end := s.ReleasedBefore(job.Release+1, first)
		stops += 3 * (job.Clear - job.Processing)
		for _, job := range s.Jobs[first:end] {
			stops += job.Processing
		}
		if stops > form.Infinite/4>>s.grid {
			return // no schedule lasts that long
		}
		stop := max(job.Release, stops<<s.grid)
		for ; seen < len(s.Jobs) && s.Jobs[seen].Release < stop; seen++ {
			longest = max(longest, s.Jobs[seen].Processing)
		}
		for ; first < end; first++ {
			s.Jobs[first].Deadline = stop + longest + stops
		}
	}
}
