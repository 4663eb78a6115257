package compare

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"example.com/siding/model"
)

const (
	// overtime lets a program that uses its whole time limit start up and write its schedule.
	overtime = time.Second

	// drainTime is how long the pipes may stay open after a program has been ended: a process that got away can hold them.
	drainTime = 2 * time.Second

	spareOutput   = 8 << 20 // bytes of standard output beyond what a schedule can need
	mostErrorText = 64 << 20
	errorTail     = 2 << 10
)

// Program is a competitor that the system's shell starts. It gets the instance on standard input, and nowhere else.
func Program(name, command string) Competitor {
	identity := sync.OnceValue(func() string {
		text := fmt.Sprintf("program %q", command)
		for _, word := range wordsOf(command) { // so that an edited script runs again
			program, _ := exec.LookPath(word)
			text += fmt.Sprintf(" %s,%s", stamp(word), stamp(program))
		}
		return text
	})
	return Competitor{name: name, identity: identity, try: func(ctx context.Context, t *trial) answer {
		output, elapsed, err := t.runProgram(ctx, command)
		a := answer{}
		if err == nil {
			a.Schedule, err = scheduleIn(output)
		}
		if err != nil {
			a = failure("%v", err)
		}
		a.Elapsed = elapsed
		return a
	}}
}

// wordsOf returns what may be file names in a command line: its plain words, and whatever stands in quotes.
func wordsOf(command string) []string {
	words := strings.FieldsFunc(command, func(r rune) bool { return strings.ContainsRune(" \t\n;&|()=", r) })
	return append(words, strings.FieldsFunc(command, func(r rune) bool { return r == '"' || r == '\'' })...)
}

func scheduleIn(output []byte) (*model.Schedule, error) {
	if len(bytes.TrimSpace(output)) == 0 {
		return nil, errors.New("it wrote nothing to standard output")
	}
	s, err := model.ReadSchedule(bytes.NewReader(output))
	if err != nil {
		return nil, fmt.Errorf("its output is not a schedule: %w", err)
	}
	return s, nil
}

// runProgram returns when the program and everything that it started have been ended.
func (t *trial) runProgram(ctx context.Context, command string) (output []byte, elapsed time.Duration, err error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	stdout := &sink{name: "standard output", most: t.mostOutput(), stop: stop}
	stderr := &sink{name: "standard error", most: mostErrorText, tail: errorTail, stop: stop}
	cmd := shell(command)
	cmd.Env = append(os.Environ(), "SIDING_OBJECTIVE="+string(t.Objective), fmt.Sprint("SIDING_SEED=", t.Seed), fmt.Sprint("SIDING_TIME_LIMIT=", t.TimeLimit.Seconds()))
	var streams streams
	if err := streams.connect(cmd, t.file, stdout, stderr); err != nil {
		streams.drain()
		return nil, 0, err
	}
	group, err := startGroup(cmd)
	if err != nil {
		streams.drain()
		return nil, 0, fmt.Errorf("it could not be started: %w", err)
	}
	began := time.Now()
	if t.TimeLimit > 0 {
		defer time.AfterFunc(t.TimeLimit+overtime, func() { stop(fmt.Errorf("it passed the time limit of %v", t.TimeLimit)) }).Stop()
	}
	end := sync.OnceFunc(group.end)
	defer context.AfterFunc(ctx, end)()
	err = cmd.Wait()
	elapsed = time.Since(began)
	cause := context.Cause(ctx)
	end()
	streams.drain()
	return stdout.data, elapsed, whyFailed(cause, err, stdout, stderr)
}

func whyFailed(stopped, exit error, stdout, stderr *sink) error {
	for _, err := range []error{stdout.err, stderr.err, stopped} {
		if err != nil {
			return err
		}
	}
	if exit == nil {
		return nil
	}
	if line := lastLine(stderr.data); line != "" {
		return fmt.Errorf("it ended with %w: %s", exit, line)
	}
	return fmt.Errorf("it ended with %w", exit)
}

// mostOutput allows for a schedule with the longest numbers, deep indents and names in escapes.
func (t *trial) mostOutput() int {
	return spareOutput + 6*len(t.file) + 48*len(t.Instance.Jobs)*len(t.Instance.Segments)
}

func lastLine(text []byte) string {
	const longest = 200
	text = bytes.TrimSpace(text)
	line := text[bytes.LastIndexAny(text, "\r\n")+1:]
	return strings.ToValidUTF8(string(line[:min(len(line), longest)]), "")
}

// sink keeps what a program writes, and stops the program if that is too much.
type sink struct {
	name        string
	most, total int
	tail        int // if set, only about this many of the last bytes are kept
	stop        func(error)
	data        []byte
	err         error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.total += len(p); s.total > s.most {
		s.err = fmt.Errorf("it flooded its %s with over %d MB", s.name, s.most>>20)
		s.stop(s.err)
		return 0, s.err
	}
	if s.tail > 0 && len(s.data) > s.tail {
		s.data = append(s.data[:0], s.data[len(s.data)-s.tail:]...)
	}
	s.data = append(s.data, p...)
	return len(p), nil
}

// streams joins a program to its input and output. With the pipes of package exec, Wait would last until the
// program's last child had closed them, and those children are to be ended first.
type streams struct {
	theirs, ours []*os.File
	copying      sync.WaitGroup
}

func (s *streams) connect(cmd *exec.Cmd, input []byte, stdout, stderr io.Writer) error {
	r, w, err := os.Pipe()
	if err != nil {
		return err
	}
	cmd.Stdin, s.theirs, s.ours = r, append(s.theirs, r), append(s.ours, w)
	s.copying.Go(func() {
		_, _ = w.Write(input) // a program need not read it
		_ = w.Close()
	})
	if cmd.Stdout, err = s.pipeTo(stdout); err != nil {
		return err
	}
	cmd.Stderr, err = s.pipeTo(stderr)
	return err
}

func (s *streams) pipeTo(sink io.Writer) (*os.File, error) {
	r, w, err := os.Pipe()
	if err == nil {
		s.theirs, s.ours = append(s.theirs, w), append(s.ours, r)
		s.copying.Go(func() { _, _ = io.Copy(sink, r) }) // the sink keeps its own error
	}
	return w, err
}

// drain reads what is left in the pipes, and closes them.
func (s *streams) drain() {
	closeAll(s.theirs)
	defer closeAll(s.ours)
	defer time.AfterFunc(drainTime, func() { closeAll(s.ours) }).Stop()
	s.copying.Wait()
}

func closeAll(files []*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}
