package timegrid

import (
	"context"

	"example.com/siding/internal/solver/form"
)

// event is the start of a leg, plus a time.
type event struct {
	leg  int
	time int64
}

// use says that a job takes some of a pool from one event until just before another.
type use struct {
	from, until event
	amount      int64
}

// pools calls visit for each pool of tracks or room that could be overfilled, with the legs that take some of it.
func (w *windows) pools(visit func(rule form.Rule, size int64, legs []int)) {
	for _, kind := range [...]struct {
		rule  form.Rule
		pools []form.Pool
	}{{form.Tracks, w.f.Tracks}, {form.Room, w.f.Rooms}} {
		for _, pool := range kind.pools {
			var legs []int
			var total int64
			for _, u := range pool.Legs {
				if amount := w.use(kind.rule, u).amount; amount > 0 {
					legs, total = append(legs, u), min(total+amount, form.Infinite)
				}
			}
			if total > pool.Size {
				visit(kind.rule, pool.Size, legs)
			}
		}
	}
}

// use returns what a leg takes of its tracks, or the stop before it of its room.
func (w *windows) use(rule form.Rule, u int) use {
	if rule == form.Room {
		return use{event{u - 1, w.f.Legs[u].Lag}, event{u, 0}, w.job(u).Length}
	}
	leg, after := w.f.Leaves(u)
	return use{event{u, 0}, event{leg, after}, 1}
}

// addLoadRows limits, for each pool and time, the sum of those who have come and not left. Such rows cannot see the
// order of the moves of one instant, which is left to the ways.
func (p *Program) addLoadRows(ctx context.Context) (err error) {
	p.pools(func(rule form.Rule, size int64, legs []int) {
		comings := make([]event, len(legs))
		for i, u := range legs {
			comings[i] = p.use(rule, u).from
		}
		for _, t := range p.timesOf(comings) {
			if err = p.check(ctx); err != nil {
				return
			}
			p.addLoadRow(rule, size, legs, t)
		}
	})
	return err
}

func (p *Program) addLoadRow(rule form.Rule, size int64, legs []int, t int64) {
	var load sum
	var most int64
	for _, u := range legs {
		use := p.use(rule, u)
		stays, _ := p.implying(use.until.leg, t+p.step-use.until.time)
		comesLater, _ := p.atLeast(use.from.leg, t+p.step-use.from.time)
		if stays != never && comesLater != always && stays != comesLater {
			amount := min(use.amount, size+1)
			load, most = load.plus(stays, float64(amount)).plus(comesLater, -float64(amount)), most+amount
		}
	}
	if most > size {
		atMost(&p.Problem, load, float64(size))
	}
}
