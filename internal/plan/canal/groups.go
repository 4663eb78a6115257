package canal

// groups is the number of traffic groups, which count from 1.
const groups = 6

// hull is a ship's dimensions. One that is not known is 0.
type hull struct{ length, beam, draught int64 }

// groupLimit is the largest ship of a traffic group. It may have the full beam up to the short length; each further
// metre, up to the long length, takes 0.1 m off the beam.
type groupLimit struct {
	short, long, beam int64
	draught           int64 // 0 if the group has no limit
}

// deepest is the greatest draught that any group names.
const deepest = 9500

var groupLimits = [groups]groupLimit{
	{45 * metre, 55 * metre, 9500, 3100},
	{65 * metre, 85 * metre, 13000, 3700},
	{120 * metre, 140 * metre, 19000, 6100},
	{130 * metre, 160 * metre, 23500, deepest},
	{200 * metre, 210 * metre, 28000, 0},
	{235 * metre, 235 * metre, 32500, 0},
}

func (h hull) complete() bool { return h.length > 0 && h.beam > 0 && h.draught > 0 }

// group returns the lowest traffic group that the hull fits, or 0 if it is too large for all.
func (h hull) group() int64 {
	for g, limit := range groupLimits {
		if h.length <= limit.long && 10*h.beam <= 10*limit.beam-max(0, h.length-limit.short) && (limit.draught == 0 || h.draught <= limit.draught) {
			return int64(g + 1)
		}
	}
	return 0
}
