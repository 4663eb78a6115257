package record

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"slices"
	"sort"
	"sync"

	"example.com/siding/internal/solver/form"
	"example.com/siding/model"
	"example.com/siding/proof"
)

const magic = "SIDINGPROOF\x02"

// Proof is a tree frozen for writing. It reads from the tree's writers.
type Proof struct {
	Bound int64 // in terms of form.Cost; form.Infinite if there is no schedule

	form    *form.Form
	outline Steps
	packed  func() []byte // the outline; most proofs are replaced before they are needed
	parts   []Piece
	draft   bool // some parts may lack their piece
}

// Compose freezes the best proof in a tree about all jobs of a form.
func Compose(f *form.Form, t *Tree) *Proof {
	o := outline{makespan: f.Objective == model.Makespan}
	bound := t.Proved(o.makespan)
	o.write(t, bound)
	return o.freeze(f, bound)
}

func (o *outline) freeze(f *form.Form, bound int64) *Proof {
	return &Proof{Bound: bound, form: f, outline: o.steps, packed: sync.OnceValue(func() []byte { return pack(o.steps, gzip.BestSpeed) }), parts: o.parts, draft: o.draft}
}

// File returns the certificate that holds the proof and the given schedule, which may be nil.
func (p *Proof) File(starts []int64) *io.SectionReader {
	var file joined
	file.addBytes([]byte(magic))
	for _, frame := range [][]byte{pack(p.head(starts), gzip.BestSpeed), p.packed()} {
		file.addBytes(binary.LittleEndian.AppendUint64(nil, uint64(len(frame))))
		file.addBytes(frame)
	}
	for _, piece := range p.parts {
		if piece.Packed == nil { // only in a draft
			file.addBytes(make([]byte, 8))
			continue
		}
		file.addBytes(binary.LittleEndian.AppendUint64(nil, uint64(piece.Packed.Size())))
		file.add(piece.Packed)
	}
	return io.NewSectionReader(&file, 0, file.size)
}

func (p *Proof) head(starts []int64) Steps {
	f, fingerprint := p.form, proof.Fingerprint(p.form.Instance)
	head := Steps(fingerprint[:])
	head.put(int64(max(0, slices.Index([]model.Objective{model.Waiting, model.Completion, model.Makespan, model.Lateness}, f.Objective))))
	switch {
	case p.Bound == form.Infinite:
		head.put(0)
	case starts == nil && len(f.Legs) > 0:
		head.put(1)
		head.signed(p.Bound + f.Offset)
	default:
		head.put(2)
		head.signed(p.Bound + f.Offset)
		head.signed(f.Cost(starts) + f.Offset)
		for u, start := range starts {
			head.put(start - f.Legs[u].Alone)
		}
	}
	return head
}

func pack(steps Steps, level int) []byte {
	// Setting up a compressor takes longer than many a solve.
	if len(steps) < 4<<10 {
		level = gzip.HuffmanOnly
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, level) // the level is valid, and a buffer cannot fail
	_, _ = w.Write(steps)
	_ = w.Close()
	return packed.Bytes()
}

// joined reads several sections as one, so that a large certificate can be checked without being copied.
type joined struct {
	sections []*io.SectionReader
	begins   []int64
	size     int64
}

func (j *joined) add(s *io.SectionReader) {
	j.sections, j.begins, j.size = append(j.sections, s), append(j.begins, j.size), j.size+s.Size()
}

func (j *joined) addBytes(b []byte) { j.add(io.NewSectionReader(bytes.NewReader(b), 0, int64(len(b)))) }

func (j *joined) ReadAt(p []byte, offset int64) (n int, err error) {
	first := sort.Search(len(j.begins), func(i int) bool { return j.begins[i] > offset }) - 1
	for i := first; i < len(j.sections) && n < len(p); i++ {
		at := offset + int64(n) - j.begins[i]
		want := int(min(int64(len(p)-n), j.sections[i].Size()-at))
		got, err := j.sections[i].ReadAt(p[n:n+want], at)
		if n += got; got < want {
			return n, err
		}
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}
