package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"sync"
	"syscall"
	"time"

	"example.com/siding/internal/compare"
	"example.com/siding/model"
)

const (
	supervisedVariable = "SIDING_SUPERVISED"
	parentCheck        = 200 * time.Millisecond
)

// supervisor is a program, such as the Python package, that started this one and steers it through standard input.
// Unlike signals, that works on every system, and also tells when the program has died.
type supervisor struct {
	asking  sync.Mutex
	answers chan []byte
}

type supervisorKey struct{}

// followSupervisor returns a context that the line "stop" ends as Ctrl-C does, if the environment announces a supervisor.
func followSupervisor(ctx context.Context) context.Context {
	if os.Getenv(supervisedVariable) != "1" {
		return ctx
	}
	_ = os.Unsetenv(supervisedVariable) // the programs that compare runs may start siding too
	stdinTaken.Store(true)
	s := &supervisor{answers: make(chan []byte, 1)}
	ctx, cancel := context.WithCancelCause(context.WithValue(ctx, supervisorKey{}, s))
	go s.listen(func() { cancel(interruption{syscall.SIGINT}) })
	go watchParent(os.Getppid())
	return ctx
}

func (s *supervisor) listen(stop func()) {
	for lines := bufio.NewReader(os.Stdin); ; {
		line, err := lines.ReadBytes('\n')
		switch line = bytes.TrimSpace(line); {
		case err != nil:
			quitAbandoned()
		case string(line) == "stop":
			stop()
		case len(line) > 0:
			select {
			case s.answers <- line:
			default: // nothing asked for it
			}
		}
	}
}

// watchParent notices the death of a supervisor whose forked children hold the pipe open.
func watchParent(parent int) {
	for range time.Tick(parentCheck) {
		if os.Getppid() != parent {
			quitAbandoned()
		}
	}
}

func quitAbandoned() {
	removeUnfinished()
	os.Exit(interruption{syscall.SIGHUP}.exitCode())
}

// askedCompetitors returns a competitor for each --ask.
func askedCompetitors(ctx context.Context, names []string) (all []compare.Competitor, _ error) {
	s, supervised := ctx.Value(supervisorKey{}).(*supervisor)
	for _, name := range names {
		if !supervised || name == "" {
			return nil, badInputf("--ask %q: this needs a name, and a program that sets %s=1 and answers", name, supervisedVariable)
		}
		all = append(all, compare.Asked(name, &s.asking, func(ctx context.Context, instance []byte) (*model.Schedule, error) {
			return s.ask(ctx, name, instance)
		}))
	}
	return all, nil
}

// ask needs the lock.
func (s *supervisor) ask(ctx context.Context, name string, instance json.RawMessage) (*model.Schedule, error) {
	if err := writeJSON(os.Stderr, map[string]any{"ask": name, "instance": instance}); err != nil {
		return nil, err
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case line := <-s.answers:
		var failure struct{ Error string }
		if json.Unmarshal(line, &failure) == nil && failure.Error != "" {
			return nil, errors.New(failure.Error)
		}
		return model.ReadSchedule(bytes.NewReader(line))
	}
}
