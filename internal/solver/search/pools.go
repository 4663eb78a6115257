package search

import (
	"cmp"
	"slices"

	"example.com/siding/internal/solver/form"
)

// stay is a job's time on a track, or stopped in a siding. It lasts from start[in] + inAfter to start[out] + outAfter.
// A leg u has two: onTrack(u) and, before it, inSiding(u).
type stay struct {
	pool              *pool // nil if no limit applies
	place             int32 // in pool.members
	in, out           int32
	inAfter, outAfter int64
	size              int64
}

func onTrack(u int32) int32  { return 2 * u }
func inSiding(u int32) int32 { return 2*u + 1 }
func legOf(stay int32) int32 { return stay / 2 }

// pool is a problem's share of a form.Pool.
type pool struct {
	rule    form.Rule // form.Tracks or form.Room
	size    int64
	members []member // by their earliest beginning
}

// member is a stay with its earliest times, which tell how far to look for stays that can overlap another.
type member struct {
	stay    int32
	begins  int64
	allOver int64 // by when it and all members before it can have ended
}

// addStays lists the stays of the problem's legs, and sorts them into pools.
func (p *problem) addStays() {
	f := p.form
	p.stays = make([]stay, 2*len(p.legs))
	pools := map[*form.Pool]*pool{}
	for i, id := range p.formLeg {
		u, l := int32(i), &f.Legs[id]
		if l.Tracks != form.NoPool {
			out, after := f.Leaves(id)
			p.addStay(pools, form.Tracks, &f.Tracks[l.Tracks], onTrack(u), stay{in: u, out: u + int32(out-id), outAfter: after, size: 1})
		}
		if length := f.Jobs[l.Job].Length; l.Room != form.NoPool && length > 0 {
			p.addStay(pools, form.Room, &f.Rooms[l.Room], inSiding(u), stay{in: u - 1, inAfter: l.Lag, out: u, size: length})
		}
	}
	for _, pl := range pools {
		slices.SortStableFunc(pl.members, func(a, b member) int { return cmp.Compare(a.begins, b.begins) })
		for i := range pl.members {
			m := &pl.members[i]
			m.allOver = max(m.allOver, pl.members[max(i-1, 0)].allOver)
			p.stays[m.stay].place = int32(i)
		}
	}
}

func (p *problem) addStay(pools map[*form.Pool]*pool, rule form.Rule, given *form.Pool, id int32, s stay) {
	if pools[given] == nil {
		pools[given] = &pool{rule: rule, size: given.Size}
	}
	s.pool = pools[given]
	s.pool.members = append(s.pool.members, member{id, p.earliest[s.in] + s.inAfter, p.earliest[s.out] + s.outAfter})
	p.stays[id] = s
}

// single reports whether a pool is one track, so that its conflicts are between two jobs.
func (pl *pool) single() bool { return pl.rule == form.Tracks && pl.size == 1 }

// inTurn returns the arc by which one stay has ended when another of its pool begins. A job that leaves its last
// segment some time after entering it can make that move first in its instant, so that arc need not be strict.
func (p *problem) inTurn(first, second int32) arc {
	a, b := &p.stays[first], &p.stays[second]
	return arc{from: a.out, to: b.in, gap: a.outAfter - b.inAfter, strict: a.pool.rule == form.Tracks && a.outAfter == 0}
}

// noStop returns the arc by which a stay in a siding takes no time.
func (p *problem) noStop(id int32) arc {
	s := &p.stays[id]
	return arc{from: s.out, to: s.in, gap: -s.inAfter}
}

func (g *graph) begins(id int32) int64 { return g.start[g.stays[id].in] + g.stays[id].inAfter }
func (g *graph) ends(id int32) int64   { return g.start[g.stays[id].out] + g.stays[id].outAfter }

// present reports whether a stay takes anything from its pool.
func (g *graph) present(id int32) bool {
	pl := g.stays[id].pool
	return pl != nil && (pl.rule == form.Tracks || g.ends(id) > g.begins(id))
}

// together reports whether two stays of a pool overlap. On tracks, two that merely touch do so until an arc orders their moves.
func (g *graph) together(a, b int32) bool {
	return !g.holds(g.inTurn(a, b)) && !g.holds(g.inTurn(b, a))
}

// appendCompany appends the stays that are together with a present one.
func (e *engine) appendCompany(company []int32, id int32) []int32 {
	s, begins, ends := &e.stays[id], e.begins(id), e.ends(id)
	members, first := s.pool.members, int(s.place)
	for first > 0 && members[first-1].allOver+e.delay >= begins {
		first--
	}
	i := first
	for ; i < len(members) && members[i].begins <= ends; i++ {
		other := members[i].stay
		if other != id && e.ends(other) >= begins && e.begins(other) <= ends && e.present(other) && e.together(id, other) {
			company = append(company, other)
		}
	}
	e.work += 1 + int64(i-first)/2
	return company
}
