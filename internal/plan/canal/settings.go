package canal

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/siding/internal/plan/table"
)

// The settings that a flag can change, as a canal file names them.
const (
	SettingSpeed     = "speed"
	SettingFollowing = "following distance"
	SettingMaxStop   = "max stop"
	SettingMaxWait   = "max wait"
	SettingZone      = "time zone"
	SettingRoom      = "room"
	SettingRoomGap   = "room gap"
	SettingClosed    = "closed"
	SettingHeadway   = "headway"
)

const (
	settingVersion    = "version"
	settingName       = "canal"
	settingNote       = "note"
	settingDirections = "directions"
	settingClearance  = "clearance"
	settingStop       = "stop time"
)

const unlimited = "none off no keine unlimited unbegrenzt"

func settingFields() []table.Field {
	return []table.Field{
		{Name: settingVersion},
		{Name: settingName, Headings: "name kanal line strecke"},
		{Name: settingNote, Headings: "hinweis"},
		{Name: settingDirections, Headings: "richtungen"},
		{Name: SettingZone, Headings: "zeitzone"},
		{Name: SettingSpeed, Headings: "speedlimit geschwindigkeit höchstgeschwindigkeit tempolimit"},
		{Name: SettingFollowing, Headings: "followingdistances abstand mindestabstand sicherheitsabstand"},
		{Name: SettingMaxStop, Headings: "maximumstop maxhalt maxhaltezeit maximalehaltezeit"},
		{Name: SettingMaxWait, Headings: "maximumwait maxwaiting maxwaitingtime maxwartezeit maximalewartezeit"},
		{Name: SettingRoom},
		{Name: SettingRoomGap, Headings: "gap liegeabstand"},
		{Name: SettingClosed, Headings: "close closure closures sperrung sperrungen gesperrt sperre"},
		{Name: SettingHeadway, Headings: "headwaytime minheadway minimumheadway zugfolgezeit mindestzugfolgezeit zugfolge"},
		{Name: settingClearance, Headings: "crossingtime kreuzungszeit"},
		{Name: settingStop, Headings: stopHeadings + " stop"},
	}
}

