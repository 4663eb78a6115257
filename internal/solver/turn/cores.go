package turn

import (
	"context"
	"slices"
	"sync"
	"time"
)

const (
	// A task counts as making progress until it has spent this many times what it had at its last gain.
	patience = 5

	// Turns are short at first, so that any method can win a tiny instance, and then long enough to keep the caches warm.
	shortestTurn = Often
	longestTurn  = 50 * Often
)

// Task is one method's place in a Run.
type Task struct {
	Context context.Context // for Work; it must end when Run's budget does
	After   int64           // the work that others get before it starts, unless they all end sooner

	// Share weighs its claim to the cores while it makes no progress, against 1 while it does. It is called once, on the
	// task's first turn. If it returns 0, Work is not called.
	Share func() float64
	Work  func(context.Context)

	// Lead, if set, returns a claim that holds even without progress, or 0. It is called often, and must not call this package.
	Lead func() float64

	cores              *cores
	share              float64
	started            bool
	running            int     // how many cores it holds
	spent, gainedAt    int64   // in units of work
	turnEnds           int64   // in terms of spent
	weighed            float64 // spent, with each part divided by its share at the time; the least goes next
	progressing, ended bool
}

// Gained tells that the task has improved the best schedule or bound.
func (t *Task) Gained() {
	t.cores.mutex.Lock()
	defer t.cores.mutex.Unlock()
	t.gainedAt, t.progressing = max(t.spent, shortestTurn), true
}

func (t *Task) charge(work int64) {
	t.spent += work
	t.progressing = t.progressing && t.spent <= patience*t.gainedAt
	claim := t.share
	if t.progressing {
		claim = max(claim, 1)
	}
	if t.Lead != nil && work > 0 {
		claim = max(claim, t.Lead())
	}
	t.weighed += float64(work) / claim
}

// Budget ends a Run early: Exhausted is called once the tasks have reported so much work. The zero value is no limit.
type Budget struct {
	Work      int64
	Exhausted func()
}

// cores hands out the cores. Each is either free or held by one goroutine of a task.
type cores struct {
	mutex    sync.Mutex
	tasks    []*Task
	free     int
	waiting  []waiter
	spent    int64
	budget   Budget
	reported int64
	settled  time.Time // when the running tasks were last charged; zero if they are charged what they report
	ended    sync.WaitGroup
}

// waiter is a goroutine that wants a core.
type waiter struct {
	task  *Task
	grant func()
}

// Run runs the tasks on so many cores, and returns when all have. Where claims are equal, the earlier task goes first.
func Run(count int, budget Budget, tasks []*Task) {
	c := &cores{tasks: tasks, free: count, budget: budget}
	if count > 1 {
		c.settled = time.Now()
	}
	for _, t := range tasks {
		t.cores, t.share = c, 1
	}
	c.ended.Add(len(tasks))
	c.update(func() {})
	c.ended.Wait()
}

// update makes a change with the accounts up to date, and then fills the free cores.
func (c *cores) update(change func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.chargeElapsed()
	c.admit()
	change()
	c.admit()
	for c.free > 0 && len(c.waiting) > 0 {
		i := c.neediest()
		w := c.waiting[i]
		c.waiting = slices.Delete(c.waiting, i, i+1)
		c.free, w.task.running = c.free-1, w.task.running+1
		w.task.turnEnds = w.task.spent + min(max(c.spent/64, shortestTurn), longestTurn)
		w.grant()
	}
}

func (c *cores) chargeElapsed() {
	if c.settled.IsZero() {
		return
	}
	work := int64(time.Since(c.settled) / Unit)
	c.settled = c.settled.Add(time.Duration(work) * Unit)
	for _, t := range c.tasks {
		t.charge(work * int64(t.running))
		c.spent += work * int64(t.running)
	}
}

// admit queues the tasks whose time has come. A late one gets no credit for the time before.
func (c *cores) admit() {
	for _, t := range c.tasks {
		if t.started || c.spent < t.After && slices.ContainsFunc(c.tasks, func(t *Task) bool { return t.started && !t.ended }) {
			continue
		}
		for _, other := range c.tasks {
			if other.running > 0 {
				t.weighed = max(t.weighed, other.weighed)
			}
		}
		t.started, c.waiting = true, append(c.waiting, waiter{t, func() { go c.work(t) }})
	}
}

func (c *cores) neediest() (best int) {
	for i, w := range c.waiting {
		if w.task.weighed < c.waiting[best].task.weighed {
			best = i
		}
	}
	return best
}

func (c *cores) release(t *Task) { c.free, t.running = c.free+1, t.running-1 }

func (c *cores) work(t *Task) {
	defer c.ended.Done()
	defer c.update(func() { t.ended = true; c.release(t) })
	if share := t.Share(); share > 0 {
		c.update(func() { t.share = share })
		t.Work(context.WithValue(t.Context, taskKey{}, t))
	}
}

func (c *cores) spend(t *Task, work int64) {
	var resumed chan struct{}
	c.update(func() {
		if c.settled.IsZero() {
			t.charge(work)
			c.spent += work
		}
		if c.reported += work; c.budget.Work > 0 && c.reported >= c.budget.Work {
			c.budget.Exhausted()
		}
		if t.spent < t.turnEnds || len(c.waiting) == 0 || c.waiting[c.neediest()].task.weighed >= t.weighed {
			return
		}
		resumed = make(chan struct{})
		c.release(t)
		c.waiting = append(c.waiting, waiter{t, func() { close(resumed) }})
	})
	if resumed != nil {
		<-resumed
	}
}

// parallel runs serve(0) on the caller's core. The last call to finish hands its core back to the caller.
func (c *cores) parallel(t *Task, n int, serve func(thread int)) {
	unfinished, done := n, make(chan struct{})
	run := func(thread int) {
		serve(thread)
		c.update(func() {
			if unfinished--; unfinished > 0 {
				c.release(t)
			} else {
				close(done)
			}
		})
	}
	c.update(func() {
		for thread := 1; thread < n; thread++ {
			c.waiting = append(c.waiting, waiter{t, func() { go run(thread) }})
		}
	})
	run(0)
	<-done
}
