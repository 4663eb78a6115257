package displib

import (
	"slices"

	"example.com/siding/internal/jsonfile"
)

// findLegs splits a train's operations into layers, each of which leads to all of the next. Those with tracks are legs.
func (p *Problem) findLegs(j int) error {
	t := &p.trains[j]
	if err := t.checkGraph(j); err != nil {
		return err
	}
	if uses := t.operations[t.exit()].uses; len(uses) > 0 {
		return refusal(j, t.exit(), "the exit holds the resource %s for ever, but a job must leave the line", p.quoted(uses[0].resource))
	}
	layer := []int{0}
	if len(t.operations[0].uses) == 0 {
		layer = t.operations[0].successors
	}
	// Every operation has a predecessor and leads on, so the layers take in all of them.
	for ; len(layer) > 0 && !slices.Equal(layer, []int{t.exit()}); layer = t.operations[layer[0]].successors {
		for _, i := range layer {
			if err := p.checkAlternative(j, i, layer[0]); err != nil {
				return err
			}
		}
		t.legs = append(t.legs, layer)
	}
	if len(t.legs) == 0 {
		return refusal(j, 0, "the train uses no resource, but a job needs a segment")
	}
	return nil
}

// checkGraph applies DISPLIB's own demands: operations come in order, from one entry to one exit.
func (t *train) checkGraph(j int) error {
	reached := make([]bool, len(t.operations))
	for i, o := range t.operations {
		switch {
		case i > 0 && !reached[i]:
			return refusal(j, i, "no operation leads to it, but only operation 0 can be the entry")
		case i < t.exit() && len(o.successors) == 0:
			return refusal(j, i, "it has no successors, but only the last operation can be the exit")
		}
		for _, next := range o.successors {
			if next <= i || next > t.exit() {
				return refusal(j, i, "the successor %d is not a later operation; the train's last is %d", next, t.exit())
			}
			reached[next] = true
		}
	}
	return nil
}

// checkAlternative insists that an operation holds one track, and otherwise equals the first of its layer.
func (p *Problem) checkAlternative(j, i, first int) error {
	o, like := &p.trains[j].operations[i], &p.trains[j].operations[first]
	differs := func(field string) error {
		return notALine(j, i, "it differs in %s from its alternative, operation %d, but the tracks of a place must be interchangeable", field, first)
	}
	switch {
	case !slices.Equal(o.successors, like.successors):
		return differs("successors")
	case len(o.uses) != 1:
		return notALine(j, i, "it holds %d resources, but on a line a train holds one track at a time", len(o.uses))
	case o.uses[0].releaseTime != 0:
		return refusal(j, i, "the resource %s has a release_time of %d, but Siding's tracks are free as soon as they are left",
			p.quoted(o.uses[0].resource), o.uses[0].releaseTime)
	case o.duration != like.duration:
		return differs("min_duration")
	case o.earliest != like.earliest:
		return differs("start_lb")
	case (o.latest == nil) != (like.latest == nil) || o.latest != nil && *o.latest != *like.latest:
		return differs("start_ub")
	}
	return nil
}

func (p *Problem) quoted(resource int) string { return jsonfile.Quote(p.resources[resource]) }

// place is a set of interchangeable tracks.
type place struct {
	tracks           []int // resources, in rising order
	train, operation int   // that use it first
}

// findPlaces returns the places, and each train's route as indexes of them. No track is in two places.
func (p *Problem) findPlaces() (places []place, routes [][]int, _ error) {
	placeOf := slices.Repeat([]int{-1}, len(p.resources))
	routes = make([][]int, len(p.trains))
	for j, t := range p.trains {
		for _, layer := range t.legs {
			var tracks []int
			for _, i := range layer {
				tracks = append(tracks, t.operations[i].uses[0].resource)
			}
			slices.Sort(tracks)
			tracks = slices.Compact(tracks)
			if !slices.ContainsFunc(tracks, func(r int) bool { return placeOf[r] >= 0 }) {
				for _, r := range tracks {
					placeOf[r] = len(places)
				}
				places = append(places, place{tracks, j, layer[0]})
			}
			known := slices.IndexFunc(layer, func(i int) bool { return placeOf[t.operations[i].uses[0].resource] >= 0 })
			track := t.operations[layer[known]].uses[0].resource
			if other := places[placeOf[track]]; !slices.Equal(other.tracks, tracks) {
				return nil, nil, notALine(j, layer[known], "its track %s is one of %s, but for train %d, operation %d it is one of %s; a place must offer all trains the same tracks",
					p.quoted(track), jsonfile.Quote(p.name(tracks)), other.train, other.operation, jsonfile.Quote(p.name(other.tracks)))
			}
			routes[j] = append(routes[j], placeOf[track])
		}
	}
	return places, routes, nil
}
