package cli

import (
	"cmp"
	"io"
	"os"

	"example.com/siding/highs"
	"github.com/urfave/cli/v2"
)

func highsCommand() *cli.Command {
	return &cli.Command{
		Name:  "highs",
		Usage: "install the HiGHS library, or say which one is in use",
		Description: describe("Only --method milp needs HiGHS. SIDING_HIGHS names the library to load; SIDING_HIGHS=off runs without one.",
			"siding highs install", "siding highs status"),
		Subcommands: []*cli.Command{
			{
				Name:        "install",
				Usage:       "install the HiGHS library for this user",
				Description: describe("Your own pip fetches a pinned version into your cache. No Python environment is changed.", "siding highs install"),
				Flags:       []cli.Flag{jsonFlag(), quietFlag()},
				Action:      installHiGHS,
			},
			abrupt(&cli.Command{
				Name:        "status",
				Usage:       "say which HiGHS library is in use",
				Description: describe("Exits 5 if there is none.", "siding highs status", "siding highs status || siding highs install"),
				Flags:       []cli.Flag{jsonFlag()},
				Action:      showHiGHS,
			}),
		},
	}
}

func installHiGHS(c *cli.Context) error {
	if _, err := operands(c); err != nil {
		return err
	}
	log := c.App.ErrWriter
	if c.Bool("quiet") {
		log = io.Discard
	}
	library, err := highs.Install(c.Context, log)
	if err != nil {
		return cmp.Or(interrupted(c.Context), err)
	}
	if named := os.Getenv("SIDING_HIGHS"); named != "" {
		notef("this library is not used while SIDING_HIGHS is set (to %s)", named)
	}
	return printLibrary(c, library)
}

func showHiGHS(c *cli.Context) error {
	if _, err := operands(c); err != nil {
		return err
	}
	library, err := highs.Locate()
	if err != nil {
		return err
	}
	return printLibrary(c, library)
}

func printLibrary(c *cli.Context, library highs.Library) error {
	if c.Bool("json") {
		return writeJSON(c.App.Writer, map[string]string{"version": library.Version, "path": library.Path})
	}
	out := newPrinter(c.App.Writer)
	out.linef("%s", libraryText(library))
	return out.Flush()
}

func libraryText(library highs.Library) string {
	return "HiGHS " + library.Version + " at " + library.Path
}
