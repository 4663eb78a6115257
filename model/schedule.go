package model

// Schedule gives every job a start on each segment of its route.
type Schedule struct {
	Jobs []JobStarts
}

// JobStarts holds one job's starts, in travel order.
type JobStarts struct {
	ID     string  `json:"id"`
	Starts []int64 `json:"starts"`
}

// Objective names what a schedule is judged by.
type Objective string

// The objectives. Waiting and Completion differ by a constant, so they have the same optimal schedules.
const (
	Waiting    Objective = "waiting"    // the sum of weight × waiting
	Completion Objective = "completion" // the sum of weight × last completion
	Makespan   Objective = "makespan"   // the latest completion; 0 without jobs
	Lateness   Objective = "lateness"   // the sum of weight × the time by which a job is complete after it is due
)

// Values holds a schedule's value under each objective.
type Values struct {
	Waiting, Completion, Makespan, Lateness int64
}

// Of returns the value under one objective. The empty objective is Waiting.
func (v Values) Of(objective Objective) int64 {
	switch objective {
	case Completion:
		return v.Completion
	case Makespan:
		return v.Makespan
	case Lateness:
		return v.Lateness
	default:
		return v.Waiting
	}
}
