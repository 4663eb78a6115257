// Package labels evaluates dynamic programs whose states are reached in order of time.
//
// A Program gives the states and the steps between them; the value of a state is the least cost from there to the end.
// Search finds values exactly, from the last jobs backwards. Sweep goes forwards with a beam of labels, a label being a
// state with the cost of reaching it. Both count their work instead of timing it, so they are deterministic.
package labels

import (
	"context"
	"iter"
	"slices"

	"example.com/siding/internal/solver/form"
)

// State is a program's times followed by its key. Of two states with one key, the one whose times are all no later has
// no greater value: it dominates the other.
type State []int64

// Program is a dynamic program. It may reuse buffers, so it is for one goroutine.
type Program interface {
	// Times returns how many times each state begins with.
	Times() int
	// Suffixes returns the bounds that Search fills in, and that the program may use in its own.
	Suffixes() *Suffixes
	// Root returns the first state of suffix k, and the cost of reaching it. Suffix 0 is the whole instance.
	Root(k int) (s State, cost int64)
	// Expand adds steps from s, always in the same order. They include one that attains the value of s.
	Expand(s State, steps *Steps)
}

// Splitter is a Program with a bound that takes a search of its own: the value of s is at least that of part plus rest.
type Splitter interface {
	Split(s State) (part State, rest int64, ok bool)
}

// Step leads to a state.
type Step struct {
	To    State // nil if the schedule is complete
	Move  int   // what was decided, in the program's terms
	Stage int64 // rises with every step; only labels at one stage compete for room in a beam
	Cost  int64
	Bound int64 // at most the value of To
	Guess int64 // stands in for that value when a beam ranks its labels
}

// Steps is a stack of steps that owns their states. It also meters the work of the evaluation that it belongs to.
type Steps struct {
	list  []Step
	words []int64
	meter
}

// stepWork is the work of one step, beside one unit for each word of its state.
const stepWork = 16

// Add pushes a step with a copy of its state. It returns false once the evaluation is over, and Expand should then return.
func (s *Steps) Add(step Step) bool {
	if step.To != nil {
		s.words = append(s.words, step.To...)
		step.To = s.words[len(s.words)-len(step.To):]
	}
	s.list = append(s.list, step)
	s.spend(stepWork + int64(len(step.To)))
	s.hold(s.bytes())
	return !s.stopped()
}

// Charge counts work that the size of a state does not show.
func (s *Steps) Charge(work int64) { s.work += work }

// bytes counts the states twice, since those on the stack keep alive the buffers that it has outgrown.
func (s *Steps) bytes() int64 { return int64(2 * (8*cap(s.words) + 64*cap(s.list))) }

// unmetered returns a stack for retracing steps that have been taken before.
func unmetered() *Steps {
	return &Steps{meter: meter{ctx: context.Background(), limits: Limits{form.Infinite, form.Infinite}}}
}

func (s *Steps) truncate(steps, words int) { s.list, s.words = s.list[:steps], s.words[:words] }

// Path yields the states of a complete schedule, each with the move that leaves it. A state is valid until the next.
type Path = iter.Seq2[State, int]

// follow returns the path from the root that takes the steps with the given positions in their expansions.
func follow(p Program, choices []int32) Path {
	return func(yield func(State, int) bool) {
		steps := unmetered()
		root, _ := p.Root(0)
		s := slices.Clone(root)
		for _, choice := range choices {
			steps.truncate(0, 0)
			p.Expand(s, steps)
			if !yield(s, steps.list[choice].Move) {
				return
			}
			s = append(s[:0], steps.list[choice].To...)
		}
	}
}

// Suffixes holds a bound for each suffix of the jobs in order of release.
type Suffixes struct {
	bounds []int64
	solved int // the longest suffix whose optimum is known
}

// NewSuffixes returns bounds for the suffixes 0 to n, where suffix n has no jobs and costs empty.
func NewSuffixes(n int, empty int64) *Suffixes {
	s := &Suffixes{bounds: make([]int64, n+1), solved: n}
	s.bounds[n] = empty
	return s
}

// At returns a bound on the cost of suffix k alone.
func (s *Suffixes) At(k int) int64 { return s.bounds[max(k, s.solved)] }

// Solved returns the longest suffix whose optimum is known.
func (s *Suffixes) Solved() int { return s.solved }

// plus adds a cost to a value that may be form.Infinite.
func plus(cost, value int64) int64 {
	if value >= form.Infinite {
		return form.Infinite
	}
	return cost + value
}
