package cli

import (
	"runtime"

	"example.com/siding/highs"
	"github.com/urfave/cli/v2"
)

// version also names the archives of make dist, which reads this line.
const version = "0.1.0"

func versionFlag() cli.Flag {
	return &cli.BoolFlag{Name: "version", Aliases: []string{"v"}, Usage: "print the versions of siding and of HiGHS", DisableDefaultText: true}
}

// withoutCommand is the action of the bare program.
func withoutCommand(c *cli.Context) error {
	switch {
	case c.Bool("version"):
		return printVersion(c)
	case c.Args().Present():
		return badInputf("the command must come first; see \"siding --help\"")
	}
	return cli.ShowAppHelp(c)
}

func printVersion(c *cli.Context) error {
	out := newPrinter(c.App.Writer)
	out.linef("siding %s (%s, %s/%s)", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	if library, err := highs.Locate(); err == nil {
		out.linef("%s", libraryText(library))
	} else {
		out.linef("%v", err)
	}
	return out.Flush()
}
