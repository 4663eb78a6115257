package dispatch

import (
	"cmp"
	"slices"
	"sort"

	"example.com/siding/internal/solver/form"
)

// moment orders the moves of all jobs. Within an instant, a move that has to wait for another is one deeper than that.
// At equal depth the job that was planned last goes first, so it can still leave a track that another is about to enter.
type moment struct {
	time  int64
	depth int32
	plan  int32 // counts down
}

func (m moment) before(o moment) bool {
	if m.time != o.time {
		return m.time < o.time
	}
	return cmp.Or(cmp.Compare(m.depth, o.depth), cmp.Compare(m.plan, o.plan)) < 0
}

// load is how much of a pool of tracks or room is taken, over time.
type load struct {
	size    int64
	changes []change // in order
}

type change struct {
	at    moment
	taken int64 // from then on
}

func newLoads(pools []form.Pool) []load {
	loads := make([]load, len(pools))
	for i, pool := range pools {
		loads[i] = load{pool.Size, make([]change, 0, 2*len(pool.Legs))}
	}
	return loads
}

// index returns how many changes come before m.
func (l *load) index(m moment) int {
	return sort.Search(len(l.changes), func(i int) bool { return !l.changes[i].at.before(m) })
}

func (l *load) takenBefore(i int) int64 {
	if i == 0 {
		return 0
	}
	return l.changes[i-1].taken
}

// blocked reports whether an amount does not fit at some time between two moments, and if so the change that ends the
// last such time. The amount must be at most the size.
func (l *load) blocked(from, to moment, amount int64) (until moment, blocked bool) {
	for i := l.index(to); i > 0; i-- {
		if l.changes[i-1].taken+amount > l.size {
			for l.changes[i].taken+amount > l.size { // the last change leaves nothing taken
				i++
			}
			return l.changes[i].at, true
		}
		if l.changes[i-1].at.before(from) {
			break
		}
	}
	return moment{}, false
}

// take takes an amount between two moments, which no other job's moves have.
func (l *load) take(from, to moment, amount int64) {
	first, last := l.index(from), l.index(to)
	l.changes = slices.Insert(l.changes, last, change{to, l.takenBefore(last)})
	l.changes = slices.Insert(l.changes, first, change{from, l.takenBefore(first)})
	for i := first; i <= last; i++ {
		l.changes[i].taken += amount
	}
}

// giveBack undoes take.
func (l *load) giveBack(from, to moment, amount int64) {
	first := l.index(from)
	last := max(l.index(to), first+1)
	for i := first; i < last; i++ {
		l.changes[i].taken -= amount
	}
	l.changes = slices.Delete(slices.Delete(l.changes, last, last+1), first, first+1)
}

// overfills reports whether starts take more of some pool than there is. It does not look for an order within an instant.
func overfills(f *form.Form, starts []int64) bool {
	var events [][2]int64 // time and amount; what is given back sorts first
	exceeds := func(pool form.Pool, stay func(u int) (from, to, amount int64)) bool {
		events = events[:0]
		for _, u := range pool.Legs {
			if from, to, amount := stay(u); from < to {
				events = append(events, [2]int64{from, amount}, [2]int64{to, -amount})
			}
		}
		slices.SortFunc(events, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
		var taken int64
		return slices.ContainsFunc(events, func(e [2]int64) bool { taken += e[1]; return taken > pool.Size })
	}
	onTrack := func(u int) (from, to, amount int64) {
		next, after := f.Leaves(u)
		return starts[u], starts[next] + after, 1
	}
	stopped := func(u int) (from, to, amount int64) {
		return starts[u-1] + f.Legs[u].Lag, starts[u], f.Jobs[f.Legs[u].Job].Length
	}
	return slices.ContainsFunc(f.Tracks, func(p form.Pool) bool { return exceeds(p, onTrack) }) ||
		slices.ContainsFunc(f.Rooms, func(p form.Pool) bool { return exceeds(p, stopped) })
}
