package proof_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"example.com/siding/model"
	"example.com/siding/proof"
)

// withParts returns a small certificate that has every kind of frame.
func withParts() (*model.Instance, []byte) {
	in := meetings(1)
	return in, pack(head(in, waiting, 2, signed(8), signed(8), 0, 8), numbers(branch, 0, 1, part, part), numbers(done), numbers(done))
}

func TestEmptyTruncatedAndPaddedFiles(t *testing.T) {
	in, file := withParts()
	judge(t, in, file, "")
	judge(t, in, nil, "it is empty")
	judge(t, in, []byte(`{"version": 1, "jobs": []}`), "does not begin like")
	for size := 1; size < len(file); size++ {
		cause := "ends too early"
		if size < len(magic) {
			cause = "does not begin like"
		}
		judge(t, in, file[:size], cause)
	}
	for _, padding := range [][]byte{{0}, {'\n'}, make([]byte, 8), file} {
		judge(t, in, slices.Concat(file, padding), "goes on after the end")
	}
}

func TestPaddedFrames(t *testing.T) {
	in := meetings(1)
	front, outline := pack(atLeast(in, waiting, 8)), pack(numbers(byBranch...))[len(magic)+8:]
	judge(t, in, appendFrame(front, outline), "")
	for _, padding := range [][]byte{{0}, make([]byte, 10_000), outline} {
		judge(t, in, appendFrame(front, slices.Concat(outline, padding)), "goes on after its end")
	}
	for _, size := range []uint64{1 << 49, 1 << 63, 1<<64 - 1} {
		file := append(binary.LittleEndian.AppendUint64(front, size), outline...)
		if _, err := proof.Verify(t.Context(), in, stream{bytes.NewReader(file)}, 1); !errors.Is(err, proof.ErrRejected) {
			t.Errorf("a stated size of %d gives %v", size, err)
		}
	}
}

// Some bits, such as gzip's time stamp, mean nothing.
func TestAFlippedBitNeverChangesTheClaim(t *testing.T) {
	in, file := withParts()
	want := judge(t, in, file, "")
	for bit := range 8 * len(file) {
		damaged := slices.Clone(file)
		damaged[bit/8] ^= 1 << (bit % 8)
		claim, err := proof.Verify(t.Context(), in, bytes.NewReader(damaged), 1)
		if !errors.Is(err, proof.ErrRejected) && !errors.Is(err, proof.ErrVersion) && !reflect.DeepEqual(claim, want) {
			t.Fatalf("bit %d: got the claim %+v and the error %v", bit, claim, err)
		}
	}
	file[len(file)-5] ^= 1
	judge(t, in, file, "invalid checksum")
}

func TestALaterVersionIsNotARejection(t *testing.T) {
	in, file := withParts()
	file[len(magic)-1] = 3
	if _, err := proof.Verify(t.Context(), in, bytes.NewReader(file), 1); !errors.Is(err, proof.ErrVersion) || errors.Is(err, proof.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestAFailingReaderIsNotARejection(t *testing.T) {
	in, file := withParts()
	broken := errors.New("the line is down")
	for size := range len(file) + 1 {
		_, err := proof.Verify(t.Context(), in, io.MultiReader(bytes.NewReader(file[:size]), iotest.ErrReader(broken)), 1)
		if !errors.Is(err, broken) || errors.Is(err, proof.ErrRejected) {
			t.Fatalf("after %d bytes: got %v", size, err)
		}
	}
}

func TestACertificateBeginsWhereItsReaderStands(t *testing.T) {
	in, file := withParts()
	r := bytes.NewReader(append([]byte{7}, file...))
	_, err := r.ReadByte()
	must(t, err)
	_, err = proof.Verify(t.Context(), in, r, 2)
	must(t, err)
}

func TestAnInvalidInstanceIsNotARejection(t *testing.T) {
	_, file := withParts()
	for _, in := range []*model.Instance{nil, {}} {
		if _, err := proof.Verify(t.Context(), in, bytes.NewReader(file), 1); err == nil || errors.Is(err, proof.ErrRejected) {
			t.Errorf("got %v", err)
		}
	}
}

// cancelAtEnd ends a context as it hands out a file's last byte.
type cancelAtEnd struct {
	*bytes.Buffer
	cancel func()
}

func (c cancelAtEnd) Read(p []byte) (int, error) {
	n, err := c.Buffer.Read(p)
	if c.Len() == 0 {
		c.cancel()
	}
	return n, err
}

// Each outline is read at once and is cut short, so a checker that polled only when it reads would reject it.
func TestStepsHeedTheContext(t *testing.T) {
	in := meetings(1)
	for _, outline := range []steps{byBranch[:4], byShares[:11], {groups, 1, 0, 0, 0}, byDuals[:10]} {
		ctx, cancel := context.WithCancel(t.Context())
		file := bytes.NewBuffer(pack(atLeast(in, waiting, 8), numbers(outline...)))
		if _, err := proof.Verify(ctx, in, cancelAtEnd{file, cancel}, 1); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", outline, err)
		}
	}
}
