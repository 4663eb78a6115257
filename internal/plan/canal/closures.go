package canal

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/siding/internal/plan/table"
)

// closure keeps all traffic off the sections between two sidings. Its times are settled by each list's clock.
type closure struct {
	first, last int // sidings, in rising order
	from, to    string
}

var errClosureForm = errors.New(`needs two places and two times, as in "Aue..Mühle,2026-03-13 08:00,2026-03-13 10:00"`)

// close adds a closure from its cells: the places in one or two, and then the times, whose dates may stand apart.
// zone is what its label adds, as in "Closed (UTC)".
func (c *Canal) close(cells []string, zone string) error {
	if len(cells) < 3 {
		return errClosureForm
	}
	ends, times := c.splitEnds(cells[0]), cells[1:]
	if ends == nil {
		ends, times = cells[:2], cells[2:]
	}
	var sidings [2]int
	for i, name := range ends {
		var known bool
		if sidings[i], known = c.index().find(name); !known {
			return fmt.Errorf("%s is not one of %s; a closure %w", table.Quote(name), c.sidingNames(), errClosureForm)
		}
	}
	switch len(times) {
	case 2:
	case 3:
		times = []string{times[0] + " " + times[1], times[2]}
	case 4:
		times = []string{times[0] + " " + times[1], times[2] + " " + times[3]}
	default:
		return errClosureForm
	}
	stated, err := zoneIn(zone)
	if err != nil {
		return fmt.Errorf("%s %w", table.Quote(zone), err)
	}
	for i, text := range times {
		s, err := parseClockTime(text)
		if err == nil && stated.given && !s.hasOffset && !s.local {
			times[i] += " " + stated.location().String()
		} else if err != nil {
			return err
		}
	}
	if sidings[0] == sidings[1] {
		return fmt.Errorf("%s is at both ends; name the two places between which the sections are closed", table.Quote(ends[0]))
	}
	c.closures = append(slices.Clip(c.closures), closure{min(sidings[0], sidings[1]), max(sidings[0], sidings[1]), times[0], times[1]})
	return nil
}

// splitEnds parts "Aue..Mühle" or "Aue - Mühle", and returns nil for anything else. A name may hold a dash itself.
func (c *Canal) splitEnds(text string) []string {
	if first, last, found := strings.Cut(strings.ReplaceAll(text, "…", ".."), ".."); found {
		return []string{strings.TrimSpace(first), strings.Trim(last, ". ")}
	}
	sidings := c.index()
	for i, r := range text {
		if r != '-' && r != '–' {
			continue
		}
		_, first := sidings.find(text[:i])
		if _, last := sidings.find(text[i:]); first && last {
			return []string{text[:i], text[i:]}
		}
	}
	return nil
}

// addClosures puts the canal's closures into the instance.
func (p *Plan) addClosures(report *table.Report) error {
	for _, closed := range p.Canal.closures {
		name := fmt.Sprintf("the closure of %s..%s", p.Canal.Sidings[closed.first].Name, p.Canal.Sidings[closed.last].Name)
		span, err := closed.span(p.Clock)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if span[1] <= 0 {
			report.Notef("%s ends at %s, before the list starts", name, p.Clock.Format(span[1]))
		}
		for section := closed.first + 1; section <= closed.last; section++ {
			segment := &p.Instance.Segments[p.Canal.segmentOf(section)-1]
			segment.Closed = append(segment.Closed, span)
		}
	}
	return nil
}

// span takes times without a day as the first such closure that ends after the list starts.
func (closed closure) span(clock Clock) (span [2]int64, err error) {
	for _, near := range []int64{-day / 2, day / 2} {
		if span[0], err = clock.Parse(closed.from, near); err != nil {
			return span, err
		}
		if span[1], err = clock.Parse(closed.to, span[0]+day/2-1); err != nil || span[1] > 0 {
			break
		}
	}
	if err == nil && span[1] <= span[0] {
		err = fmt.Errorf("it must end after it begins, but %s is not after %s", table.Quote(closed.to), table.Quote(closed.from))
	}
	return span, err
}
