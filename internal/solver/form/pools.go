package form

import "example.com/siding/model"

// NoPool marks a leg that no limit of tracks, or of room, applies to.
const NoPool = -1

// Pool is the tracks of a segment, or the room in the siding at its right end, for one direction or both.
type Pool struct {
	Segment int // from 0
	Size    int64
	Legs    []int // that draw on it, in rising order; for room, the legs that follow the stops
}

func (f *Form) addPools() {
	// By segment and direction, one more than the index of the pool.
	tracks, rooms := make([][2]int, len(f.OnSegment)), make([][2]int, len(f.OnSegment))
	for u := range f.Legs {
		leg := &f.Legs[u]
		direction := f.Instance.Jobs[leg.Job].Direction
		join := func(pools *[]Pool, known [][2]int, segment int, capacity model.Capacity) int {
			size := capacity.For(direction)
			if size == nil {
				return NoPool
			}
			index := &known[segment][0]
			if capacity.Shared == nil && direction == model.Left {
				index = &known[segment][1]
			}
			if *index == 0 {
				*pools = append(*pools, Pool{Segment: segment, Size: *size})
				*index = len(*pools)
			}
			pool := &(*pools)[*index-1]
			pool.Legs = append(pool.Legs, u)
			return *index - 1
		}
		leg.Tracks, leg.Room = join(&f.Tracks, tracks, leg.Segment, f.Instance.Segments[leg.Segment].Tracks), NoPool
		if u > f.Jobs[leg.Job].First {
			siding := min(leg.Segment, f.Legs[u-1].Segment)
			leg.Room = join(&f.Rooms, rooms, siding, f.Instance.Segments[siding].Room)
		}
	}
}

// Leaves says when a leg's job leaves its segment: at S[leg] + after. On a track, that is the start of its next leg.
func (f *Form) Leaves(u int) (leg int, after int64) {
	l := &f.Legs[u]
	if l.Tracks != NoPool && u < f.Jobs[l.Job].Last {
		return u + 1, 0
	}
	return u, l.Processing + l.Transit
}
