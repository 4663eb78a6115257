package mip

import (
	"bufio"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
)

// process is the parent's end of one child.
type process struct {
	cmd      *exec.Cmd
	requests io.WriteCloser
	replies  *os.File
	encoder  *gob.Encoder
	decoder  *gob.Decoder
	library  *Library // nil until the child has answered the greeting
}

// spawn starts a child and greets it, without waiting for the library to load.
func spawn(hello greeting) (*process, error) {
	program, err := executable()
	if err != nil {
		return nil, err
	}
	replies, childEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = childEnd.Close() }()
	p := &process{cmd: exec.Command(program), replies: replies, decoder: gob.NewDecoder(bufio.NewReader(replies))}
	if err := p.start(childEnd); err != nil {
		_ = replies.Close()
		return nil, err
	}
	p.encoder = gob.NewEncoder(p.requests)
	_ = p.encoder.Encode(hello) // if the child is dead already, the first read says so
	return p, nil
}

func (p *process) start(childEnd *os.File) error {
	descriptor, err := detach(p.cmd, childEnd)
	if err != nil {
		return err
	}
	p.cmd.Args = []string{"siding-highs"} // its name in a list of processes
	p.cmd.Env = append(os.Environ(), fmt.Sprint(childVariable, "=", descriptor), "OPENBLAS_NUM_THREADS=1")
	if p.requests, err = p.cmd.StdinPipe(); err != nil {
		return err
	}
	return p.cmd.Start()
}

// kill makes every pending read and write fail. Any goroutine may call it.
func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it fails only if the child has gone
	_ = p.requests.Close()
}

// end kills the child, waits for it, and returns what it died of.
func (p *process) end() error {
	p.kill()
	err := p.cmd.Wait()
	_ = p.replies.Close()
	if p.cmd.ProcessState.ExitCode() == exitMemory {
		return ErrMemory
	}
	if err == nil {
		return ErrDied
	}
	return fmt.Errorf("%w (%v)", ErrDied, err)
}
