package lpbound

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/timegrid"
)

const (
	firstWidthLimit  = 256     // steps; with longer legs a single conflict takes hundreds of rows
	firstColumnLimit = 50_000  // before any window is widened
	columnLimit      = 200_000 // ever
	costBits         = 20      // HiGHS's costs stay below 2^costBits
	capPrice         = 64      // breaking a cap costs this many times all the waiting that the windows hold
)

// firstWidths returns, by job, how many steps its last leg's window has: enough to give way once.
func (r *rules) firstWidths() []int64 {
	widths := make([]int64, len(r.f.Jobs))
	for _, leg := range r.f.Legs {
		widths[leg.Job] = max(widths[leg.Job], leg.Reach/r.step+2)
	}
	for j, job := range r.f.Jobs {
		if last := &r.f.Legs[job.Last]; last.Latest < form.Infinite {
			widths[j] = min(widths[j], max(0, last.Latest-last.Alone)/r.step+1)
		}
	}
	return widths
}

// ends returns where each leg's window ends. A leg that passes its end takes the job's later legs past theirs.
func (s *state) ends(widths []int64) []int64 {
	ends := make([]int64, len(s.start))
	for j, job := range s.f.Jobs {
		ends[job.Last] = s.start[job.Last] + widths[j]*s.step
		for u := job.Last; u > job.First; u-- {
			ends[u-1] = ends[u] - s.f.Legs[u].Lag
		}
	}
	return ends
}

// columns returns the size of the LP, or some number above columnLimit.
func (s *state) columns(widths []int64) (n int64) {
	for u, end := range s.ends(widths) {
		n = min(n+(end-s.start[u])/s.step, columnLimit+1)
	}
	return n
}

// program is the LP of one node. It leaves out tracks, room and closures.
//
// A leg at the end of its window stands for all later starts and is in nobody's way, and a start past a cap or a goal
// is only dear. So the LP is a relaxation and always has a solution, and its duals also serve as a Farkas ray.
type program struct {
	*state
	timegrid.Fractional
	goal   int64
	widths []int64

	unit    float64           // the cost that is 1 to HiGHS
	rows    []timegrid.Clique // those that a leaf may use, which come last in the problem
	arcRows int               // how many of them, at the front, are of chains and orders

	duals []float64 // by row, as costs
	value float64   // the optimum, as a cost on top of the earliest starts'
}

func newProgram(s *state, goal int64, widths []int64, cliques []timegrid.Clique) *program {
	p := &program{state: s, goal: goal, widths: widths}
	p.Fractional = timegrid.Fractional{Model: new(timegrid.NewModel(s.axis(widths), false, p.prices())), Form: s.f, Gaps: s.gaps}
	_, exponent := math.Frexp(slices.Max(p.Cost))
	p.unit = math.Ldexp(1, max(0, exponent-costBits))
	floats.Scale(1/p.unit, p.Cost)
	for _, arcs := range s.arcs {
		for _, a := range arcs {
			for t, pushed := range p.Pushes(a, nil) {
				p.addRow(timegrid.Clique{{Leg: a.From, From: t, Until: form.Infinite}, {Leg: a.To, From: s.start[a.To], Until: pushed}})
			}
		}
	}
	p.arcRows = len(p.rows)
	for _, r := range cliques {
		p.addRow(r)
	}
	return p
}

// axis returns each step after a leg's earliest start, up to the end of its window.
func (s *state) axis(widths []int64) timegrid.Axis {
	axis := timegrid.Axis{Step: s.step, Earliest: s.start, Times: make([][]int64, len(s.start))}
	for u, end := range s.ends(widths) {
		for t := s.start[u] + s.step; t <= end; t += s.step {
			axis.Times[u] = append(axis.Times[u], t)
		}
	}
	return axis
}

// prices returns what each step of a leg costs.
func (p *program) prices() func(u int, before, t int64) float64 {
	penalty := 1.0
	if p.priced(p.goal) {
		for j, job := range p.f.Jobs {
			penalty += capPrice * float64(job.Weight) * float64(p.widths[j]*p.step)
		}
	}
	return func(u int, before, t int64) (price float64) {
		if job := p.job(u); p.priced(p.goal) && u == job.Last {
			price = float64(timegrid.DelayCost(job, before, t))
		}
		if latest := p.latestStart(u, p.goal); before <= latest && latest < t {
			price += penalty
		}
		return price
	}
}

func (p *program) addRow(r timegrid.Clique) {
	if p.AddClique(r) {
		p.rows = append(p.rows, r)
	}
}

// newCliques returns cliques that the solution violates, or nil once ctx has ended.
func (p *program) newCliques(ctx context.Context) []timegrid.Clique {
	return p.NewCliques(ctx, p.rows[p.arcRows:])
}
