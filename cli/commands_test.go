package cli

import (
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

// eachCommand visits the commands that the help shows, with their names from "siding" on.
func eachCommand(name string, commands []*cli.Command, visit func(name string, command *cli.Command)) {
	for _, command := range commands {
		if !command.Hidden {
			visit(name+" "+command.Name, command)
			eachCommand(name+" "+command.Name, command.Subcommands, visit)
		}
	}
}

func TestEveryCommandHasAnExampleWithRealFlags(t *testing.T) {
	app := newApp()
	eachCommand("siding", app.Commands, func(name string, command *cli.Command) {
		_, examples, _ := strings.Cut(command.Description, "Examples:\n")
		if command.Usage == "" || !strings.Contains(examples, name) {
			t.Errorf("the help of %s lacks its usage or an example of it", name)
		}
		for line := range strings.Lines(examples) {
			args, isPlain := strings.CutPrefix(strings.TrimSpace(line), "siding ")
			if !isPlain || strings.ContainsAny(line, `|'"`) {
				continue
			}
			if _, err := flagsFirst(app, strings.Fields(args)); err != nil {
				t.Errorf("the example %q: %v", line, err)
			}
		}
	})
}
