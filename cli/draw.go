package cli

import (
	"io"
	"slices"

	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

func drawCommand() *cli.Command {
	return &cli.Command{
		Name:      "draw",
		Usage:     "draw the time-distance diagram of a schedule",
		ArgsUsage: "INSTANCE SCHEDULE -o FILE",
		Description: describe("A schedule that breaks rules is drawn too, with its conflicts marked. --now alone only draws a line.",
			"siding draw line.json plan.json -o plan.svg", "siding draw ships.csv plan.xlsx --canal kiel -o plan.html",
			`siding draw ships.csv plan.xlsx --canal kiel -o morning.png --from "2026-05-11 06:00" --to "2026-05-11 12:00"`),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the diagram to `FILE`: .svg, .png or .html"),
			&cli.StringFlag{Name: "title", Usage: "put `TEXT` above the diagram", DefaultText: "the instance's name"},
		}, stretchFlags(), plannedFlags()),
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
	p, given, err := loadProblemAndSchedule(c)
	if err != nil {
		return err
	}
	if violations := p.Judge(given).Violations; len(violations) > 0 {
		notef("the schedule breaks %s; \"siding check\" lists them", plural(len(violations), "rule"))
	}
	options, err := askedDiagramOptions(c, p)
	if err != nil {
		return err
	}
	if c.IsSet("title") {
		options.Title = c.String("title")
	}
	return out.write(func(w io.Writer) error { return diagram.Write(w, format, p.Shown(), given.Schedule, options) })
}

// stretchFlags are read by askedDiagramOptions.
func stretchFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "from", Usage: "begin the diagram at `TIME`: a clock time for a list, else a number"},
		&cli.StringFlag{Name: "to", Usage: "end the diagram at `TIME`"},
	}
}

// askedDiagramOptions adds the times of --from, --to and --now to a problem's own options. Its errors exit 2.
func askedDiagramOptions(c *cli.Context, p *planning.Problem) (diagram.Options, error) {
	o := p.Diagram()
	for i, into := range []**int64{&o.From, &o.To, &o.Now} {
		if flag := []string{"from", "to", "now"}[i]; c.IsSet(flag) {
			t, err := p.ParseTime(c.String(flag))
			if err != nil {
				return o, badInputf("--%s: %w", flag, err)
			}
			*into = &t
		}
	}
	if o.From != nil && o.To != nil && *o.From >= *o.To {
		return o, badInputf("--to %q is not after --from %q", c.String("to"), c.String("from"))
	}
	return o, badInput(diagram.Check(p.Instance, o))
}

// diagramFormat goes by the output's name. A stream gets SVG.
func diagramFormat(out *output) (diagram.Format, error) {
	if out == nil || out.format("svg") == "svg" {
		return diagram.SVG, nil
	}
	format, err := diagram.FormatOf(out.name)
	return format, badInput(err)
}
