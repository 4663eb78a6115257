package cli

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

// Flags that several commands share. Each call makes a new one, since a flag holds its value.

func jsonFlag() cli.Flag {
	return &cli.BoolFlag{Name: "json", Usage: "print the result as JSON instead of text", DisableDefaultText: true}
}

func quietFlag() cli.Flag {
	return &cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print no progress", DisableDefaultText: true}
}

// outputFlag is -o. Read it as c.String("output").
func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage, TakesFile: true}
}

func threadsFlag() cli.Flag {
	return &cli.IntFlag{Name: "threads", Usage: "use `N` cores", DefaultText: "all", Base: 10, Action: func(_ *cli.Context, n int) error {
		if n < 0 || n > 1024 {
			return badInputf("--threads %d: give 1 to 1024, or 0 for all cores", n)
		}
		return nil
	}}
}

func seedFlag() cli.Flag {
	return &cli.Uint64Flag{Name: "seed", Value: 1, Base: 10, Usage: "seed random choices with `N`"}
}

func objectiveNames() []string {
	return []string{string(model.Waiting), string(model.Completion), string(model.Makespan), string(model.Lateness)}
}

// objectiveFlag is read by objectiveFor.
func objectiveFlag() cli.Flag {
	return &cli.StringFlag{Name: "objective", Value: string(model.Waiting), Usage: "minimise `NAME`: waiting, completion, makespan or lateness",
		DefaultText: "waiting; for DISPLIB, lateness",
		Action:      oneOf("objective", objectiveNames())}
}

func objectiveOf(c *cli.Context) model.Objective { return model.Objective(c.String("objective")) }

// oneOf makes a flag's Action that refuses all other values.
func oneOf(flag string, values []string) func(*cli.Context, string) error {
	return func(_ *cli.Context, value string) error {
		if !slices.Contains(values, value) {
			return badInputf("--%s %q: choose from %s", flag, value, strings.Join(values, ", "))
		}
		return nil
	}
}

// timeLimitFlag is read by timeLimitOf.
func timeLimitFlag(usual time.Duration, usage string) cli.Flag {
	return &cli.GenericFlag{Name: "time-limit", Value: (*duration)(&usual), Usage: usage}
}

func timeLimitOf(c *cli.Context) time.Duration {
	return time.Duration(*c.Generic("time-limit").(*duration))
}

// duration is a flag's value: a time such as 1m30s, or plain seconds.
type duration time.Duration

func (d *duration) String() string {
	return strconv.FormatFloat(time.Duration(*d).Seconds(), 'f', -1, 64) + "s"
}

func (d *duration) Set(text string) error {
	const longest = 100 * 365 * 24 * time.Hour
	value, err := time.ParseDuration(text)
	if seconds, notPlain := strconv.ParseFloat(text, 64); notPlain == nil && seconds >= 0 {
		value, err = time.Duration(math.Ceil(min(seconds, longest.Seconds())*float64(time.Second))), nil
	}
	if err != nil || value < 0 {
		return errors.New("give seconds or a duration, such as 90, 1m30s or 500ms, or 0 for no limit")
	}
	*d = duration(value)
	return nil
}
