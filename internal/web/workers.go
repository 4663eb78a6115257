package web

import (
	"context"
	"crypto/rand"
	"net/http"
	"sync"
	"time"

	"example.com/siding/internal/web/task"
)

// workers starts a child process for each request that reads a problem.
type workers struct {
	Options
	runs, others *turns
	stops        sync.Map // the context.CancelFunc that asks a run to stop, by its id

	closing    context.Context
	beginClose context.CancelFunc
	busy       sync.RWMutex // read-locked while a worker lives
}

func newWorkers(o Options) *workers {
	ws := &workers{Options: o, runs: newTurns("runs", o.Limits.Runs, o.Limits.patience), others: newTurns("files being read or written", shortWorkers, o.Limits.patience)}
	ws.closing, ws.beginClose = context.WithCancel(context.Background())
	return ws
}

// close stops all workers, and waits for their ends.
func (ws *workers) close() {
	ws.beginClose()
	ws.busy.Lock()
	defer ws.busy.Unlock()
}

func (ws *workers) handler(operation string, solves bool) http.HandlerFunc {
	turns, limit := ws.others, ws.Limits.shortTime
	if solves {
		turns, limit = ws.runs, ws.Limits.Time
	}
	return func(w http.ResponseWriter, r *http.Request) {
		if !acceptsBody(w, r) || !turns.take(w, r) {
			return
		}
		defer turns.release()
		if body, ok := readBody(w, r); ok {
			ws.work(w, r, task.Order{Operation: operation, Run: rand.Text(), Time: limit, Memory: ws.Limits.memoryEach(), Body: body})
		}
	}
}

func (ws *workers) work(w http.ResponseWriter, r *http.Request, order task.Order) {
	ws.busy.RLock()
	defer ws.busy.RUnlock()
	if ws.closing.Err() != nil {
		refuse(w, http.StatusServiceUnavailable, "The server is shutting down.")
		return
	}
	stopped, stop := context.WithTimeout(ws.closing, order.Time+time.Second) // a run ends by itself first
	defer stop()
	ws.stops.Store(order.Run, stop)
	defer ws.stops.Delete(order.Run)

	// A worker is killed if its client goes, or if it does not heed a stop.
	alive, kill := context.WithCancel(r.Context())
	defer kill()
	go func() {
		<-stopped.Done()
		select {
		case <-time.After(ws.Limits.grace):
			kill()
		case <-alive.Done():
		}
	}()
	relay := &relay{w: w}
	child, err := startChild(alive, stopped, ws.Worker, order)
	if err != nil {
		relay.fail(http.StatusInternalServerError, "The work could not be started: "+err.Error())
		return
	}
	whole := relay.copy(child.output)
	kill()
	if death := child.wait(); !whole && r.Context().Err() == nil {
		relay.fail(death.explain(order, stopped.Err() != nil, ws.Log))
	}
}

func (ws *workers) stop(w http.ResponseWriter, r *http.Request) {
	stop, running := ws.stops.Load(r.PathValue("id"))
	if running {
		stop.(context.CancelFunc)()
	}
	answer(w, http.StatusOK, map[string]bool{"running": running})
}
