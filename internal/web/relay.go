package web

import (
	"bufio"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"example.com/siding/internal/web/task"
)

// relay passes a worker's answer on to the client.
type relay struct {
	w    http.ResponseWriter
	head task.Head // zero until it has been sent
}

// copy reports whether the answer was whole.
func (r *relay) copy(from *bufio.Reader) bool {
	var head task.Head
	if line, err := from.ReadBytes('\n'); err != nil || json.Unmarshal(line, &head) != nil {
		return false
	}
	r.head = head
	header := r.w.Header()
	header.Set("Content-Type", head.Type)
	if head.Name != "" {
		header.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": head.Name}))
		header.Set("Siding-File-Name", url.PathEscape(head.Name))
	}
	if head.Type == task.Events {
		return r.copyEvents(from)
	}
	header.Set("Content-Length", strconv.FormatInt(head.Length, 10))
	r.w.WriteHeader(head.Status)
	_, err := io.CopyN(r, from, head.Length)
	return err == nil
}

// copyEvents passes on whole lines only, up to the empty one with which a worker ends.
func (r *relay) copyEvents(from *bufio.Reader) bool {
	for {
		line, err := from.ReadBytes('\n')
		if err != nil || len(line) == 1 {
			return err == nil
		}
		if _, err := r.Write(line); err != nil {
			return true // there is nobody to tell of more
		}
	}
}

// Write sends at once, and gives up on a client that does not read.
func (r *relay) Write(data []byte) (int, error) {
	control := http.NewResponseController(r.w)
	_ = control.SetWriteDeadline(time.Now().Add(stallTime))
	defer func() { _ = control.SetWriteDeadline(time.Time{}) }()
	n, err := r.w.Write(data)
	if err == nil {
		err = control.Flush()
	}
	return n, err
}

// fail tells the client, in whatever way is still open. A body that is shorter than its stated length tells by itself.
func (r *relay) fail(status int, message string) {
	switch r.head.Type {
	case "":
		refuse(r.w, status, "%s", message)
	case task.Events:
		_ = json.NewEncoder(r).Encode(task.Event{Event: "failed", Error: message})
	}
}
