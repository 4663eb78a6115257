package lpbound

import (
	"math"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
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

// program is the LP of one node. Its columns are y(u, t) = [leg u starts at t or later], for each step after the leg's
// earliest start up to the end of its window.
//
// A leg at the end of its window stands for all later starts and is in nobody's way, and a start past a cap or a goal
// is only dear. So the LP is a relaxation and always has a solution, and its duals also serve as a Farkas ray.
type program struct {
	*state
	goal   int64
	widths []int64
	end    []int64 // by leg
	first  []int32 // by leg: its first column

	problem mip.Problem
	unit    float64 // the cost that is 1 to HiGHS
	rows    []row   // those that a leaf may use, which come last in the problem
	arcRows int     // how many of them, at the front, are of chains and orders

	values []float64 // by column
	duals  []float64 // by row, as costs
	value  float64   // the optimum, as a cost on top of the earliest starts'
}

func newProgram(s *state, goal int64, widths []int64, cliques []row) *program {
	p := &program{state: s, goal: goal, widths: widths, end: s.ends(widths), first: make([]int32, len(s.start))}
	p.addColumns()
	for _, arcs := range s.arcs {
		for _, a := range arcs {
			p.addArc(a)
		}
	}
	p.arcRows = len(p.rows)
	for _, r := range cliques {
		p.addRow(r)
	}
	return p
}

func (p *program) addColumns() {
	penalty := 1.0
	if p.priced(p.goal) {
		for j, job := range p.f.Jobs {
			penalty += capPrice * float64(job.Weight) * float64(p.widths[j]*p.step)
		}
	}
	for u, start := range p.start {
		p.first[u] = int32(p.problem.Columns())
		var price float64
		if job := p.job(u); p.priced(p.goal) && u == job.Last {
			price = float64(job.Weight) * float64(p.step)
		}
		latest := p.latestStart(u, p.goal)
		for t := start + p.step; t <= p.end[u]; t += p.step {
			column := p.problem.AddColumn(price, 0, 1, false)
			if t-p.step <= latest && latest < t {
				p.problem.Cost[column] += penalty
			}
			if column > p.first[u] {
				p.problem.AddRow(math.Inf(-1), 0, mip.Term{Column: column, Value: 1}, mip.Term{Column: column - 1, Value: -1})
			}
		}
	}
	_, exponent := math.Frexp(slices.Max(p.problem.Cost))
	p.unit = math.Ldexp(1, max(0, exponent-costBits))
	for i := range p.problem.Cost {
		p.problem.Cost[i] /= p.unit
	}
}

// addArc adds rows that say: if one leg starts at t or later, the other does not start before t + gap.
func (p *program) addArc(a arc) {
	for t := max(p.start[a.from], p.start[a.to]-a.gap) + p.step; t <= p.end[a.from] && t+a.gap <= p.end[a.to]; t += p.step {
		p.addRow(row{{a.from, t, form.Infinite}, {a.to, p.start[a.to], t + a.gap}})
	}
}

// addRow adds what the windows see of a row. Cutting a member short only weakens it.
func (p *program) addRow(r row) {
	terms := make([]mip.Term, 0, 2*len(r))
	limit, members := 1.0, 0
	for _, m := range r {
		from, until := max(m.from, p.start[m.leg]), m.until
		if until < form.Infinite {
			until = min(until, p.end[m.leg])
		}
		if from >= until || from > p.end[m.leg] {
			continue
		}
		if members++; from == p.start[m.leg] {
			limit--
		} else {
			terms = append(terms, mip.Term{Column: p.column(m.leg, from), Value: 1})
		}
		if until < form.Infinite {
			terms = append(terms, mip.Term{Column: p.column(m.leg, until), Value: -1})
		}
	}
	if members > 1 {
		p.problem.AddRow(math.Inf(-1), limit, terms...)
		p.rows = append(p.rows, r)
	}
}

func (p *program) column(u int, t int64) int32 { return p.first[u] + int32((t-p.start[u])/p.step) - 1 }
