package search

// step is a share of a job's cost that a conflict has taken. The conflict's order raises the job to level.
type step struct{ level, amount int64 }

// ledger records who has taken which part of each job's further cost.
// Invariant: a job's steps up to any level add up to no more than its rise to that level.
type ledger struct {
	accounts []account // by job
}

type account struct {
	spent int64  // a level up to which nothing is left
	taken int64  // the job's level, plus all its steps
	steps []step // by rising level
}

func (l *ledger) reset(level []int64) {
	for j := range l.accounts {
		a := &l.accounts[j]
		a.spent, a.taken, a.steps = level[j], level[j], a.steps[:0]
	}
}

// room returns the most that a new step at level can take from a job.
func (l *ledger) room(j int32, level int64) int64 {
	a := &l.accounts[j]
	if level <= a.spent {
		return 0
	}
	room, taken := int64(-none), a.taken
	for i := len(a.steps) - 1; i >= 0 && a.steps[i].level > level; i-- {
		room, taken = min(room, a.steps[i].level-taken), taken-a.steps[i].amount
	}
	return min(room, level-taken)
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
	if e.debit(j, level, amount); e.writer != nil {
		e.items.Share(e.formJob[j], amount, common)
	}
}

func (l *ledger) debit(j int32, level, amount int64) {
	a := &l.accounts[j]
	steps := append(a.steps, step{})
	i := len(steps) - 1
	for ; i > 0 && steps[i-1].level > level; i-- {
		steps[i] = steps[i-1]
	}
	steps[i], a.steps, a.taken = step{level, amount}, steps, a.taken+amount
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
		if a := &e.accounts[x.job]; room <= rest {
			a.spent = max(a.spent, x.level)
		}
		if amount := min(rest, room); amount > 0 {
			e.claim(x.job, x.level, amount, false)
			rest -= amount
		}
	}
	return want - rest
}
