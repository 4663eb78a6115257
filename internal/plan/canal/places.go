package canal

import "example.com/siding/model"

// On a canal, segment n is section n. On a line each station is a segment too: station i is segment 2i+1, and section n
// is segment 2n.

// segmentOf returns the segment of a section.
func (c *Canal) segmentOf(section int) int {
	if c.line != nil {
		return 2 * section
	}
	return section
}

// IsStation reports whether a segment is a station of a line. A train enters it on arrival, and leaves it by its next start.
func (c *Canal) IsStation(segment int) bool { return c.line != nil && segment%2 == 1 }

// sidingBefore returns the index of the siding from which a ship enters a segment, or of the station that the segment is.
func (c *Canal) sidingBefore(segment int, d model.Direction) int {
	if c.IsStation(segment) {
		return segment / 2
	}
	if c.line != nil {
		segment /= 2
	}
	if d == model.Left {
		return segment
	}
	return segment - 1
}

// sidingAfter returns the index of the siding in which a ship leaves a segment, or of the station that the segment is.
func (c *Canal) sidingAfter(segment int, d model.Direction) int {
	return c.sidingBefore(segment, opposite(d))
}

func opposite(d model.Direction) model.Direction {
	if d == model.Left {
		return model.Right
	}
	return model.Left
}

// Place names the siding or station where a job of a direction waits for a segment.
func (c *Canal) Place(segment int, d model.Direction) string {
	return c.Sidings[c.sidingBefore(segment, d)].Name
}

// SegmentName names a station, or a section by its two ends.
func (c *Canal) SegmentName(segment int) string {
	if c.IsStation(segment) {
		return c.Place(segment, model.Right)
	}
	return c.Place(segment, model.Right) + " – " + c.Place(segment, model.Left)
}
