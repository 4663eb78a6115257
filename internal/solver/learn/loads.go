package learn

// A set is legs that exclude each other. It comes twice: as it is, and mirrored in time.
type set struct {
	members []member
	before  [][]literal // [i][k] holds if member k goes before member i; 0 if there is no such switch
	byBegin []int32     // the members, from the latest earliest begin to the earliest when last sorted
	longest int64
	stale   bool
}

// A member keeps the others out for length, from the value of its view plus shift.
type member struct {
	view          view
	shift, length int64
}

func (m *member) beginsFrom(t int64) literal { return atLeast(m.view, t-m.shift) }
func (m *member) endsBy(t int64) literal     { return atLeast(m.view^1, m.shift+m.length-t) }

// An overload is the reason why a member cannot begin before some others, which all begin at from or later, have had
// their load. They are either known to go before it, or must end so soon that it cannot go before any of them.
type overload struct {
	set, member int32
	first, end  int32 // the others, in items
	from, load  int64
	ordered     bool
}

type loads struct {
	sets      []set
	setsOf    [][]int32 // by variable: the even ones
	staleSets []int32
	overloads []overload

	begins, ends, packed []int64 // scratch, by member
}

func (e *engine) markSets(v view) {
	if int(v/2) >= len(e.setsOf) {
		return
	}
	for _, s := range e.setsOf[v/2] {
		if !e.sets[s].stale {
			e.sets[s].stale, e.staleSets = true, append(e.staleSets, s)
		}
	}
}

// weighStaleSet draws what follows from the load of one set, in both directions of time.
func (e *engine) weighStaleSet() {
	s := e.staleSets[0]
	e.staleSets = e.staleSets[:copy(e.staleSets, e.staleSets[1:])]
	e.sets[s].stale = false
	for _, s := range [2]int32{s, s + 1} {
		e.sortMembers(&e.sets[s])
		if !e.findEdges(s) || !e.queueBehind(s) {
			return
		}
	}
}

func (e *engine) sortMembers(s *set) {
	e.begins, e.ends = e.begins[:0], e.ends[:0]
	for _, m := range s.members {
		e.begins = append(e.begins, e.bounds[m.view].value()+m.shift)
		e.ends = append(e.ends, m.shift+m.length-e.bounds[m.view^1].value())
	}
	// The order has hardly changed since the last time.
	for k, i := range s.byBegin {
		for ; k > 0 && e.begins[s.byBegin[k-1]] < e.begins[i]; k-- {
			s.byBegin[k] = s.byBegin[k-1]
		}
		s.byBegin[k] = i
	}
	e.work += int64(len(s.members) * len(s.members) / 2)
}

// findEdges is edge finding: a member that does not fit into a stretch of time with those that must lie in it begins
// after their load. For each end of a stretch, packed[k] is the time by which the load from member k's begin on is done.
func (e *engine) findEdges(index int32) bool {
	s, begins, ends := &e.sets[index], e.begins, e.ends
	packed := e.packed[:len(s.members)]
	for _, end := range ends {
		if end > unbounded/2 {
			continue
		}
		load, fullest := int64(0), int64(-unbounded)
		for k, i := range s.byBegin {
			if ends[i] <= end {
				if load += s.members[i].length; begins[i]+load > end {
					return e.delay(index, i, begins[i], false, func(k int32) bool { return ends[k] <= end })
				}
				fullest = max(fullest, begins[i]+load)
			}
			packed[k] = begins[i] + load
		}
		if fullest+s.longest <= end {
			continue
		}
		done, from := int64(-unbounded), int64(0)
		for k := len(s.byBegin) - 1; k >= 0; k-- {
			i := s.byBegin[k]
			if begins[i] >= end {
				break
			}
			if packed[k] > done {
				done, from = packed[k], begins[i]
			}
			if m := &s.members[i]; ends[i] > end && done+m.length > end && done > begins[i] && !e.holds(m.beginsFrom(done)) &&
				!e.delay(index, i, from, false, func(k int32) bool { return ends[k] <= end }) {
				return false
			}
		}
	}
	return true
}

// queueBehind lets each member begin no sooner than the load of those that are known to go before it allows.
func (e *engine) queueBehind(index int32) bool {
	s, begins := &e.sets[index], e.begins
	for i, before := range s.before {
		load, done, from := int64(0), begins[i], int64(0)
		for _, k := range s.byBegin {
			if l := before[k]; l != 0 && e.holds(l) {
				if load += s.members[k].length; begins[k]+load > done {
					done, from = begins[k]+load, begins[k]
				}
			}
		}
		if done > begins[i] && !e.holds(s.members[i].beginsFrom(done)) &&
			!e.delay(index, int32(i), from, true, func(k int32) bool { return before[k] != 0 && e.holds(before[k]) }) {
			return false
		}
	}
	return true
}

// delay makes a member begin after the load of the chosen others that begin at from or later.
func (e *engine) delay(index, i int32, from int64, ordered bool, chosen func(int32) bool) bool {
	if from < -unbounded/2 {
		return true
	}
	s := &e.sets[index]
	o := overload{set: index, member: i, first: int32(len(e.items)), from: from, ordered: ordered}
	for _, k := range s.byBegin {
		if k != i && e.begins[k] >= from && chosen(k) {
			e.items, o.load = append(e.items, k), o.load+s.members[k].length
		}
	}
	o.end = int32(len(e.items))
	l := s.members[i].beginsFrom(from + o.load)
	if e.holds(l) {
		return true
	}
	e.overloads = append(e.overloads, o)
	return e.raise(l, byLoad, int32(len(e.overloads)-1), 0)
}

// stretch returns the time into which the load would have to fit, if the member began more than spare too early.
func (e *engine) stretch(o overload, spare int64) (from, to int64) {
	if o.ordered {
		return o.from - spare, o.from - spare + o.load - 1
	}
	return o.from, o.from + o.load + e.sets[o.set].members[o.member].length - 1
}

func (e *engine) explainLoad(out []literal, o overload, spare int64) []literal {
	s := &e.sets[o.set]
	from, to := e.stretch(o, spare)
	if !o.ordered {
		out = append(out, s.members[o.member].beginsFrom(from))
	}
	for _, k := range e.items[o.first:o.end] {
		if out = append(out, s.members[k].beginsFrom(from)); o.ordered {
			out = append(out, s.before[o.member][k])
		} else {
			out = append(out, s.members[k].endsBy(to))
		}
	}
	return out
}
