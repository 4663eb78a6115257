// Package checkpoint keeps a run's best schedule and its search in a folder, so that another run can carry on after a stop
// or a kill. docs/parts.md specifies the files.
//
// Every file is written under a temporary name, synced and renamed. Steps of the proof are written once, into files that
// are named by their hash, before the state that refers to them. So whenever the process dies, the last state is whole.
package checkpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
)

// The names in a folder.
const (
	lockName     = "siding.lock" // comes first, and shows that the folder is a checkpoint
	stateName    = "state"
	previousName = "state.previous"
	boundName    = "bound"
	instanceName = "instance.json"
	scheduleName = "schedule.json"
	noticeName   = "README.txt"
	piecesName   = "pieces"
)

// Keeping says what becomes of the proof.
type Keeping string

// What a folder does with the proof.
const (
	NoProof     Keeping = "none"    // none is written
	WholeProof  Keeping = "whole"   // it is kept for a certificate
	DropChecked Keeping = "dropped" // a piece is deleted once it has been checked
)

// InputError is a fault of the folder or the request, as opposed to one of the machine.
type InputError struct{ error }

func (e InputError) Unwrap() error { return e.error }

// Folder is an open checkpoint. While a search uses it, another goroutine may save schedules, bounds and proofs.
type Folder struct {
	path string
	form *form.Form
	lock *os.File
	note func(string)

	head      head
	state     *State // the last that was read or saved
	rotate    bool   // the state's file is sound, and so worth keeping as the previous one
	bundled   map[*byte]*place
	savedCost int64
	others    others

	mutex  sync.Mutex
	packed map[*record.Mark]*place
}

// Open locks a checkpoint, or begins one in a folder that is new or empty. A folder that has a proof goes on with it even
// if none is wanted. note is told of damage that the run can make good.
func Open(path string, f *form.Form, wanted Keeping, note func(string)) (*Folder, error) {
	d := &Folder{path: path, form: f, note: note, state: &State{}, savedCost: form.Infinite, packed: map[*record.Mark]*place{}}
	if err := d.claim(); err != nil {
		return nil, d.refusal(err)
	}
	if err := d.load(wanted); err != nil {
		_ = d.lock.Close()
		return nil, err
	}
	return d, nil
}

func (d *Folder) file(names ...string) string {
	return filepath.Join(append([]string{d.path}, names...)...)
}

func (d *Folder) refusal(err error) error {
	return InputError{fmt.Errorf("checkpoint %s: %w", d.path, withoutPath(err))}
}

// Damaged returns the error for a state that is malformed.
func (d *Folder) Damaged(cause error) error { return d.refusal(malformed(cause)) }

func malformed(cause error) error { return fmt.Errorf("it is damaged: in its state, %w", cause) }

func withoutPath(err error) error {
	if system, ok := err.(*fs.PathError); ok {
		return system.Err
	}
	return err
}

// claim takes the lock, and touches nothing in a folder that is not a checkpoint.
func (d *Folder) claim() (err error) {
	if err := os.Mkdir(d.path, 0o777); errors.Is(err, fs.ErrNotExist) {
		return errors.New("the folder above it does not exist")
	} else if err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if info, err := os.Stat(d.path); err == nil && !info.IsDir() {
		return errors.New("it is not a folder")
	}
	entries, err := os.ReadDir(d.path)
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return e.Name() == "lost+found" })
	locked := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == lockName })
	if len(entries) > 0 && !locked && !beginsLikeState(d.file(stateName)) {
		return fmt.Errorf("it holds %s, and is not a checkpoint; name a new or empty folder", entries[0].Name())
	}
	if d.lock, err = os.OpenFile(d.file(lockName), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return err
	}
	if err = lock(d.lock); err != nil {
		_ = d.lock.Close()
	}
	return err
}

// Is reports whether a path names a checkpoint's folder, or its state.
func Is(path string) bool {
	return beginsLikeState(path) || beginsLikeState(filepath.Join(path, stateName))
}

var errInUse = errors.New("another run is using it; wait for that to end, or name another folder")

func (d *Folder) load(wanted Keeping) error {
	found, err := d.readState()
	if err == nil && found {
		err = d.accept(wanted)
	}
	if err != nil {
		return d.refusal(err)
	}
	if !found {
		d.head.Proof = wanted
	}
	d.readBound(d.head.Instance)
	d.head.Objective, d.head.Instance = d.form.Objective, hashOfInstance(d.form.Instance)
	if err := d.readPieces(); err != nil {
		return d.refusal(err)
	}
	// The state comes first: pieces without one would look like damage.
	if err := d.Save(d.state); err != nil {
		return err
	}
	if err := os.Mkdir(d.file(piecesName), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return d.failure(err)
	}
	d.sweep()
	return d.failure(cmp.Or(d.writeInstance(), d.write(noticeName, []byte(d.notice()))))
}

// failure names the folder in an error of the machine. It keeps nil.
func (d *Folder) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the checkpoint %s: %w", d.path, withoutPath(err))
}

// Keeping returns what the folder does with the proof.
func (d *Folder) Keeping() Keeping { return d.head.Proof }

// State returns the last state that was saved. It has no groups if the search has yet to begin.
func (d *Folder) State() *State { return d.state }

// Save replaces the state, which must not be changed afterwards.
func (d *Folder) Save(s *State) error {
	err := d.placePieces(s)
	if err == nil {
		err = d.writeState(s)
	}
	if err != nil {
		return d.failure(err)
	}
	d.state = s
	d.deleteDropped()
	d.forgetOutdoneBound()
	return nil
}

// Close saves what has been checked since the last Save, deletes the pieces that it no longer needs, and unlocks the folder.
func (d *Folder) Close() error {
	err := d.Save(d.state)
	if err == nil {
		d.sweep()
	}
	return cmp.Or(err, d.lock.Close())
}

func (d *Folder) notice() string {
	const general = "This folder is a checkpoint of `siding solve`. Run the same command again to carry on, or delete the folder to give up.\n" +
		scheduleName + " is the best schedule so far.\n\n"
	switch d.head.Proof {
	case WholeProof:
		return general + "The folder is not a certificate. A run with --certificate FILE writes one from it.\n"
	case DropChecked:
		return general + "THIS IS NOT A CERTIFICATE, and none can be made of it. Parts of the proof were checked and then deleted.\n" +
			"Only a record of each one's hash and bound is left, in the file `state`. Nobody can check them again.\n"
	}
	return general + "The folder is not a certificate, and holds no proof from which to make one.\n"
}
