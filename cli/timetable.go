package cli

import (
	"bytes"
	"io"
	"slices"

	"github.com/urfave/cli/v2"
)

func timetableCommand() *cli.Command {
	return &cli.Command{
		Name:      "timetable",
		Usage:     "write a schedule as a timetable",
		ArgsUsage: "INSTANCE SCHEDULE -o FILE",
		Description: describe("The .json form is for programs: it names the kind of each column, and is not read back.",
			"siding timetable ships.csv plan.json --canal kiel -o plan.xlsx", "siding timetable line.json plan.json -o -"),
		Flags:  append([]cli.Flag{outputFlag("write the timetable to `FILE`: .csv, .xlsx, .txt or .json")}, plannedFlags()...),
		Action: writeTimetable,
	}
}

func writeTimetable(c *cli.Context) error {
	const extensions = ".csv, .xlsx, .txt or .json"
	out, err := claimRequiredOutput(c, extensions)
	if err != nil {
		return err
	}
	format := out.format("json")
	if !slices.Contains([]string{"csv", "xlsx", "txt", "json"}, format) {
		return badInputf("%s: the name of a timetable must end in %s", out.name, extensions)
	}
	p, given, err := loadProblemAndSchedule(c)
	if err != nil {
		return err
	}
	if violations := p.Judge(given).Violations; len(violations) > 0 {
		notef("the schedule breaks %s; \"siding check\" lists them", plural(len(violations), "rule"))
	}
	var content bytes.Buffer
	if format == "json" {
		err = p.WriteTimetableJSON(&content, given.Schedule)
	} else {
		err = p.WriteTimetable(&content, format, given.Schedule)
	}
	if err != nil {
		return badInput(fileError(inputName(c.Args().Get(1)), err))
	}
	return out.write(func(w io.Writer) error { _, err := content.WriteTo(w); return err })
}
