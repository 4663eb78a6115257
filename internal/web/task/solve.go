package task

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"

	"example.com/siding"
	"example.com/siding/internal/plan/diagram"
	"example.com/siding/internal/planning"
	"example.com/siding/model"
)

const (
	usualTimeLimit = time.Minute
	maxCertificate = 64 << 20 // bytes
)

// Event is a line in the answer to a run.
type Event struct {
	Event       string        `json:"event"`
	Run         string        `json:"run,omitempty"`
	Result      *Result       `json:"result,omitempty"`
	View        *diagram.View `json:"view,omitempty"`
	Certificate *File         `json:"certificate,omitempty"`
	Error       string        `json:"error,omitempty"`
}

type solveRequest struct {
	solved
	Certify bool `json:"certify"`
	Draw    bool `json:"draw"`
}

// run sends a solve's events.
type run struct {
	solveRequest
	problem   *planning.Problem
	objective model.Objective
	events    *json.Encoder

	sent      *model.Schedule
	quietTill time.Time
}

func solve(ctx context.Context, order Order, w io.Writer) error {
	began, r := time.Now(), &run{events: json.NewEncoder(w)}
	if err := Decode(order.Body, &r.solveRequest); err != nil {
		return err
	}
	limit, err := r.Problem.timeLimit(order.Time)
	if err != nil {
		return err
	}
	if r.problem, err = r.Problem.read(nil); err != nil {
		return err
	}
	r.objective = cmp.Or(model.Objective(r.Problem.setting(setObjective)), r.problem.Objective)
	ctx, cancel := context.WithDeadline(ctx, began.Add(limit))
	defer cancel()

	// A write fails only if the server has gone, and then the end of the input stops the run.
	_ = r.events.Encode(Head{Status: http.StatusOK, Type: Events})
	_ = r.events.Encode(Event{Event: "started", Run: order.Run})
	last, err := r.solve(ctx)
	if err != nil {
		last = Event{Event: "failed", Error: err.Error()}
	}
	_ = r.events.Encode(last)
	_, _ = io.WriteString(w, "\n")
	return nil
}

func (p Problem) timeLimit(longest time.Duration) (time.Duration, error) {
	text := p.setting(setTimeLimit)
	if text == "" {
		return min(usualTimeLimit, longest), nil
	}
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil || !(seconds > 0 && seconds <= longest.Seconds()) {
		return 0, fmt.Errorf("--time-limit: give seconds above 0, up to this server's limit of %g", longest.Seconds())
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

func (r *run) solve(ctx context.Context) (Event, error) {
	options := siding.Options{Objective: r.objective, Seed: 1, Progress: r.report}
	if known, err := r.outcome(r.problem); err == nil && !r.Result.Loosened {
		options.Start = known.Schedule
	}
	var certificate limitedBuffer
	if r.Certify {
		options.Certificate = &certificate
	}
	outcome, failure := r.problem.Solve(ctx, options)
	if outcome == nil {
		return Event{}, failure
	}
	last := Event{Event: "result", Result: resultOf(r.problem, outcome.Result)}
	last.Result.addFindings(r.problem, outcome)
	if failure != nil {
		last.Result.Notes = append(last.Result.Notes, failure.Error())
		last.Error = failure.Error()
	} else if len(certificate.data) > 0 {
		last.Certificate = &File{Name: r.Problem.names().certificate, Data: certificate.data}
	}
	return last, r.addPlan(&last, outcome.Schedule)
}

// report sends a plan only if it is new. Drawing a large one takes a while, so that gets at most a fifth of the time.
func (r *run) report(p siding.Progress) {
	began := time.Now()
	if began.Before(r.quietTill) {
		return
	}
	known := &siding.Result{Status: siding.Unknown, Objective: r.objective, Schedule: p.Schedule, Value: p.Value, Bound: p.Bound, Method: p.Method, Elapsed: p.Elapsed}
	if p.Found {
		known.Status = siding.Feasible
	}
	event := Event{Event: "progress", Result: resultOf(r.problem, known)}
	if p.Schedule != r.sent && r.addPlan(&event, p.Schedule) != nil {
		return // the last event tells of it
	}
	_ = r.events.Encode(event)
	if r.sent == nil && p.Found {
		yield()
	}
	r.sent = p.Schedule
	r.quietTill = time.Now().Add(4 * time.Since(began))
}

func (r *run) addPlan(event *Event, s *model.Schedule) (err error) {
	if s == nil {
		return nil
	}
	if event.Result.Plan, err = planOf(r.problem, s); err == nil && r.Draw {
		event.View, err = viewOf(r.problem, s)
	}
	return err
}

type limitedBuffer struct{ data []byte }

func (b *limitedBuffer) Write(data []byte) (int, error) {
	if len(b.data)+len(data) > maxCertificate {
		return 0, fmt.Errorf("it is larger than the page's limit of %d MiB; add --certificate FILE to the command instead", maxCertificate>>20)
	}
	b.data = append(b.data, data...)
	return len(data), nil
}
