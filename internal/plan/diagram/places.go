package diagram

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/model"
)

// findStations marks the segments that are stations, and the sidings that are mere joints between two segments.
func (sc *scene) findStations() {
	segments := sc.in.Segments
	sc.station = make([]bool, len(segments)+2)
	for _, n := range sc.Stations {
		sc.station[n] = true
	}
	for i, s := range segments {
		if len(sc.Stations) == 0 && s.Tracks.Shared != nil && *s.Tracks.Shared > 1 {
			sc.station[i+1] = true
		}
	}
	sc.joint = make([]bool, len(segments)+1)
	for i := range sc.joint {
		switch {
		case len(sc.Sidings) > 0:
		case i == 0 || i == len(segments) || len(sc.Stations) > 0:
			sc.joint[i] = sc.station[i] || sc.station[i+1]
		default: // jobs from either side wait on their tracks
			sc.joint[i] = segments[i-1].Tracks.For(model.Right) != nil && segments[i].Tracks.For(model.Left) != nil
		}
	}
}

func (sc *scene) hasStations() bool { return slices.Contains(sc.station, true) }

// showsBlocks reports whether each segment between stations is named and set off. A railway, or any long line, is
// drawn by its stations alone.
func (sc *scene) showsBlocks() bool {
	const mostSegments = 12
	return !sc.hasStations() || len(sc.in.Segments) <= mostSegments && sc.Words == Jobs
}

// trackCount returns how many tracks a segment has in all, or 0 if a direction has no limit.
func (sc *scene) trackCount(n int) int64 {
	switch c := sc.in.Segments[n-1].Tracks; {
	case c.Shared != nil:
		return *c.Shared
	case c.Right != nil && c.Left != nil:
		return *c.Right + *c.Left
	}
	return 0
}

// isDouble reports whether a segment is open line with more than one track.
func (sc *scene) isDouble(n int) bool {
	return !sc.station[n] && (sc.trackCount(n) > 1 || sc.Words == Trains && sc.trackCount(n) == 0 && sc.in.Segments[n-1].AllCompatible)
}

// nameSidings takes the names from the options, or else from segments named like "A-B", "B-C", or else numbers them.
func (sc *scene) nameSidings() {
	for _, s := range sc.Sidings {
		sc.sidingNames = append(sc.sidingNames, s.Name)
	}
	for _, dash := range []string{" – ", "–", " - ", "-"} {
		if sc.sidingNames == nil && !sc.hasStations() {
			sc.sidingNames = chainedNames(sc.in.Segments, dash)
		}
	}
	if sc.namedPlaces = sc.sidingNames != nil; sc.namedPlaces {
		return
	}
	sc.sidingNames = []string{"left end"}
	for n := 1; n < len(sc.in.Segments); n++ {
		sc.sidingNames = append(sc.sidingNames, fmt.Sprint(sc.sidingWord(), " ", n))
	}
	sc.sidingNames = append(sc.sidingNames, "right end")
}

func chainedNames(segments []model.Segment, dash string) []string {
	var names []string
	for i, s := range segments {
		left, right, _ := strings.Cut(s.Name, dash)
		if left == "" || right == "" || i > 0 && left != names[i] {
			return nil
		}
		names = append(names[:i], left, right)
	}
	return names
}

func (sc *scene) sidingWord() string {
	if sc.Words == Trains && !sc.hasStations() {
		return "station"
	}
	return "siding"
}

func (sc *scene) sidingName(n int) string { return sc.sidingNames[n] }

func (sc *scene) segmentName(n int) string {
	word := "section"
	switch {
	case sc.namedPlaces:
		return cmp.Or(sc.in.Segments[n-1].Name, sc.sidingNames[n-1]+" – "+sc.sidingNames[n])
	case sc.station[n]:
		word = "station"
	case sc.Words == Jobs:
		word = "segment"
	}
	return cmp.Or(sc.in.Segments[n-1].Name, fmt.Sprint(word, " ", n))
}

// placeName names a siding or, if it is only a joint, the segment beside it that a job is on.
func (sc *scene) placeName(siding, segment int) string {
	if sc.joint[siding] {
		return sc.segmentName(segment)
	}
	return sc.sidingNames[siding]
}

func (sc *scene) heading(d model.Direction) string {
	siding, segment := len(sc.in.Segments), len(sc.in.Segments)
	if d == model.Left {
		siding, segment = 0, 1
	}
	if sc.namedPlaces || sc.joint[siding] && sc.in.Segments[segment-1].Name != "" {
		return "towards " + sc.placeName(siding, segment)
	}
	return string(d) + "bound"
}
