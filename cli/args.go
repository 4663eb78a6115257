package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// flagsFirst moves a command's flags in front of its other arguments, because urfave/cli reads no flag after the
// first file name. It refuses unknown commands and flags, suggesting the near one.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	command, depth := findCommand(app, args)
	path, rest := args[:depth], args[depth:]
	if len(command.Subcommands) > 0 && len(rest) > 0 && !isFlag(rest[0]) {
		if rest[0] == "help" || rest[0] == "h" {
			return flagsFirst(app, slices.Concat(path, rest[1:], []string{"--help"}))
		}
		if command.Action == nil || depth == 0 {
			return nil, badInputf("there is no command %q%s", rest[0], advice(rest[0], commandNames(command), path))
		}
	}
	flags, operands, err := separate(command, path, rest)
	if errors.Is(err, errHelp) {
		return slices.Concat(path, []string{"--help"}), nil
	}
	return slices.Concat(path, flags, []string{"--"}, operands), err
}

var errHelp = errors.New("help was asked for")

// separate sorts what follows a command's name into flags, with their values, and operands.
func separate(command *cli.Command, path, rest []string) (flags, operands []string, _ error) {
	given := map[cli.Flag]string{} // urfave/cli takes a flag under only one of its names
	for i := 0; i < len(rest); i++ {
		arg := rest[i]
		if arg == "--" {
			operands = append(operands, rest[i+1:]...)
			break
		}
		if !isFlag(arg) {
			operands = append(operands, arg)
			continue
		}
		written, _, hasValue := strings.Cut(arg, "=")
		name := strings.TrimLeft(written, "-")
		flag := findFlag(command, name)
		switch {
		case flag == nil && (name == "help" || name == "h"):
			return nil, nil, errHelp
		case flag == nil:
			return nil, nil, badInputf("there is no flag %s%s", written, advice(written, flagNames(command), path))
		case given[flag] != "" && given[flag] != name:
			return nil, nil, badInputf("%s is given twice", written)
		case hasValue || !takesValue(flag):
			flags = append(flags, arg)
		case i+1 == len(rest) || strings.HasPrefix(rest[i+1], "--"):
			return nil, nil, badInputf("%s needs a value", written)
		default:
			i++
			flags = append(flags, arg, rest[i])
		}
		given[flag] = name
	}
	return flags, operands, nil
}

// findCommand returns the command that the leading arguments name, and how many they are. The app is the command of none.
func findCommand(app *cli.App, args []string) (*cli.Command, int) {
	command := &cli.Command{Flags: app.Flags, Subcommands: app.Commands}
	for depth, arg := range args {
		i := slices.IndexFunc(command.Subcommands, func(sub *cli.Command) bool { return sub.HasName(arg) })
		if i < 0 {
			return command, depth
		}
		command = command.Subcommands[i]
	}
	return command, len(args)
}

func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range command.Flags {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

func takesValue(flag cli.Flag) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue()
}

func commandNames(command *cli.Command) []string {
	var names []string
	for _, sub := range command.VisibleCommands() {
		names = append(names, sub.Name)
	}
	return names
}

// flagNames returns the command's flags as they are typed.
func flagNames(command *cli.Command) []string {
	var names []string
	for _, flag := range command.Flags {
		for _, name := range flag.Names() {
			names = append(names, "--"[:min(2, len(name))]+name)
		}
	}
	return names
}

// advice ends a message about an unknown word: with the known one that is near it, or else with where to look.
func advice(word string, known, path []string) string {
	best, least := "", 3
	for _, name := range known {
		distance := smetrics.WagnerFischer(word, name, 1, 1, 1)
		if len(word) > 3 && strings.HasPrefix(name, word) {
			distance = 1
		}
		if distance < least && distance < len(strings.TrimLeft(word, "-")) {
			best, least = name, distance
		}
	}
	if best != "" {
		return fmt.Sprintf("; did you mean %s?", best)
	}
	return fmt.Sprintf("; see %q", strings.Join(slices.Concat([]string{"siding"}, path, []string{"--help"}), " "))
}

// operands returns the arguments that are not flags, and insists on one for each of the names.
func operands(c *cli.Context, names ...string) ([]string, error) {
	args := c.Args().Slice()
	usage := strings.Join(append([]string{c.Command.HelpName}, names...), " ")
	switch {
	case len(args) < len(names):
		return nil, badInputf("%s is missing; usage: %s", names[len(args)], usage)
	case len(args) > len(names):
		return nil, badInputf("%q is one argument too many; usage: %s", args[len(names)], usage)
	}
	return args, nil
}
