package planning

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/siding/internal/plan/canal"
	"example.com/siding/model"
)

// FormatTime writes a time as ParseTime reads it.
func (p *Problem) FormatTime(t int64) string {
	if p.List != nil {
		return p.List.Clock.Format(t)
	}
	return strconv.FormatInt(t, 10)
}

// FormatDuration writes a length of time.
func (p *Problem) FormatDuration(d int64) string {
	if p.List != nil {
		return canal.FormatDuration(d)
	}
	return strings.TrimSpace(fmt.Sprint(d, " ", p.shown.Unit))
}

// Noun returns "ship", "train" or "job".
func (p *Problem) Noun() string {
	if p.List != nil {
		return p.List.Nouns().Job
	}
	if p.displib != nil {
		return "train"
	}
	return "job"
}

// isStation reports whether a segment is a station of a line. Its legs follow from the departures, and go unsaid.
func (p *Problem) isStation(segment int) bool {
	return p.List != nil && p.List.Canal.IsStation(segment)
}

func (p *Problem) segmentName(segment int) string {
	if p.List != nil {
		return p.List.Canal.SegmentName(segment)
	}
	if name := p.shown.Segments[segment-1].Name; name != "" {
		return fmt.Sprintf("segment %d (%s)", segment, name)
	}
	return fmt.Sprint("segment ", segment)
}

// sidingName names the siding at the right end of a segment.
func (p *Problem) sidingName(segment int) string {
	if p.List != nil {
		return p.List.Canal.Place(segment, model.Left)
	}
	return "the siding after " + p.segmentName(segment)
}

// where says where a job waits for a segment, as in "at Aue" or "before segment 2".
func (p *Problem) where(job *model.Job, segment int) string {
	if p.List != nil {
		return "at " + p.List.Canal.Place(segment, job.Direction)
	}
	return "before " + p.segmentName(segment)
}

// leaves says that a job starts a leg, as in "leaves Aue" or "enters segment 2".
func (p *Problem) leaves(job *model.Job, segment int) string {
	switch {
	case p.List == nil:
		return "enters " + p.segmentName(segment)
	case p.isStation(segment):
		return "takes a track at " + p.segmentName(segment)
	}
	return "leaves " + p.List.Canal.Place(segment, job.Direction)
}

// move is leaves with the job and the time.
func (p *Problem) move(job *model.Job, segment int, t int64) string {
	return fmt.Sprintf("%q %s at %s", job.ID, p.leaves(job, segment), p.FormatTime(t))
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (p *Problem) warnf(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}