func settingNames() string {
	var names []string
	for _, f := range settingFields() {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

const fastest = 500 * kilometre

func speedQuantity() table.Quantity {
	return table.Quantity{Dimension: table.Speed, Unit: "km/h", Min: 0.1, Max: fastest / kilometre}
}

var settingVocabulary = sync.OnceValue(func() table.Vocabulary { return table.NewVocabulary(settingFields()) })

// settingIn returns the setting that a row names, or "", with its values and their unit. A row of one cell is a title,
// unless it reads "setting: value".
func settingIn(row table.Row) (setting string, values []string, unit string) {
	cells := row.Filled()
	if i := strings.IndexAny(cells[0], ":="); i > 0 && len(cells) == 1 && i+1 < len(cells[0]) {
		cells = []string{cells[0][:i], strings.TrimSpace(cells[0][i+1:])}
	}
	if setting, unit = settingVocabulary().Find(cells[0]); strings.HasPrefix(cells[0], "#") {
		return "", nil, ""
	}
	if numbered, _ := settingVocabulary().Find(strings.TrimRight(cells[0], "0123456789 ")); numbered == SettingClosed {
		setting = numbered
	}
	values = cells[1:]
	if last := len(values) - 1; last > 0 && setting != settingDirections && setting != settingName && setting != settingNote && setting != SettingClosed && table.IsUnit(values[last]) {
		values, unit = values[:last], values[last]
	}
	if setting == SettingClosed && len(values) == 1 { // written as for the flag
		values = splitAtCommas(values[0])
	}
	return setting, values, unit
}

// readSettings reads the rows above the header, and those below the table. It returns the row of each setting.
func (c *Canal) readSettings(t *table.Table) (seen map[string]int) {
	seen = map[string]int{}
	for _, row := range t.Remarks() {
		setting, values, unit := settingIn(row)
		switch label := row.Filled()[0]; {
		case strings.HasPrefix(label, "#") || strings.HasPrefix(label, "sep="):
		case setting == "" && len(row.Filled()) > 1 && row.Number < t.Header.Number:
			t.Notef("row %d: ignored, because %s is not one of the settings: %s", row.Number, table.Quote(label), settingNames())
		case c.line == nil && slices.Contains([]string{SettingHeadway, settingClearance, settingStop}, setting):
			t.Notef("row %d: ignored, because the %s %v", row.Number, setting, errOnlyLines)
		case setting == SettingClosed && len(values) == 1 && !strings.Contains(values[0], ".."):
			t.Notef("row %d: ignored, because a closure %v", row.Number, errClosureForm)
		case setting == "" || t.RefuseFaults(row):
		case seen[setting] != 0 && setting != SettingClosed:
			t.ProblemAt(row.Number, row.First(), "row %d has already set the %s; remove one", seen[setting], setting)
		default:
			seen[setting] = row.Number
			c.readSetting(t, row, setting, values, unit)
		}
	}
	return seen
}

func (c *Canal) readSetting(t *table.Table, row table.Row, setting string, values []string, unit string) {
	if setting == SettingSpeed && unit == "" {
		unit = t.StatedUnit(setting, table.Speed)
	}
	if err := c.set(setting, values, unit); err != nil {
		t.ProblemAt(row.Number, row.First()+min(1, len(row.Filled())-1), "%s: %v", setting, err)
	} else if _, bare := table.Number(strings.Join(values, "")); setting == SettingSpeed && unit == "" && bare && mayBeKnots(c.Speed) {
		t.Notef("row %d: the speed has no unit, and was read as km/h; if it is in knots, write \"Speed (kn)\"", row.Number)
	}
}

// Set changes a setting to the value of a flag. It takes the name of either.
func (c *Canal) Set(name, value string) error {
	setting, _ := settingVocabulary().Find(name)
	if setting == "" {
		return fmt.Errorf("%s is not one of the settings: %s", table.Quote(name), settingNames())
	}
	values := []string{table.Tidy(value)}
	if setting == SettingFollowing || setting == SettingClosed {
		values = splitAtCommas(value)
	}
	return c.set(setting, values, "")
}

func splitAtCommas(text string) []string {
	values := strings.Split(text, ",")
	for i := range values {
		values[i] = table.Tidy(values[i])
	}
	return values
}

// set changes a setting to the cells that follow its name, which may have given their unit.
func (c *Canal) set(setting string, values []string, unit string) (err error) {
	if c.line != nil && (setting == SettingFollowing || setting == SettingRoomGap || setting == SettingMaxStop && !table.OneOf(strings.Join(values, ""), unlimited)) {
		return errors.New("does not apply to a line, which has a headway, tracks and a max wait")
	}
	switch setting {
	case SettingClosed:
		return c.close(values, unit)
	case settingName:
		c.Name = table.Printable(strings.Join(values, ", "))
		return nil
	case settingNote:
		c.Note = table.Printable(strings.Join(values, ", "))
		return nil
	case settingDirections:
		return c.setDirections(values)
	case SettingFollowing:
		return c.setFollowing(values, unit)
	}
	if len(values) != 1 {
		return fmt.Errorf("needs one value, but has %d", len(values))
	}
	switch value := values[0]; setting {
	case settingVersion:
		if n, _ := table.Integer(value); n != 1 {
			err = fmt.Errorf("this program reads version 1 of the canal file, not %s", table.Quote(value))
		}
	case SettingSpeed:
		c.Speed, err = speedQuantity().Parse(value, unit)
		c.hasSpeed = true
	case SettingRoom:
		err = c.setRoom(value)
	case SettingRoomGap:
		c.RoomGap, err = table.Quantity{Dimension: table.Length, Unit: "m", Max: 5000}.Parse(value, unit)
	case SettingHeadway, settingClearance, settingStop:
		err = c.setTime(setting, value, unit)
	case SettingMaxStop:
		c.MaxStop, err = parseCap(value, unit)
	case SettingMaxWait:
		c.MaxWait, err = parseCap(value, unit)
	case SettingZone:
		c.Zone, err = parseZone(value)
	}
	return err
}

func (c *Canal) setDirections(words []string) error {
	if len(words) != 2 || directionKey(words[0]) == directionKey(words[1]) || directionKey(words[0]) == "" || directionKey(words[1]) == "" {
		return errors.New("needs two different words in two cells: for travel towards the last siding, and towards the first")
	}
	c.Directions = [2]string{table.Printable(words[0]), table.Printable(words[1])}
	return nil
}

func (c *Canal) setFollowing(values []string, unit string) (err error) {
	if len(values) != 1 && len(values) != 2 && len(values) != groups {
		return fmt.Errorf("needs one distance for all ships, two for groups 1 to 3 and 4 to 6, or one for each of the %d groups, but has %d", groups, len(values))
	}
	if len(values) == 2 && len(values[0]) == 1 && values[0] != "0" && len(values[1]) == 3 {
		return fmt.Errorf("%s could be one distance or two; write it without a thousands separator, or with units", table.Quote(strings.Join(values, ",")))
	}
	for g := range c.Following {
		value := strings.TrimSpace(values[g*len(values)/groups])
		if c.Following[g], err = (table.Quantity{Dimension: table.Length, Unit: "m", Max: 100_000}).Parse(value, unit); err != nil {
			return err
		}
	}
	return nil
}

// parseCap reads "90" (minutes), "1.5 h", "1h30m", "1:30" or "none".
func parseCap(value, unit string) (*int64, error) {
	if table.OneOf(value, unlimited) {
		return nil, nil
	}
	if days, bare := table.Number(value); bare && days > 0 && days < 1 && len(value) >= len("0.125") {
		return nil, fmt.Errorf("%s may be a spreadsheet's fraction of a day; give minutes, or a time such as 1h30m", table.Quote(value))
	}
	const longest = 366 * 24 * time.Hour
	limit, err := table.Quantity{Dimension: table.Duration, Unit: "min", Max: longest.Minutes()}.Parse(value, unit)
	if err == nil {
		return &limit, nil
	}
	value = strings.NewReplacer(" ", "", "minutes", "m", "minuten", "m", "min.", "m", "min", "m", "m.", "m",
		"hours", "h", "hour", "h", "stunden", "h", "stunde", "h", "std.", "h", "std", "h", "h.", "h").Replace(strings.TrimSuffix(strings.ToLower(value), "."))
	if d, err := time.ParseDuration(value); err == nil && d >= 0 && d <= longest {
		return new(int64(d / time.Second)), nil
	}
	if limit, ok := parseDuration(strings.TrimSuffix(value, "h")); ok {
		return &limit, nil
	}
	return nil, fmt.Errorf("%w; give minutes, a time such as 1h30m, or none", err)
}
