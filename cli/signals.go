package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"
)

// echo is how soon after a signal another counts as the same one: timeout(1) signals its child, and then its group.
const echo = 50 * time.Millisecond

// interruption is the cause of a context that a signal has ended.
type interruption struct{ signal syscall.Signal }

func (i interruption) Error() string { return "interrupted" }

// exitCode is what a shell reports for a process that the signal has killed.
func (i interruption) exitCode() int { return 128 + int(i.signal) }

// watchSignals returns a context that the first Ctrl-C, SIGTERM or SIGHUP ends. The second ends the process.
func watchSignals() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	// With this, a closed pipe is an error of one write, and does not end the process before its files are written.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	go func() {
		cancel(interruption{(<-signals).(syscall.Signal)})
		first := time.Now()
		for received := range signals {
			if time.Since(first) > echo {
				removeUnfinished()
				os.Exit(interruption{received.(syscall.Signal)}.exitCode())
			}
		}
	}()
	return ctx
}

// interrupted returns the error of a command that a signal has stopped before it had a result, or nil.
func interrupted(ctx context.Context) error {
	if cause, ok := context.Cause(ctx).(interruption); ok {
		return &exitError{cause.exitCode(), cause}
	}
	return nil
}

// abrupt makes the first signal end a command and its subcommands at once, whatever they are doing.
func abrupt(command *cli.Command) *cli.Command {
	for _, sub := range command.Subcommands {
		abrupt(sub)
	}
	if action := command.Action; action != nil {
		command.Action = func(c *cli.Context) error {
			done := make(chan error, 1)
			go func() { done <- action(c) }()
			select {
			case err := <-done:
				return err
			case <-c.Done():
				return interrupted(c.Context)
			}
		}
	}
	return command
}
