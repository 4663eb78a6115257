package diagram

import (
	"fmt"
	"slices"
	"time"
)

// period is a stretch of the instance's time.
type period struct{ from, to int64 }

func (p period) holds(t int64) bool { return p.from <= t && t < p.to }

// zone is the clock's offset from UTC, in seconds, from a time of the instance on.
type zone struct {
	From   int64  `json:"from"`
	Offset int    `json:"offset"`
	Name   string `json:"name"`
}

// readClock finds the clock's zones around the scene's times, and the periods that a change of clocks shows twice.
func (sc *scene) readClock() {
	const mostZones = 100
	for t := sc.first - day; sc.Clock != nil && t <= sc.last+day && len(sc.zones) < mostZones; {
		at := sc.Clock(t)
		name, offset := at.Zone()
		if n := len(sc.zones); n > 0 && sc.zones[n-1].Offset > offset {
			back := int64(sc.zones[n-1].Offset - offset)
			if t-back < sc.last && t+back > sc.first {
				sc.repeated = append(sc.repeated, period{t - back, t + back})
			}
		}
		sc.zones = append(sc.zones, zone{t, offset, name})
		_, end := at.ZoneBounds()
		if end.IsZero() || end.Unix() <= at.Unix() {
			break
		}
		t += end.Unix() - at.Unix()
	}
}

// timeOfDay writes a time in a layout, with its zone if the clock shows it twice.
func (sc *scene) timeOfDay(t int64, layout string) string {
	if slices.ContainsFunc(sc.repeated, func(p period) bool { return p.holds(t) }) {
		layout += " MST"
	}
	return sc.Clock(t).Format(layout)
}

// isDated reports whether the clock knows the date. One that does not starts in the year 1.
func (sc *scene) isDated() bool { return sc.Clock(0).Year() > 1 }

func (sc *scene) date(t int64) string {
	if !sc.isDated() {
		return fmt.Sprint("day ", (sc.Clock(t).Unix()-time.Time{}.Unix()+day)/day)
	}
	return sc.Clock(t).Format("2 Jan")
}

// moment writes a point in time.
func (sc *scene) moment(t int64) string {
	if sc.Clock == nil {
		return number(t)
	}
	return sc.date(t) + " " + sc.timeOfDay(t, time.TimeOnly)
}
