package record

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"example.com/siding/internal/solver/form"
	"example.com/siding/proof"
)

// Read has the checker accept a file that Proof.File has made, and returns its proof, which reads from that file.
func Read(ctx context.Context, f *form.Form, file *io.SectionReader, threads int) (*Proof, error) {
	claim, err := proof.Verify(ctx, f.Instance, io.NewSectionReader(file, 0, file.Size()), threads)
	if err != nil {
		return nil, err
	} else if claim.Objective != f.Objective {
		return nil, fmt.Errorf("it is about %s, not %s", claim.Objective, f.Objective)
	}
	var frames []Piece // the head, the outline and the parts
	for offset := int64(len(magic)); offset < file.Size(); {
		var size int64
		if err := binary.Read(io.NewSectionReader(file, offset, 8), binary.LittleEndian, &size); err != nil {
			return nil, err
		}
		frames, offset = append(frames, Piece{Packed: io.NewSectionReader(file, offset+8, size)}), offset+8+size
	}
	outline, err := io.ReadAll(frames[1].Packed)
	if err != nil {
		return nil, err
	}
	p := &Proof{Bound: claim.Bound - f.Offset, form: f, packed: func() []byte { return outline }, parts: frames[2:]}
	if claim.Infeasible {
		p.Bound = form.Infinite
	}
	return p, nil
}
