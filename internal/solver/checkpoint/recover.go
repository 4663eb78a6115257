package checkpoint

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/proof"
)

var errChanged = errors.New("it does not match its hash")

// recovery reads the steps that a state refers to.
type recovery struct {
	*Folder
	bundles map[string][]byte
	damaged map[string]error // by file
	failed  error            // the first fault that may pass, and so is no reason to give up a piece
}

// readPieces compares every file of the proof with its hash. What rests on a damaged one is left open, to be proved again.
func (d *Folder) readPieces() error {
	d.bundled = map[*byte]*place{}
	r := recovery{Folder: d, bundles: map[string][]byte{}, damaged: map[string]error{}}
	for i := range d.state.Nodes {
		n := &d.state.Nodes[i]
		var ok bool
		if n.Place != nil && n.Place.Packed {
			n.Piece, ok = r.readPacked(n.Place)
		} else {
			n.Piece.Inline, ok = r.readSteps(n.Place)
		}
		if !ok {
			n.Bound = -form.Infinite
		}
		var sound []Fork
		for _, fork := range n.Forks {
			first, firstOK := r.readSteps(fork.Places[0])
			second, secondOK := r.readSteps(fork.Places[1])
			if fork.Before = [2]record.Steps{first, second}; firstOK && secondOK {
				sound = append(sound, fork)
			}
		}
		n.Forks = sound
	}
	if names := slices.Sorted(maps.Keys(r.damaged)); len(names) > 0 && r.failed == nil {
		d.note(fmt.Sprintf("checkpoint %s: %v; what it held is proved again (damaged files: %d)", d.path,
			describe(filepath.Join(piecesName, names[0]), r.damaged[names[0]]), len(names)))
	}
	return r.failed
}

// sound notes what is wrong with a file, if anything.
func (r *recovery) sound(name string, err error) bool {
	if errors.Is(err, fs.ErrPermission) && r.failed == nil {
		r.failed = describe(filepath.Join(piecesName, name), err)
	}
	if err != nil {
		r.damaged[name] = err
	}
	return err == nil
}

func (r *recovery) readPacked(at *place) (record.Piece, bool) {
	if !at.Dropped && !r.sound(at.File, r.compare(at)) {
		return record.Piece{}, false
	}
	piece := r.packedPiece(at)
	if premises, err := hex.DecodeString(at.Premises); err == nil && len(premises) == sha256.Size {
		piece.Mark.Store(&proof.Part{Premises: [sha256.Size]byte(premises), Goal: at.Goal})
	}
	return piece, true
}

func (r *recovery) compare(at *place) error {
	if !isHash(at.File) {
		return errChanged
	}
	file, err := os.Open(r.file(piecesName, at.File))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	hash := sha256.New()
	size, err := io.Copy(hash, file)
	if err == nil && (size != at.Size || hex.EncodeToString(hash.Sum(nil)) != at.File) {
		return errChanged
	}
	return err
}

func (r *recovery) readSteps(at *place) (record.Steps, bool) {
	if at == nil {
		return nil, true
	}
	bundle, read := r.bundles[at.File]
	if !read {
		err := errChanged
		if isHash(at.File) {
			bundle, err = os.ReadFile(r.file(piecesName, at.File))
		}
		if err == nil && hashOf(bundle) != at.File {
			err = errChanged
		}
		if !r.sound(at.File, err) {
			bundle = nil
		}
		r.bundles[at.File] = bundle
	}
	if at.Offset < 0 || at.Size <= 0 || at.Size > int64(len(bundle))-at.Offset {
		return nil, false
	}
	steps := slices.Clip(bundle[at.Offset : at.Offset+at.Size])
	r.bundled[&steps[0]] = at
	return steps, true
}
