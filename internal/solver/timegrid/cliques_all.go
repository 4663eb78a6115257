package timegrid

import (
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
)

// addCliqueRows adds, for each segment and time, rows over all the legs that could be there. They are far stronger than
// the rows of single pairs where many jobs want the segment at once. Pairs that they miss are added as conflicts.
func (p *Program) addCliqueRows(ctx context.Context) error {
	for _, legs := range p.f.OnSegment {
		room := p.rooms(legs)
		entries := make([]event, len(legs))
		for i, u := range legs {
			entries[i].leg = u
		}
		for _, t := range p.timesOf(entries) {
			if err := p.check(ctx); err != nil {
				return err
			}
			m := moment{Program: p, t: t, room: room}
			for _, u := range legs {
				if _, possible := p.within(sum{}, p.during(u, t, max(room[u], p.duration(u)))); possible {
					side := int(indicator(p.job(u).Right))
					m.sides[side] = append(m.sides[side], u)
				}
			}
			m.addEntryRows()
			m.addHoldRows()
		}
	}
	return nil
}

// rooms returns, by leg, how long after its start it keeps all the other listed legs of its direction from starting.
// It leaves out legs that take no room, and those that a separation lets come closer.
func (w *windows) rooms(legs []int) map[int]int64 {
	usual := func(u int) int64 { return w.f.Legs[u].Processing + w.job(u).Headway }
	room := map[int]int64{}
	for i, u := range legs {
		closer := func(v int) bool {
			if room[v] == 0 || w.job(u).Right != w.job(v).Right {
				return false
			}
			a, b, ok := w.f.Gaps(u, v)
			return !ok || a < usual(u) || b < usual(v)
		}
		if usual(u) > 0 && (len(w.f.Instance.Separations) == 0 || !slices.ContainsFunc(legs[:i], closer)) {
			room[u] = usual(u)
		}
	}
	return room
}

// covered reports whether clique rows keep a pair apart wherever the grid is full.
func (w *windows) covered(p form.Pair, room map[int]int64) bool {
	if w.job(p.U).Right == w.job(p.V).Right {
		return p.A > 0 && p.B > 0 && p.A == room[p.U] && p.B == room[p.V]
	}
	return p.A > 0 && p.B > 0 && p.A == w.duration(p.U) && p.B == w.duration(p.V)
}

// timesOf returns the times at which one of the events can happen. Intervals that overlap do so where one of them begins.
func (p *Program) timesOf(events []event) (times []int64) {
	for _, e := range events {
		for n := range len(p.Times[e.leg]) + 1 {
			times = append(times, p.time(e.leg, n)+e.time)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// during says that leg u starts in (t − length, t].
func (p *Program) during(u int, t, length int64) Member {
	return Member{u, t - length + p.Step, t + p.Step}
}

// moment is a segment at one time.
type moment struct {
	*Program
	t     int64
	room  map[int]int64
	sides [2][]int // by direction, the legs that may matter then
}

// addEntryRows lets only one leg per direction be entering.
func (m *moment) addEntryRows() {
	for _, legs := range m.sides {
		m.AddClique(m.lane(legs, m.t, func(u int) int64 { return m.room[u] }))
	}
}

// lane lists the legs that start within a length before t. If no length exceeds the leg's room, that is a clique.
func (m *moment) lane(legs []int, t int64, length func(u int) int64) (c Clique) {
	for _, u := range legs {
		if l := length(u); l > 0 {
			c = append(c, m.during(u, t, l))
		}
	}
	return c
}

// addHoldRows keeps opposing legs from being on the segment together. Each leg gives a biclique: the opposing legs that
// exclude it, and the legs of its own direction that all of those exclude. Only one half of a biclique holds the segment.
func (m *moment) addHoldRows() {
	excluded := m.exclusions()
	done := map[[2]string]bool{}
	for side := range m.sides {
		for _, set := range slices.Compact(slices.Sorted(slices.Values(excluded[side]))) {
			var halves [2]string
			halves[side], halves[1-side] = containing(excluded[side], set), set
			if done[halves] {
				continue
			}
			done[halves] = true
			m.addBiclique(m.lanes(m.sides[0], halves[0], excluded[0], halves[1]), m.lanes(m.sides[1], halves[1], excluded[1], halves[0]))
		}
	}
}

// exclusions returns for each leg of each side the set of opposing legs that cannot be on the segment with it.
// A set is a string with a byte for each leg of its side: 1 for a member, and otherwise 0.
func (m *moment) exclusions() (excluded [2][]string) {
	for side, legs := range m.sides {
		set := make([]byte, len(m.sides[1-side]))
		for _, u := range legs {
			for i, v := range m.sides[1-side] {
				a, b, ok := m.f.Gaps(u, v)
				set[i] = byte(indicator(ok && a >= m.duration(u) && b >= m.duration(v)))
			}
			excluded[side] = append(excluded[side], string(set))
		}
	}
	return excluded
}

// containing returns the set of those sets that contain all of part.
func containing(sets []string, part string) string {
	result := make([]byte, len(sets))
	for i, set := range sets {
		result[i] = 1
		for k := 0; k < len(part) && result[i] == 1; k++ {
			if part[k] > set[k] {
				result[i] = 0
			}
		}
	}
	return string(result)
}

// lanes returns sums, each at most 1, that show one half of a biclique to be on the segment: the legs that entered at
// the same earlier time, and single legs. A leg that takes room gets a lane of its own only in its own biclique.
func (m *moment) lanes(side []int, half string, excluded []string, otherHalf string) (lanes []sum) {
	var legs []int
	var depth int64 // how long ago a leg that is still there may have finished entering
	for i, u := range side {
		if half[i] == 1 {
			legs = append(legs, u)
			if m.room[u] > 0 {
				depth = max(depth, m.duration(u)-m.room[u])
			}
		}
	}
	for i, u := range side {
		if half[i] == 1 && (m.room[u] == 0 || len(legs) == 1 || excluded[i] == otherHalf && m.duration(u) > m.room[u]) {
			if s, n := m.count(m.lane(side[i:i+1], m.t, m.duration)); n > 0 {
				lanes = append(lanes, s)
			}
		}
	}
	for ago := int64(0); ago <= depth && len(legs) > 1; ago += m.step {
		if s, n := m.count(m.lane(legs, m.t-ago, func(u int) int64 { return min(m.room[u], m.duration(u)-ago) })); n > 0 {
			lanes = append(lanes, s)
		}
	}
	return lanes
}

// addBiclique says that no lane of one half is in use together with a lane of the other.
func (m *moment) addBiclique(left, right []sum) {
	if len(left)*len(right) <= len(left)+len(right) {
		for _, l := range left {
			for _, r := range right {
				atMost(&m.Problem, sum{slices.Concat(l.terms, r.terms), l.constant + r.constant}, 1)
			}
		}
		return
	}
	rightHolds := m.addColumn(0, true, m.known != nil && slices.ContainsFunc(right, m.inUse))
	for _, l := range left {
		atMost(&m.Problem, l.plus(rightHolds, 1), 1)
	}
	for _, r := range right {
		atMost(&m.Problem, r.plus(rightHolds, -1), 0)
	}
}

// inUse reports whether the known schedule uses a lane.
func (p *Program) inUse(lane sum) bool {
	value := lane.constant
	for _, term := range lane.terms {
		value += term.Value * p.start[term.Column]
	}
	return value > 0
}
