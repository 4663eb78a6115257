package cli

import (
	"cmp"
	"io"
	"time"

	"example.com/siding/internal/parts"
	"github.com/urfave/cli/v2"
)

func proveCommand() *cli.Command {
	return &cli.Command{
		Name:      "prove",
		Usage:     "prove one part of a split, on one core",
		ArgsUsage: "PART",
		Description: describe("It writes NAME.proof beside NAME.part, and does nothing if that is there and whole. However a run is\n"+
			"stopped, the next goes on from the last leaf that it finished. It exits 0 only once the proof is whole.",
			"siding prove work/0001.part",
			"parallel siding prove ::: work/*.part"),
		Flags:  []cli.Flag{outputFlag("write the proof to `FILE`; merge reads the names that end in .proof"), jsonFlag(), quietFlag()},
		Action: prove,
	}
}

// proveResult is what prove prints with --json.
type proveResult struct {
	parts.Tally
	File    string  `json:"file"`
	Seconds float64 `json:"seconds"`
}

func prove(c *cli.Context) error {
	began := time.Now()
	args, err := operands(c, "PART")
	if err != nil {
		return err
	}
	if args[0] == "-" || c.String("output") == "-" {
		return badInputf("prove works on files, not on standard input or output")
	}
	path := cmp.Or(c.String("output"), parts.ProofPath(args[0]))
	var progress func(parts.Tally)
	if !c.Bool("quiet") {
		progress = leafProgress(args[0], began)
	}
	tally, err := parts.Prove(c.Context, args[0], path, progress)
	if err != nil {
		if tally.Proved > 0 {
			notef("%s: %d of %d leaves are kept; the same command goes on from there", args[0], tally.Proved, tally.Leaves)
		}
		return partsError(c, err)
	}
	result := proveResult{tally, path, secondsSince(began)}
	if c.Bool("json") {
		return writeJSON(c.App.Writer, result)
	}
	return result.print(c.App.Writer, time.Since(began))
}

// leafProgress tells of finished leaves, but seldom: many provers may share one terminal.
func leafProgress(name string, began time.Time) func(parts.Tally) {
	last := began
	return func(t parts.Tally) {
		if time.Since(last) >= slowestLine && t.Proved < t.Leaves {
			last = time.Now()
			notef("%s: %d of %d leaves after %s", name, t.Proved, t.Leaves, elapsedText(time.Since(began)))
		}
	}
}

func (r proveResult) print(w io.Writer, elapsed time.Duration) error {
	out, remark := newPrinter(w), ""
	if r.Improved {
		remark = "; it holds a better schedule"
	}
	switch {
	case r.Leaves == 0:
		out.linef("%s: part %d is empty", r.File, r.Part)
	case r.Resumed == r.Leaves:
		out.linef("%s: part %d was proved already%s", r.File, r.Part, remark)
	case r.Resumed > 0:
		out.linef("%s: part %d is proved, after %s from leaf %d on%s", r.File, r.Part, elapsedText(elapsed), r.Resumed+1, remark)
	default:
		out.linef("%s: part %d is proved, after %s%s", r.File, r.Part, elapsedText(elapsed), remark)
	}
	return out.Flush()
}
