package cli

import (
	"errors"
	"fmt"
	"io"
	"syscall"

	"example.com/siding"
	"example.com/siding/internal/planning"
)

// The exit codes. Scripts depend on them.
const (
	exitDone       = 0
	exitWrong      = 1 // the schedule or certificate is wrong
	exitBadInput   = 2
	exitInfeasible = 3
	exitNoSchedule = 4
	exitFailure    = 5 // any error that does not say otherwise
)

// exitError ends the command with a code. Without a cause it prints nothing: the result has told already.
type exitError struct {
	code  int
	cause error
}

func (e *exitError) Error() string {
	if e.cause == nil {
		return ""
	}
	return e.cause.Error()
}

func (e *exitError) Unwrap() error { return e.cause }

// exitWith ends the command with a code and no message.
func exitWith(code int) error { return &exitError{code: code} }

// badInput marks an error as one of input or usage. It keeps nil.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return &exitError{exitBadInput, err}
}

func badInputf(format string, args ...any) error { return badInput(fmt.Errorf(format, args...)) }

// report prints a command's error, and returns its exit code.
func report(w io.Writer, err error) int {
	if err == nil {
		return exitDone
	}
	if message := err.Error(); message != "" && !isOnlyClosedPipe(err) {
		_, _ = fmt.Fprintln(w, "siding:", printableLines(message))
	}
	var exit *exitError
	switch {
	case errors.As(err, &exit):
		return exit.code
	case errors.Is(err, siding.ErrInvalidInput), errors.Is(err, siding.ErrInvalidSchedule), errors.Is(err, siding.ErrNotApplicable),
		errors.As(err, new(*planning.InputError)):
		return exitBadInput
	}
	return exitFailure
}

// isOnlyClosedPipe tells whether all that went wrong is that a reader, such as head, had seen enough.
func isOnlyClosedPipe(err error) bool {
	if joined, ok := err.(interface{ Unwrap() []error }); ok && len(joined.Unwrap()) > 1 {
		return false
	}
	return errors.Is(err, syscall.EPIPE)
}
