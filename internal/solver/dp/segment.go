package dp

import (
	"slices"

	"example.com/siding/internal/solver/dp/labels"
	"example.com/siding/internal/solver/form"
)

// SegmentProgram is the paper's dynamic program for one segment, with processing time, headway, weight and caps made
// part of a job's chain. A step starts the next job of one chain, no earlier than the job before it.
//
// A state's times are its frontier, the earliest next start of each type, and for the makespan the latest completion so
// far. Its key says which jobs are done: first a cut, one past the latest job that is done, and then, in the order of
// the chains, the head of each chain that has jobs left before the cut. So it is short even if there are many chains.
type SegmentProgram struct {
	*Lane
	plain     bool // see lane.isPlain
	Chains    []chain
	links     []link // by job
	suffixes  *labels.Suffixes
	ahead     []outlook // ahead[j*len(types)+t] is for the jobs of type t from j on
	ends      []int64   // ends[j] is the latest completion of a job from j on, if each were alone
	bounder   laneBounder
	foresight *foresight // or nil

	candidates []candidate
	heads      []int64
	next       labels.State
	marks      []int // by chain: equal to mark if the chain has a head before the cut
	mark       int
}

type link struct {
	chain, position int
	previous        int // in its chain, or -1
	skip            int // the first later job whose previous is lower
}

type outlook struct {
	release int64 // the first, or form.Infinite
	room    int64 // in total
}

type candidate struct {
	job   int
	start int64
}

// noMakespan is the makespan of no jobs, below that of any.
const noMakespan = -form.Infinite / 2

func NewSegmentProgram(l *Lane) *SegmentProgram {
	n, kinds := len(l.Jobs), len(l.Types)
	p := &SegmentProgram{Lane: l, plain: l.isPlain(), Chains: l.Chains(), links: make([]link, n), suffixes: newSuffixes(n, l.makespan),
		ahead: make([]outlook, (n+1)*kinds), ends: make([]int64, n+1)}
	p.marks, p.bounder = make([]int, len(p.Chains)), newLaneBounder(l)
	for c, ch := range p.Chains {
		previous := -1
		for i, j := range ch.Jobs {
			p.links[j], previous = link{chain: c, position: i, previous: previous}, j
		}
	}
	p.ends[n] = noMakespan
	for t := range kinds {
		p.ahead[n*kinds+t].release = form.Infinite
	}
	for j, job := range slices.Backward(l.Jobs) {
		copy(p.outlooks(j), p.outlooks(j+1))
		own := &p.outlooks(j)[job.Kind]
		own.release, own.room = job.Release, own.room+job.room
		p.ends[j] = max(p.ends[j+1], job.Release+job.tail)
		skip := j + 1
		for skip < n && p.links[skip].previous >= p.links[j].previous {
			skip = p.links[skip].skip
		}
		p.links[j].skip = skip
	}
	return p
}

func newSuffixes(n int, makespan bool) *labels.Suffixes {
	if makespan {
		return labels.NewSuffixes(n, noMakespan)
	}
	return labels.NewSuffixes(n, 0)
}

func (p *SegmentProgram) outlooks(j int) []outlook { return p.ahead[j*len(p.Types):][:len(p.Types)] }

func (p *SegmentProgram) Suffixes() *labels.Suffixes { return p.suffixes }

func (p *SegmentProgram) Times() int {
	if p.makespan {
		return len(p.Types) + 1
	}
	return len(p.Types)
}

func (p *SegmentProgram) key(s labels.State) (cut int, heads []int64) {
	return int(s[p.Times()]), s[p.Times()+1:]
}

func (p *SegmentProgram) Root(k int) (labels.State, int64) {
	var s labels.State
	for _, o := range p.outlooks(k) {
		s = append(s, o.release)
	}
	if p.makespan {
		s = append(s, p.ends[k])
	}
	return append(s, int64(k)), 0
}

// markHeads prepares for newHead.
func (p *SegmentProgram) markHeads(heads []int64) {
	p.mark++
	for _, j := range heads {
		p.marks[p.links[j].chain] = p.mark
	}
}

// newHead returns the first job from j on that is next in a chain with nothing left before the cut, or the number of jobs.
func (p *SegmentProgram) newHead(j, cut int) int {
	for j < len(p.links) {
		switch l := &p.links[j]; {
		case l.previous >= cut:
			j = l.skip
		case p.marks[l.chain] == p.mark:
			j++
		default:
			return j
		}
	}
	return j
}

func (p *SegmentProgram) Expand(s labels.State, steps *labels.Steps) {
	quickest := p.findCandidates(s)
	steps.Charge(int64(len(p.candidates)))
	for _, c := range p.candidates {
		if c.start > p.Jobs[c.job].Deadline {
			return // it can only get later
		}
	}
	for _, c := range p.candidates {
		if p.shorterIsBetter(s, quickest[p.Jobs[c.job].Kind], c) ||
			slices.ContainsFunc(quickest[:len(p.Types)], func(q candidate) bool { return q.job >= 0 && p.fitsBefore(s, q, c) }) {
			continue
		}
		step := p.step(s, c)
		if p.foresight != nil && step.To != nil {
			bound, guess, work := p.foresight.bound(p, step.To, int(step.Stage))
			step.Bound, step.Guess = max(step.Bound, bound), step.Guess+guess
			steps.Charge(work)
		}
		if steps.Charge(4 * int64(len(p.bounder.heads))); !steps.Add(step) {
			return
		}
	}
}

