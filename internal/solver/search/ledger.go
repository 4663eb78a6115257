package search

// step is a share of a job's cost that a conflict has taken. The conflict's order raises the job to level.
type step struct{ level, amount int64 }

// ledger records who has taken which part of each job's further cost.
// Invariant: a job's steps up to any level add up to no more than its rise to that level.
type ledger struct {
	steps   [][]step // by job, by rising level
	spent   []int64  // by job, a level up to which nothing is left
	touched []int32  // the jobs with steps
}

func (l *ledger) reset(level []int64) {
	copy(l.spent, level)
	for _, j := range l.touched {
		l.steps[j] = l.steps[j][:0]
	}
	l.touched = l.touched[:0]
}

// room returns the most that a new step at level can take from a job.
func (e *engine) room(j int32, level int64) int64 {
	if level <= e.spent[j] {
		return 0
	}
	taken := e.level[j]
	room := level - taken
	for _, s := range e.steps[j] {
		taken += s.amount
		room = min(room, max(s.level, level)-taken)
	}
	return room
}

// roomIn returns the most that an order with these effects can take.
func (e *engine) roomIn(effects span) (room int64) {
	if effects == impossible {
		return -none
	}
	for _, x := range e.effectsIn(effects) {
		room += e.room(x.job, x.level)
	}
	e.work += int64(effects.to - effects.from)
	return room
}

func (e *engine) claim(j int32, level, amount int64, common bool) {
	steps := e.steps[j]
	if len(steps) == 0 {
		e.touched = append(e.touched, j)
	}
	steps = append(steps, step{})
	i := len(steps) - 1
	for ; i > 0 && steps[i-1].level > level; i-- {
		steps[i] = steps[i-1]
	}
	steps[i], e.steps[j] = step{level, amount}, steps
	if e.writer != nil {
		e.items.Share(e.formJob[j], amount, common)
	}
}

// claimIn takes up to want from the jobs that an order raises, and returns what it got.
func (e *engine) claimIn(effects span, want int64) int64 {
	if effects == impossible {
		return want
	}
	rest := want
	for _, x := range e.effectsIn(effects) {
		if rest == 0 {
			break
		}
		room := e.room(x.job, x.level)
		if room <= rest {
			e.spent[x.job] = max(e.spent[x.job], x.level)
		}
		if amount := min(rest, room); amount > 0 {
			e.claim(x.job, x.level, amount, false)
			rest -= amount
		}
	}
	return want - rest
}
