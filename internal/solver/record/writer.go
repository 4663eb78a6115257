package record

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
	Mark   *Mark             // if set, it remembers the check of Packed
}

// thriftyLevel packs a long proof 30% smaller than gzip.BestSpeed does, in under twice the time.
const thriftyLevel = 5

// Pack returns a copy of some steps in the form that a piece has for their size.
func Pack(steps Steps) (inline Steps, packed []byte) {
	if len(steps) <= inlineLimit {
		return bytes.Clone(steps), nil
	}
	return nil, pack(steps, thriftyLevel)
}

// Writer keeps pieces in a temporary file, which it creates when the first one is too large for memory.
// One goroutine writes to it, one piece at a time.
type Writer struct {
	// Steps is the unwritten end of the current piece. It may be cut back to any length that it has had since the last Flush.
	Steps Steps

	// Keep, if set, makes the pieces in place of the temporary file. All steps then stay in memory until Finish.
	Keep func(Steps) (Piece, error)

	file       *os.File
	packer     *gzip.Writer
	packing    bool
	begin, end int64
	err        error
}

// Flush lets the writer move the steps so far out of memory.
func (w *Writer) Flush() {
	if len(w.Steps) >= 256<<10 && w.Keep == nil {
		w.pack()
	}
}

func (w *Writer) pack() {
	if w.file == nil && w.err == nil {
		if w.file, w.err = os.CreateTemp("", "siding-proof-*"); w.err == nil {
			// Where an open file can be removed, nothing is left behind even if the process is killed.
			_ = os.Remove(w.file.Name())
			w.packer, w.err = gzip.NewWriterLevel(nil, gzip.BestSpeed)
		}
	}
	if w.err == nil {
		if !w.packing {
			w.packer.Reset(appender{w})
		}
		w.packing = true
		_, w.err = w.packer.Write(w.Steps)
	}
	w.Steps = w.Steps[:0]
}

type appender struct{ *Writer }

func (a appender) Write(p []byte) (int, error) {
	n, err := a.file.WriteAt(p, a.end)
	a.end += int64(n)
	return n, err
}

// Finish ends the current piece. It stays readable until Close.
func (w *Writer) Finish() (Piece, error) {
	if w.Keep != nil {
		defer w.Discard()
		return w.Keep(w.Steps)
	}
	if !w.packing && w.err == nil && len(w.Steps) <= inlineLimit {
		defer w.Discard()
		return Piece{Inline: bytes.Clone(w.Steps)}, nil
	}
	if w.pack(); w.err == nil {
		w.err = w.packer.Close()
	}
	if w.err != nil {
		return Piece{}, w.Err()
	}
	piece := Piece{Packed: io.NewSectionReader(w.file, w.begin, w.end-w.begin), Mark: &Mark{}}
	w.begin, w.packing = w.end, false
	return piece, nil
}

// Discard drops the current piece.
func (w *Writer) Discard() { w.Steps, w.end, w.packing = w.Steps[:0], w.begin, false }

// Err returns the first failure to write.
func (w *Writer) Err() error {
	if w.err == nil {
		return nil
	}
	return fmt.Errorf("keeping the certificate in a temporary file (TMPDIR chooses the folder): %w", w.err)
}

// Store hands out writers, and removes them all at the end. The zero value is ready, and goroutines may share it.
type Store struct {
	mutex   sync.Mutex
	writers []*Writer
}

// NewWriter returns an empty writer.
func (st *Store) NewWriter() *Writer {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	st.writers = append(st.writers, &Writer{})
	return st.writers[len(st.writers)-1]
}

// Close removes the temporary files.
func (st *Store) Close() (err error) {
	for _, w := range st.writers {
		if w.file != nil {
			err = errors.Join(err, w.file.Close())
			_ = os.Remove(w.file.Name()) // gone already, except on Windows
		}
	}
	return err
}
