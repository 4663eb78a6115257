package dp

import (
	"cmp"
	"context"
	"slices"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/incumbent"
	"example.com/siding/internal/solver/minheap"
)

// offerConvoys offers schedules for a lane that is a single machine: shortest first within a direction, changing it only
// when that pays for the time lost. A beam tends to put a change off for too long when the queues are long.
func offerConvoys(ctx context.Context, b *incumbent.Tracker, l *Lane, method string) {
	byLength := make([]int, len(l.Jobs))
	for j := range byLength {
		byLength[j] = j
	}
	slices.SortStableFunc(byLength, func(x, y int) int { return cmp.Compare(l.Jobs[x].Processing, l.Jobs[y].Processing) })
	ranks, starts := make([]int, len(l.Jobs)), make([]int64, len(l.Jobs))
	for rank, j := range byLength {
		ranks[j] = rank
	}
	for _, reluctance := range []int64{1, 2, 4} {
		if ctx.Err() != nil {
			return
		}
		if runConvoys(l, ranks, reluctance, starts); b.Form.Cost(starts) < b.Cost() && b.Form.Valid(starts) { // caps may break
			b.Offer(starts, method)
		}
	}
}

// runConvoys changes direction when no job waits in the present one, or when the waiting jobs of the other are shorter
// than the next by more in total than reluctance times the transit.
func runConvoys(l *Lane, ranks []int, reluctance int64, starts []int64) {
	var waiting [2]minheap.Queue
	shorter := [2]rankSums{make(rankSums, len(ranks)+1), make(rankSums, len(ranks)+1)}
	frontier := slices.Repeat([]int64{-form.Infinite}, len(l.Types))
	now, side := int64(-form.Infinite), 0
	for next := 0; next < len(l.Jobs) || len(waiting[0])+len(waiting[1]) > 0; {
		if len(waiting[0])+len(waiting[1]) == 0 {
			now = max(now, l.Jobs[next].Release)
		}
		for ; next < len(l.Jobs) && l.Jobs[next].Release <= now; next++ {
			s := l.Types[l.Jobs[next].Kind].Side
			waiting[s].Push(int64(ranks[next]), next)
			shorter[s].add(ranks[next], 1, l.Jobs[next].Processing)
		}
		if len(waiting[side]) == 0 {
			side = 1 - side
			continue
		}
		j := waiting[side][0].Item
		job := &l.Jobs[j]
		if count, sum := shorter[1-side].below(ranks[j]); count*job.Processing-sum > reluctance*(job.Clear-job.Processing) {
			side = 1 - side
			continue
		}
		if frontier[job.Kind] > now {
			now = frontier[job.Kind]
			continue
		}
		waiting[side].Pop()
		shorter[side].add(ranks[j], -1, -job.Processing)
		starts[job.leg] = now
		for t := range frontier {
			frontier[t] = max(frontier[t], now+l.gap(job, t))
		}
		now += job.room
	}
}

// rankSums is a Fenwick tree of the number and the total processing time of jobs, by rank.
type rankSums []struct{ count, sum int64 }

func (r rankSums) add(rank int, count, sum int64) {
	for i := rank + 1; i < len(r); i += i & -i {
		r[i].count, r[i].sum = r[i].count+count, r[i].sum+sum
	}
}

func (r rankSums) below(rank int) (count, sum int64) {
	for i := rank; i > 0; i -= i & -i {
		count, sum = count+r[i].count, sum+r[i].sum
	}
	return count, sum
}
