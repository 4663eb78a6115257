package labels

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Search evaluates a program exactly. It solves ever longer suffixes of the jobs, so that the optimum of the jobs not
// yet released bounds every state. Each suffix is searched depth first under a rising budget. All share one table of
// values and bounds, so a suffix soon runs into states that are known.
type Search struct {
	program  Program
	splitter Splitter // or nil
	table    *table
	steps    Steps
	depth    int64
	bound    int64 // on the suffix being solved
	stride   int64 // how far above the bound the next budget lies
}

// frameBytes is a generous size for one level of the recursion.
const frameBytes = 1024

// NewSearch returns a search that has solved nothing yet.
func NewSearch(p Program) *Search {
	splitter, _ := p.(Splitter)
	return &Search{program: p, splitter: splitter, table: newTable(p.Times()), bound: p.Suffixes().At(0), stride: 1}
}

// Bound returns a bound on the whole instance: form.Infinite if it is infeasible.
func (e *Search) Bound() int64 { return e.bound }

// Work returns the work done so far.
func (e *Search) Work() int64 { return e.steps.work }

// Advance works on the next longer suffix, until it is solved or Bound reaches cutoff. After OutOfWork it may be called
// again, and loses little.
func (e *Search) Advance(ctx context.Context, cutoff int64, limits Limits) Outcome {
	limits.Work += e.steps.work
	e.steps.meter = meter{ctx: ctx, limits: limits, work: e.steps.work}
	suffixes := e.program.Suffixes()
	root, base := e.program.Root(suffixes.solved - 1)
	root = slices.Clone(root)
	for e.bound < cutoff {
		from := max(e.bound, base)
		budget := min(from+e.stride, cutoff)
		value := plus(base, e.value(root, e.bound-base, budget-base))
		if e.steps.stopped() {
			e.steps.truncate(0, 0)
			return e.steps.outcome
		}
		e.bound = value
		if value < budget {
			e.stride = max(e.stride/4, 1)
			suffixes.solved--
			suffixes.bounds[suffixes.solved] = value
			break
		}
		e.stride = min(e.stride+max(e.stride/2, 1), form.Infinite/8)
	}
	return Finished
}

// value returns the value of s if that is below budget, and otherwise a bound of at least budget. The value is known to
// be at least bound. Once the meter has run out, the result means nothing and nothing more is stored.
func (e *Search) value(s State, bound, budget int64) int64 {
	known, exact := e.table.lookup(s)
	if exact {
		return known
	}
	if bound = max(bound, known); bound >= budget {
		return bound
	}
	steps, words := len(e.steps.list), len(e.steps.words)
	e.depth++
	if bound = max(bound, e.splitBound(s, budget)); bound < budget && !e.steps.stopped() {
		bound = max(bound, e.best(s, bound, budget))
	}
	e.depth--
	e.steps.truncate(steps, words)
	if !e.steps.stopped() {
		e.table.store(s, bound, bound < budget)
	}
	return bound
}

func (e *Search) splitBound(s State, budget int64) int64 {
	if e.splitter != nil {
		if part, rest, ok := e.splitter.Split(s); ok {
			e.steps.Add(Step{To: part})
			return plus(rest, e.value(e.steps.list[len(e.steps.list)-1].To, 0, budget-rest))
		}
	}
	return -form.Infinite
}

// best is value for a state that has to be expanded.
func (e *Search) best(s State, bound, budget int64) int64 {
	first := len(e.steps.list)
	e.program.Expand(s, &e.steps)
	e.steps.Charge(e.table.work())
	if e.steps.hold(e.table.bytes() + e.steps.bytes() + e.depth*frameBytes); e.steps.stopped() {
		return bound
	}
	steps := e.steps.list[first:]
	for i := range steps {
		if step := &steps[i]; step.To != nil && step.Cost+step.Bound < budget {
			known, _ := e.table.lookup(step.To)
			step.Bound = max(step.Bound, known)
		}
	}
	slices.SortStableFunc(steps, func(a, b Step) int {
		return cmp.Or(cmp.Compare(a.Cost+a.Bound, b.Cost+b.Bound), cmp.Compare(a.Cost+a.Guess, b.Cost+b.Guess))
	})
	least := int64(form.Infinite)
	for _, step := range steps {
		value := plus(step.Cost, step.Bound)
		if step.To != nil && value < budget {
			value = plus(step.Cost, e.value(step.To, step.Bound, budget-step.Cost))
		}
		least, budget = min(least, value), min(budget, value)
		if least <= bound || e.steps.stopped() {
			break
		}
	}
	return least
}

// Path returns an optimal schedule, once suffix 0 is solved.
func (e *Search) Path() Path {
	var choices []int32
	steps := unmetered()
	root, _ := e.program.Root(0)
	s := slices.Clone(root)
	left, _ := e.table.lookup(s)
	for len(s) > 0 {
		steps.truncate(0, 0)
		e.program.Expand(s, steps)
		choice := slices.IndexFunc(steps.list, func(step Step) bool {
			if step.To == nil {
				return step.Cost == left
			}
			value, exact := e.table.lookup(step.To)
			return exact && step.Cost+value == left
		})
		choices, left = append(choices, int32(choice)), left-steps.list[choice].Cost
		s = append(s[:0], steps.list[choice].To...)
	}
	return follow(e.program, choices)
}
