package labels

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// Swept is what a Sweep has found.
type Swept struct {
	Path    Path  // the best schedule below the cutoff, or nil
	Bound   int64 // on the whole instance, whatever the outcome: the least over all dropped, open and complete labels
	Outcome Outcome
}

// Sweep builds labels stage by stage. It drops those that are dominated or cannot cost less than cutoff, and keeps at
// most width of the others at each stage. With no limit on width it is exact.
func Sweep(ctx context.Context, p Program, width int, cutoff int64, limits Limits) Swept {
	w := sweep{program: p, width: width, cutoff: cutoff, dropped: form.Infinite, kept: newTable(p.Times()),
		steps: Steps{meter: meter{ctx: ctx, limits: limits}}, best: origin{parent: -1}}
	root, base := p.Root(0)
	w.stageAt(-1).add(label{origin: origin{parent: -1}, cost: base, bound: p.Suffixes().At(0)}, root)
	for len(w.stages) > 0 && !w.steps.stopped() {
		w.expand(w.stages[0])
	}
	result := Swept{Bound: min(w.dropped, w.cutoff), Outcome: w.steps.outcome}
	for _, s := range w.stages {
		for _, l := range s.labels {
			result.Bound = min(result.Bound, l.bound)
		}
	}
	if w.best.parent >= 0 {
		var choices []int32
		for at := w.best; at.parent >= 0; at = w.history[at.parent] {
			choices = append(choices, at.choice)
		}
		slices.Reverse(choices)
		result.Path = follow(p, choices)
	}
	return result
}

type sweep struct {
	program Program
	width   int
	cutoff  int64 // falls to the cost of best
	dropped int64 // the least bound of a label that there was no room for
	best    origin
	stages  []*stage // those with labels, in order
	spare   []*stage
	history []origin // of each label that was expanded
	kept    *table   // the labels expanded at this stage, with their costs negated
	steps   Steps
	held    int64 // bytes in stages
}

// origin is the label that a label came from, as an index into history, and the position of the step in its expansion.
type origin struct{ parent, choice int32 }

type label struct {
	origin
	from, to          int32 // its state in the stage's words
	cost, bound, rank int64 // bound and rank include cost
}

const labelBytes = 40

type stage struct {
	number int64
	labels []label
	words  []int64
}

func (s *stage) add(l label, state State) {
	l.from, l.to = int32(len(s.words)), int32(len(s.words)+len(state))
	s.labels, s.words = append(s.labels, l), append(s.words, state...)
}

func (s *stage) bytes() int64 { return int64(labelBytes*cap(s.labels) + 8*cap(s.words)) }

func (w *sweep) stageAt(number int64) *stage {
	i := 0
	for i < len(w.stages) && w.stages[i].number < number {
		i++
	}
	if i == len(w.stages) || w.stages[i].number != number {
		if len(w.spare) == 0 {
			w.spare = append(w.spare, &stage{})
		}
		s := w.spare[len(w.spare)-1]
		s.number, s.labels, s.words = number, s.labels[:0], s.words[:0]
		w.stages, w.spare = slices.Insert(w.stages, i, s), w.spare[:len(w.spare)-1]
	}
	return w.stages[i]
}

// expand replaces the first stage by the successors of its best labels. If the meter runs out, the stage stays.
func (w *sweep) expand(s *stage) {
	slices.SortFunc(s.labels, func(a, b label) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.from, b.from))
	})
	w.kept.clear()
	room := w.width
	for _, l := range s.labels {
		if room == 0 && l.bound >= w.dropped {
			continue
		}
		if w.steps.spend(w.kept.work()); w.steps.stopped() {
			return
		}
		state := s.words[l.from:l.to]
		if negated, _ := w.kept.lookup(state); -negated <= l.cost {
			continue
		}
		if room == 0 {
			w.dropped = l.bound
			continue
		}
		room--
		w.kept.store(state, -l.cost, false)
		w.steps.truncate(0, 0)
		w.program.Expand(state, &w.steps)
		if w.steps.hold(w.held + w.kept.bytes() + w.steps.bytes() + 8*int64(cap(w.history))); w.steps.stopped() {
			return
		}
		w.history = append(w.history, l.origin)
		w.take(l)
	}
	w.stages, w.spare = slices.Delete(w.stages, 0, 1), append(w.spare, s)
}

// take makes labels of the steps from l, the latest label in history.
func (w *sweep) take(l label) {
	for i, step := range w.steps.list {
		next := label{origin: origin{int32(len(w.history) - 1), int32(i)}, cost: l.cost + step.Cost}
		next.bound, next.rank = max(l.bound, plus(next.cost, step.Bound)), next.cost+step.Guess
		switch {
		case next.bound >= w.cutoff:
		case step.To == nil:
			w.best, w.cutoff = next.origin, next.cost
		default:
			s := w.stageAt(step.Stage)
			w.held -= s.bytes()
			s.add(next, step.To)
			w.held += s.bytes()
		}
	}
}
