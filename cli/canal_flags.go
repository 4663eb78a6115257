package cli

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"strings"

	"example.com/siding/internal/plan/canal"
	"github.com/urfave/cli/v2"
)

const (
	canalCategory = "For lists of ships or trains:"
	presetName    = "kiel"
)

// settingFlag is a flag that overrides a setting of the canal.
type settingFlag struct{ name, setting, usage string }

func settingFlags() []settingFlag {
	return []settingFlag{
		{"timezone", canal.SettingZone, "read and write clock times in `ZONE`, such as Europe/Berlin or UTC"},
		{"speed", canal.SettingSpeed, "set the speed limit to `KM/H`"},
		{"following-distance", canal.SettingFollowing, "keep `METRES` behind the ship ahead: 800, or 600,1000 for groups 1-3 and 4-6"},
		{"max-stop", canal.SettingMaxStop, "cap each stop at `TIME`: minutes, a duration such as 1h30m, or none"},
		{"max-wait", canal.SettingMaxWait, "cap each ship's total wait at `TIME`: minutes, a duration such as 3h, or none"},
		{"room", canal.SettingRoom, "let sidings hold any number of ships, or what the canal's file says: `RULE` is none or canal"},
		{"room-gap", canal.SettingRoomGap, "a ship that stops takes its length and `METRES` of a siding's room"},
		{"headway", canal.SettingHeadway, "on a line, keep trains of one direction `TIME` apart: minutes, or a time such as 90s"},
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

// shipListOptions is what the flags say about reading a ship list.
type shipListOptions struct {
	canal *canal.Canal
	dates canal.Dates
}

// readCanalFlags returns nil without --canal. Its errors exit 2.
func readCanalFlags(c *cli.Context) (o *shipListOptions, err error) {
	if !c.IsSet("canal") {
		if name := shipListFlagGiven(c); name != "" {
			return nil, badInputf("--%s applies to a table of ships, and needs --canal kiel or --canal FILE", name)
		}
		return nil, nil
	}
	o = &shipListOptions{dates: canal.Dates{Order: map[string]canal.DateOrder{"dmy": canal.DayFirst, "mdy": canal.MonthFirst}[c.String("date-order")]}}
	if c.IsSet("date") {
		if o.dates.Day, err = canal.ParseDay(c.String("date")); err != nil {
			return nil, badInputf("--date: %w", err)
		}
	}
	if o.canal, err = loadCanal(c.String("canal"), c.String("sheet")); err != nil {
		return nil, err
	}
	for _, f := range settingFlags() {
		if !c.IsSet(f.name) {
			continue
		}
		if err := o.canal.Set(f.setting, c.String(f.name)); err != nil {
			return nil, badInputf("--%s: %w", f.name, err)
		}
	}
	for _, closure := range c.StringSlice("close") {
		if err := o.canal.Set(canal.SettingClosed, closure); err != nil {
			return nil, badInputf("--close %q: %w", closure, err)
		}
	}
	return o, nil
}

// shipListFlagGiven returns the name of a flag that only a ship list heeds, or "" if none was given.
func shipListFlagGiven(c *cli.Context) string {
	for _, flag := range canalFlags() {
		if name := flag.Names()[0]; name != "canal" && name != "sheet" && c.IsSet(name) {
			return name
		}
	}
	return ""
}

func loadCanal(name, sheet string) (k *canal.Canal, err error) {
	if strings.EqualFold(name, presetName) {
		return canal.Kiel(), nil
	}
	if _, err := os.Stat(name); name != "-" && errors.Is(err, fs.ErrNotExist) {
		return nil, badInputf("--canal %q: there is no such file, and the only built-in canal is %s", name, presetName)
	}
	err = readInput(name, func(r *bufio.Reader) (err error) {
		k, err = readTable(name, sheet, r, canal.Read)
		return err
	})
	return k, err
}
