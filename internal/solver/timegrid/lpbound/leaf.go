package lpbound

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/timegrid"
)

const (
	tollLimit   = 1 << 20 // the checker's limit on the ends of members in one leaf
	finestScale = 20      // multipliers are rounded to 2^-finestScale, unless that would overflow
	sumBits     = 60      // no sum in a leaf comes near 2^sumBits
)

// leaf is a list of rows with multipliers in units of 2^-scale.
type leaf struct {
	scale       int
	rows        []timegrid.Clique
	multipliers []int64
}

// round turns duals into a leaf, without the rows whose dual rounds to 0 or less. The leaf is empty if the checker could
// not add it up.
func (s *state) round(rows []timegrid.Clique, duals []float64) (l leaf) {
	var size float64 // at least any sum that the checker forms, before scaling
	for i, r := range rows {
		if duals[i] > 0 {
			size += (duals[i]+1)*float64(len(r)+1) + s.dearest(r)
		}
	}
	if size >= 1<<sumBits {
		return leaf{}
	}
	_, exponent := math.Frexp(size)
	l.scale = min(finestScale, sumBits-exponent)
	var used uint64
	var tolls int
	for i, r := range rows {
		if m := math.Round(math.Ldexp(duals[i], l.scale)); m > 0 {
			l.rows, l.multipliers = append(l.rows, r), append(l.multipliers, int64(m))
			used, tolls = used|uint64(m), tolls+2*len(r)
		}
	}
	if tolls > tollLimit {
		return leaf{}
	}
	// The duals of a vertex are often whole numbers or halves, which then take one byte each.
	spare := min(l.scale, bits.TrailingZeros64(used))
	l.scale -= spare
	for i := range l.multipliers {
		l.multipliers[i] >>= spare
	}
	return l
}

// dearest returns the sum, over a row's members, of the most waiting that the checker prices for each.
func (s *state) dearest(r timegrid.Clique) (sum float64) {
	for _, m := range r {
		end := m.Until
		if end == form.Infinite {
			end = m.From
		}
		if job := s.job(m.Leg); !s.makespan && m.Leg == job.Last {
			sum += float64(job.Weight) * float64(end-s.f.Legs[m.Leg].Alone)
		}
	}
	return sum
}

// toll is a change of a leg's price for starts from a time on.
type toll struct {
	leg          int
	from, amount int64
}

// proves returns the bound that the checker gets from a leaf of valid rows. It holds for this goal and every lower one.
// The exception is a goal of form.Infinite under a sum objective: such a leaf serves that goal alone.
func (s *state) proves(l leaf, goal int64) int64 {
	var sum int64
	var tolls []toll
	for i, r := range l.rows {
		sum -= l.multipliers[i]
		for _, m := range r {
			if tolls = append(tolls, toll{m.Leg, m.From, l.multipliers[i]}); m.Until < form.Infinite {
				tolls = append(tolls, toll{m.Leg, m.Until, -l.multipliers[i]})
			}
		}
	}
	slices.SortFunc(tolls, func(a, b toll) int { return cmp.Or(a.leg-b.leg, cmp.Compare(a.from, b.from)) })
	for len(tolls) > 0 {
		n := 1
		for n < len(tolls) && tolls[n].leg == tolls[0].leg {
			n++
		}
		sum += s.cheapest(tolls[:n], goal, l.scale)
		tolls = tolls[n:]
	}
	switch {
	case sum <= 0:
		return s.bound()
	case !s.priced(goal):
		return goal
	}
	return s.bound() + (sum-1)>>l.scale + 1
}

// cheapest returns the least, over one leg's starts, of its tolls plus the scaled cost of its further waiting.
func (s *state) cheapest(tolls []toll, goal int64, scale int) int64 {
	u := tolls[0].leg
	job := s.job(u)
	var price, delay int64
	least, latest := int64(form.Infinite), s.latestStart(u, goal)
	for t := s.start[u]; ; t = tolls[0].from {
		for ; len(tolls) > 0 && tolls[0].from <= t; tolls = tolls[1:] {
			price += tolls[0].amount
		}
		if s.priced(goal) && u == job.Last {
			delay = timegrid.DelayCost(job, s.start[u], t)
		}
		least = min(least, price+delay<<scale)
		if len(tolls) == 0 || tolls[0].from > latest {
			return least
		}
	}
}

// write adds the leaf to the steps of a certificate.
func (l leaf) write(f *form.Form, steps *record.Steps) {
	rows := make([]record.Row, len(l.rows))
	for i, r := range l.rows {
		rows[i] = record.Row{Multiplier: l.multipliers[i], Members: make([]record.Member, len(r))}
		for k, m := range r {
			rows[i].Members[k] = record.Member{Leg: m.Leg, Delay: m.From - f.Legs[m.Leg].Alone}
			if m.Until < form.Infinite {
				rows[i].Members[k].Length = m.Until - m.From
			}
		}
	}
	steps.Duals(l.scale, rows)
}
