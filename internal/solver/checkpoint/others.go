package checkpoint

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/solver/record"
	"example.com/siding/model"
)

// proofPeriod is the least time between two copies of another method's proof, which has to be written whole.
const proofPeriod = 30 * time.Second

// others is the best bound of the methods beside the search. They cannot carry on, but what they have proved need not be lost.
type others struct {
	mutex    sync.Mutex
	searched int64         // the search's bound; no lower one is worth keeping
	newest   *record.Proof // has yet to be saved
	saved    *boundFile    // may be nil
	savedAt  time.Time     // zero until this run has saved a proof
}

// boundFile is the JSON in the file of that bound.
type boundFile struct {
	Instance    string          `json:"instance"`
	Objective   model.Objective `json:"objective"`
	Bound       int64           `json:"bound"`
	Certificate string          `json:"certificate,omitempty"` // its file among the pieces
}

func (o *others) best() int64 {
	best := o.searched
	if o.saved != nil {
		best = max(best, o.saved.Bound)
	}
	if o.newest != nil {
		best = max(best, o.newest.Bound)
	}
	return best
}

// NoteSearched tells of a bound that the search has reached, and will save itself.
func (d *Folder) NoteSearched(bound int64) {
	d.others.mutex.Lock()
	defer d.others.mutex.Unlock()
	d.others.searched = max(d.others.searched, bound)
}

// NoteProof takes a tree about all jobs for SaveProof, if it is the best so far.
func (d *Folder) NoteProof(t *record.Tree) {
	o := &d.others
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if t.Proved(d.form.Objective == model.Makespan) > o.best() {
		o.newest = record.Compose(d.form, t)
	}
}

// SaveBound saves an exact bound if it is the best so far, and the folder keeps no proof.
func (d *Folder) SaveBound(bound int64) error {
	o := &d.others
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if d.head.Proof != NoProof || bound <= o.best() {
		return nil
	}
	return d.failure(d.writeBound(bound, ""))
}

// SaveProof saves what NoteProof has taken, if that is due or the last chance.
func (d *Folder) SaveProof(last bool) error {
	o := &d.others
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.newest == nil || o.newest.Bound <= o.searched || !last && time.Since(o.savedAt) < proofPeriod {
		return nil
	}
	hash, outdone := sha256.New(), o.saved
	temporary, err := d.stage(io.TeeReader(o.newest.File(nil), hash))
	name := hex.EncodeToString(hash.Sum(nil))
	if err == nil {
		err = d.commit(temporary, filepath.Join(piecesName, name))
	}
	if err == nil {
		err = d.writeBound(o.newest.Bound, name)
	}
	if err != nil {
		return d.failure(err)
	}
	if outdone != nil && !o.savedAt.IsZero() { // that of an earlier run may yet become this one's certificate
		_ = os.Remove(d.file(piecesName, outdone.Certificate))
	}
	o.newest, o.savedAt = nil, time.Now()
	return nil
}

func (d *Folder) writeBound(bound int64, certificate string) error {
	file := &boundFile{Instance: d.head.Instance, Objective: d.head.Objective, Bound: bound, Certificate: certificate}
	text, err := seal(file)
	if err == nil {
		err = d.write(boundName, text)
	}
	if err == nil {
		d.others.saved = file
	}
	return err
}

// readBound takes the file if it is about the instance with the given hash.
func (d *Folder) readBound(instance string) {
	d.others.searched = d.form.Cost(d.form.Alone())
	file := &boundFile{}
	err := d.unseal(boundName, file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		d.doWithout(boundName, err)
	case file.Instance == instance && file.Objective == d.form.Objective && (d.head.Proof == NoProof || isHash(file.Certificate)):
		d.others.saved = file
	}
}

// forgetOutdoneBound may run only once the search's state is on the disk.
func (d *Folder) forgetOutdoneBound() {
	o := &d.others
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.saved != nil && o.saved.Bound <= o.searched && os.Remove(d.file(boundName)) == nil {
		o.saved = nil
	}
}

// Bound returns what SaveBound has saved in an earlier run, or -form.Infinite.
func (d *Folder) Bound() int64 {
	if d.others.saved == nil || d.head.Proof != NoProof {
		return -form.Infinite
	}
	return d.others.saved.Bound
}

// Proof returns what SaveProof has saved in an earlier run, if the checker accepts it before ctx ends, or else nil.
func (d *Folder) Proof(ctx context.Context, threads int) *record.Proof {
	o := &d.others
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.saved == nil {
		return nil
	}
	name := filepath.Join(piecesName, o.saved.Certificate)
	var p *record.Proof
	info, err := os.Stat(d.file(name))
	if err == nil {
		p, err = record.Read(ctx, d.form, io.NewSectionReader(fileAt(d.file(name)), 0, info.Size()), threads)
	}
	if err != nil && ctx.Err() == nil {
		d.doWithout(name, err)
		o.saved = nil
		_ = os.Remove(d.file(boundName)) // otherwise the next run says so again
	}
	return p
}

func (d *Folder) doWithout(name string, err error) {
	d.note(fmt.Sprintf("checkpoint %s: %v; the run went on without it", d.path, describe(name, err)))
}
