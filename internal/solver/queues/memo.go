package queues

import "slices"

// memoLegs is how many legs the states that a certificate may refer back to have in all.
const memoLegs = 1 << 18

// A look-up gives up after this many states with the same legs and slot orders.
const mostComparisons = 64

// memo keeps the bounds of the latest finished states. They are numbered from 1, and old ones are overwritten.
type memo struct {
	*layout
	entries []entry // a ring
	newest  map[uint64]int
	count   int
	window  int
}

type entry struct {
	*state
	bound int64
	key   uint64
	older int // the state before it with the same key
}

func newMemo(l *layout) memo {
	return memo{layout: l, newest: map[uint64]int{}, window: memoLegs / max(len(l.legs), 16)}
}

func (m *memo) forget() {
	m.count = 0
	clear(m.newest)
}

func keyOf(s *state) (key uint64) {
	const golden = 0x9E3779B97F4A7C15
	for _, open := range s.open {
		key = (key ^ key>>29 ^ uint64(open)) * golden
	}
	for _, n := range s.yields {
		key = 131*key + uint64(n)
	}
	return key
}

func (m *memo) keep(s *state, key uint64, bound int64) {
	i := m.count % m.window
	if i == len(m.entries) {
		m.entries = append(m.entries, entry{state: m.newState()})
	}
	e := &m.entries[i]
	if m.count++; m.newest[e.key] == m.count-m.window {
		delete(m.newest, e.key)
	}
	e.set(s)
	e.bound, e.key, e.older = bound, key, m.newest[key]
	m.newest[key] = m.count
}

// recall looks for a state that is nowhere harder than s and has a bound of at least goal. It returns how many were kept
// after that one.
func (m *memo) recall(s *state, key uint64, goal int64) (age int, bound int64, ok bool) {
	for n, tries := m.newest[key], 0; n > max(0, m.count-m.window) && tries < mostComparisons; tries++ {
		e := &m.entries[(n-1)%m.window]
		if e.bound >= goal && m.noHarder(e.state, s) {
			return m.count - n, e.bound, true
		}
		n = e.older
	}
	return 0, 0, false
}

func (l *layout) noHarder(a, b *state) bool {
	for u, head := range a.head {
		if head > b.head[u] && l.isOpen(a, u) {
			return false
		}
	}
	for segment, passed := range a.passed {
		if passed&^b.passed[segment] != 0 {
			return false
		}
	}
	return slices.Equal(a.open, b.open) && slices.Equal(a.yields, b.yields)
}
