package model

// version is the format version that is written, and the latest that is read.
const version = 1

// The limits on input. docs/formats.md states them for users.
const (
	maxTopKeys  = 1_000 // in a schedule or a result
	maxSegments = 100_000
	maxJobs     = 100_000
	maxLegs     = 5_000_000
	maxPairs    = 5_000_000 // separations; and compatible pairs over all segments
	maxClosures = 1_000_000 // over all segments
	maxNumber   = 1_000_000_000_000_000

	// Solvers rely on these two to keep every sum inside int64. See validator.sums.
	maxWeightedTime  = 4_000_000_000_000_000_000
	maxWeightedRange = 1 << 59
)
