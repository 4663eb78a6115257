package timegrid

import (
	"cmp"
	"iter"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/mip"
)

// nearSegments is how far apart two arcs may lie for a row to say that they contradict each other.
const nearSegments = 2

// decisions is what a program decides apart from times. Its lists only ever grow.
type decisions struct {
	pairs   []form.Pair // each with U < V
	ways    []form.Arc
	clauses []clause
}

// decision gives a value to the binary of a pair, where true puts U first, or to that of a way, where true takes it.
type decision struct {
	way   bool
	index int
	value bool
}

// clause lists decisions of which at least one is made.
type clause []decision

// decided is an arc, and the decision that puts it in force.
type decided struct {
	decision
	form.Arc
}

// arcs yields the arcs that decisions put in force, in the order of the binaries.
func (ds *decisions) arcs() iter.Seq2[decision, form.Arc] {
	return func(yield func(decision, form.Arc) bool) {
		for i, p := range ds.pairs {
			if arcs := orderArcs(p); !yield(decision{false, i, true}, arcs[0]) || !yield(decision{false, i, false}, arcs[1]) {
				return
			}
		}
		for i, a := range ds.ways {
			if !yield(decision{true, i, true}, a) {
				return
			}
		}
	}
}

// orders is the binaries of a problem: one for each pair, and then one for each way.
type orders struct {
	decisions
	firstOrder int32
}

func addOrders(problem *mip.Problem, ds decisions) orders {
	o := orders{ds, int32(problem.Columns())}
	for range len(ds.pairs) + len(ds.ways) {
		problem.AddColumn(0, 0, 1, true)
	}
	return o
}

func (o *orders) column(d decision) int32 {
	if d.way {
		return o.firstOrder + int32(len(o.pairs)+d.index)
	}
	return o.firstOrder + int32(d.index)
}

// plusIf adds a factor to a sum if a decision is made.
func (o *orders) plusIf(s sum, d decision, factor float64) sum {
	if d.value {
		return s.plus(o.column(d), factor)
	}
	return s.plus(always, factor).plus(o.column(d), -factor)
}

// made returns the arcs that a solution puts in force.
func (o *orders) made(holds []bool) (made []decided) {
	for d, a := range o.arcs() {
		if holds[o.column(d)] == d.value {
			made = append(made, decided{d, a})
		}
	}
	return made
}

// addOrderLogic adds the rows that concern only the binaries.
func (o *orders) addOrderLogic(problem *mip.Problem, w *windows) {
	for _, c := range o.clauses {
		var s sum
		for _, d := range c {
			s = o.plusIf(s, d, -1)
		}
		atMost(problem, s, -1)
	}
	// Times alone would only push a cycle up by a lap a round.
	for a, b := range o.neighbouringArcs(w) {
		if w.contradict(a.Arc, b.Arc) {
			atMost(problem, o.plusIf(o.plusIf(sum{}, a.decision, 1), b.decision, 1), 1)
		}
	}
}

// neighbouringArcs yields arcs from one job to another and back: those of two pairs with none between them, and those
// of a way and whatever lies near it.
func (o *orders) neighbouringArcs(w *windows) iter.Seq2[decided, decided] {
	var list []decided
	for d, a := range o.arcs() {
		if d.value && a.From != form.Origin && a.To != form.Origin && w.f.Legs[a.From].Job != w.f.Legs[a.To].Job {
			list = append(list, decided{d, a})
		}
	}
	// A job's legs have consecutive numbers, so the lower leg belongs to the lower job.
	low := func(a decided) int { return min(a.From, a.To) }
	compareJobs := func(a, b decided) int {
		return cmp.Or(w.f.Legs[low(a)].Job-w.f.Legs[low(b)].Job, w.f.Legs[max(a.From, a.To)].Job-w.f.Legs[max(b.From, b.To)].Job)
	}
	slices.SortStableFunc(list, func(a, b decided) int { return cmp.Or(compareJobs(a, b), low(a)-low(b)) })
	return func(yield func(a, b decided) bool) {
		for i, a := range list {
			for k, b := range list[i+1:] {
				if compareJobs(a, b) != 0 || k > 0 && low(b) > low(a)+nearSegments {
					break
				}
				if k > 0 && len(o.ways) == 0 {
					break
				}
				for _, x := range o.sides(a) {
					for _, y := range o.sides(b) {
						if (x.From < x.To) != (y.From < y.To) && !yield(x, y) {
							return
						}
					}
				}
			}
		}
	}
}

// sides returns an arc, and if it is the first order of a pair, the other one too.
func (o *orders) sides(a decided) []decided {
	if a.way {
		return []decided{a}
	}
	return []decided{a, {decision{index: a.index}, orderArcs(o.pairs[a.index])[1]}}
}

// contradict reports whether an arc from one job to another, and one back, cannot both hold whatever the times. Opposing
// jobs that each wait for the other are such a case, and so are two that swap tracks.
func (w *windows) contradict(a, b form.Arc) bool {
	there, tied := w.distance(a.To, b.From)
	back, tiedBack := w.distance(b.To, a.From)
	return tied && tiedBack && a.Gap+there+b.Gap+back > 0 || a.Strict && b.Strict && a.To <= b.From && b.To <= a.From
}
