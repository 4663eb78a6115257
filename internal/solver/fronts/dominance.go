package fronts

import (
	"encoding/binary"
	"slices"
)

// A front is compared with at most this many others.
const mostPeers = 24

// A peer is a row among those with the same open legs. Its bound holds for any of them whose heads are no earlier.
type peer struct {
	row   int32
	heads []head
}

// peerBytes is about what a peer takes, beside its key and its heads.
const peerBytes = 80

// shapeOf returns a key for the open legs of a front, which is valid until the next call.
func (s *search) shapeOf(f front) []byte {
	for n := len(f.open); n > 0 && f.open[n-1] == s.first(f.cut-1); n-- {
		f.open, f.cut = f.open[:n-1], f.cut-1
	}
	s.shape = binary.AppendUvarint(s.shape[:0], uint64(f.cut))
	for _, u := range f.open {
		s.shape = binary.AppendUvarint(s.shape, uint64(u))
	}
	return s.shape
}

// dominated looks for a peer that puts a front at or above the budget. Peers that do so move forwards, where
// newer ones do not replace them.
func (s *search) dominated(f front, budget int64) (v verdict, found bool) {
	peers := s.peers[string(s.shapeOf(f))]
	s.work += 20 + int64(len(peers))
	for i, p := range peers {
		if bound := s.rows[p.row].bound; bound >= budget && !slices.ContainsFunc(p.heads, func(h head) bool { return s.legs[h.leg].head < h.at }) {
			peers[i], peers[i/2] = peers[i/2], p
			return verdict{bound, p.row}, true
		}
	}
	return verdict{}, false
}

// addPeer files the new row of a front.
func (s *search) addPeer(f front, row int32) {
	p := peer{row: row}
	for _, open := range f.open {
		for u := open; u <= s.legs[open].last; u++ {
			if l := &s.legs[u]; l.head > l.base {
				p.heads = append(p.heads, head{u, l.head})
			}
		}
	}
	shape := string(s.shapeOf(f))
	if peers := s.peers[shape]; len(peers) < mostPeers {
		s.peers[shape] = append(peers, p)
		s.room -= int64(peerBytes + len(shape) + 16*cap(p.heads))
	} else {
		peers[mostPeers/2+int(row)%(mostPeers/2)] = p
	}
}
