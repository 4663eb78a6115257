package proof

import (
	"bufio"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/bits"
)

// A frame may unpack to its allowance plus packingLimit times its size, which bounds the work that a small file can cause.
const (
	headAllowance = 64 << 20
	partAllowance = 64 << 10
	packingLimit  = 256
)

// file hands out a certificate's frames.
type file struct {
	stream       io.Reader
	random       io.ReaderAt // nil unless frames can be read independently
	offset, size int64       // if they can
}

type frame struct {
	data io.Reader
	size int64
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
	_, err := io.ReadFull(f.next(int64(len(magic))), magic[:])
	require(!errors.Is(err, io.EOF), "it is empty")
	require(!errors.Is(err, io.ErrUnexpectedEOF) && (err != nil || string(magic[:11]) == "SIDINGPROOF" && magic[11] > 0), "it does not begin like a certificate")
	failOn(err)
	if magic[11] != 1 {
		panic(abort{fmt.Errorf("%w: it has version %d, and this program reads version 1", ErrVersion, magic[11])})
	}
	return f
}

func (f *file) next(size int64) io.Reader {
	if f.random == nil {
		return io.LimitReader(f.stream, size)
	}
	require(f.offset <= f.size, "it ends too early")
	f.offset += size
	return io.NewSectionReader(f.random, f.offset-size, size)
}

func (f *file) nextFrame() frame {
	var size uint64
	failOn(binary.Read(f.next(8), binary.LittleEndian, &size))
	require(size < 1<<50, "a frame's size is out of range")
	return frame{f.next(int64(size)), int64(size)}
}

func (f *file) requireEnd() {
	_, err := io.ReadFull(f.next(1), make([]byte, 1))
	require(err != nil, "it goes on after the end of the proof")
	if !errors.Is(err, io.EOF) {
		failOn(err)
	}
}

// failOn tells a damaged certificate from a failing disk.
func failOn(err error) {
	var system *fs.PathError
	switch {
	case err == nil:
	case errors.As(err, &system):
		panic(abort{err})
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		reject("it ends too early")
	default:
		reject("it is damaged: %v", err)
	}
}

// reader unpacks one frame at a time into numbers.
type reader struct {
	ctx       context.Context
	name      string
	step      int64 // counts the nodes, for messages
	frame     io.LimitedReader
	packed    *bufio.Reader
	unpacked  gzip.Reader
	allowance int64
	buffer    [8 << 10]byte
	at, end   int
}

func (r *reader) open(name string, f frame, allowance int64) {
	r.name, r.step, r.at, r.end = name, 0, 0, 0
	r.frame, r.allowance = io.LimitedReader{R: f.data, N: f.size}, allowance+packingLimit*f.size
	r.packed = bufio.NewReader(&r.frame)
	failOn(r.unpacked.Reset(r.packed))
	r.unpacked.Multistream(false)
}

// fill reads on, and reports false at the end of the frame, where gzip has compared its checksum.
func (r *reader) fill() bool {
	r.poll()
	n, err := io.ReadAtLeast(&r.unpacked, r.buffer[:], 1)
	if errors.Is(err, io.EOF) {
		return false
	}
	failOn(err)
	if r.at, r.end, r.allowance = 0, n, r.allowance-int64(n); r.allowance < 0 {
		r.fail("it unpacks to more than %d times its size", packingLimit)
	}
	return true
}

func (r *reader) poll() {
	if r.ctx.Err() != nil {
		panic(abort{context.Cause(r.ctx)})
	}
}

func (r *reader) close() {
	if r.at < r.end || r.fill() || r.packed.Buffered() > 0 || r.frame.N > 0 {
		r.fail("the frame goes on after the end of its proof")
	}
}

func (r *reader) fail(format string, args ...any) {
	reject("%s, step %d: %s", r.name, r.step, fmt.Sprintf(format, args...))
}

func (r *reader) byte() byte {
	if r.at == r.end && !r.fill() {
		r.fail("the proof ends before its goal is reached")
	}
	r.at++
	return r.buffer[r.at-1]
}

// number reads an integer from 0 to 2^63 − 1: seven bits a byte, the lowest first.
func (r *reader) number() (n int64) {
	for shift := 0; shift < 63; shift += 7 {
		b := r.byte()
		if n |= int64(b&127) << shift; b < 128 {
			return n
		}
	}
	r.fail("a number has more than 63 bits")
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
		r.fail("%s %d is out of range: it must be below %d", what, n, limit)
	}
	return int(n)
}

func add(a, b int64) int64 {
	sum := a + b
	if (sum > a) != (b > 0) || sum == math.MinInt64 {
		reject("a sum overflows")
	}
	return sum
}

// times multiplies two numbers that are not negative.
func times(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if a < 0 || b < 0 || high != 0 || low > math.MaxInt64 {
		reject("a product overflows")
	}
	return int64(low)
}