// findCandidates lists the jobs that may go next, and returns for each type the one that leaves its room first.
func (p *SegmentProgram) findCandidates(s labels.State) (quickest [maxTypes]candidate) {
	for t := range p.Types {
		quickest[t].job = -1
	}
	p.candidates = p.candidates[:0]
	horizon := int64(form.Infinite) // by then, some candidate would be out of everybody's way
	add := func(j int) {
		job := &p.Jobs[j]
		c := candidate{j, max(job.Release, s[job.Kind])}
		p.candidates = append(p.candidates, c)
		horizon = min(horizon, c.start+max(job.Clear, job.room+p.Types[job.Kind].transit))
		if q := &quickest[job.Kind]; q.job < 0 || c.start+job.room < q.start+p.Jobs[q.job].room {
			*q = c
		}
	}
	cut, heads := p.key(s)
	p.markHeads(heads)
	for _, j := range heads {
		add(int(j))
	}
	for j := p.newHead(cut, cut); j < len(p.Jobs) && p.Jobs[j].Release < horizon; j = p.newHead(j+1, cut) {
		add(j)
	}
	return quickest
}

// fitsBefore reports whether first can go before then without delaying it or anything after it. The order of starts and
// jobs keeps two candidates from ruling each other out.
func (p *SegmentProgram) fitsBefore(s labels.State, first, then candidate) bool {
	a, b := &p.Jobs[first.job], &p.Jobs[then.job]
	if first.start+p.gap(a, b.Kind) > then.start || first.start == then.start && first.job >= then.job {
		return false
	}
	for t := range p.Types {
		if first.start+p.gap(a, t) > max(s[t], then.start+p.gap(b, t)) {
			return false
		}
	}
	return true
}

// shorterIsBetter reports whether no optimal schedule goes on with long. Once every job of a plain lane is released, a
// shorter job of its type can trade places with it, and all between the two move up.
func (p *SegmentProgram) shorterIsBetter(s labels.State, short, long candidate) bool {
	job := &p.Jobs[short.job]
	if !p.plain || job.room >= p.Jobs[long.job].room || long.start < p.Jobs[len(p.Jobs)-1].Release {
		return false
	}
	for t := range p.Types {
		if s[t] < form.Infinite && s[t] > long.start+p.gap(job, t) {
			return false
		}
	}
	return true
}

func (p *SegmentProgram) step(s labels.State, c candidate) labels.Step {
	job := &p.Jobs[c.job]
	step := labels.Step{Move: c.job}
	cut := p.findHeads(s, c.job)
	var waiting typeSet
	step.Stage = int64(cut)
	for _, j := range p.heads {
		waiting |= 1 << p.Jobs[j].Kind
		step.Stage -= int64(p.Chains[p.links[j].chain].before(cut, p.links[j].position))
	}
	// A type cannot start before its next release anyway. Saying so makes more states equal.
	next := p.next[:0]
	for t, o := range p.outlooks(cut) {
		free := max(s[t], c.start+p.gap(job, t))
		if !waiting.Has(t) {
			free = max(free, o.release)
		}
		next = append(next, free)
	}
	if p.makespan {
		next = append(next, max(s[len(p.Types)], c.start+job.tail))
	} else {
		step.Cost = job.weight * max(0, c.start-job.Due)
	}
	p.next = append(append(next, int64(cut)), p.heads...)
	switch {
	case int(step.Stage) < len(p.Jobs):
		step.To = p.next
		step.Bound, step.Guess = p.bound(p.next)
	case p.makespan:
		step.Cost = next[len(p.Types)]
	}
	return step
}

// findHeads sets the heads, and returns the cut, of the state after job done has started in s.
func (p *SegmentProgram) findHeads(s labels.State, done int) int {
	old, heads := p.key(s)
	cut := max(old, done+1)
	p.heads = p.headsBefore(p.heads[:0], cut, old, heads)
	i, l := slices.Index(p.heads, int64(done)), &p.links[done]
	if rest := p.Chains[l.chain].Jobs[l.position+1:]; len(rest) > 0 && rest[0] < cut {
		p.heads[i] = int64(rest[0])
	} else {
		p.heads = slices.Delete(p.heads, i, i+1)
	}
	return cut
}

// headsBefore appends, in the order of the chains, the heads before a later cut of the state with the given key.
func (p *SegmentProgram) headsBefore(out []int64, later, cut int, heads []int64) []int64 {
	out = append(out, heads...)
	if later > cut {
		p.markHeads(heads)
		for j := p.newHead(cut, cut); j < later; j = p.newHead(j+1, cut) {
			out = append(out, int64(j))
		}
		slices.SortFunc(out, func(a, b int64) int { return p.links[a].chain - p.links[b].chain })
	}
	return out
}

// before counts the chain's jobs from a position on that lie before a cut.
func (c *chain) before(cut, position int) int {
	rest := c.Jobs[position:]
	if near := min(len(rest), 8); near == len(rest) || rest[near] >= cut {
		rest = rest[:near]
	}
	count, _ := slices.BinarySearch(rest, cut)
	return count
}

// place writes the start of each of the lane's legs on a path.
func (p *SegmentProgram) place(path labels.Path, starts []int64) {
	for s, j := range path {
		job := &p.Jobs[j]
		starts[job.leg] = max(job.Release, s[job.Kind])
	}
}

func (p *SegmentProgram) prefix(k int) program { return NewSegmentProgram(p.With(p.Jobs[:k])) }
