package web

import (
	"bufio"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"time"

	"example.com/siding/internal/web/task"
)

// child is a worker's process.
type child struct {
	cmd        *exec.Cmd
	output     *bufio.Reader
	complaints firstBytes
}

// startChild sends the order, and closes the child's input when stopped ends. The end of alive kills the child.
func startChild(alive, stopped context.Context, command []string, order task.Order) (*child, error) {
	c := &child{cmd: exec.CommandContext(alive, command[0], command[1:]...)}
	c.cmd.Env = append(os.Environ(), fmt.Sprint("GOMEMLIMIT=", order.Memory/4*3)) // where the methods stop, and keep their best
	c.cmd.Stderr, c.cmd.WaitDelay = &c.complaints, time.Second
	input, err := c.cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := c.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := c.cmd.Start(); err != nil {
		return nil, err
	}
	c.output = bufio.NewReader(output)
	go func() {
		_ = gob.NewEncoder(input).Encode(order) // if the child is dead, its output says so
		<-stopped.Done()
		_ = input.Close()
	}()
	return c, nil
}

// death is how a child ended.
type death struct {
	state      *os.ProcessState
	complaints []byte
}

func (c *child) wait() death {
	_ = c.cmd.Wait() // the state tells
	return death{c.cmd.ProcessState, c.complaints}
}

// explain returns the status and the message for a child that did not finish its answer.
func (d death) explain(order task.Order, wasStopped bool, log io.Writer) (int, string) {
	switch {
	case d.state.ExitCode() == task.ExitMemory:
		return http.StatusRequestEntityTooLarge, fmt.Sprintf(`This needs more memory than the limit of %d MiB. "siding serve --memory" sets the limit.`, order.Memory>>20)
	case wasStopped && len(d.complaints) == 0:
		return http.StatusServiceUnavailable, fmt.Sprintf("This was ended without a result: it was stopped, or took longer than the limit of %v.", order.Time)
	}
	_, _ = fmt.Fprintf(log, "siding: a worker failed in %s (%v); please report this with the file:\n%s\n", order.Operation, d.state, d.complaints)
	return http.StatusInternalServerError, "Siding failed on this request. Your work is kept, and the server's terminal has details to report."
}

// firstBytes keeps the start of what is written to it, which is where a panic says its cause.
type firstBytes []byte

func (b *firstBytes) Write(data []byte) (int, error) {
	const most = 8 << 10
	*b = append(*b, data[:min(len(data), most-len(*b))]...)
	return len(data), nil
}
