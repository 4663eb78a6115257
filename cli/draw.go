package cli

import (
	"io"

	"example.com/siding/internal/plan/diagram"
	"github.com/urfave/cli/v2"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name:      "draw",
		Usage:     "draw the time-distance diagram of a schedule",
		ArgsUsage: "INSTANCE SCHEDULE -o FILE",
		Description: describe("A schedule that breaks rules is drawn too, with its conflicts marked.",
			"siding draw line.json plan.json -o plan.svg", "siding draw ships.csv plan.xlsx --canal kiel -o plan.html"),
		Flags: append([]cli.Flag{
			outputFlag("write the diagram to `FILE`: .svg, .png or .html"),
			&cli.StringFlag{Name: "title", Usage: "put `TEXT` above the diagram", DefaultText: "the instance's name"},
		}, canalFlags()...),
		Action: draw,
	}
}

func draw(c *cli.Context) error {
	out, err := claimRequiredOutput(c, ".svg, .png or .html")
	if err != nil {
		return err
	}
	format, err := diagramFormat(out)
	if err != nil {
		return err
	}
	p, schedule, err := loadProblemAndSchedule(c)
	if err != nil {
		return err
	}
	if _, violations := p.check(schedule); len(violations) > 0 {
		notef("the schedule breaks %s; \"siding check\" lists them", plural(len(violations), "rule"))
	}
	options := p.diagramOptions()
	if c.IsSet("title") {
		options.Title = c.String("title")
	}
	return out.write(func(w io.Writer) error { return diagram.Write(w, format, p.instance, schedule, options) })
}

// diagramFormat goes by the output's name. A stream gets SVG.
func diagramFormat(out *output) (diagram.Format, error) {
	if out == nil || out.format("svg") == "svg" {
		return diagram.SVG, nil
	}
	format, err := diagram.FormatOf(out.name)
	return format, badInput(err)
}
