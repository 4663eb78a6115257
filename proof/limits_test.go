package proof_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/siding/model"
	"example.com/siding/proof"
)

func repeat(count int, list ...int64) []byte { return bytes.Repeat(numbers(list...), count) }

func TestLimits(t *testing.T) {
	in := meetings(1)
	claim := atLeast(in, waiting, 0)
	nested := func(depth int) []byte { return slices.Concat(repeat(depth-1, branch, 0, 1), repeat(depth, done)) }
	judge(t, in, pack(claim, nested(20_000)), "")
	judge(t, in, pack(claim, slices.Concat(repeat(1<<18+1, branch, 0, 1, done), numbers(done))), "") // second sides do not nest, and repeats do not count
	for _, c := range []struct {
		name    string
		outline []byte
		cause   string
	}{
		{"branches", nested(20_001), "nested more than 20000 deep"},
		{"conflicts", slices.Concat(numbers(shares), repeat(20_000, conflict, 0, 1)), "nested more than"},
		{"groups", repeat(20_000, groups, 1, 0, 0, 0), "nested more than"},
		{"shares", slices.Concat(numbers(shares), repeat(1<<22+1, share(0), 0)), "kept at once"},
		{"members", slices.Concat(numbers(duals, 0, 1<<20), repeat(1<<20, 0, 1, 0, 0, 1)), "ends of members"},
	} {
		t.Run(c.name, func(t *testing.T) { judge(t, in, pack(claim, c.outline), c.cause) })
	}
}

func TestLimitsOnOrders(t *testing.T) {
	const pairs = 370
	in := meetings(pairs)
	var outline []byte
	for u := range int64(2 * pairs) {
		for v := 1 - u%2; v < 2*pairs; v += 2 {
			outline = append(outline, numbers(branch, u, v, done)...)
		}
	}
	judge(t, in, pack(atLeast(in, waiting, 0), outline), "orders are in force")
}

func TestASmallFileThatUnpacksToAHugeOne(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	const rows = 2 << 20 // each has the multiplier 0 and no members
	_, err := w.Write(slices.Concat(numbers(duals, 0, rows), make([]byte, 2*rows)))
	must(t, errors.Join(err, w.Close()))
	in := meetings(1)
	judge(t, in, appendFrame(pack(atLeast(in, waiting, 0), numbers(part)), packed.Bytes()), "unpacks to more than 256 times")
}

// longLine returns two jobs that follow each other over many segments, so that one order raises many starts.
func longLine(segments int) *model.Instance {
	return &model.Instance{Segments: make([]model.Segment, segments),
		Jobs: []model.Job{{ID: "a", Direction: model.Right, Processing: 1}, {ID: "b", Direction: model.Right, Processing: 1}}}
}

func TestWorkIsLimitedByTheSizeOfTheFile(t *testing.T) {
	const segments = 1000
	in := longLine(segments)
	wasteful := func(conflicts int) []byte {
		return slices.Concat(numbers(shares), repeat(conflicts, conflict, 0, segments, end, end), numbers(end, done))
	}
	_, err := proof.Verify(t.Context(), in, bytes.NewReader(pack(atLeast(in, waiting, 0), wasteful(12_000))), 1)
	must(t, err)

	// Parts have no allowance of their own, and a stream earns nothing by a size that it only states.
	frames := [][]byte{atLeast(in, waiting, 0), numbers(groups, 2, 0, 0, 0, part, 0, 1, 0, part)}
	_, inParts := proof.Verify(t.Context(), in, bytes.NewReader(pack(append(frames, slices.Repeat([][]byte{wasteful(12_000)}, 2)...)...)), 2)
	liar := pack(frames[0], wasteful(100_000))
	binary.LittleEndian.PutUint64(liar[len(pack(frames[0])):], 1<<40)
	_, byLying := proof.Verify(t.Context(), in, stream{bytes.NewReader(liar)}, 1)
	for _, err := range []error{inParts, byLying} {
		if !errors.Is(err, proof.ErrRejected) || !strings.Contains(err.Error(), "limit on work") {
			t.Errorf("got %v", err)
		}
	}
}

func TestASmallFileTakesLittleMemory(t *testing.T) {
	in := longLine(1000)
	var later []byte
	for start := range int64(5000) {
		later = append(later, numbers(split, 1, 0, signed(-start), done)...)
	}
	for name, outline := range map[string][]byte{
		"shares": slices.Concat(numbers(shares), repeat(1<<22, share(0), 0)),
		"starts": later,
		"ways":   repeat(1<<14, choose, apart, 0, 1000, 0),
		"tolls":  slices.Concat(numbers(duals, 0, 1<<20), repeat(1<<20, 0, 1, 0, 0, 1)),
	} {
		file := version2(pack(atLeast(in, waiting, 0), outline))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := proof.Verify(context.Background(), in, bytes.NewReader(file), 1)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, proof.ErrRejected) || taken > 150<<20 {
			t.Errorf("%s: %d bytes took %d MB, garbage included, and gave %v", name, len(file), taken>>20, err)
		}
	}
}
