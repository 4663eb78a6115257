// Package miptest gives tests the real HiGHS.
package miptest

import (
	"os"
	"testing"

	"example.com/siding/internal/solver/mip"
)

// Require ends a test for which a real part is missing: it fails with CI=true, and is otherwise skipped.
func Require(t testing.TB, missing error) {
	t.Helper()
	if missing != nil && os.Getenv("CI") == "true" {
		t.Fatal(missing)
	}
	if missing != nil {
		t.Skip(missing)
	}
}

// Start returns a solver that lasts until the end of the test.
func Start(t testing.TB) *mip.Solver {
	t.Helper()
	solver, err := mip.Start()
	Require(t, err)
	t.Cleanup(solver.Close)
	return solver
}

// Kill kills a process, as the system does when memory runs out.
func Kill(t testing.TB, pid int) {
	t.Helper()
	if pid <= 0 {
		t.Fatal("there is no process to kill")
	}
	process, err := os.FindProcess(pid)
	if err == nil {
		err = process.Kill()
	}
	if err != nil {
		t.Fatal(err)
	}
}
