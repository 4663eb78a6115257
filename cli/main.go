// Package cli is the siding command. A program that wants the command with a method of its own calls siding.Register
// and then Main. docs/cli.md describes the commands, flags and exit codes.
package cli

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"example.com/siding/internal/memory/limits"
	"github.com/urfave/cli/v2"
)

// Main runs the command that os.Args names, and exits. It takes over the process's signals and standard streams.
func Main() {
	limits.Follow()
	delayFirstCollection()
	os.Exit(run(followSupervisor(watchSignals()), os.Args[1:]))
}

// delayFirstCollection lets the heap reach 16 MB instead of 4 before the first garbage collection, so that an easy
// solve needs none. After that the usual pace holds, and keeps the memory of a long run down.
func delayFirstCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(400)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}

func run(ctx context.Context, args []string) int {
	app := newApp()
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	removeUnfinished()
	return report(os.Stderr, err)
}

func newApp() *cli.App {
	app := &cli.App{
		Name:     "siding",
		HelpName: "siding",
		Usage:    "schedule two-way traffic on a single lane with passing places",
		Description: describe("An INSTANCE is a JSON file, or a table of ships together with --canal. \"-\" is standard input.\n"+
			"Flags may come before or after the file names.",
			"siding solve ships.csv --canal kiel --diagram plan.html -o plan.xlsx", "siding help solve"),
		Flags:                     []cli.Flag{versionFlag()},
		Action:                    withoutCommand,
		Commands:                  commands(),
		Writer:                    os.Stdout,
		ErrWriter:                 os.Stderr,
		HideVersion:               true,
		DisableSliceFlagSeparator: true,                         // a value may be a command line with commas in it
		ExitErrHandler:            func(*cli.Context, error) {}, // report decides on the exit code
		OnUsageError:              onUsageError,
	}
	configure(app.Commands)
	return app
}

// configure gives every command the same manners.
func configure(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError = onUsageError
		command.HideHelpCommand = len(command.Subcommands) == 0 // or a file could not be named "help" or "h"
		configure(command.Subcommands)
	}
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return badInputf("%w; see \"%s --help\"", err, c.Command.HelpName)
}

// describe makes a command's Description from a text and examples.
func describe(text string, examples ...string) string {
	return text + "\n\nExamples:\n  " + strings.Join(examples, "\n  ")
}
