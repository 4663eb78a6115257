package web

import (
	"errors"
	"io"
	"mime"
	"net/http"
	"time"

	"example.com/siding/internal/memory"
	"example.com/siding/internal/web/task"
)

// Limits are those that the user may set. docs/serve.md states them, and the fixed ones.
type Limits struct {
	Runs   int           // that solve at once
	Time   time.Duration // the longest time limit that a run may ask for
	Memory int64         // bytes for each worker

	shortTime time.Duration // the limit of a request that does not solve
	patience  time.Duration // how long a request waits for its turn
	grace     time.Duration // how long a worker may take to send its result after it was told to stop
}

// UsualLimits returns the defaults.
func UsualLimits() Limits {
	return Limits{Runs: 4, Time: 10 * time.Minute, Memory: 1 << 30, shortTime: 30 * time.Second, patience: 20 * time.Second, grace: 10 * time.Second}
}

const (
	maxRequest   = 64 << 20         // bytes; it holds the largest file in base64, and its plan
	shortWorkers = 2                // beside the runs, so that no run holds up an edit or a download
	maxWaiting   = 64               // requests, for each kind of worker
	transferTime = time.Minute      // for a request to arrive
	stallTime    = 10 * time.Second // for a client to take the next piece of its answer
)

// memoryEach shares out what a container or GOMEMLIMIT allows, if that is less than all workers may take.
func (l Limits) memoryEach() int64 { return min(l.Memory, memory.Budget()/int64(l.Runs+1)) }

// acceptsBody refuses a request by its headers, before it takes anyone's turn.
func acceptsBody(w http.ResponseWriter, r *http.Request) bool {
	switch kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); {
	case kind != task.JSON:
		refuse(w, http.StatusUnsupportedMediaType, "The request needs the header Content-Type: %s.", task.JSON)
	case r.ContentLength > maxRequest:
		refuseSize(w)
	default:
		return true
	}
	return false
}

func refuseSize(w http.ResponseWriter) {
	refuse(w, http.StatusRequestEntityTooLarge, "The request is larger than the limit of %d MiB.", maxRequest>>20)
}

// readBody returns false if it has refused the request.
func readBody(w http.ResponseWriter, r *http.Request) ([]byte, bool) {
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(transferTime))
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		refuseSize(w)
	} else if err != nil {
		refuse(w, http.StatusBadRequest, "The request did not arrive whole within %v.", transferTime)
	} else {
		_ = control.SetReadDeadline(time.Time{})
	}
	return body, err == nil
}
