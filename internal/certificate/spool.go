package certificate

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

// inlineLimit is the size up to which a piece stays in memory and goes into the outline.
const inlineLimit = 8 << 10

// Piece is one finished node with all below it. The zero Piece is a Done leaf.
type Piece struct {
	Inline Steps             // if it is small
	Packed *io.SectionReader // otherwise: its steps as one gzip stream
}

// Spool keeps pieces in a temporary file, which it creates when the first one is too large for memory.
// One goroutine writes to it, one piece at a time.
type Spool struct {
	// Steps is the unwritten end of the current piece. It may be cut back to any length that it has had since the last Flush.
	Steps Steps

	file       *os.File
	packer     *gzip.Writer
	packing    bool
	begin, end int64
	err        error
}

// Flush lets the spool move the steps so far out of memory.
func (s *Spool) Flush() {
	if len(s.Steps) >= 256<<10 {
		s.pack()
	}
}

func (s *Spool) pack() {
	if s.file == nil && s.err == nil {
		if s.file, s.err = os.CreateTemp("", "siding-proof-*"); s.err == nil {
			// Where an open file can be removed, nothing is left behind even if the process is killed.
			_ = os.Remove(s.file.Name())
			s.packer, s.err = gzip.NewWriterLevel(nil, gzip.BestSpeed)
		}
	}
	if s.err == nil {
		if !s.packing {
			s.packer.Reset(appender{s})
		}
		s.packing = true
		_, s.err = s.packer.Write(s.Steps)
	}
	s.Steps = s.Steps[:0]
}

type appender struct{ *Spool }

func (a appender) Write(p []byte) (int, error) {
	n, err := a.file.WriteAt(p, a.end)
	a.end += int64(n)
	return n, err
}

// Finish ends the current piece. It stays readable until Close.
func (s *Spool) Finish() (Piece, error) {
	if !s.packing && s.err == nil && len(s.Steps) <= inlineLimit {
		defer s.Discard()
		return Piece{Inline: bytes.Clone(s.Steps)}, nil
	}
	if s.pack(); s.err == nil {
		s.err = s.packer.Close()
	}
	if s.err != nil {
		return Piece{}, s.Err()
	}
	piece := Piece{Packed: io.NewSectionReader(s.file, s.begin, s.end-s.begin)}
	s.begin, s.packing = s.end, false
	return piece, nil
}

// Discard drops the current piece.
func (s *Spool) Discard() { s.Steps, s.end, s.packing = s.Steps[:0], s.begin, false }

// Err returns the first failure to write.
func (s *Spool) Err() error {
	if s.err == nil {
		return nil
	}
	return fmt.Errorf("keeping the certificate in a temporary file (TMPDIR chooses the folder): %w", s.err)
}

// Store hands out spools, and removes them all at the end. The zero value is ready, and goroutines may share it.
type Store struct {
	mutex  sync.Mutex
	spools []*Spool
}

// NewSpool returns an empty spool.
func (st *Store) NewSpool() *Spool {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	st.spools = append(st.spools, &Spool{})
	return st.spools[len(st.spools)-1]
}

// Close removes the temporary files.
func (st *Store) Close() (err error) {
	for _, s := range st.spools {
		if s.file != nil {
			err = errors.Join(err, s.file.Close())
			_ = os.Remove(s.file.Name()) // gone already, except on Windows
		}
	}
	return err
}
