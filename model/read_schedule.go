package model

import "strings"

var startsShape = shape{"a job in a schedule", []string{"id", "starts"}, 2, 2}

// schedule reads a schedule or a result. It skips other top-level keys, because results may gain fields.
func (d *decoder) schedule(s *Schedule) {
	start, seen, hasJobs, hint := d.pos, map[string]bool{}, false, ""
	d.members(func(key string, offset int) {
		switch {
		case seen[key]:
			d.fail(offset, "the key %s is repeated", quote(key))
		case len(seen) == maxTopKeys:
			d.fail(offset, "there are more top-level keys than the limit of %d", maxTopKeys)
		case d.null():
		case key == "version":
			d.version()
		case key == "jobs":
			s.Jobs, hasJobs = decodeList(d, new(int), maxJobs, "jobs", d.jobStarts), true
		default:
			if strings.HasPrefix(strings.ToLower(key), "job") {
				hint = ", not " + quote(key)
			}
			d.skip()
		}
		seen[key] = true
	})
	if !hasJobs {
		if status, found := seek(d.text, pathOf("status")); found && hint == "" {
			d.fail(start, `this result holds no schedule: its status is %s, and it has no "jobs"`, quote(status.string()))
		}
		d.fail(start, `a schedule needs the key "jobs"%s`, hint)
	}
	if d.err != nil && d.has("jobs", 0, "direction") && d.has("segments") {
		d.err.cause += " (this looks like an instance, but a schedule belongs here)"
	}
}

func (d *decoder) jobStarts(j *JobStarts) {
	d.object(&startsShape, func(key string) {
		if key == "id" {
			j.ID = d.string()
		} else {
			j.Starts = decodeList(d, &d.legs, maxLegs, "starts", func(start *int64) { *start = d.integer() })
		}
	})
}
