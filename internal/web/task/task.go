// Package task is the life of one of the server's workers: it reads an order from its input, hands it to package
// planning, and writes the answer. It opens no file that a request names. The end of its input stops a run.
package task

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"runtime/metrics"
	"time"

	"example.com/siding/internal/plan/table"
)

// Order is what the server sends to a worker.
type Order struct {
	Operation string
	Run       string        // the id by which a client can stop it
	Time      time.Duration // the longest that it may take
	Memory    int64         // bytes
	Body      []byte        // of the request, unread
}

// Head is the first line of a worker's answer. Length bytes follow it, or lines of Event and then an empty one.
type Head struct {
	Status     int
	Type, Name string // Name is that of a download
	Length     int64
}

// The media types of answers.
const (
	JSON   = "application/json"
	Events = "application/x-ndjson"
	Binary = "application/octet-stream"
)

// ExitMemory is the exit code of a worker that has passed its limit.
const ExitMemory = 75

// Operation is what a worker can be asked for. An error of do refuses the request, and so must come before any output.
type Operation struct {
	Solves bool
	do     func(context.Context, Order, io.Writer) error
}

// Operations returns them by their names in the API.
func Operations() map[string]Operation {
	return map[string]Operation{
		"open":  {do: answering(open)},
		"read":  {do: answering(read)},
		"edit":  {do: answering(edit)},
		"file":  {do: download},
		"solve": {do: solve, Solves: true},
	}
}

// Main does one order. It may end the process.
func Main(ctx context.Context, input io.Reader, output io.Writer) error {
	var order Order
	if err := gob.NewDecoder(input).Decode(&order); err != nil {
		return fmt.Errorf("reading the server's order: %w", err)
	}
	go watchMemory(order.Memory)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		_, _ = io.Copy(io.Discard, input)
		stop()
		time.Sleep(time.Minute) // a server that still lives has killed this process by then
		os.Exit(1)
	}()
	if err := Operations()[order.Operation].do(ctx, order, output); err != nil {
		return sendJSON(output, statusOf(err), failureOf(err))
	}
	return nil
}

// watchMemory is for what does not heed the methods' budget, such as reading a file.
func watchMemory(limit int64) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for range time.Tick(10 * time.Millisecond) {
		if metrics.Read(samples); samples[0].Value.Uint64()-samples[1].Value.Uint64() > uint64(limit) {
			os.Exit(ExitMemory)
		}
	}
}

// Failure is the body of every refusal.
type Failure struct {
	Error    string    `json:"error"`
	Problems []badCell `json:"problems,omitempty"`
}

type badCell struct {
	Row    int    `json:"row"`
	Column int    `json:"column"`
	Cause  string `json:"cause"`
}

func failureOf(err error) Failure {
	failure := Failure{Error: err.Error()}
	problems, _ := errors.AsType[table.Problems](err)
	for _, p := range problems {
		failure.Problems = append(failure.Problems, badCell(p))
	}
	return failure
}

var errMalformed = errors.New("the request is not the JSON that api/openapi.json describes")

func statusOf(err error) int {
	if errors.Is(err, errMalformed) {
		return http.StatusBadRequest
	}
	return http.StatusUnprocessableEntity
}

// Decode reads a request's body. An unknown field is an error, since a misspelt one would change the problem unnoticed.
func Decode(body []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return fmt.Errorf("%w: %.200s", errMalformed, err)
	}
	if _, err := decoder.Token(); err != io.EOF {
		return fmt.Errorf("%w: something follows its end", errMalformed)
	}
	return nil
}

func answering[Request, Answer any](f func(Request) (Answer, error)) func(context.Context, Order, io.Writer) error {
	return func(_ context.Context, order Order, w io.Writer) error {
		var request Request
		if err := Decode(order.Body, &request); err != nil {
			return err
		}
		answer, err := f(request)
		if err != nil {
			return err
		}
		return sendJSON(w, http.StatusOK, answer)
	}
}

func sendJSON(w io.Writer, status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return send(w, Head{Status: status, Type: JSON}, body)
}

func send(w io.Writer, head Head, body []byte) error {
	head.Length = int64(len(body))
	if err := json.NewEncoder(w).Encode(head); err != nil {
		return err
	}
	_, err := w.Write(body)
	return err
}
