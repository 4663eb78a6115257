package canal

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"time"
	_ "time/tzdata" // so that time zones work on a system that has none

	"example.com/siding/internal/plan/table"
)

// offset is how far a clock is ahead of UTC.
type offset struct {
	seconds int
	central bool           // it was written as CET or the like, which people also do when they mean summer time
	zone    *time.Location // if set, the offset is this zone's on the day
}

var centralEurope = sync.OnceValues(func() (*time.Location, error) { return time.LoadLocation("Europe/Berlin") })

type zonePatterns struct{ offset, universal, named, city, central, foreign, afterClock, denied *regexp.Regexp }

var zonePattern = sync.OnceValue(func() *zonePatterns {
	return &zonePatterns{
		offset:     regexp.MustCompile(`^(?:utc|gmt)? ?([-+−]) ?(\d\d?)(?::?([0-5]\d))?(?: ?h)?$`),
		universal:  regexp.MustCompile(`(?i)\b(?:utc|gmt|zulu|weltzeit|universal time|greenwich mean time)(?: ?([-+−] ?\d\d?(?::?\d\d)?))?\b`),
		named:      regexp.MustCompile(`(?i)\b(?:africa|america|asia|atlantic|australia|europe|indian|pacific)/[a-z_/-]+`),
		city:       regexp.MustCompile(`(?i)\b(uk|british|[a-z]+?)(?: summer)?(?: time|er zeit)\b|\b(bst)\b`),
		central:    regexp.MustCompile(`(?i)\b(?:ces?t|mes?z|deutsche zeit|german time)\b`),
		foreign:    regexp.MustCompile(`\b(?:[ECMPA][SD]T|EES?T|WET|[OW]ES?Z|MSK|[JKS]ST|SGT|HKT|AE[SD]T|Bordzeit|[Ss]hip'?s time)\b`),
		denied:     regexp.MustCompile(`(?i)\b(?:not|nicht)(?: in)? (?:utc|gmt)\b`),
		afterClock: regexp.MustCompile(`(?i)\d[:.]\d\d ?\(?(?:utc|gmt|ces?t|mes?z|bst)\b`),
	}
})

// parseOffset reads an offset or a zone's short name, in lower case.
func parseOffset(text string) (offset, bool) {
	switch text = strings.Trim(text, "()"); text {
	case "z", "utc", "gmt":
		return offset{}, true
	case "cet", "mez":
		return offset{seconds: 3600, central: true}, true
	case "cest", "mesz":
		return offset{seconds: 7200, central: true}, true
	}
	m := zonePattern().offset.FindStringSubmatch(text)
	if m == nil || digits(m[2]) > 14 {
		return offset{}, false
	}
	seconds := digits(m[2])*3600 + digits(m[3])*60
	if m[1] != "+" {
		seconds = -seconds
	}
	return offset{seconds: seconds}, true
}

// statedZone is what a heading, a title or a cell says about the zone of other cells.
type statedZone struct {
	offset
	given bool // the offset holds
	local bool // it says that times are the canal's own
}

func (z statedZone) stated() bool { return z.given || z.local }

var errZoneUnclear = errors.New("does not make the time zone clear; name it in the heading of the times, as (UTC), (UTC+01:00), (Europe/London) or (local)")

// zoneIn finds a time zone in a text such as "UTC+2", "MEZ/MESZ" or "All times are London time".
func zoneIn(text string) (statedZone, error) {
	if o, ok := parseOffset(strings.ToLower(text)); ok {
		return statedZone{offset: o, given: true}, nil
	}
	p := zonePattern()
	text = strings.ReplaceAll(text, "_UTC", " UTC")
	local := table.Mentions(text, "lt local localtime lokal lokale lokalzeit ortszeit")
	universal := p.universal.FindAllStringSubmatch(text, 2)
	zone, err := namedZoneIn(text)
	bare := len(universal) > 0 && universal[0][1] == ""
	switch {
	case err != nil:
		return statedZone{}, err
	case local && zone == nil && (len(universal) > 1 && !bare || len(universal) == 1 && p.denied.MatchString(text)):
		return statedZone{local: true}, nil // "local (UTC+1 or UTC+2)", "local, not UTC"
	case len(universal) > 1 && !strings.EqualFold(universal[0][1], universal[1][1]) && zone == nil,
		bare && (local || zone != nil || table.Mentions(text, "not nicht plus minus")):
		return statedZone{}, errZoneUnclear
	case zone != nil:
		return statedZone{offset: offset{zone: zone}, given: true}, nil
	case len(universal) > 0:
		if o, ok := parseOffset("utc" + universal[0][1]); ok {
			return statedZone{offset: o, given: true}, nil
		}
		return statedZone{}, errZoneUnclear
	case p.foreign.MatchString(text):
		return statedZone{}, errZoneUnclear
	}
	return statedZone{local: local}, nil
}

// namedZoneIn returns nil if the text names no zone that has rules of its own.
func namedZoneIn(text string) (*time.Location, error) {
	p := zonePattern()
	if name := p.named.FindString(text); name != "" {
		return loadZone(name)
	}
	if p.central.MatchString(text) {
		return centralEurope()
	}
	for _, m := range p.city.FindAllStringSubmatch(text, -1) {
		city := m[1]
		if table.OneOf(m[1]+m[2], "uk british bst") {
			city = "London"
		}
		if zone, err := loadZone("Europe/" + city); err == nil {
			return zone, nil
		}
	}
	return nil, nil
}

// loadZone also finds EUROPE/LONDON and america/new_york.
func loadZone(name string) (*time.Location, error) {
	spelt := []byte(strings.ToLower(name))
	for i := range spelt {
		if i == 0 || spelt[i-1] == '/' || spelt[i-1] == '_' {
			spelt[i] = strings.ToUpper(string(spelt[i]))[0]
		}
	}
	for _, name := range []string{name, string(spelt)} {
		if zone, err := time.LoadLocation(name); err == nil && name != "" {
			return zone, nil
		}
	}
	return nil, fmt.Errorf("%s is not a time zone; use a name such as Europe/Berlin or UTC, an offset such as +01:00, or none", table.Quote(name))
}

// parseZone reads the setting: a name such as Europe/Berlin, a fixed offset, or "none".
func parseZone(name string) (*time.Location, error) {
	if table.OneOf(name, "none") {
		return nil, nil
	}
	if offset, ok := parseOffset(strings.ToLower(name)); ok && !offset.central {
		return fixedZone(offset.seconds), nil
	}
	if table.OneOf(name, "mez mesz cest mez/mesz cet/cest") {
		return centralEurope()
	}
	return loadZone(name)
}

func fixedZone(offset int) *time.Location {
	if offset == 0 {
		return time.UTC
	}
	return time.FixedZone(time.Time{}.In(time.FixedZone("", offset)).Format("UTC-07:00"), offset)
}

// location returns the zone that an offset stands for.
func (o offset) location() *time.Location {
	if o.zone != nil {
		return o.zone
	}
	return fixedZone(o.seconds)
}
