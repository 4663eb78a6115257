// Package examples holds the example files that the planning page offers.
package examples

import _ "embed"

// The files.
var (
	//go:embed ships.csv
	Ships string
	//go:embed trains.csv
	Trains string
	//go:embed line.csv
	Line string
	//go:embed intro.json
	Intro string
)
