package dp

import (
	"slices"

	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/minheap"
)

// pathProgram advances a network period by period. Its rule lists the options on each segment, and a step takes one option
// on each of a run of segments. The runs are short enough to keep the steps from a state few.
//
// A state's times are the periods for which each type is still blocked, and last those until the jobs on their last legs
// are complete. Its key is the clock, the next wave, the run that is to decide, and the groups of jobs under way.
type pathProgram struct {
	*network
	rule     pathRule
	runs     []int // run r is the segments from runs[r] to runs[r+1]
	suffixes *labels.Suffixes

	now, next pathState
	options   []option
	firsts    []int // the options on the i-th segment of the run are those from firsts[i] to firsts[i+1]
	ready     []int
	state     labels.State
	pressure  [][2]int64 // by segment and side; all 0 between bounds
}

// pathRule is what sets the two programs apart.
type pathRule interface {
	// batches reports whether jobs take no room.
	batches() bool
	// mostOptions bounds the options on a segment in any state.
	mostOptions(segment *pathSegment) int
	// appendOptions appends at least one option for a segment, given the indices of the groups that are ready there.
	appendOptions(options []option, p *pathProgram, segment int, ready []int) []option
}

// option says what starts on a segment: all ready jobs of some types, or one job each from some groups.
type option struct {
	types  typeSet
	groups [2]int // by side: an index, or -1
}

type pathState struct {
	times  []int64
	clock  int64 // or timeless
	wave   int
	run    int
	groups []group
}

// timeless is the clock of a state that has no waves to come. Such states recur at many times.
const timeless = -1

// stepsPerRun is how many steps from one state a run of several segments may give.
const stepsPerRun = 64

func buildPathProgram(f *form.Form, period int64, rule pathRule) (*pathProgram, error) {
	if err := checkPath(f, period); err != nil {
		return nil, err
	}
	n, err := newNetwork(f, period, rule.batches())
	if err != nil {
		return nil, err
	}
	return newPathProgram(n, rule), nil
}

func newPathProgram(n *network, rule pathRule) *pathProgram {
	p := &pathProgram{network: n, rule: rule, runs: []int{0}, suffixes: newSuffixes(len(n.waves), n.makespan), pressure: make([][2]int64, len(n.segments))}
	steps := 1
	for s := range n.segments {
		options := rule.mostOptions(&n.segments[s])
		if steps *= options; steps > stepsPerRun && s > 0 {
			p.runs, steps = append(p.runs, s), options
		}
	}
	p.runs = append(p.runs, len(n.segments))
	return p
}

func (p *pathProgram) Times() int                 { return p.blockTimes + 1 }
func (p *pathProgram) Suffixes() *labels.Suffixes { return p.suffixes }

func (p *pathProgram) prefix(k int) program {
	n := *p.network
	n.waves = n.waves[:k]
	return newPathProgram(&n, p.rule)
}

func (p *pathProgram) encode(t *pathState) labels.State {
	p.state = append(append(p.state[:0], t.times...), t.clock+1, int64(t.wave), int64(t.run))
	for _, g := range t.groups {
		p.state = append(p.state, g.slot, g.amount)
	}
	return p.state
}

func (p *pathProgram) decode(s labels.State) {
	key := s[p.Times():]
	p.now = pathState{s[:p.Times()], key[0] - 1, int(key[1]), int(key[2]), p.now.groups[:0]}
	for i := 3; i < len(key); i += 2 {
		p.now.groups = append(p.now.groups, group{key[i], key[i+1]})
	}
}

func (p *pathProgram) Root(k int) (s labels.State, cost int64) {
	w := &p.waves[k]
	if p.makespan {
		cost = p.origin + w.time*p.period
	}
	return p.encode(&pathState{times: make([]int64, p.Times()), clock: w.time, wave: k + 1, groups: w.groups}), cost
}

// Split parts the jobs under way from those to come.
func (p *pathProgram) Split(s labels.State) (part labels.State, rest int64, ok bool) {
	p.decode(s)
	if p.now.clock == timeless || p.now.run > 0 {
		return nil, 0, false
	}
	if !p.makespan {
		rest = p.suffixes.At(p.now.wave)
	}
	p.now.clock, p.now.wave = timeless, 0
	return p.encode(&p.now), rest, true
}

// coming returns the waves that a state has yet to see.
func (p *pathProgram) coming(t *pathState) []wave {
	if t.clock == timeless {
		return nil
	}
	return p.waves[t.wave:]
}

func (p *pathProgram) Expand(s labels.State, steps *labels.Steps) {
	for move := range p.findOptions(s) {
		if !steps.Add(p.step(move)) {
			return
		}
	}
}

