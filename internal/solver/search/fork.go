package search

import (
	"bytes"
	"slices"

	"example.com/siding/internal/solver/record"
)

// wasteShare is the most of a search's work that is given up when it is cut short. Keeping all would take a fork for
// every branch on its path, and most of those have next to nothing below them.
const wasteShare = 0.02

// fork is a branch at which a part's search was cut short. Its sides are parts again, of which the first may be finished.
type fork struct {
	*record.Fork
	sides [2]*part
}

// cutter notes the path of a search as it returns from a halt. Without pause it does nothing.
type cutter struct {
	pause func() bool // asked before each side of a branch
	cuts  []cut       // the deepest first
}

// progress is how far the search has got with a branch. Its sides count in the order in which they are searched.
type progress struct {
	sound    bool     // the engine had not halted when it chose the branch
	from     [2]int   // where each side's node begins among the steps
	began    [2]int64 // the work by then
	firstEnd int
}

// cut is a branch on the path of a search that has halted.
type cut struct {
	progress
	side       int          // that was being searched
	between    record.Steps // what leads to the second side
	inForce    []arc
	arcs       [2][]arc // that each side adds
	firstShare float64  // a guess at how the work divides
}

func (e *engine) enterSide(b *progress, side int) {
	if e.pause == nil || e.halt != running {
		return
	}
	b.sound, b.from[side], b.began[side] = true, e.recorded(), e.work
	if e.pause() {
		e.halt = paused
	}
}

// leaveSide reports whether the search goes on. The engine must be back at the branch's node.
func (e *engine) leaveSide(b *progress, ch *choice, side int) bool {
	if e.halt == running {
		if side == 0 {
			b.firstEnd = e.recorded()
		}
		return true
	}
	if b.sound {
		e.noteCut(b, ch, side)
	}
	return false
}

func (e *engine) noteCut(b *progress, ch *choice, side int) {
	c := cut{progress: *b, side: side, inForce: slices.Clone(e.arcs), firstShare: 0.5}
	if gains := max(ch.gains[0], 0) + max(ch.gains[1], 0); gains > 0 {
		c.firstShare = min(max(ch.gains[1-ch.first]/gains, 0.1), 0.9)
	}
	for i, s := range [2]int{ch.first, 1 - ch.first} {
		if ch.conflict.wide {
			c.arcs[i] = []arc{e.dividing(&ch.conflict, s)}
		} else {
			c.arcs[i] = slices.Clone(e.arcsOf(&ch.conflict, s))
		}
	}
	if end := e.recorded(); e.writer != nil {
		e.recordOther(&ch.conflict, 1-ch.first)
		c.between = bytes.Clone(e.writer.Steps[end:])
	}
	e.cuts = append(e.cuts, c)
}

// keepFinished turns the path of a part's search, which began at the given work and has halted, into forks. The
// subtrees that it has finished become their pieces, and the rest are open parts. A writer must have held all steps.
func (e *engine) keepFinished(p *part, began int64) (err error) {
	var steps record.Steps
	if e.writer != nil {
		steps = e.writer.Steps
	}
	waste, guess := wasteShare*float64(e.work-began), max(p.work, 2*float64(e.work-began))
	p.work, p.measuredAt = float64(e.work-began), e.cutoff
	written, inForce, floor := 0, e.root.arcs+len(p.path()), e.costOf(e.earliest)
	for _, c := range slices.Backward(e.cuts) {
		f := &fork{Fork: &record.Fork{Cutoff: e.cutoff, Before: [2]record.Steps{bytes.Clone(steps[written:c.from[0]]), c.between}}}
		for i, share := range [2]float64{c.firstShare, 1 - c.firstShare} {
			f.sides[i] = &part{Tree: &record.Tree{Bound: floor}, above: p, work: guess * share, measuredAt: e.cutoff}
			for _, a := range slices.Concat(c.inForce[inForce:], c.arcs[i]) {
				f.sides[i].orders = append(f.sides[i].orders, order{arc: a})
			}
		}
		if first := f.sides[0]; c.side == 1 {
			if first.Bound, first.work = e.cutoff, 0; e.writer != nil {
				if first.Piece, err = e.writer.Keep(steps[c.from[0]:c.firstEnd]); err != nil {
					return err
				}
			}
		}
		if p.addFork(f); float64(e.work-c.began[c.side]) <= waste {
			break
		}
		p, written, inForce = f.sides[c.side], c.from[c.side], len(c.inForce)+len(c.arcs[c.side])
		guess = p.work
	}
	return nil
}

func (p *part) addFork(f *fork) {
	f.Sides = [2]*record.Tree{f.sides[0].Tree, f.sides[1].Tree}
	p.forks, p.Forks = append(p.forks, f), append(p.Forks, f.Fork)
}

// forkFor returns the newest fork that can reach a cutoff, or nil.
func (p *part) forkFor(cutoff int64) *fork {
	for _, f := range slices.Backward(p.forks) {
		if f.Cutoff >= cutoff {
			return f
		}
	}
	return nil
}

// gatherWork credits each part with the work below its fork, once a round is over. The next one divides by that.
func (p *part) gatherWork(cutoff int64) float64 {
	if f := p.forkFor(cutoff); f != nil && p.Bound < cutoff {
		p.work += f.sides[0].gatherWork(cutoff) + f.sides[1].gatherWork(cutoff)
	} else if p.sides != nil {
		return p.sides[0].gatherWork(cutoff) + p.sides[1].gatherWork(cutoff)
	}
	return p.work
}

// prune drops the pieces and forks that later rounds have outdone, and returns what is proved without the subgroups.
// floor is the bound that needs no proof.
func (p *part) prune(floor int64) int64 {
	proved := int64(none)
	if p.sides != nil {
		proved = min(p.sides[0].prune(floor), p.sides[1].prune(floor))
	}
	for i, newest := len(p.forks)-1, true; i >= 0; i, newest = i-1, false {
		f, others := p.forks[i], max(proved, p.Bound)
		reached := min(f.Cutoff, f.sides[0].prune(floor), f.sides[1].prune(floor))
		if reached > others || newest && f.Cutoff > others {
			proved = max(proved, reached)
		} else {
			p.forks, p.Forks = slices.Delete(p.forks, i, i+1), slices.Delete(p.Forks, i, i+1)
		}
	}
	if proved > p.Bound {
		p.Bound, p.Piece = floor, record.Piece{}
	}
	return max(proved, p.Bound)
}
