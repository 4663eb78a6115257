package duals

const (
	cover        = false
	keepSlack    = 0.2
	nodePatience = 1
	rootPatience = 5
	blindFactor  = 4
	leastGain    = 0.1
)

func settings() map[string]string { return nil }

var trace = func(*search, *node, *program, int, bool) {}
