package cli

import (
	"cmp"
	"io"
	"strings"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/internal/plan/table"
	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

func canalCommand() *cli.Command {
	return &cli.Command{
		Name:      "canal",
		Usage:     "write the built-in canal as a file, to edit and use with --canal",
		ArgsUsage: "[kiel]",
		Description: describe("The file holds the sidings, the settings, and the sources and limits of the model. It is not navigation data.",
			"siding canal kiel -o my-canal.csv", "siding solve ships.csv --canal my-canal.csv"),
		Flags:  []cli.Flag{outputFlag("write to `FILE`, .csv or .xlsx, instead of standard output")},
		Action: writeCanal,
	}
}

func writeCanal(c *cli.Context) error {
	if name := strings.Join(c.Args().Slice(), " "); name != "" && !strings.EqualFold(name, planning.KielName) {
		return badInputf("%q: the only built-in canal is %s; usage: siding canal [%[2]s] [-o FILE]", name, planning.KielName)
	}
	out, err := claimOutput(cmp.Or(c.String("output"), "-"))
	if err != nil {
		return err
	}
	format := out.format("csv")
	if format != "csv" && format != "xlsx" {
		return badInputf("%s: the name of a canal file must end in .csv or .xlsx", out.name)
	}
	rows, header, err := canal.KielRows()
	if err != nil {
		return err
	}
	return out.write(func(w io.Writer) error { return table.Write(w, format, "Canal", rows, header) })
}
