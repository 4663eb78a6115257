package cli

import (
	"path/filepath"

	"example.com/siding"
	"github.com/urfave/cli/v2"
)

func checkpointFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "checkpoint", Usage: "keep the run's state in the folder `DIR`, and carry on from it", TakesFile: true},
		&cli.BoolFlag{Name: "drop-checked", DisableDefaultText: true,
			Usage: "check each part of the proof, then delete it from --checkpoint; the record that is left is not a certificate"},
	}
}

func readCheckpointFlags(c *cli.Context, o *siding.Options) error {
	switch o.Checkpoint, o.DropChecked = c.String("checkpoint"), c.Bool("drop-checked"); {
	case c.IsSet("checkpoint") && (o.Checkpoint == "" || o.Checkpoint == "-"):
		return badInputf("--checkpoint %q: give the name of a folder", o.Checkpoint)
	case o.Checkpoint != "" && c.Bool("repair"):
		return badInputf("--repair does not search, so it cannot go with --checkpoint")
	case o.DropChecked && o.Checkpoint == "":
		return badInputf("--drop-checked needs --checkpoint DIR")
	case o.DropChecked && c.IsSet("certificate"):
		return badInputf("--drop-checked cannot go with --certificate: a certificate needs every part, and the record of a dropped one is no substitute")
	}
	for _, flag := range []string{"output", "diagram", "certificate", "by-siding"} {
		if o.Checkpoint != "" && c.IsSet(flag) && filepath.Clean(c.String(flag)) == filepath.Clean(o.Checkpoint) {
			return badInputf("%s is named for both --checkpoint and --%s", o.Checkpoint, flag)
		}
	}
	return nil
}
