package cli

import (
	"io"
	"path/filepath"

	"example.com/siding/internal/parts"
	"github.com/urfave/cli/v2"
)

func splitCommand() *cli.Command {
	return &cli.Command{
		Name:      "split",
		Usage:     "divide a long proof into parts that any machine can prove",
		ArgsUsage: "INSTANCE",
		Description: describe("It searches for a while, prints an estimate, and writes a plan and the parts. \"siding prove\" proves a part,\n"+
			"and \"siding merge\" makes one certificate of them all.",
			"siding split day.json --parts 64 -o work",
			"siding split ships.csv --canal kiel --start plan.json --gap 0.05 --parts 200 -o work"),
		Flags: append([]cli.Flag{
			&cli.IntFlag{Name: "parts", Usage: "write `N` parts; several for each core even out their differences", DefaultText: "none", Base: 10},
			outputFlag("write to `DIR`, a new or empty folder"),
		}, surveyFlags()...),
		Action: split,
	}
}

// splitResult is what split prints with --json.
type splitResult struct {
	*estimateResult
	Parts  int `json:"parts"`
	Leaves int `json:"leaves"`
}

func split(c *cli.Context) error {
	args, err := operands(c, "INSTANCE")
	path, count := c.String("output"), c.Int("parts")
	switch {
	case err != nil:
		return err
	case count < 1 || count > parts.MaxParts:
		return badInputf("split needs --parts N, from 1 to %d", parts.MaxParts)
	case path == "" || path == "-":
		return badInputf("split needs -o DIR, a new or empty folder")
	}
	folder, err := parts.ClaimFolder(path)
	if err != nil {
		return partsError(c, err)
	}
	s, estimate, err := survey(c.Context, c, args[0], count)
	if err != nil {
		return err
	}
	defer s.Close()
	if !c.Bool("json") {
		_ = estimate.print(c.App.Writer) // the parts matter more, and the next write fails too
	} else if !c.Bool("quiet") {
		notef("work left: %s", estimate.workText())
	}
	if err := s.Write(c.Context, folder); err != nil {
		return partsError(c, err)
	}
	result := splitResult{estimate, count, s.Leaves}
	if c.Bool("json") {
		return estimate.exit(writeJSON(c.App.Writer, result))
	}
	return estimate.exit(result.printFiles(c.App.Writer, path))
}

func (r splitResult) printFiles(w io.Writer, folder string) error {
	out := newPrinter(w)
	if out.field("parts", "%d, from %s on", r.Parts, filepath.Join(folder, parts.PartName(1))); r.Settled {
		out.field("next", `"siding merge" on the folder; the parts are empty, and need no proof`)
		return out.Flush()
	}
	if r.Leaves < r.Parts {
		out.field("note", "there was work for only %s; the others are empty", plural(r.Leaves, "part"))
	}
	out.field("next", `"siding prove" on each part, and then "siding merge" on the folder`)
	return out.Flush()
}
