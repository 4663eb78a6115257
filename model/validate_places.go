package model

import "example.com/siding/internal/jsonfile"

// capacity checks the tracks or the room of a segment.
func (v *validator) capacity(segment int, key string, c Capacity, least int64) {
	if c.Shared != nil && (c.Right != nil || c.Left != nil) {
		v.fail(jsonfile.PathOf("segments", segment, key), "the limit is given both for the directions together and for one apart")
	}
	check := func(size *int64, direction ...any) {
		if size == nil {
			return
		}
		at := func(key string) jsonfile.Path {
			return jsonfile.PathOf(append([]any{"segments", segment, key}, direction...)...)
		}
		if *size < least {
			v.fail(at(key), "%d is less than %d; for no limit, leave the key out", *size, least)
		}
		v.signed(at, key, size)
	}
	check(c.Shared)
	check(c.Right, "right")
	check(c.Left, "left")
}

// closures may overlap, and come in any order.
func (v *validator) closures(segment int) {
	for c, times := range v.in.Segments[segment].Closed {
		at := func(key string) jsonfile.Path { return jsonfile.PathOf("segments", segment, key, c) }
		v.signed(at, "closed", &times[0])
		v.signed(at, "closed", &times[1])
		if times[0] >= times[1] {
			v.fail(at("closed"), "the closure from %d to %d does not end after it begins", times[0], times[1])
		}
	}
}

func (v *validator) window(at place, w Window) {
	v.signed(at, "window", w.From)
	v.signed(at, "window", w.To)
	if w.From != nil && w.To != nil && *w.From > *w.To {
		v.fail(at("window"), "the window from %d to %d ends before it begins", *w.From, *w.To)
	}
}

// lengths keeps every sum of lengths inside int64.
func (v *validator) lengths() {
	var total int64
	for j := range v.in.Jobs {
		if total += valueOr(v.in.Jobs[j].Length, 1); total > maxWeightedRange {
			v.fail(jsonfile.PathOf("jobs", j, "length"), "the lengths add up to more than the limit of 2^59; use a coarser unit")
			return
		}
	}
}
