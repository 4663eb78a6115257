package proof

// setMember is a leg that keeps the others of its set out for some length of time from its start.
type setMember struct {
	leg    int
	length int64
}

func (r *refuter) readSets() {
	for range r.number() {
		size := r.below(len(r.legs)+1, "size of a set")
		r.keep(1 + size)
		set := make([]setMember, size)
		for i := range set {
			set[i] = setMember{r.leg(), r.number()}
			r.spend(4 * (1 + i))
			for _, other := range set[:i] {
				if first, second := r.ordersOf(set[i].leg, other.leg); first.gap < set[i].length || second.gap < other.length {
					reject("legs %d and %d may be closer than their lengths", set[i].leg, other.leg)
				}
			}
		}
		r.sets = append(r.sets, set)
	}
}

// overload reads a set and a stretch of time, which must be too short for the members that lie in it.
func (r *refuter) overload() {
	set, from, to := r.sets[r.below(len(r.sets), "set")], r.moderate(), r.moderate()
	r.spend(len(set))
	var load int64
	for _, m := range set {
		if alone := r.alone(m.leg); r.low[2*m.leg] >= from-alone && r.exceeds(m.leg, add(to-alone+1, -m.length)) {
			load = add(load, m.length)
		}
	}
	if !r.dead && load <= max(0, to-from) {
		reject("a load of %d fits between %d and %d", load, from, to)
	}
}
