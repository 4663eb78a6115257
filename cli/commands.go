package cli

import "github.com/urfave/cli/v2"

// commands lists every command, in the order of the help. Each has a file of its own, and a Description made by
// describe. One that has no partial result to save on Ctrl-C is wrapped in abrupt; the others watch c.Context.
func commands() []*cli.Command {
	return []*cli.Command{
		solveCommand(),
		serveCommand(),
		abrupt(checkCommand()),
		abrupt(verifyCommand()),
		estimateCommand(),
		splitCommand(),
		proveCommand(),
		abrupt(mergeCommand()),
		compareCommand(),
		abrupt(drawCommand()),
		abrupt(timetableCommand()),
		abrupt(exportCommand()),
		abrupt(canalCommand()),
		abrupt(generateCommand()),
		highsCommand(),
		completionCommand(),
		completeCommand(),
	}
}
