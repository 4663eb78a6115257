package cli

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"example.com/siding/internal/planning"
	"github.com/urfave/cli/v2"
)

const canalCategory = "For lists of ships or trains:"

// settingFlag is a flag that overrides a setting of the canal.
type settingFlag struct{ name, usage string }

func settingFlags() []settingFlag {
	return []settingFlag{
		{"timezone", "read and write clock times in `ZONE`, such as Europe/Berlin or UTC"},
		{"speed", "set the speed limit to `KM/H`"},
		{"following-distance", "keep `METRES` behind the ship ahead: 800, or 600,1000 for groups 1-3 and 4-6"},
		{"max-stop", "cap each stop at `TIME`: minutes, a duration such as 1h30m, or none"},
		{"max-wait", "cap each ship's total wait at `TIME`: minutes, a duration such as 3h, or none"},
		{"room", "let sidings hold any number of ships, or what the canal's file says: `RULE` is none or canal"},
		{"room-gap", "a ship that stops takes its length and `METRES` of a siding's room"},
		{"headway", "on a line, keep trains of one direction `TIME` apart: minutes, or a time such as 90s"},
	}
}

// canalFlags are the flags of every command that takes an INSTANCE.
func canalFlags() []cli.Flag {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "canal", Category: canalCategory, Usage: "read INSTANCE as a list of ships or trains on this `CANAL`: kiel, a canal file or a line file", TakesFile: true},
		&cli.StringFlag{Name: "sheet", Category: canalCategory, Usage: "read the sheet `NAME` of a workbook", DefaultText: "the one that fits, or the active one"},
		&cli.StringFlag{Name: "date", Category: canalCategory, Usage: "take times without a date to start on `DAY`, such as 2026-03-13"},
		&cli.StringFlag{Name: "date-order", Category: canalCategory, Usage: "read dates such as 03/04/2026 in this `ORDER`: dmy or mdy", Action: oneOf("date-order", []string{"dmy", "mdy"})},
	}
	for _, f := range settingFlags() {
		flags = append(flags, &cli.StringFlag{Name: f.name, Category: canalCategory, Usage: f.usage, DefaultText: "the canal's"})
	}
	return append(flags, &cli.StringSliceFlag{Name: "close", Category: canalCategory,
		Usage: "close the sections between two places, as `CLOSURE` says: \"Aue..Mühle,2026-03-13 08:00,2026-03-13 10:00\""})
}

// listSettings returns the flags that only a list heeds.
func listSettings(c *cli.Context) (settings []planning.Setting) {
	for _, name := range planning.ListSettings() {
		values := []string{c.String(name)}
		if name == "close" {
			values = c.StringSlice(name)
		}
		for _, value := range values {
			if c.IsSet(name) {
				settings = append(settings, planning.Setting{Name: name, Value: value})
			}
		}
	}
	return settings
}

// loadCanal returns nil without --canal. Its errors exit 2.
func loadCanal(c *cli.Context) (*planning.File, error) {
	name := c.String("canal")
	if !c.IsSet("canal") {
		return nil, nil
	} else if strings.EqualFold(name, planning.KielName) {
		return planning.Kiel(), nil
	}
	if _, err := os.Stat(name); name != "-" && errors.Is(err, fs.ErrNotExist) {
		return nil, badInputf("--canal %q: there is no such file, and the only built-in canal is %s", name, planning.KielName)
	}
	return loadFile(name)
}
