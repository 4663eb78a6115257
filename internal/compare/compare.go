// Package compare measures competitors (methods, schedule files and outside programs) against the optimum or the
// best bound. It believes no competitor's value: every schedule goes through model.Check. docs/compare.md is its manual.
package compare

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/siding"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/model"
)

// Case is an instance to compare on.
type Case struct {
	Name     string
	Instance *model.Instance
	Diagram  diagram.Options
}

// Settings steer Run. The zero value minimises waiting on all cores, without time limits.
type Settings struct {
	Objective model.Objective
	Seed      uint64
	Epsilon   float64

	TimeLimit      time.Duration // of each competitor on each instance; 0 is none
	ReferenceLimit time.Duration // of the search for each optimum; 0 is none
	Reference      siding.Method // searches for the optimum; nil is siding.Auto

	Parallel int // instances at once; 0 is as many as the cores allow
	Threads  int // of each method; 0 shares out the cores

	Journal *Journal // if set, gives what is finished already, and keeps what finishes now

	// Progress, if set, is called when a step begins, from one goroutine at a time.
	Progress func(Progress)
}

// Progress tells of a step that begins.
type Progress struct {
	Finished, Total int // instances
	Instance, Step  string
}

// Run lets each competitor try each case. If ctx ends, the report holds the rows that were finished. So it does
// beside an error, which is a failure of a reference or of the journal.
func Run(ctx context.Context, cases []Case, competitors []Competitor, s Settings) (*Report, error) {
	s.fillIn(len(cases))
	b := &batch{Settings: s, competitors: competitors, total: len(cases)}
	results, errs := make([]*Result, len(cases)), make([]error, len(cases))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range s.Parallel {
		workers.Go(func() {
			for i := int(next.Add(1) - 1); i < len(cases) && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				if results[i], errs[i] = b.runCase(ctx, &cases[i]); errs[i] != nil {
					errs[i] = fmt.Errorf("%s: %w", cases[i].Name, errs[i])
				}
				b.finished.Add(1)
			}
		})
	}
	workers.Wait()
	results = slices.DeleteFunc(results, func(r *Result) bool { return r == nil })
	report := &Report{Objective: s.Objective, Results: results, Summaries: summarise(competitors, results), Interrupted: ctx.Err() != nil}
	return report, errors.Join(append(errs, s.Journal.failure())...)
}

func (s *Settings) fillIn(cases int) {
	cores := runtime.GOMAXPROCS(0)
	s.Objective = cmp.Or(s.Objective, model.Waiting)
	s.Parallel = max(1, min(cmp.Or(s.Parallel, cores/max(1, s.Threads)), cases))
	s.Threads = cmp.Or(s.Threads, max(1, cores/s.Parallel))
	if s.Reference == nil {
		s.Reference = siding.Auto
	}
}

type batch struct {
	Settings
	competitors []Competitor
	total       int
	finished    atomic.Int64
	reporting   sync.Mutex
}

// trial is the work on one case.
type trial struct {
	*batch
	*Case
	file   []byte // the instance as JSON
	digest [sha256.Size]byte
}

// runCase returns nil if ctx ends before any competitor has finished.
func (b *batch) runCase(ctx context.Context, c *Case) (*Result, error) {
	var file bytes.Buffer
	if err := model.WriteInstance(&file, c.Instance); err != nil {
		return nil, err
	}
	t := &trial{batch: b, Case: c, file: file.Bytes(), digest: sha256.Sum256(file.Bytes())}
	result := &Result{Case: c}
	var answers []answer
	for _, competitor := range b.competitors {
		if a, finished := t.ask(ctx, competitor); finished {
			answers = append(answers, a)
			result.Rows = append(result.Rows, t.judge(competitor, a))
		}
	}
	if len(answers) == 0 {
		return nil, nil
	}
	var err error
	if result.Reference, err = t.reference(ctx, answers); err != nil {
		return nil, fmt.Errorf("the search for the optimum failed: %w", err)
	}
	for i := range result.Rows {
		result.Rows[i].measure(&result.Reference)
	}
	return result, nil
}

// ask gets a competitor's answer, from the journal if it is there. One that ctx has cut short does not count.
func (t *trial) ask(ctx context.Context, c Competitor) (_ answer, finished bool) {
	key := ""
	if c.identity != nil && t.Journal != nil {
		key = t.key(c.identity(), t.TimeLimit, t.Seed, t.Epsilon, t.Threads)
		if a, ok := t.Journal.answer(key); ok {
			return a, true
		}
	}
	if ctx.Err() != nil {
		return answer{}, false
	}
	t.announce(c.name)
	a := c.try(ctx, t)
	if ctx.Err() != nil {
		return answer{}, false
	}
	if key != "" && a.Status != Failed { // the cause of a failure may be gone next time
		t.Journal.keep(key, a)
	}
	return a, true
}

// key names the instance's content, the objective and whatever else an answer depends on.
func (t *trial) key(settings ...any) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%x %s %v", t.digest, t.Objective, settings)))
}

func (t *trial) announce(step string) {
	if t.Progress != nil {
		t.reporting.Lock()
		defer t.reporting.Unlock()
		t.Progress(Progress{int(t.finished.Load()), t.total, t.Name, step})
	}
}

// judge checks an answer's schedule.
func (t *trial) judge(c Competitor, a answer) Row {
	row := Row{Method: c.name, Status: cmp.Or(a.Status, NoSchedule), Reason: a.Reason, Elapsed: a.Elapsed, Timed: c.identity != nil, schedule: a.Schedule}
	if a.Schedule == nil {
		return row
	}
	values, violations := model.Check(t.Instance, a.Schedule)
	if len(violations) == 0 {
		row.Status, row.Value = Valid, values.Of(t.Objective)
		return row
	}
	row.Status, row.Reason = Invalid, violations[0].Message
	if len(violations) > 1 {
		row.Reason += fmt.Sprintf(" (and %d more)", len(violations)-1)
	}
	return row
}
