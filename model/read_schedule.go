package model

import (
	"strings"

	"example.com/siding/internal/jsonfile"
)

var startsShape = jsonfile.NewShape("a job in a schedule", []string{"id", "starts"}, 2, 2)

// schedule reads a schedule or a result. It skips other top-level keys, because results may gain fields.
func (d *decoder) schedule(s *Schedule) {
	start, seen, hasJobs, hint := d.Pos, map[string]bool{}, false, ""
	d.Members(func(key string, offset int) {
		switch {
		case seen[key]:
			d.Fail(offset, "the key %s is repeated", jsonfile.Quote(key))
		case len(seen) == maxTopKeys:
			d.Fail(offset, "there are more top-level keys than the limit of %d", maxTopKeys)
		case d.Null():
		case key == "version":
			d.version()
		case key == "jobs":
			s.Jobs, hasJobs = decodeList(d, new(int), maxJobs, "jobs", d.jobStarts), true
		default:
			if strings.HasPrefix(strings.ToLower(key), "job") {
				hint = ", not " + jsonfile.Quote(key)
			}
			d.Skip()
		}
		seen[key] = true
	})
	if !hasJobs {
		if status, found := jsonfile.Seek(d.Text, jsonfile.PathOf("status")); found && hint == "" {
			d.Fail(start, `this result holds no schedule: its status is %s, and it has no "jobs"`, jsonfile.Quote(status.Quoted()))
		}
		d.Fail(start, `a schedule needs the key "jobs"%s`, hint)
	}
	if d.Err != nil && jsonfile.Has(d.Text, "jobs", 0, "direction") && jsonfile.Has(d.Text, "segments") {
		d.Err.Cause += " (this looks like an instance, but a schedule belongs here)"
	}
}

func (d *decoder) jobStarts(j *JobStarts) {
	d.Object(&startsShape, func(key string) {
		if key == "id" {
			j.ID = d.Quoted()
		} else {
			j.Starts = decodeList(d, &d.legs, maxLegs, "starts", func(start *int64) { *start = d.Integer() })
		}
	})
}
