package stops

// hindrance is a rule that keeps a job from starting a leg until a time. The zero value is none.
type hindrance struct {
	cause Cause
	at    int
	until int64
	jobs  []int
}

// binds reports whether the visit starts at the very moment that the hindrance ends.
func (h hindrance) binds(v *visit) bool { return h.cause != None && h.until == v.start }

// explain returns the cause of the stop before the first of a job's remaining visits. A job that goes on as soon as it
// may waits for the segment ahead. One that stays longer may be keeping clear of something further on.
func (t *traffic) explain(rest []visit) hindrance {
	v := &rest[0]
	here := t.hindranceAt(v, v.ready)
	if here.binds(v) {
		return here
	}
	if further := t.furtherOn(rest); further.cause != None && (further.cause != Traffic || here.cause == None) {
		return further
	}
	return here
}

// hindranceAt returns whichever rule keeps v off its segment for longest after a time. Of equals it prefers the one
// that says most: a fixed move of the past was planned for some other reason.
func (t *traffic) hindranceAt(v *visit, since int64) (last hindrance) {
	consider := func(h hindrance) {
		if h.cause != None && h.until > since && (last.cause == None || h.until > last.until) {
			last = h
		}
	}
	notBefore := func(cause Cause, until *int64) {
		if until != nil && *until <= v.start {
			consider(hindrance{cause: cause, at: v.Segment, until: *until})
		}
	}
	for _, closed := range t.in.Segments[v.Segment-1].Closed {
		notBefore(Closure, &closed[1])
	}
	consider(t.inTheWay(v, since))
	consider(t.tracksTaken(v, since))
	notBefore(Earliest, v.own.Earliest)
	if w := v.own.Window; w.From != nil && w.To != nil && *w.From == *w.To {
		notBefore(Fixed, w.From)
	} else {
		notBefore(Window, w.From)
	}
	return last
}

// furtherOn follows a job from a stop for as long as it runs through, or stops for as long as it may. It returns the
// first rule that the job would break there if it had left a moment sooner.
func (t *traffic) furtherOn(rest []visit) hindrance {
	stopped, maxStop := rest[0].start-rest[0].ready, t.in.Jobs[rest[0].job].MaxStop
	for k := 1; k < len(rest); k++ {
		before, v := &rest[k-1], &rest[k]
		if v.start > v.ready {
			if h := t.roomTaken(before, v, v.ready-stopped); h.cause != None && h.until == v.ready {
				return h
			}
			if maxStop == nil || v.start-v.ready < *maxStop {
				break
			}
		}
		if h := t.hindranceAt(v, v.start-stopped); h.binds(v) {
			if h.cause == Traffic && v.start == v.ready && t.lacksRoom(before, v) {
				h.cause, h.at = Room, sidingBetween(before, v)
			}
			return h
		}
	}
	return hindrance{}
}
