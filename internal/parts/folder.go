package parts

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Folder is a place for a new split: a folder that is empty, or not there yet.
type Folder struct{ path string }

// ClaimFolder makes sure that a split can be written to path. It leaves nothing to clean up.
func ClaimFolder(path string) (*Folder, error) {
	f := &Folder{filepath.Clean(path)}
	stage, _, err := f.newStage()
	if err != nil {
		return nil, inputError("cannot write "+path, err)
	}
	return f, os.Remove(stage)
}

// newStage makes a hidden folder to write in: inside the folder if that exists, since it may be a mount point or
// somebody's working folder, and otherwise beside it.
func (f *Folder) newStage() (stage string, inside bool, err error) {
	parent := filepath.Dir(f.path)
	if _, err := os.Lstat(f.path); err == nil {
		entries, err := os.ReadDir(f.path)
		if err != nil {
			return "", false, err
		} else if len(entries) > 0 {
			return "", false, fmt.Errorf("it holds %s; name a new or empty folder", entries[0].Name())
		}
		parent, inside = f.path, true
	}
	stage = filepath.Join(parent, fmt.Sprintf(".siding-%016x.tmp", rand.Uint64()))
	if err = os.Mkdir(stage, 0o777); errors.Is(err, fs.ErrNotExist) {
		err = errors.New("the folder above it does not exist")
	}
	return stage, inside, err
}

// fill has write fill a stage, and then puts the files in place.
func (f *Folder) fill(write func(stage string) error) error {
	stage, inside, err := f.newStage()
	if err == nil {
		defer func() { _ = os.RemoveAll(stage) }()
		err = write(stage)
	}
	if err == nil && inside {
		err = f.moveUp(stage)
	} else if err == nil {
		err = os.Rename(stage, f.path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", f.path, withoutPath(err))
	}
	return nil
}

// moveUp goes by name, so the plan comes last and shows that the split is whole.
func (f *Folder) moveUp(stage string) error {
	if present, _ := os.ReadDir(f.path); len(present) > 1 {
		return errors.New("it is no longer empty")
	}
	entries, err := os.ReadDir(stage)
	for i := 0; err == nil && i < len(entries); i++ {
		if err = os.Rename(filepath.Join(stage, entries[i].Name()), filepath.Join(f.path, entries[i].Name())); err != nil {
			for _, moved := range entries[:i] {
				_ = os.Remove(filepath.Join(f.path, moved.Name()))
			}
		}
	}
	return err
}
