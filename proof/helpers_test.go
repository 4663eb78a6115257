package proof_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/siding"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// These helpers follow docs/certificate-format.md, and share nothing with the solver's writer.

const (
	done = iota
	branch
	shares
	groups
	duals
	part
	choose
	split
	turn
)

// The rules of a choice.
const (
	apart = iota
	tracks
	closure
	room
)

// The items of a sharing, beside those of share and common.
const (
	end = iota
	conflict
)

const (
	magic    = "SIDINGPROOF\x01"
	infinite = 1<<62 - 1
)

func share(job int64) int64  { return 2 + 2*job }
func common(job int64) int64 { return 3 + 2*job }
func signed(n int64) int64   { return n<<1 ^ n>>63 }

func numbers(list ...int64) (data []byte) {
	for _, n := range list {
		data = binary.AppendUvarint(data, uint64(n))
	}
	return data
}

func head(in *model.Instance, objective model.Objective, claim ...int64) []byte {
	fingerprint := proof.Fingerprint(in)
	return slices.Concat(fingerprint[:], numbers(int64(slices.Index(testcase.AllObjectives, objective))), numbers(claim...))
}

func atLeast(in *model.Instance, objective model.Objective, bound int64) []byte {
	return head(in, objective, 1, signed(bound))
}

var packers = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return w
}}

// pack makes a file of unpacked frames: the head, the outline and the parts.
func pack(frames ...[]byte) []byte {
	w := packers.Get().(*gzip.Writer)
	defer packers.Put(w)
	file := []byte(magic)
	for _, frame := range frames {
		var packed bytes.Buffer
		w.Reset(&packed)
		_, _ = w.Write(frame) // a buffer cannot fail
		_ = w.Close()
		file = appendFrame(file, packed.Bytes())
	}
	return file
}

// version2 relabels a file.
func version2(file []byte) []byte {
	file[len(magic)-1] = 2
	return file
}

func appendFrame(file, packed []byte) []byte {
	return append(binary.LittleEndian.AppendUint64(file, uint64(len(packed))), packed...)
}

func unpack(t testing.TB, file []byte) (frames [][]byte) {
	t.Helper()
	for rest := file[len(magic):]; len(rest) > 0; {
		size := 8 + binary.LittleEndian.Uint64(rest)
		r, err := gzip.NewReader(bytes.NewReader(rest[8:size]))
		must(t, err)
		frame, err := io.ReadAll(r)
		must(t, err)
		frames, rest = append(frames, frame), rest[size:]
	}
	return frames
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// stream hides that a reader can seek.
type stream struct{ io.Reader }

// judge checks a file as a stream and on several threads, and wants both to accept it or, given a cause, to reject it.
func judge(t *testing.T, in *model.Instance, file []byte, cause string) (claim *proof.Claim) {
	t.Helper()
	for _, r := range []io.Reader{stream{bytes.NewReader(file)}, bytes.NewReader(file)} {
		var err error
		claim, err = proof.Verify(t.Context(), in, r, 3)
		if cause == "" && err != nil {
			t.Fatalf("%T: %v", r, err)
		}
		if cause != "" && (claim != nil || !errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), cause)) {
			t.Fatalf("%T: got the claim %+v and the error %v, want a rejection with %q", r, claim, err, cause)
		}
	}
	return claim
}

// solve returns the solver's certificate.
func solve(t testing.TB, in *model.Instance, objective model.Objective) []byte {
	t.Helper()
	var file bytes.Buffer
	_, err := siding.Solve(context.Background(), in, siding.Options{Objective: objective, Method: siding.Search, Threads: 1, Certificate: &file})
	must(t, err)
	return file.Bytes()
}

// meetings returns one segment with pairs of opposing jobs, far apart in time. In each pair the second job waits 8, or
// the first 12.
func meetings(pairs int) *model.Instance {
	in := &model.Instance{Segments: []model.Segment{{Transit: 10}}}
	for i := range pairs {
		in.Jobs = append(in.Jobs,
			model.Job{ID: string(rune('a' + 2*i)), Direction: model.Right, Release: int64(100 * i)},
			model.Job{ID: string(rune('b' + 2*i)), Direction: model.Left, Release: int64(100*i + 2)})
	}
	return in
}

// changed returns meetings(1) after a change.
func changed(change func(*model.Instance)) *model.Instance {
	in := meetings(1)
	change(in)
	return in
}
