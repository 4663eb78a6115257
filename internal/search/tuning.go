package search

// K holds the local search's settings.
var K = struct {
	Lap, Grow, Cap, Fresh, Kick, Time, Hot, Cold, Tour, More, Rad, Wide, Nodes, Seq, Look, A, B, C, D, E int
}{Lap: 20, Grow: 20, Cap: 100, Fresh: 2, Kick: 60, Time: 30, Hot: 10, Cold: 10, Tour: 1, More: 3, Rad: 10, Wide: 4, Nodes: 4, Seq: 6, Look: 3, A: 100, D: 3}
