package cli

import (
	"slices"

	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

const liveCategory = "For live traffic:"

// liveFlags change the instance, so a plan or a certificate is checked with those that it was made with.
func liveFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "now", Category: liveCategory, Usage: "start no move that is still open before `TIME`: a clock time for a list, else a number"},
		&cli.StringFlag{Name: "keep", Category: liveCategory, Usage: "fix the moves before --now of `PLAN`, a timetable or a result, and stay close to the rest", TakesFile: true},
		&cli.StringSliceFlag{Name: "hold", Category: liveCategory, Usage: "fix a departure, as `WISH` says: \"Anna,Aue,2026-03-13 08:30\""},
		&cli.StringSliceFlag{Name: "first", Category: liveCategory, Usage: "let one go on from a place before another takes that section, as `WISH` says: \"Anna,Aue,Berta\""},
	}
}

// plannedFlags are for the commands that take what solve has made, and have no --start of their own.
func plannedFlags() []cli.Flag {
	start := &cli.StringFlag{Name: "start", Category: liveCategory, Usage: "hold the departures that the timetable in `FILE` marks as Fixed", TakesFile: true}
	return slices.Concat(liveFlags(), []cli.Flag{start}, canalFlags())
}

func softCapsFlag(usage string) cli.Flag {
	return &cli.BoolFlag{Name: "soft-caps", Category: liveCategory, Usage: usage, DisableDefaultText: true}
}

// readLiveFlags adds those that the command has to a request. Its errors exit 2.
func readLiveFlags(c *cli.Context, r *planning.Request) (err error) {
	r.Now, r.Holds, r.Firsts = c.String("now"), c.StringSlice("hold"), c.StringSlice("first")
	r.SoftCaps, r.Repair, r.Terse = c.Bool("soft-caps"), c.Bool("repair"), !c.Bool("explain")
	switch {
	case c.IsSet("now") && r.Now == "":
		return badInputf("--now: the time is empty")
	case r.Repair && !c.IsSet("start") && !c.IsSet("keep"):
		return badInputf("--repair needs a plan: --start FILE or --keep PLAN")
	case c.Command.Name == "draw" && !c.IsSet("keep"): // there it only draws a line
		r.Now = ""
	}
	if c.IsSet("keep") {
		if r.Keep, err = loadFile(c.String("keep")); err != nil {
			return err
		}
	}
	if c.IsSet("start") {
		r.Start, err = loadFile(c.String("start"))
	}
	return err
}

// noteOffset is for a command that hands the instance on, to where nothing knows of the past.
func noteOffset(c *cli.Context, p *planning.Problem) {
	if offset := p.Offset(objectiveFor(c, p)); offset != 0 {
		notef("note: the instance leaves out waiting by which the past has broken rules; add %d to its values and bounds", offset)
	}
}
