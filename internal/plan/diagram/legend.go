package diagram

import (
	"slices"

	"example.com/siding/model"
)

const keyWidth = 24.0

// key is an entry of the legend. Its sample lies around y = 0, from x = 0 to keyWidth.
type key struct {
	text   string
	sample drawing
}

func lineKey(text string, with pen, rise float64) key {
	return key{shortened(text, labelSize, false, 240), drawing{lines: []line{{point{0, rise}, point{keyWidth, -rise}, with}}}}
}

func areaKey(text string, c colour, opacity float64) key {
	return key{text, drawing{areas: []area{{rect{point{0, -5}, point{keyWidth, 5}}, c, opacity}}}}
}

// legend explains the marks that the scene has.
func (sc *scene) legend() []key {
	keys := []key{
		lineKey(sc.heading(model.Right), trackPen(model.Right), -5),
		lineKey(sc.heading(model.Left), trackPen(model.Left), 5),
		lineKey("waiting", stopPen(), 0),
	}
	add := func(needed bool, k key) {
		if needed {
			keys = append(keys, k)
		}
	}
	anyJob := func(is func(j journey) bool) bool { return slices.ContainsFunc(sc.journeys, is) }
	station, middle := areaKey("station, with its tracks", bandColour, 1), []point{{keyWidth / 2, 0}}
	station.sample.lines = []line{{point{0, -2}, point{keyWidth, -2}, railPen()}, {point{0, 2}, point{keyWidth, 2}, railPen()}}
	add(slices.Contains(sc.joint, false), areaKey(sc.sidingWord(), bandColour, 1))
	add(sc.hasStations(), station)
	add(slices.ContainsFunc(upTo(len(sc.joint))[1:], sc.isDouble), areaKey("double track", doubleColour, 1))
	add(len(sc.full) > 0, areaKey("full", fullColour, fullOpacity))
	add(len(sc.closures()) > 0, areaKey("closed", mutedInk, closedOpacity))
	add(anyJob(func(j journey) bool { return slices.ContainsFunc(upTo(len(j.route)), j.isFixed) }), key{"fixed move", drawing{dots: middle}})
	add(len(sc.Sidings) == 0 && anyJob(func(j journey) bool { return j.route[0].Processing > 0 }), areaKey("processing", rightColour, bodyOpacity))
	add(len(sc.repeated) > 0, areaKey("the clocks repeat this hour", repeatColour, repeatOpacity))
	add(len(sc.violations) > 0, key{"conflict", drawing{crosses: middle}})
	add(anyJob(func(j journey) bool { return j.Group != nil }), key{text: "(n): traffic group"})
	return keys
}
