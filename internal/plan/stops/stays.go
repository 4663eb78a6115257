package stops

import (
	"cmp"
	"slices"
	"sort"

	"example.com/siding/model"
)

// pool is the tracks of a segment, or the room at its right end, that jobs compete for.
type pool struct {
	segment   int
	direction model.Direction // empty if both directions share it
}

// stay is a time for which a job takes an amount of a pool.
type stay struct {
	job              int
	from, to, amount int64
}

// poolOf returns the pool that a job draws on, and its size, which is nil if there is no limit.
func (t *traffic) poolOf(c model.Capacity, segment, job int) (pool, *int64) {
	if c.Shared != nil {
		return pool{segment: segment}, c.Shared
	}
	direction := t.in.Jobs[job].Direction
	return pool{segment, direction}, c.For(direction)
}

func (t *traffic) tracksOf(v *visit) (pool, *int64) {
	return t.poolOf(t.in.Segments[v.Segment-1].Tracks, v.Segment, v.job)
}

func (t *traffic) roomBetween(before, v *visit) (pool, *int64) {
	n := sidingBetween(before, v)
	return t.poolOf(t.in.Segments[n-1].Room, n, v.job)
}

// sidingBetween returns the number of the segment at whose right end a job passes from one visit to the next.
func sidingBetween(before, v *visit) int { return min(before.Segment, v.Segment) }

// holds reports whether a job stays on v's track until its next leg.
func (t *traffic) holds(v *visit) bool {
	_, tracks := t.tracksOf(v)
	return tracks != nil
}

func (t *traffic) length(job int) int64 { return Length(&t.in.Jobs[job]) }

// Length returns what a job takes of a siding's room.
func Length(job *model.Job) int64 {
	if job.Length == nil {
		return 1
	}
	return *job.Length
}

func (t *traffic) indexStays() {
	t.onTracks, t.inSidings = map[pool][]stay{}, map[pool][]stay{}
	for j, visits := range t.visits {
		for k := range visits {
			v := &visits[k]
			if p, tracks := t.tracksOf(v); tracks != nil {
				leaves := v.end()
				if k+1 < len(visits) {
					leaves = visits[k+1].start
				}
				t.onTracks[p] = append(t.onTracks[p], stay{j, v.start, leaves, 1})
			}
			if k == 0 || v.start <= v.ready {
				continue
			}
			if p, room := t.roomBetween(&visits[k-1], v); room != nil {
				t.inSidings[p] = append(t.inSidings[p], stay{j, v.ready, v.start, t.length(j)})
			}
		}
	}
	for _, pools := range []map[pool][]stay{t.onTracks, t.inSidings} {
		for _, stays := range pools {
			slices.SortStableFunc(stays, func(a, b stay) int { return cmp.Compare(a.to, b.to) })
		}
	}
}

// leavingAfter returns the first stays that end after a time.
func leavingAfter(stays []stay, after int64) []stay {
	first := sort.Search(len(stays), func(i int) bool { return stays[i].to > after })
	return stays[first:min(len(stays), first+maxLookBack)]
}

// takenBefore returns how much the other jobs take of a pool just before a time, or pass through at it.
func takenBefore(stays []stay, at int64, job int) (taken int64) {
	for _, s := range leavingAfter(stays, at-1) {
		if s.job != job && (s.from < at || s.to == at) {
			taken += s.amount
		}
	}
	return taken
}

// makingWay returns the last jobs to leave a pool between two times, if more than most of it was taken until then.
func makingWay(stays []stay, since, until, most int64, job int) (found []blocker) {
	last := sort.Search(len(stays), func(i int) bool { return stays[i].to > until })
	for _, s := range stays[max(0, last-maxBlockers):last] {
		if s.job != job && s.to > since && takenBefore(stays, s.to, job) > most {
			found = append(found, blocker{s.job, s.to})
		}
	}
	return found
}

// tracksTaken returns the jobs that leave v's segment while it has no free track.
func (t *traffic) tracksTaken(v *visit, since int64) hindrance {
	p, tracks := t.tracksOf(v)
	if tracks == nil {
		return hindrance{}
	}
	return blockedBy(Track, v.Segment, makingWay(t.onTracks[p], since, v.start, *tracks-1, v.job), since)
}

// roomTaken returns the jobs that leave the siding before v while it has no room for v's job.
func (t *traffic) roomTaken(before, v *visit, since int64) hindrance {
	p, room := t.roomBetween(before, v)
	if room == nil {
		return hindrance{}
	}
	return blockedBy(Room, p.segment, makingWay(t.inSidings[p], since, v.ready, *room-t.length(v.job), v.job), since)
}

// lacksRoom reports whether the job could not have stopped before v, had it come a moment sooner.
func (t *traffic) lacksRoom(before, v *visit) bool {
	p, room := t.roomBetween(before, v)
	return room != nil && takenBefore(t.inSidings[p], v.ready, v.job)+t.length(v.job) > *room
}