// findOptions decodes a state, lists the options on the segments of its run, and returns the number of combinations.
func (p *pathProgram) findOptions(s labels.State) (moves int) {
	p.decode(s)
	p.options, p.firsts, moves = p.options[:0], append(p.firsts[:0], 0), 1
	for segment := p.runs[p.now.run]; segment < p.runs[p.now.run+1]; segment++ {
		p.ready = p.ready[:0]
		for i, g := range p.now.groups {
			if g.periods() == 0 && p.places[g.place()].segment == segment {
				p.ready = append(p.ready, i)
			}
		}
		before := len(p.options)
		p.options = p.rule.appendOptions(p.options, p, segment, p.ready)
		p.firsts, moves = append(p.firsts, len(p.options)), moves*(len(p.options)-before)
	}
	return moves
}

// decide calls visit for each group that is ready in the run, with the amount of it that a move starts.
func (p *pathProgram) decide(move int, visit func(i int, started int64)) {
	var buffer [16]option
	chosen := buffer[:0]
	for i, end := range p.firsts[1:] {
		options := p.options[p.firsts[i]:end]
		chosen, move = append(chosen, options[move%len(options)]), move/len(options)
	}
	for i, g := range p.now.groups {
		at := &p.places[g.place()]
		k := at.segment - p.runs[p.now.run]
		switch {
		case g.periods() > 0 || k < 0 || k >= len(chosen):
		case chosen[k].types.Has(at.kind):
			visit(i, g.amount)
		case chosen[k].groups[0] == i || chosen[k].groups[1] == i:
			visit(i, 1)
		default:
			visit(i, 0)
		}
	}
}

func (p *pathProgram) step(move int) labels.Step {
	t, step := &p.next, labels.Step{Move: move}
	*t = pathState{append(t.times[:0], p.now.times...), p.now.clock, p.now.wave, p.now.run + 1, append(t.groups[:0], p.now.groups...)}
	p.decide(move, func(i int, started int64) {
		at := &p.places[t.groups[i].place()]
		t.groups[i].amount -= started
		if !p.makespan {
			step.Cost += t.groups[i].amount * at.weight * p.period
		}
		if started > 0 {
			p.start(t, at, started)
		}
	})
	t.groups = slices.DeleteFunc(t.groups, func(g group) bool { return g.amount == 0 })
	if len(t.groups) == 0 && len(p.coming(t)) == 0 {
		step.Cost += t.times[p.blockTimes] * p.period
		return step
	}
	if t.run == len(p.runs)-1 {
		if elapsed := p.advance(t); p.makespan {
			step.Cost = elapsed * p.period
		}
		if coming := p.coming(t); len(coming) > 0 && coming[0].time == t.clock {
			step.Bound, _ = p.bound(t)
			t.groups, t.wave = append(t.groups, coming[0].groups...), t.wave+1
		}
	}
	t.groups = p.merge(t.groups)
	bound, guess := p.bound(t)
	step.To, step.Stage, step.Bound, step.Guess = p.encode(t), t.clock*int64(len(p.runs))+int64(t.run), max(step.Bound, bound), guess
	return step
}

// start sends jobs onto a segment.
func (p *pathProgram) start(t *pathState, at *place, amount int64) {
	if at.next >= 0 {
		t.groups = append(t.groups, group{slotOf(at.next, at.lag), amount})
	} else if p.makespan {
		t.times[p.blockTimes] = max(t.times[p.blockTimes], at.lag)
	}
	if segment := &p.segments[at.segment]; !p.batches {
		for kind := range segment.types {
			if segment.types[at.kind].Blocks.Has(kind) {
				t.times[segment.first+kind] = segment.clear
			}
		}
	}
}

// advance moves the clock by one period, or to the next wave if no job is under way.
func (p *pathProgram) advance(t *pathState) (elapsed int64) {
	if elapsed = 1; len(t.groups) == 0 {
		elapsed = p.waves[t.wave].time - t.clock
	}
	if t.run = 0; t.clock != timeless {
		t.clock += elapsed
	}
	for i := range t.times {
		t.times[i] = max(0, t.times[i]-elapsed)
	}
	for i, g := range t.groups {
		if g.periods() > 0 {
			t.groups[i].slot--
		}
	}
	return elapsed
}

// place writes the start of every leg on a path.
func (p *pathProgram) place(path labels.Path, starts []int64) {
	waiting, waves := make([]minheap.Queue, len(p.places)), 0 // legs by the period at which they are ready
	for s, move := range path {
		p.findOptions(s)
		for ; waves < p.now.wave; waves++ {
			for _, j := range p.waves[waves].jobs {
				u := p.f.Jobs[j].First
				waiting[p.placeOf[u]].Push(p.waves[waves].time, u)
			}
		}
		p.decide(move, func(i int, started int64) {
			number := p.now.groups[i].place()
			at, q := &p.places[number], &waiting[number]
			for more := started > 0; more; more = p.batches && len(*q) > 0 && (*q)[0].Key <= p.now.clock {
				u := q.Pop().Item
				starts[u] = p.origin + p.now.clock*p.period
				if at.next >= 0 {
					waiting[at.next].Push(p.now.clock+at.lag, u+1)
				}
			}
		})
	}
}
