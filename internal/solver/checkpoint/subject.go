package checkpoint

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"example.com/siding/model"
)

// accept makes sure that the state that has been read is of use to this run.
func (d *Folder) accept(wanted Keeping) error {
	const otherFolder = "name another folder"
	switch kept := d.head.Proof; {
	case !d.sameInstance():
		return fmt.Errorf("it belongs to another instance, or to other settings of it (see %s); %s", d.file(instanceName), otherFolder)
	case d.head.Objective != d.form.Objective:
		return fmt.Errorf("its objective is %s, not %s; %s", d.head.Objective, d.form.Objective, otherFolder)
	case kept != NoProof && kept != WholeProof && kept != DropChecked:
		return fmt.Errorf("it is damaged: its proof is of the unknown kind %q", kept)
	case kept == NoProof && wanted != NoProof:
		return fmt.Errorf("it was begun without a certificate, and so holds no proof; %s, and start from %s", otherFolder, d.file(scheduleName))
	case kept == DropChecked && wanted == WholeProof:
		return fmt.Errorf("its checked parts are dropped, and their records are not a certificate; for one, %s", otherFolder)
	}
	if err := d.state.validate(d.form); err != nil {
		return malformed(err)
	}
	if wanted == DropChecked {
		d.head.Proof = wanted
	}
	return nil
}

// sameInstance also knows an instance that an earlier release has spelled differently.
func (d *Folder) sameInstance() bool {
	own := hashOfInstance(d.form.Instance)
	if d.head.Instance == own {
		return true
	}
	text, err := os.ReadFile(d.file(instanceName))
	if err != nil || hashOf(text) != d.head.Instance {
		return false
	}
	stored, err := model.ReadInstance(bytes.NewReader(text))
	return err == nil && hashOfInstance(stored) == own
}

// instanceText leaves out the name, which may come from that of a file.
func instanceText(in *model.Instance) []byte {
	nameless := *in
	nameless.Name = ""
	var text bytes.Buffer
	_ = model.WriteInstance(&text, &nameless) // a buffer cannot fail
	return text.Bytes()
}

func hashOfInstance(in *model.Instance) string { return hashOf(instanceText(in)) }

func (d *Folder) writeInstance() error { return d.write(instanceName, instanceText(d.form.Instance)) }

// Schedule returns the starts of the best schedule that has been saved, or nil.
func (d *Folder) Schedule() []int64 {
	text, err := os.ReadFile(d.file(scheduleName))
	var schedule *model.Schedule
	if err == nil {
		schedule, err = model.ReadSchedule(bytes.NewReader(text))
	}
	if err == nil {
		if _, violations := model.Check(d.form.Instance, schedule); len(violations) > 0 {
			err = errors.New(violations[0].Message)
		}
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			d.doWithout(scheduleName, err)
		}
		return nil
	}
	starts := d.form.Starts(schedule)
	d.savedCost = d.form.Cost(starts)
	return starts
}

// SaveSchedule saves a schedule, which may be nil, if it is better than the last. One goroutine may call it at a time.
func (d *Folder) SaveSchedule(starts []int64) error {
	if starts == nil || d.form.Cost(starts) >= d.savedCost {
		return nil
	}
	var text bytes.Buffer
	_ = model.WriteSchedule(&text, d.form.Schedule(starts)) // a buffer cannot fail
	if err := d.write(scheduleName, text.Bytes()); err != nil {
		return d.failure(err)
	}
	d.savedCost = d.form.Cost(starts)
	return nil
}
