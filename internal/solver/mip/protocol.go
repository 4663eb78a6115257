package mip

// childVariable, when set, turns the process into a child. Its value is the descriptor of the pipe for replies.
// Standard output will not do for them, as HiGHS and other packages' inits may print there.
const childVariable = "SIDING_HIGHS_CHILD"

// exitMemory is the exit code of a child that has outgrown its memory limit.
const exitMemory = 86

// greeting is the parent's first message. The child answers with a reply that holds Library or Failure.
type greeting struct {
	Paths       []string // the libraries to try, in order
	MemoryLimit int64    // in bytes
}

// request asks for a solve. The child answers with any number of solutions and bounds, and then Result or Failure.
type request struct {
	Problem  *Problem // nil keeps the last one, and its basis
	Limits   []Limits
	Start    []float64
	Gap      float64
	Settings map[string]string
	Stream   bool
}

// reply is a message from the child, with one of its parts set.
type reply struct {
	Library  *Library
	Solution []float64
	HasBound bool
	Bound    float64
	Result   *Result
	Failure  string
	Memory   bool // HiGHS ran out of memory
}
