package stops

import (
	"cmp"
	"math"
	"slices"

	"example.com/siding/model"
)

// traffic is a schedule, indexed by job and by segment.
type traffic struct {
	in        *model.Instance
	visits    [][]visit     // by job and leg; nil for a job without usable starts
	lanes     [][2][]*visit // by segment and side, in order of start
	listed    map[meeting]bool
	governed  map[meeting]bool // by a separation
	separated map[place][]separation
	onTracks  map[pool][]stay // in order of leaving
	inSidings map[pool][]stay // likewise
}

// visit is a leg with its times.
type visit struct {
	model.Leg
	job          int
	own          model.LegOverride
	ready, start int64
	latestEnd    int64 // of this visit and all before it in its lane
}

func (v *visit) end() int64 { return v.start + v.Processing + v.Transit }

type place struct{ segment, job int }

// meeting names two jobs on a segment, the lower index first.
type meeting struct{ segment, low, high int }

func meetingOf(segment, j, k int) meeting { return meeting{segment, min(j, k), max(j, k)} }

// separation is the gap that must be kept after another job, if that goes first.
type separation struct {
	job int
	gap int64
}

func newTraffic(in *model.Instance, s *model.Schedule) *traffic {
	t := &traffic{in: in, visits: make([][]visit, len(in.Jobs)), lanes: make([][2][]*visit, len(in.Segments))}
	index := make(map[string]int, len(in.Jobs))
	for j := range in.Jobs {
		index[in.Jobs[j].ID] = j
	}
	for _, entry := range s.Jobs {
		if j, known := index[entry.ID]; known && t.visits[j] == nil {
			t.addJob(j, entry.Starts)
		}
	}
	for _, sides := range t.lanes {
		for _, lane := range sides {
			slices.SortFunc(lane, func(a, b *visit) int { return cmp.Or(cmp.Compare(a.start, b.start), a.job-b.job) })
			latest := int64(math.MinInt64)
			for _, v := range lane {
				latest = max(latest, v.end())
				v.latestEnd = latest
			}
		}
	}
	t.indexExceptions(index)
	t.indexStays()
	return t
}

func (t *traffic) addJob(j int, starts []int64) {
	route := t.in.Route(j)
	if len(starts) != len(route) {
		return
	}
	t.visits[j] = make([]visit, len(route))
	end := t.in.Jobs[j].Release
	for k, leg := range route {
		v := &t.visits[j][k]
		*v = visit{Leg: leg, job: j, ready: end + leg.Dwell, start: starts[k]}
		if own := t.in.Jobs[j].Legs; len(own) > 0 {
			v.own = own[k]
		}
		end = v.end()
		lane := &t.lanes[leg.Segment-1][t.side(j)]
		*lane = append(*lane, v)
	}
}

// indexExceptions records the pairs that the instance lists as compatible or separates.
func (t *traffic) indexExceptions(index map[string]int) {
	t.listed, t.governed, t.separated = map[meeting]bool{}, map[meeting]bool{}, map[place][]separation{}
	for i := range t.in.Segments {
		for _, ids := range t.in.Segments[i].Compatible {
			t.listed[meetingOf(i+1, index[ids[0]], index[ids[1]])] = true
		}
	}
	for _, s := range t.in.Separations {
		j, k := index[s.Jobs[0]], index[s.Jobs[1]]
		t.governed[meetingOf(s.Segment, j, k)] = true
		first, second := place{s.Segment, j}, place{s.Segment, k}
		t.separated[second] = append(t.separated[second], separation{j, s.Gaps[0]})
		t.separated[first] = append(t.separated[first], separation{k, s.Gaps[1]})
	}
}

func (t *traffic) side(job int) int {
	if t.in.Jobs[job].Direction == model.Left {
		return 1
	}
	return 0
}

// before returns the last visits of one side that start v's segment before it does.
func (t *traffic) before(v *visit, side int) []*visit {
	lane := t.lanes[v.Segment-1][side]
	n, _ := slices.BinarySearchFunc(lane, v.start, func(other *visit, start int64) int { return cmp.Compare(other.start, start) })
	return lane[max(0, n-maxLookBack):n]
}

// visitOf returns a job's visit of a segment, or nil.
func (t *traffic) visitOf(job, segment int) *visit {
	visits := t.visits[job]
	if len(visits) == 0 {
		return nil
	}
	k := max(segment-visits[0].Segment, visits[0].Segment-segment)
	if k >= len(visits) || visits[k].Segment != segment {
		return nil
	}
	return &visits[k]
}

func (t *traffic) isSeparated(a, b *visit) bool {
	return t.governed[meetingOf(a.Segment, a.job, b.job)]
}

func (t *traffic) mayMeet(a, b *visit) bool {
	segment := &t.in.Segments[a.Segment-1]
	return segment.AllCompatible ||
		segment.Passage != nil && *t.in.Jobs[a.job].Group+*t.in.Jobs[b.job].Group <= *segment.Passage ||
		t.listed[meetingOf(a.Segment, a.job, b.job)]
}
