package diagram

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/siding/model"
)

const marginGap = 8.0

// caption is a text beside the plot. In a list of them the earlier ones matter more, and are kept if not all fit.
type caption struct {
	text  string
	y     float64
	minor bool
}

// placeCaptions name the sidings and stations, the ends and the largest first, and then tell of the segments.
func (p *plot) placeCaptions(most float64) []caption {
	var captions []caption
	for _, i := range slices.Concat([]int{0, len(p.joint) - 1}, upTo(len(p.joint) - 1)[1:]) {
		if !p.joint[i] {
			captions = append(captions, caption{p.sidingNames[i], p.rows.siding(i).middle(), false})
		}
	}
	for _, n := range p.stationsByRank() {
		captions = append(captions, caption{p.segmentName(n), p.rows.segment(n).middle(), false})
	}
	for i, s := range p.in.Segments {
		var parts []string
		if !p.namedPlaces && !p.station[i+1] && p.showsBlocks() {
			parts = append(parts, p.segmentName(i+1))
		}
		if s.Passage != nil {
			parts = append(parts, fmt.Sprint("passage ", *s.Passage))
		}
		if len(parts) > 0 {
			captions = append(captions, caption{strings.Join(parts, ", "), p.rows.segment(i + 1).middle(), true})
		}
	}
	var major []string
	for _, c := range captions {
		if !c.minor {
			major = append(major, c.text)
		}
	}
	major = abbreviated(major, most)
	for i, c := range captions {
		if c.minor {
			captions[i].text = elided(clean(c.text), most*labelSize/smallSize)
		} else {
			captions[i].text = major[i]
		}
	}
	return captions
}

func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// stationsByRank returns the stations' numbers, those with most tracks first.
func (sc *scene) stationsByRank() []int {
	stations := slices.DeleteFunc(upTo(len(sc.station)), func(n int) bool { return !sc.station[n] })
	slices.SortStableFunc(stations, func(a, b int) int { return cmp.Compare(sc.trackCount(b), sc.trackCount(a)) })
	return stations
}

// factCaptions give the sidings' kilometres and room, and the stations' tracks.
func (p *plot) factCaptions() []caption {
	const longestFact = 170.0
	var captions []caption
	add := func(at band, parts ...string) {
		if text := strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", "); text != "" {
			captions = append(captions, caption{shortened(text, smallSize, false, longestFact), at.middle(), true})
		}
	}
	for _, n := range p.stationsByRank() {
		if tracks := p.trackCount(n); tracks > 0 {
			add(p.rows.segment(n), counted(int(tracks), "track"))
		}
	}
	for i, joint := range p.joint {
		var km, room string
		if len(p.Sidings) > 0 {
			km = fmt.Sprintf("km %.1f", (p.Sidings[i].FromKm+p.Sidings[i].ToKm)/2)
		}
		if i > 0 && i < len(p.in.Segments) && !joint {
			if room = roomText(p.in.Segments[i-1].Room); room != "" && km != "" {
				room += " m"
			}
		}
		add(p.rows.siding(i), km, room)
	}
	return captions
}

func roomText(c model.Capacity) string {
	amount := func(limit *int64) string {
		if limit == nil {
			return "any"
		}
		return number(*limit)
	}
	switch right, left := amount(c.Right), amount(c.Left); {
	case c.Shared != nil:
		return "room " + amount(c.Shared)
	case c.Right == nil && c.Left == nil:
		return ""
	case right == left:
		return "room 2 × " + right
	default:
		return "room ↓" + right + " ↑" + left
	}
}

// margin sets the captions that fit, just left of x = 0 (side -1) or just right of it (side 1), and returns their width.
func margin(captions []caption, side float64) (d *drawing, width float64) {
	d = &drawing{}
	for _, c := range captions {
		l := label{text: c.text, at: point{side * marginGap, c.y}, align: (1 - side) / 2, size: labelSize, colour: ink}
		if c.minor {
			l.size, l.colour = smallSize, mutedInk
		}
		if !slices.ContainsFunc(d.labels, func(other label) bool { return math.Abs(other.at.y-c.y) < lineHeight(labelSize) }) {
			d.labels = append(d.labels, l)
			width = max(width, marginGap+textWidth(l.text, l.size, false))
		}
	}
	return d, math.Ceil(width)
}
