package proof

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
)

const latestVersion = 2

// A frame may unpack to its allowance plus packingLimit times its size.
const (
	headAllowance = 64 << 20
	partAllowance = 64 << 10
	packingLimit  = 256
)

// file hands out a certificate's frames.
type file struct {
	version      byte
	stream       io.Reader
	random       io.ReaderAt  // nil unless frames can be read independently
	offset, size int64        // if they can
	taken        atomic.Int64 // the bytes of frames that have been read
}

type frame struct {
	data io.Reader
	size int64
}

// counted adds the bytes that it reads to a total.
type counted struct {
	io.Reader
	total *atomic.Int64
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.total.Add(int64(n))
	return n, err
}

func openFile(r io.Reader) *file {
	f := &file{stream: r}
	if seekable, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		if offset, err := seekable.Seek(0, io.SeekCurrent); err == nil {
			size, err := seekable.Seek(0, io.SeekEnd)
			failOn(err)
			f.random, f.offset, f.size = seekable, offset, size
		}
	}
	var magic [12]byte
	switch n, err := io.ReadFull(f.next(int64(len(magic))), magic[:]); {
	case errors.Is(err, io.EOF):
		reject("it is empty")
	case n < len(magic) && !errors.Is(err, io.ErrUnexpectedEOF):
		failOn(err)
	case string(magic[:11]) != "SIDINGPROOF" || magic[11] == 0:
		reject("it does not begin like a certificate")
	}
	if f.version = magic[11]; f.version > latestVersion {
		panic(abort{fmt.Errorf("%w: it has version %d, and this program reads up to version %d", ErrVersion, f.version, latestVersion)})
	}
	return f
}

func (f *file) next(size int64) io.Reader {
	if f.random == nil {
		return io.LimitReader(f.stream, size)
	}
	f.offset += size
	return io.NewSectionReader(f.random, f.offset-size, size)
}

func (f *file) nextFrame() frame {
	var size uint64
	failOn(binary.Read(f.next(8), binary.LittleEndian, &size))
	if size >= 1<<50 || f.random != nil && int64(size) > f.size-f.offset {
		reject("it ends too early")
	}
	return frame{counted{f.next(int64(size)), &f.taken}, int64(size)}
}

func (f *file) requireEnd() {
	switch _, err := io.ReadFull(f.next(1), make([]byte, 1)); {
	case err == nil:
		reject("it goes on after the end of the proof")
	case !errors.Is(err, io.EOF):
		failOn(err)
	}
}

// failOn tells a damaged certificate from a failing disk or network.
func failOn(err error) {
	switch {
	case err == nil:
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		reject("it ends too early")
	case errors.Is(err, gzip.ErrHeader), errors.Is(err, gzip.ErrChecksum), errors.As(err, new(flate.CorruptInputError)):
		reject("it is damaged: %v", err)
	default:
		panic(abort{err})
	}
}

// source is a frame's packed bytes. It polls, because gzip may read any number of them before it returns one.
type source struct {
	ctx context.Context
	io.LimitedReader
}

func (s *source) Read(p []byte) (int, error) {
	poll(s.ctx)
	return s.LimitedReader.Read(p)
}

// reader unpacks one frame at a time into numbers.
type reader struct {
	step      int64 // counts the nodes, for messages
	packed    bufio.Reader
	unpacked  gzip.Reader
	frameSize int64
	allowance int64
	buffer    [8 << 10]byte
	at, end   int
}

// read has check read a frame to its very end, and adds the place to a rejection.
func (r *reader) read(ctx context.Context, name string, f frame, allowance int64, check func()) {
	defer func() {
		if failure := recover(); failure != nil {
			if cause, ok := failure.(rejection); ok && r.step > 0 {
				reject("%s, step %d: %s", name, r.step, cause)
			}
			panic(failure)
		}
	}()
	r.step, r.at, r.end, r.frameSize, r.allowance = 0, 0, 0, f.size, allowance+packingLimit*f.size
	rest := &source{ctx, io.LimitedReader{R: f.data, N: f.size}}
	r.packed.Reset(rest)
	header, err := r.packed.Peek(4)
	if failOn(err); header[3] >= 1<<5 { // reserved flags, which package gzip would ignore
		failOn(gzip.ErrHeader)
	}
	failOn(r.unpacked.Reset(&r.packed))
	r.unpacked.Multistream(false)
	if check(); r.at < r.end || r.fill() || r.packed.Buffered() > 0 || rest.N > 0 {
		reject("the frame goes on after its end")
	}
}

// fill reads on, and reports false at the end of the frame, where gzip has compared its checksum.
func (r *reader) fill() bool {
	n, err := io.ReadAtLeast(&r.unpacked, r.buffer[:], 1)
	if errors.Is(err, io.EOF) {
		return false
	}
	failOn(err)
	if r.at, r.end, r.allowance = 0, n, r.allowance-int64(n); r.allowance < 0 {
		reject("it unpacks to more than %d times its size", packingLimit)
	}
	return true
}

func (r *reader) byte() byte {
	if r.at == r.end && !r.fill() {
		reject("the proof ends before its goal is reached")
	}
	r.at++
	return r.buffer[r.at-1]
}

// number reads an integer from 0 to 2^63 − 1: seven bits a byte, the lowest first.
func (r *reader) number() (n int64) {
	if r.at < r.end && r.buffer[r.at] < 128 { // as most are
		r.at++
		return int64(r.buffer[r.at-1])
	}
	for shift := 0; shift < 63; shift += 7 {
		b := r.byte()
		if n |= int64(b&127) << shift; b < 128 {
			return n
		}
	}
	reject("a number has more than 63 bits")
	return 0
}

// signed reads 0, −1, 1, −2, … from 0, 1, 2, 3, …
func (r *reader) signed() int64 {
	n := r.number()
	return n>>1 ^ -(n & 1)
}

func (r *reader) below(limit int, what string) int {
	n := r.number()
	if n >= int64(limit) {
		reject("%s %d is out of range: it must be below %d", what, n, limit)
	}
	return int(n)
}
