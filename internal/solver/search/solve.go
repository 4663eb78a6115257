package search

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/siding/internal/solver/checkpoint"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/record"
	"example.com/siding/internal/solver/turn"
)

var errTooDense = fmt.Errorf("%w: too many jobs are in conflict at once", incumbent.ErrMemoryLimit)

// Options steer Solve and Improve.
type Options struct {
	Threads int
	Seed    uint64

	// Work, if positive, ends the run after about that much work. A unit is roughly ten nanoseconds.
	Work int64

	// Store, if set, receives the proofs. Proved is then called whenever the bound has risen, before the tracker learns of
	// it, with a tree about all jobs that stays unchanged until Proved returns.
	Store  *record.Store
	Proved func(*record.Tree)

	// Checkpoint, if set, has the search to carry on with, and receives its progress. Store must be set if it keeps a proof.
	Checkpoint *checkpoint.Folder
}

// Solve searches until the tracker is settled or ctx ends. The bound rises as it goes.
func Solve(ctx context.Context, b *incumbent.Tracker, o Options) error {
	return newSolver(b, o, thorough).run(ctx, (*solver).planRounds)
}

// Improve is local search alone. It ends when it has stalled.
func Improve(ctx context.Context, b *incumbent.Tracker, o Options) error {
	return newSolver(b, o, thorough).run(ctx, (*solver).planWalks)
}

// solver runs in epochs. Each plans tasks for the groups, runs them on all threads, and then compares the groups'
// schedules. Groups whose schedules clash are joined; when none clash, their schedules together are one of the instance.
type solver struct {
	Options
	tracker *incumbent.Tracker
	form    *form.Form
	style   style
	parts   int // how finely a long round is divided
	stop    signal

	groups  []*group // a partition of the jobs
	writers []*record.Writer
	proved  int64

	began    time.Time
	deadline time.Time // zero if the clock must not affect the plan
	work     atomic.Int64
	estimate estimate

	// Only with a checkpoint.
	slicing slicing
	limited bool // the run has a time limit
	runs    uint64
	savedAt time.Time
	checker *record.Checker

	mutex    sync.Mutex // guards the rest
	combined []int64
	imported int64 // the tracker's cost when the groups last saw its schedule
	err      error
}

// task is work for one thread.
type task struct {
	size float64
	run  func(thread int)
}

// epoch is tasks that may run side by side, and what to do once they have.
type epoch struct {
	first []task // run before the rest, since they lower the cutoffs
	tasks []task
	after []func()

	slice *slice      // only with a checkpoint
	idle  atomic.Bool // a thread has found no task left
}

func newSolver(b *incumbent.Tracker, o Options, s style) *solver {
	o.Threads = max(o.Threads, 1)
	sv := &solver{Options: o, tracker: b, form: b.Form, style: s, slicing: usualSlicing, parts: 24 * o.Threads, began: time.Now(), imported: form.Infinite,
		proved: none, estimate: estimate{}, combined: make([]int64, len(b.Form.Legs)), writers: make([]*record.Writer, o.Threads)}
	for i := 0; o.Store != nil && i < o.Threads; i++ {
		if sv.writers[i] = o.Store.NewWriter(); o.Checkpoint != nil {
			sv.writers[i].Keep = o.Checkpoint.Keep
		}
	}
	return sv
}

func (s *solver) run(ctx context.Context, plan func(*solver, *epoch)) error {
	defer watch(ctx, &s.stop)()
	deadline, limited := ctx.Deadline()
	if s.limited = limited; s.Checkpoint != nil {
		if err := s.resume(); err != nil {
			return err
		}
	} else if s.Threads > 1 {
		s.deadline = deadline // with a checkpoint, an unfinished round is not lost
	}
	if s.groups == nil && !s.formGroups() {
		return nil
	}
	err := s.runEpochs(ctx, plan)
	if s.Checkpoint != nil {
		s.save()
	}
	return cmp.Or(s.err, err)
}

func (s *solver) runEpochs(ctx context.Context, plan func(*solver, *epoch)) error {
	for {
		s.reconcile(ctx)
		s.postBound()
		if s.err != nil || s.stop.Load() || s.tracker.Settled() && s.proved >= s.tracker.Enough() || s.Work > 0 && s.work.Load() >= s.Work {
			return s.err
		}
		var next epoch
		if plan(s, &next); len(next.first)+len(next.tasks) == 0 {
			if slices.ContainsFunc(s.groups, func(g *group) bool { return g.full }) {
				return errTooDense
			}
			return nil
		}
		if s.Checkpoint != nil && s.Store != nil {
			s.addChecks(&next, s.groups)
		}
		if s.execute(&next); s.Checkpoint != nil {
			s.saveIfDue()
		}
	}
}

func (s *solver) execute(e *epoch) {
	slices.SortStableFunc(e.tasks, func(a, b task) int { return cmp.Compare(b.size, a.size) })
	tasks := append(e.first, e.tasks...)
	var taken atomic.Int64
	serve := func(thread int) {
		for i := taken.Add(1); i <= int64(len(tasks)) && !s.stop.Load(); i = taken.Add(1) {
			tasks[i-1].run(thread)
		}
		e.idle.Store(true)
	}
	e.idle.Store(len(tasks) < s.Threads)
	turn.Parallel(s.stop.ctx, min(s.Threads, len(tasks)), serve)
	for _, f := range e.after {
		f()
	}
}

// tree returns what is proved about all jobs.
func (s *solver) tree() *record.Tree {
	t := &record.Tree{Bound: s.form.Cost(s.form.Alone())}
	for _, g := range s.groups {
		t.Groups = append(t.Groups, record.Group{Jobs: g.formJob, Tree: g.root.Tree})
	}
	return t
}

func (s *solver) postBound() {
	tree := s.tree()
	if bound := tree.Proved(s.makespan()); bound > s.proved {
		if s.proved = bound; s.Checkpoint != nil {
			s.Checkpoint.NoteSearched(bound)
		}
		if s.Proved != nil {
			s.Proved(tree)
		}
		s.tracker.Raise(bound, incumbent.Exact)
	}
}

func (s *solver) fail(err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.err = cmp.Or(s.err, err)
	s.stop.Store(true)
}
