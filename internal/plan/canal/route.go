package canal

import (
	"strings"

	"example.com/siding/internal/plan/table"
	"example.com/siding/model"
)

// route sets a ship's direction and its first and last siding. Either may follow from the other.
func (r *shipReader) route(row table.Row, s *ship) {
	first, knownFirst := r.siding(row, colFirst)
	last, knownLast := r.siding(row, colLast)
	if knownFirst && knownLast || r.t.Optional(row, colDirection) != "" {
		s.direction = r.direction(row, first, last)
	}
	if s.direction == "" || !knownFirst || !knownLast {
		s.direction, s.last = "", len(r.canal.Sidings)-1 // so that the rest of the row is still checked
		return
	}
	s.first, s.last = 0, len(r.canal.Sidings)-1
	if s.direction == model.Left {
		s.first, s.last = s.last, s.first
	}
	if first >= 0 {
		s.first = first
	}
	if last >= 0 {
		s.last = last
	}
	from, to := table.Quote(r.canal.Sidings[s.first].Name), table.Quote(r.canal.Sidings[s.last].Name)
	switch words := nounsFor(r.trains); {
	case s.first == s.last:
		r.t.Problemf(row.Number, "the %s starts and ends at %s; correct its direction or its %ss, or remove the row", words.Job, from, words.Place)
	case (s.first < s.last) != (s.direction == model.Right):
		r.t.ProblemIn(row.Number, colDirection, "the %s goes %s, but %s to %s is the other way; correct its direction or its %ss",
			words.Job, r.canal.directionName(s.direction), from, to, words.Place)
	}
}

// siding returns -1 for an empty cell, and false for a wrong one.
func (r *shipReader) siding(row table.Row, field string) (int, bool) {
	cell := r.t.Cell(row, field)
	if i, ok := r.sidings.find(cell); ok {
		return i, true
	}
	if r.t.Optional(row, field) == "" {
		return -1, true
	}
	r.t.ProblemIn(row.Number, field, "%s under %s is not a %s; use one of %s, or rename the column if it holds something else",
		table.Quote(cell), table.Quote(r.t.Columns[field].Heading), nounsFor(r.trains).Place, r.canal.sidingNames())
	return -1, false
}

// direction returns "" after it has reported a problem.
func (r *shipReader) direction(row table.Row, first, last int) model.Direction {
	c := r.canal
	cell := r.t.Optional(row, colDirection)
	switch {
	case cell != "":
		if direction := c.parseDirection(cell); direction != "" {
			return direction
		}
		r.t.ProblemIn(row.Number, colDirection, "direction %s is not known; write %s (towards %s) or %s (towards %s)",
			table.Quote(cell), c.Directions[0], c.Sidings[len(c.Sidings)-1].Name, c.Directions[1], c.Sidings[0].Name)
	case first < 0 || last < 0:
		r.t.ProblemIn(row.Number, colDirection, "the direction is empty; write %s or %s, or give the first and the last %s", c.Directions[0], c.Directions[1], nounsFor(r.trains).Place)
	case first < last:
		return model.Right
	default:
		return model.Left
	}
	return ""
}

// parseDirection reads the canal's own words, then the end that a ship is bound for, then right and left.
func (c *Canal) parseDirection(word string) model.Direction {
	key := directionKey(word)
	for _, words := range [][2]string{c.Directions, {c.Sidings[len(c.Sidings)-1].Name, c.Sidings[0].Name}, {"right", "left"}} {
		switch key {
		case directionKey(words[0]):
			return model.Right
		case directionKey(words[1]):
			return model.Left
		}
	}
	return ""
}

// directionKey is the same for the English and German ways to write a direction.
func directionKey(word string) string {
	word = strings.ToLower(word)
	for _, prefix := range []string{"to ", "towards ", "nach ", "richtung "} {
		word = strings.TrimPrefix(word, prefix)
	}
	key := table.Key(word)
	for _, suffix := range []string{"bound", "wards", "ward", "warts", "gehend", "going", "fahrer", "fahrend", "lich"} {
		if stem := strings.TrimSuffix(key, suffix); stem != "" {
			key = stem
		}
	}
	switch key {
	case "e", "eb", "o", "ost", "osten", "westeast", "westost":
		return "east"
	case "w", "wb", "westen", "eastwest", "ostwest":
		return "west"
	case "n", "nb", "nord", "norden":
		return "north"
	case "s", "sb", "sud", "suden":
		return "south"
	case "rechts":
		return "right"
	case "links":
		return "left"
	}
	return key
}

func (c *Canal) directionName(d model.Direction) string {
	if d == model.Left {
		return c.Directions[1]
	}
	return c.Directions[0]
}

// sidingNames lists the sidings for a message.
func (c *Canal) sidingNames() string {
	const shown = 15
	var names []string
	for _, s := range c.Sidings[:min(len(c.Sidings), shown)] {
		names = append(names, s.Name)
	}
	if len(c.Sidings) > shown {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
