// Package highs finds and installs the HiGHS library, on which the MILP method runs, and solves any MILP with it.
//
// The library is never loaded into the calling process. It runs in a child, which is the same executable, started
// again and taken over before main. A program needs no set-up for that, but the init functions of its other packages
// may run in the child too.
package highs

import (
	"context"
	"time"

	"example.com/siding/internal/solver/mip"
)

// Errors that this package, and whatever solves with HiGHS, wraps.
var (
	ErrMissing = mip.ErrMissing // there is no usable library; the message says what to run
	ErrDied    = mip.ErrDied    // the child process crashed or was killed, again and again
)

// Library is a HiGHS library that has been loaded and accepted.
type Library struct {
	Path    string
	Version string // such as "1.15.1"
}

// Locate returns the library in use. If the environment variable SIDING_HIGHS is set, that is the file or folder that
// it names, or none for "off". Otherwise it is the one that Install put in the user's cache, or else the system's.
// Versions that are too old, or known to give wrong answers, are passed over.
func Locate() (Library, error) {
	paths, err := mip.Candidates()
	if err != nil {
		return Library{}, err
	}
	return probe(context.Background(), paths)
}

// Available reports whether there is a file where Locate looks. It starts no process, so it cannot tell whether that
// file will be accepted.
func Available() bool {
	_, err := mip.Candidates()
	return err == nil
}

// probe has a child load the first usable library.
func probe(ctx context.Context, paths []string) (Library, error) {
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	solver, err := mip.StartWith(paths, mip.MemoryLimit)
	if err != nil {
		return Library{}, err
	}
	defer solver.Close()
	library, err := solver.Library(ctx)
	return Library(library), err
}
