package parts

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"sync"
)

// maxOpen is well below the lowest usual limit on descriptors, which is 256.
const maxOpen = 64

// openFiles reads from any number of files while it keeps only a few open. The zero value is ready.
type openFiles struct {
	mutex sync.Mutex
	open  []*source // oldest first
	last  *source   // the one that was read last
}

// source is a file as it was when it was first seen.
type source struct {
	files *openFiles
	path  string
	info  fs.FileInfo
	file  *os.File // nil while it is closed
}

func (s *source) ReadAt(data []byte, offset int64) (int, error) {
	s.files.mutex.Lock()
	defer s.files.mutex.Unlock()
	if s.file == nil {
		if err := s.reopen(); err != nil {
			return 0, err
		}
	}
	s.files.last = s
	return s.file.ReadAt(data, offset)
}

func (s *source) reopen() error {
	s.files.closeDownTo(maxOpen - 1)
	file, err := os.Open(s.path)
	if errors.Is(err, fs.ErrNotExist) { // its prover may have finished since
		file, err = os.Open(strings.TrimSuffix(s.path, unfinishedSuffix))
	}
	if err != nil {
		return err
	}
	if info, err := file.Stat(); err != nil || !os.SameFile(info, s.info) {
		_ = file.Close()
		return &fs.PathError{Op: "read", Path: s.path, Err: errors.New("it was replaced while it was being read")}
	}
	s.file, s.files.open = file, append(s.files.open, s)
	return nil
}

func (o *openFiles) closeDownTo(count int) {
	for ; len(o.open) > count; o.open = o.open[1:] {
		_ = o.open[0].file.Close() // it was only read
		o.open[0].file = nil
	}
}

func (o *openFiles) close() { o.closeDownTo(0) }
