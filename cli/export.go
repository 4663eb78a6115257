package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/siding/formulation"
	"example.com/siding/model"
	"github.com/urfave/cli/v2"
)

func exportFormats() []string { return []string{"mps", "lp", "json"} }

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write the MILP for another solver, or the instance as JSON",
		ArgsUsage: "INSTANCE -o FILE",
		Description: describe("The MILP is complete and exact: its optimum is the instance's. One that would be too large is refused, with its size.",
			"siding export line.json -o line.mps", "siding export ships.csv --canal kiel --formulation compact -o ships.lp",
			"siding export ships.csv --canal kiel -o ships.json"),
		Flags: append([]cli.Flag{
			outputFlag("write to `FILE`: the MILP as .mps or .lp, or the instance as .json"),
			&cli.StringFlag{Name: "format", Usage: "write `FORMAT` whatever the file's name: mps, lp or json", Action: oneOf("format", exportFormats())},
			&cli.StringFlag{Name: "formulation", Value: string(formulation.TimeIndexed), Usage: "state the MILP as `KIND`: time-indexed, or compact for big-M",
				Action: oneOf("formulation", []string{string(formulation.TimeIndexed), string(formulation.Compact)})},
			objectiveFlag(),
		}, plannedFlags()...),
		Action: export,
	}
}

func export(c *cli.Context) error {
	args, err := operands(c, "INSTANCE")
	if err != nil {
		return err
	}
	out, err := claimRequiredOutput(c, ".mps, .lp or .json")
	if err != nil {
		return err
	}
	format := cmp.Or(c.String("format"), out.format("json"))
	if !slices.Contains(exportFormats(), format) {
		return badInputf("%s: the name of an export must end in .mps, .lp or .json", out.name)
	}
	if format == "json" && c.IsSet("formulation") {
		return badInputf("--formulation is for a MILP: write .mps or .lp")
	}
	p, err := loadProblem(c, args[0])
	if err != nil {
		return err
	}
	noteOffset(c, p)
	if format == "json" {
		return out.write(func(w io.Writer) error { return model.WriteInstance(w, p.Instance) })
	}
	kind := formulation.Kind(c.String("formulation"))
	milp, err := formulation.Build(p.Instance, objectiveFor(c, p), kind)
	if errors.Is(err, formulation.ErrTooLarge) && kind != formulation.Compact {
		err = fmt.Errorf("%w; try --formulation compact", err)
	}
	if err != nil {
		return badInput(fileError(p.Name, err))
	}
	return out.write(func(w io.Writer) error { return milp.Write(w, formulation.Format(format)) })
}
