// Package web serves the planning page and its JSON API, which openapi.json describes.
//
// The server never reads an upload. It hands each request to a child process, which package task is the life of, so
// that a panic, a full memory or an endless loop ends one request and no more. A request carries its whole problem;
// all that the server keeps is what the page asks it to save.
package web

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"time"

	"example.com/siding/internal/web/task"
)

// Options steer a server.
type Options struct {
	Worker []string      // a command that calls task.Main
	Folder string        // where the page's work is saved
	Given  *task.Problem // what the page opens on; may be nil
	Limits Limits
	Log    io.Writer // is told of workers that crash
}

// Server is the planning page on one port.
type Server struct {
	options  Options
	listener net.Listener
	token    string
	workers  *workers
	shelf    *shelf
}

// Listen opens a port on the loopback interface. Port 0 picks a free one.
func Listen(port int, o Options) (*Server, error) {
	shelf, err := openShelf(o.Folder)
	if err != nil {
		return nil, fmt.Errorf("the folder for saved work: %w", err)
	}
	listener, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port})
	if err != nil {
		return nil, err
	}
	return &Server{options: o, listener: listener, token: rand.Text(), workers: newWorkers(o), shelf: shelf}, nil
}

// Address returns the address of the page. Its path is the token.
func (s *Server) Address() string { return fmt.Sprintf("http://%s/%s/", s.listener.Addr(), s.token) }

// Serve answers requests until ctx ends. Runs then stop, and still send their best plans.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{Handler: s.guard(s.router()), ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
		MaxHeaderBytes: 64 << 10, ErrorLog: log.New(s.options.Log, "siding: ", 0)}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
	}
	s.workers.close()
	lastWords, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = server.Shutdown(lastWords) // Close ends whatever takes longer
	return errors.Join(err, server.Close())
}

// routes returns the API's handlers by their patterns.
func (s *Server) routes() map[string]http.HandlerFunc {
	routes := map[string]http.HandlerFunc{
		"GET /api/start":           s.start,
		"GET /api/openapi.json":    serveDescription,
		"POST /api/runs/{id}/stop": s.workers.stop,
		"GET /api/saved":           s.shelf.list,
		"GET /api/saved/{id}":      s.shelf.get,
		"PUT /api/saved/{id}":      s.shelf.put,
		"DELETE /api/saved/{id}":   s.shelf.remove,
	}
	for name, operation := range task.Operations() {
		routes["POST /api/"+name] = s.workers.handler(name, operation.Solves)
	}
	return routes
}

func (s *Server) router() http.Handler {
	mux := http.NewServeMux()
	for pattern, handler := range s.routes() {
		mux.Handle(pattern, handler)
	}
	addPage(mux)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		refuse(w, http.StatusNotFound, "There is no such address for %s. api/openapi.json lists all that there are.", r.Method)
	})
	return mux
}

func answer(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", task.JSON)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // fails only if the client has gone
}

func refuse(w http.ResponseWriter, status int, format string, args ...any) {
	answer(w, status, task.Failure{Error: fmt.Sprintf(format, args...)})
}
