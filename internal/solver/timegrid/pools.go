package timegrid

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
)

// flow states a pool without a choice for each set of legs that would overfill it. Every leg gets its amount from the
// pool's stock or from legs that have left before it comes, and passes on no more than it got. Legs that are there at
// once lie on different paths of that flow, so their amounts add up to at most the stock.
type flow struct {
	size      int64
	amounts   []int64
	spared    []*decision // by leg of the flow: the way in which it takes nothing, if it has one
	handovers []handover
}

// handover says that one leg of a flow may pass its amount to another.
type handover struct {
	from, to int
	way      *decision // nil if the windows see to that
}

// addAllChoices adds every closure and pool that the windows leave open, and returns the flows that they need.
func (g *Grid) addAllChoices() (flows []flow) {
	for _, c := range g.closures() {
		g.addIfOpen(c)
	}
	g.pools(func(rule form.Rule, size int64, legs []int) {
		if rule == form.Room && g.Full() {
			return // the load rows are exact
		}
		amount := func(u int) int64 { return g.use(rule, u).amount }
		legs = slices.DeleteFunc(legs, func(u int) bool {
			if amount(u) > size {
				g.addIfOpen(form.Choice{Rule: rule, Legs: []int{u}})
			}
			return amount(u) > size
		})
		slices.SortStableFunc(legs, func(u, v int) int { return cmp.Compare(amount(u), amount(v)) })
		for i, u := range legs {
			for _, v := range legs[i+1:] {
				if amount(u)+amount(v) > size && g.size <= maxGridSize {
					g.addIfOpen(form.Choice{Rule: rule, Legs: []int{u, v}})
				}
			}
		}
		if len(legs) > 2 && amount(legs[0])+amount(legs[1]) <= size {
			flows = append(flows, g.newFlow(rule, size, legs))
		}
	})
	return flows
}

// sure reports whether a way holds wherever in their windows its legs start.
func (w *windows) sure(a form.Arc) bool {
	least := startOf(w.earliest, a.To) - startOf(w.latest, a.From) - a.Gap
	return least > 0 || least == 0 && !ordersMoves(a)
}

func (g *Grid) addIfOpen(c form.Choice) {
	if !slices.ContainsFunc(g.f.AppendWays(nil, c), g.sure) {
		g.addChoice(c)
	}
}

func (g *Grid) newFlow(rule form.Rule, size int64, legs []int) flow {
	f := flow{size: size, spared: make([]*decision, len(legs))}
	for i, u := range legs {
		f.amounts = append(f.amounts, g.use(rule, u).amount)
		if rule == form.Room {
			f.spared[i] = new(g.addWay(g.f.AppendWays(nil, form.Choice{Rule: rule, Legs: []int{u}})[0]))
		}
		for k := 0; k < len(legs) && g.size <= maxGridSize; k++ {
			if k == i {
				continue
			}
			ways := g.f.AppendWays(nil, form.Choice{Rule: rule, Legs: []int{u, legs[k]}})
			switch a := ways[len(ways)-2]; { // in which the first has left when the second comes
			case g.sure(a):
				f.handovers = append(f.handovers, handover{i, k, nil})
				g.size++
			case g.fits(a, g.earliest[a.From]):
				f.handovers = append(f.handovers, handover{i, k, new(g.addWay(a))})
			}
		}
	}
	return f
}

func (o *orders) addFlow(problem *mip.Problem, f flow) {
	var stock sum
	lacks, surplus := make([]sum, len(f.amounts)), make([]sum, len(f.amounts)) // of a leg's amount; of what it passes on
	give := func(to int, most int64) int32 {
		c := problem.AddColumn(0, 0, float64(most), false)
		lacks[to], surplus[to] = lacks[to].plus(c, -1), surplus[to].plus(c, -1)
		return c
	}
	for i, amount := range f.amounts {
		stock = stock.plus(give(i, amount), 1)
	}
	atMost(problem, stock, float64(f.size))
	for _, h := range f.handovers {
		most := min(f.amounts[h.from], f.amounts[h.to])
		c := give(h.to, most)
		if surplus[h.from] = surplus[h.from].plus(c, 1); h.way != nil {
			atMost(problem, o.plusIf(sum{}.plus(c, 1), *h.way, -float64(most)), 0)
		}
	}
	for i, amount := range f.amounts {
		if f.spared[i] != nil {
			lacks[i] = o.plusIf(lacks[i], *f.spared[i], -float64(amount))
		}
		atMost(problem, lacks[i], -float64(amount))
		atMost(problem, surplus[i], 0)
	}
}

// addRanks makes sure that the moves of each instant have an order. Each leg that takes part gets a rank, which does
// not fall along its job, and rises by at least 1 along each way that is taken. It returns those legs by column.
func (o *orders) addRanks(problem *mip.Problem, w *windows) (legs []int) {
	if !slices.ContainsFunc(o.ways, ordersMoves) {
		return nil
	}
	top, columns := float64(len(w.f.Legs)), map[int]int32{}
	fall := func(a form.Arc) (s sum) {
		for _, u := range [...]int{a.From, a.To} {
			if _, found := columns[u]; !found {
				columns[u], legs = problem.AddColumn(0, 0, top, false), append(legs, u)
			}
		}
		return s.plus(columns[a.From], 1).plus(columns[a.To], -1)
	}
	for _, a := range w.chainArcs() {
		if withinInstant(a) {
			atMost(problem, fall(a), 0)
		}
	}
	for d, a := range o.arcs() {
		if ordersMoves(a) {
			atMost(problem, o.plusIf(fall(a), d, top+1), top)
		}
	}
	return legs
}
