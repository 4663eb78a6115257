package model

import (
	"encoding/json"
	"fmt"
	"io"
)

// ReadInstance reads and validates an instance file.
func ReadInstance(r io.Reader) (*Instance, error) {
	var file struct {
		Instance
		Segments []struct {
			Segment
			Compatible json.RawMessage
		}
		Jobs []struct {
			Job
			Wait *int64 `json:"max_wait"`
			Stop *int64 `json:"max_stop"`
		}
	}
	if err := json.NewDecoder(r).Decode(&file); err != nil {
		return nil, err
	}
	in := &file.Instance
	for _, s := range file.Segments {
		if s.AllCompatible = string(s.Compatible) == `"all"`; !s.AllCompatible && s.Compatible != nil {
			if err := json.Unmarshal(s.Compatible, &s.Segment.Compatible); err != nil {
				return nil, err
			}
		}
		in.Segments = append(in.Segments, s.Segment)
	}
	for _, j := range file.Jobs {
		j.MaxWait, j.MaxStop = j.Wait, j.Stop
		in.Jobs = append(in.Jobs, j.Job)
	}
	return in, in.Validate()
}

// ReadSchedule reads a schedule file, or the schedule in a result.
func ReadSchedule(r io.Reader) (*Schedule, error) {
	var s Schedule
	return &s, json.NewDecoder(r).Decode(&s)
}

// Validate reports the first thing that makes the instance meaningless or too large.
func (in *Instance) Validate() error {
	for j := range in.Jobs {
		from, to, step := in.Jobs[j].ends(len(in.Segments))
		if min(from, to) < 1 || max(from, to) > len(in.Segments) || (to-from)*step < 0 {
			return fmt.Errorf("job %q: its route is off the path", in.Jobs[j].ID)
		}
	}
	return nil
}
