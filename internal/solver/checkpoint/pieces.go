package checkpoint

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"example.com/siding/internal/solver/record"
)

// place says where some steps are. A packed piece has a file to itself; small pieces and the steps of forks share one.
type place struct {
	File   string `json:"file"` // its hash
	Offset int64  `json:"offset,omitempty"`
	Size   int64  `json:"size"`
	Packed bool   `json:"packed,omitempty"`

	Premises string `json:"premises,omitempty"` // under which the checker has accepted a packed piece
	Goal     int64  `json:"goal,omitempty"`     // and for which
	Dropped  bool   `json:"dropped,omitempty"`  // this record is all that is left of it
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func isHash(name string) bool {
	return len(name) == 2*sha256.Size && strings.Trim(name, "0123456789abcdef") == ""
}

// Keep makes a piece of some steps. A large one goes to the disk at once, and a small one with the next Save.
func (d *Folder) Keep(steps record.Steps) (record.Piece, error) {
	inline, packed := record.Pack(steps)
	if packed == nil {
		return record.Piece{Inline: inline}, nil
	}
	at := &place{File: hashOf(packed), Size: int64(len(packed)), Packed: true}
	if err := d.write(filepath.Join(piecesName, at.File), packed); err != nil {
		return record.Piece{}, d.failure(err)
	}
	return d.packedPiece(at), nil
}

func (d *Folder) packedPiece(at *place) record.Piece {
	piece := record.Piece{Packed: io.NewSectionReader(fileAt(d.file(piecesName, at.File)), 0, at.Size), Mark: &record.Mark{}}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.packed[piece.Mark] = at
	return piece
}

// placePieces fills in a state's places, and writes the small steps that have none yet as one file.
func (d *Folder) placePieces(s *State) error {
	var bundle []byte
	var fresh []*place
	bundled := make(map[*byte]*place, len(d.bundled)) // steps never change, so their address tells them apart
	placeOf := func(steps record.Steps) *place {
		if len(steps) == 0 {
			return nil
		}
		at := d.bundled[&steps[0]]
		if at == nil {
			at = &place{Offset: int64(len(bundle)), Size: int64(len(steps))}
			bundle, fresh = append(bundle, steps...), append(fresh, at)
		}
		bundled[&steps[0]] = at
		return at
	}
	for i := range s.Nodes {
		n := &s.Nodes[i]
		if n.Place = placeOf(n.Piece.Inline); n.Piece.Packed != nil {
			n.Place = d.placeOfPacked(n)
		}
		for k, fork := range n.Forks {
			n.Forks[k].Places = [2]*place{placeOf(fork.Before[0]), placeOf(fork.Before[1])}
		}
	}
	if len(bundle) > 0 {
		name := hashOf(bundle)
		if err := d.write(filepath.Join(piecesName, name), bundle); err != nil {
			return err
		}
		for _, at := range fresh {
			at.File = name
		}
	}
	d.bundled = bundled
	return nil
}

// placeOfPacked brings a piece's record up to date with the checker's verdict.
func (d *Folder) placeOfPacked(n *Node) *place {
	at := d.packed[n.Piece.Mark]
	if seen := n.Piece.Mark.Load(); seen != nil {
		at.Premises, at.Goal = hex.EncodeToString(seen.Premises[:]), seen.Goal
		at.Dropped = d.head.Proof == DropChecked && seen.Goal >= n.Bound
	}
	return at
}

func (s *State) places() iter.Seq[*place] {
	return func(yield func(*place) bool) {
		for _, n := range s.Nodes {
			places := []*place{n.Place}
			for _, fork := range n.Forks {
				places = append(places, fork.Places[:]...)
			}
			for _, at := range places {
				if at != nil && !yield(at) {
					return
				}
			}
		}
	}
}

func (s *State) neededFiles() map[string]bool {
	needed := map[string]bool{}
	for at := range s.places() {
		needed[at.File] = needed[at.File] || !at.Dropped
	}
	return needed
}

// deleteDropped may run only once the records are on the disk.
func (d *Folder) deleteDropped() {
	if d.head.Proof != DropChecked {
		return
	}
	needed := d.state.neededFiles()
	entries, _ := os.ReadDir(d.file(piecesName))
	for _, entry := range entries {
		if still, known := needed[entry.Name()]; known && !still {
			_ = os.Remove(d.file(piecesName, entry.Name())) // otherwise the next call tries again
		}
	}
}

// Dropped counts the pieces of which only a record is left.
func (d *Folder) Dropped() (count int) {
	for at := range d.state.places() {
		if at.Dropped {
			count++
		}
	}
	return count
}
