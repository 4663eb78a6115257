package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/siding/internal/web/task"
)

const (
	maxSaved      = 200     // pieces of work
	maxSavedBytes = 1 << 30 // of them all
	idLength      = 16
	maxTitle      = 400 // bytes
)

// shelf keeps the page's work on disk. A browser's own storage would not do: it is lost with the port.
type shelf struct {
	folder string
	turn   sync.Mutex
}

// label describes a piece of work. Revision is that which the writer has seen, and in an answer that which is saved.
type label struct {
	ID       string    `json:"id,omitempty"`
	Title    string    `json:"title"`
	Source   string    `json:"source,omitempty"` // task.Problem.Source of the file that it began with
	Revision int       `json:"revision"`
	Saved    time.Time `json:"saved"`
}

// saved is a file on the shelf. Its first line is the label, so that listing is quick, and its second the work.
type saved struct {
	label
	Work json.RawMessage `json:"work"`
}

func openShelf(folder string) (*shelf, error) {
	return &shelf{folder: folder}, os.MkdirAll(folder, 0o700)
}

func isID(id string) bool { return len(id) == idLength && strings.Trim(id, "0123456789abcdef") == "" }

func (s *shelf) path(id string) string { return filepath.Join(s.folder, id+".jsonl") }

func (s *shelf) read(id string, withWork bool) (piece saved, err error) {
	if !isID(id) {
		return piece, fs.ErrNotExist
	}
	file, err := os.Open(s.path(id))
	if err != nil {
		return piece, err
	}
	defer func() { _ = file.Close() }()
	decoder := json.NewDecoder(file)
	if err = decoder.Decode(&piece.label); err == nil && withWork {
		err = decoder.Decode(&piece.Work)
	}
	piece.ID = id
	return piece, err
}

// others returns the labels of all pieces but one, the latest first, and the size of their files.
func (s *shelf) others(than string) (labels []label, bytes int64) {
	labels = []label{}
	entries, _ := os.ReadDir(s.folder) // a folder that has gone holds nothing
	for _, entry := range entries {
		id, ours := strings.CutSuffix(entry.Name(), ".jsonl")
		info, gone := entry.Info()
		if piece, err := s.read(id, false); ours && id != than && gone == nil && err == nil {
			labels, bytes = append(labels, piece.label), bytes+info.Size()
		}
	}
	slices.SortFunc(labels, func(a, b label) int { return cmp.Or(b.Saved.Compare(a.Saved), cmp.Compare(a.ID, b.ID)) })
	return labels, bytes
}

func (s *shelf) list(w http.ResponseWriter, _ *http.Request) {
	labels, _ := s.others("")
	answer(w, http.StatusOK, labels)
}

func (s *shelf) get(w http.ResponseWriter, r *http.Request) {
	if piece, err := s.read(r.PathValue("id"), true); errors.Is(err, fs.ErrNotExist) {
		refuse(w, http.StatusNotFound, "No work is saved under this id.")
	} else if err != nil {
		refuse(w, http.StatusInternalServerError, "The saved work cannot be read: %v.", err)
	} else {
		answer(w, http.StatusOK, piece)
	}
}

func (s *shelf) put(w http.ResponseWriter, r *http.Request) {
	if !acceptsBody(w, r) {
		return
	}
	s.turn.Lock()
	defer s.turn.Unlock()
	body, ok := readBody(w, r)
	if !ok {
		return
	}
	var piece saved
	err := task.Decode(body, &piece)
	piece.ID, piece.Saved = r.PathValue("id"), time.Now().UTC()
	old, _ := s.read(piece.ID, false) // revision 0 if there is none
	switch others, bytes := s.others(piece.ID); {
	case err != nil:
		refuse(w, http.StatusBadRequest, "%v", err)
	case !isID(piece.ID) || piece.Work == nil || len(piece.Title)+len(piece.Source) > maxTitle:
		refuse(w, http.StatusBadRequest, "Saving needs an id of %d hexadecimal digits, the work, and a title of at most %d bytes.", idLength, maxTitle)
	case old.Revision != piece.Revision:
		refuse(w, http.StatusConflict, "This work has been changed or deleted elsewhere since it was opened.")
	case len(others) >= maxSaved || bytes+int64(len(body)) > maxSavedBytes:
		refuse(w, http.StatusInsufficientStorage, "There is room for %d saved plans and %d MiB. Delete some on the first page.", maxSaved, maxSavedBytes>>20)
	default:
		piece.Revision++
		if err := s.write(piece); err != nil {
			refuse(w, http.StatusInsufficientStorage, "The work cannot be saved: %v.", err)
			return
		}
		answer(w, http.StatusOK, piece.label)
	}
}

// write replaces the file whole or not at all.
func (s *shelf) write(piece saved) error {
	file, err := os.CreateTemp(s.folder, "unfinished-*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	encoder := json.NewEncoder(file)
	if err := errors.Join(encoder.Encode(piece.label), encoder.Encode(piece.Work), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), s.path(piece.ID))
}

func (s *shelf) remove(w http.ResponseWriter, r *http.Request) {
	if id := r.PathValue("id"); isID(id) {
		if err := os.Remove(s.path(id)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			refuse(w, http.StatusInternalServerError, "The work cannot be deleted: %v.", err)
			return
		}
	}
	s.list(w, r)
}
