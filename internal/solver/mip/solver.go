package mip

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/siding/internal/memory"
)

// MemoryLimit is how many bytes a child may take before it gives up with ErrMemory.
const MemoryLimit = 2 << 30

// Solver solves one problem after another in one child. If the child has died, or was killed because a context ended,
// the next call starts another. Each goroutine needs a Solver of its own.
type Solver struct {
	hello   greeting
	child   *process // or nil
	problem *Problem // the last one, with the limits of Resolve applied
	loaded  bool     // whether the child has that problem
}

// Start starts a child on the best library. It does not wait, so the caller can build its problem in the meantime.
// An error, from here or from the first use, wraps ErrMissing if there is no usable library.
func Start() (*Solver, error) {
	paths, err := Candidates()
	if err != nil {
		return nil, err
	}
	return StartWith(paths, min(MemoryLimit, memory.Budget()/3*2))
}

// StartWith is Start with the libraries to try and the memory limit given.
func StartWith(paths []string, memoryLimit int64) (*Solver, error) {
	s := &Solver{hello: greeting{paths, memoryLimit}}
	if err := s.revive(); err != nil {
		return nil, err
	}
	return s, nil
}

// Close ends the child and waits until it has gone.
func (s *Solver) Close() {
	if s.child != nil {
		_ = s.bury()
	}
}

// PID returns the process id of the child, or 0 if there is none.
func (s *Solver) PID() int {
	if s.child == nil {
		return 0
	}
	return s.child.cmd.Process.Pid
}

// Library returns the library that the child has loaded.
func (s *Solver) Library(ctx context.Context) (library Library, err error) {
	err = s.converse(ctx, func() error {
		library = *s.child.library
		return nil
	})
	return library, err
}

// Solve solves a problem, which must not change while Resolve may still be called. An error is that of ctx, or wraps
// one of this package's.
func (s *Solver) Solve(ctx context.Context, p *Problem, o Options) (*Result, error) {
	if err := p.validate(o.Start); err != nil {
		return nil, err
	}
	own := *p
	own.Lower, own.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	s.problem, s.loaded = &own, false
	return s.Resolve(ctx, nil, o)
}

// Resolve changes limits of the last problem's columns, for good, and solves it again. An LP starts from the last basis.
func (s *Solver) Resolve(ctx context.Context, limits []Limits, o Options) (result *Result, err error) {
	if s.problem == nil {
		return nil, errors.New("there is no problem to solve again")
	}
	if err := s.problem.validate(o.Start); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(limits, func(l Limits) bool { return l.Column < 0 || int(l.Column) >= s.problem.Columns() }); i >= 0 {
		return nil, fmt.Errorf("there is no column %d", limits[i].Column)
	}
	for _, l := range limits {
		s.problem.Lower[l.Column], s.problem.Upper[l.Column] = l.Lower, l.Upper
	}
	r := request{Limits: limits, Start: o.Start, Gap: o.Gap, Settings: o.Settings, Stream: o.OnSolution != nil || o.OnBound != nil}
	if !s.loaded {
		r.Problem, r.Limits = s.problem, nil
	}
	err = s.converse(ctx, func() error {
		if s.child.encoder.Encode(r) != nil {
			return ErrDied
		}
		s.loaded = true
		result, err = s.await(o)
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// converse runs talk with a live child that has loaded its library. After any error the child is gone, so that no
// later solve meets the remains of a failed one.
func (s *Solver) converse(ctx context.Context, talk func() error) error {
	if err := ctx.Err(); err != nil {
		s.Close()
		return err
	}
	if err := s.revive(); err != nil {
		return err
	}
	spare := context.AfterFunc(ctx, s.child.kill)
	err := s.awaitLibrary()
	if err == nil {
		err = talk()
	}
	if spared := spare(); spared && err == nil {
		return nil
	}
	cause := s.bury()
	switch {
	case !errors.Is(err, ErrDied):
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return cause
}

func (s *Solver) revive() (err error) {
	if s.child == nil {
		if s.child, err = spawn(s.hello); err != nil {
			return fmt.Errorf("%w: it could not be started: %w", ErrDied, err)
		}
	}
	return nil
}

func (s *Solver) bury() error {
	child := s.child
	s.child, s.loaded = nil, false
	return child.end()
}

func (s *Solver) awaitLibrary() error {
	if s.child.library != nil {
		return nil
	}
	var r reply
	if s.child.decoder.Decode(&r) != nil {
		return ErrDied
	}
	if r.Library == nil {
		return missing(r.Failure)
	}
	s.child.library = r.Library
	return nil
}

func (s *Solver) await(o Options) (*Result, error) {
	for {
		var r reply
		switch err := s.child.decoder.Decode(&r); {
		case err != nil:
			return nil, ErrDied
		case r.Result != nil:
			return r.Result, nil
		case r.Memory:
			return nil, ErrMemory
		case r.Failure != "":
			return nil, fmt.Errorf("%w: %s", ErrFailed, r.Failure)
		case r.Solution != nil && o.OnSolution != nil:
			o.OnSolution(r.Solution)
		case r.HasBound && o.OnBound != nil:
			o.OnBound(r.Bound)
		}
	}
}
