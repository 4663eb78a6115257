package project

import (
	"path/filepath"
	"testing"
)

func TestTheCommandKeepsWithinItsLimits(t *testing.T) {
	program, folder := command(t), t.TempDir()
	shell := func(script string) string { return run(t, folder, "sh", "-c", script, program) }
	write(t, filepath.Join(folder, "day.json"), shell(`"$0" generate day --jobs 90`))
	write(t, filepath.Join(folder, "rush.json"), shell(`"$0" generate rush --jobs 500`))

	// Go's runtime starts a thread for each core before any of our code runs.
	wantLines(t, shell(`ulimit -v 1000000 && GOMAXPROCS=2 "$0" solve day.json --time-limit 0.5 --threads 16 --certificate day.cert`),
		"evidence    certificate")
	wantLines(t, shell(`GOMEMLIMIT=1MiB "$0" solve rush.json --time-limit 5m`), "status      feasible", "stopped     memory-limit")
}
