package cli

import (
	"embed"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts only ask completeCommand, so they know every command and registered method, and never go stale.
//
//go:embed completion
var completionScripts embed.FS

func shells() []string { return []string{"bash", "zsh", "fish"} }

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and flags in bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: describe("Put the line for your shell in its start-up file.",
			`eval "$(siding completion bash)"`, `eval "$(siding completion zsh)"`, "siding completion fish | source"),
		Action: func(c *cli.Context) error {
			args, err := operands(c, "SHELL")
			if err != nil {
				return err
			}
			script, err := completionScripts.ReadFile("completion/siding." + args[0])
			if err != nil {
				return badInputf("there is no completion for %q; choose from %s", args[0], strings.Join(shells(), ", "))
			}
			_, err = c.App.Writer.Write(script)
			return err
		},
	}
}

// completeCommand prints what the last of its arguments could become. It is private to the scripts.
func completeCommand() *cli.Command {
	return &cli.Command{Name: "__complete", Hidden: true, Action: func(c *cli.Context) error {
		out := newPrinter(c.App.Writer)
		for _, word := range complete(c.App, c.Args().Slice()) {
			out.linef("%s", word)
		}
		return out.Flush()
	}}
}

// complete returns nothing where a file's name is due.
func complete(app *cli.App, words []string) []string {
	if len(words) == 0 {
		return nil
	}
	current := strings.TrimPrefix(words[len(words)-1], "=") // bash splits --flag=value into three words
	before := slices.DeleteFunc(slices.Clone(words[:len(words)-1]), func(word string) bool { return word == "=" })
	if len(before) > 0 && before[0] == "help" {
		before = before[1:]
	}
	command, depth := findCommand(app, before)
	var candidates []string
	flag, _, joined := strings.Cut(current, "=")
	switch {
	case isFlag(flag) && joined:
		for _, value := range flagValues(command, flag) {
			candidates = append(candidates, flag+"="+value)
		}
	case strings.HasPrefix(current, "-"):
		candidates = flagNames(command)
	case depth < len(before):
		candidates = flagValues(command, before[len(before)-1])
	case command.Name == "completion":
		candidates = shells()
	default:
		candidates = commandNames(command)
	}
	return slices.DeleteFunc(candidates, func(word string) bool { return !strings.HasPrefix(word, current) })
}

// flagValues returns the words that may follow a flag, if they are few.
func flagValues(command *cli.Command, written string) []string {
	name := strings.TrimLeft(written, "-")
	if !isFlag(written) || findFlag(command, name) == nil {
		return nil
	}
	switch name {
	case "method":
		return methodNames()
	case "warm-start":
		return append(methodNames(), "none")
	case "objective":
		return objectiveNames()
	case "progress":
		return progressStyles()
	case "canal":
		return []string{"kiel"}
	case "format":
		if command.Name == "export" {
			return exportFormats()
		}
	}
	return nil
}
