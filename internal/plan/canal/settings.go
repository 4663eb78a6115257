package canal

import (
	"errors"
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // so that time zones work on a system that has none

	"example.com/siding/internal/plan/table"
)

// The settings that a flag can change, as a canal file names them.
const (
	SettingSpeed     = "speed"
	SettingFollowing = "following distance"
	SettingMaxStop   = "max stop"
	SettingMaxWait   = "max wait"
	SettingZone      = "time zone"
)

const (
	settingVersion    = "version"
	settingName       = "canal"
	settingNote       = "note"
	settingDirections = "directions"
)

func settingFields() []table.Field {
	return []table.Field{
		{Name: settingVersion},
		{Name: settingName, Headings: "name kanal line strecke"},
		{Name: settingNote, Headings: "hinweis"},
		{Name: settingDirections, Headings: "richtungen"},
		{Name: SettingZone, Headings: "zeitzone"},
		{Name: SettingSpeed, Headings: "speedlimit geschwindigkeit"},
		{Name: SettingFollowing, Headings: "followingdistances abstand"},
		{Name: SettingMaxStop},
		{Name: SettingMaxWait},
	}
}

func settingNames() string {
	var names []string
	for _, f := range settingFields() {
		names = append(names, f.Name)
	}
	return strings.Join(names, ", ")
}

func speedQuantity() table.Quantity {
	return table.Quantity{Dimension: table.Speed, Unit: "km/h", Min: 0.1, Max: 500}
}

// Set changes a setting to the value of a flag.
func (c *Canal) Set(setting, value string) error {
	values := []string{table.Tidy(value)}
	if setting == SettingFollowing {
		values = strings.Split(values[0], ",")
	}
	return c.set(setting, values, "")
}

// set changes a setting to the cells that follow its name, which may have given their unit.
func (c *Canal) set(setting string, values []string, unit string) (err error) {
	switch setting {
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
	if table.OneOf(value, "none off no keine unlimited") {
		return nil, nil
	}
	const longest = 366 * 24 * time.Hour
	limit, err := table.Quantity{Dimension: table.Duration, Unit: "min", Max: longest.Minutes()}.Parse(value, unit)
	if err == nil {
		return &limit, nil
	}
	if d, err := time.ParseDuration(strings.ReplaceAll(value, " ", "")); err == nil && d >= 0 && d <= longest {
		return new(int64(d / time.Second)), nil
	}
	if limit, ok := parseDuration(value); ok {
		return &limit, nil
	}
	return nil, fmt.Errorf("%w; give minutes, a time such as 1h30m, or none", err)
}

// parseZone reads a name such as Europe/Berlin, a fixed offset, or "none".
func parseZone(name string) (*time.Location, error) {
	if table.OneOf(name, "none") {
		return nil, nil
	}
	if offset, ok := parseOffset(strings.ToLower(name)); ok && !offset.central {
		return fixedZone(offset.seconds), nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" {
		return nil, fmt.Errorf("%s is not a time zone; use a name such as Europe/Berlin or UTC, an offset such as +01:00, or none", table.Quote(name))
	}
	return zone, nil
}

func fixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	return time.FixedZone(time.Time{}.In(time.FixedZone("", offset)).Format("UTC-07:00"), offset)
}
