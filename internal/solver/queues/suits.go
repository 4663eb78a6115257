package queues

import "example.com/siding/internal/solver/form"

// Suits reports whether the method applies, enough of the jobs would queue behind others of their direction, and no cap
// is likely to spoil its schedules.
func Suits(f *form.Form) bool {
	const leastQueued = 5
	if len(f.Legs) > mostLegs || queued(f, true)+queued(f, false) < max(leastQueued, 2*len(f.Jobs)/5) {
		return false
	}
	l, err := newLayout(f)
	return err == nil && !l.tightlyCapped()
}

// tightlyCapped reports whether some leg cannot wait for two thirds of its partners.
func (l *layout) tightlyCapped() bool {
	for u := range l.legs {
		var wait int64
		for _, p := range l.legs[u].partners {
			wait += l.leastGap(p.leg, ^jobSet(0))
		}
		if given := &l.form.Legs[u]; given.Earliest+wait*2/3 > given.Latest {
			return true
		}
	}
	return false
}

// queued returns how many jobs of a direction wait on its worst segment, if they go in the order in which they come
// and nothing else delays them.
func queued(f *form.Form, right bool) (most int) {
	var legs []int
	alone := f.Alone()
	for segment := range f.OnSegment {
		count, ahead, start := 0, -1, int64(0)
		legs = f.AppendInOrder(legs[:0], segment, alone)
		for _, u := range legs {
			if f.Jobs[f.Legs[u].Job].Right != right {
				continue
			}
			if ahead >= 0 && start+gap(f, ahead, u) > alone[u] {
				start, count = start+gap(f, ahead, u), count+1
			} else {
				start = alone[u]
			}
			ahead = u
		}
		most = max(most, count)
	}
	return most
}
