package labels

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"

	"example.com/siding/internal/solver/form"
)

// table maps states to values, and finds the states that dominate a given one. It holds no pointers but its few slices,
// so the garbage collector never scans it.
type table struct {
	width int
	seed  maphash.Seed
	slots []slot  // open addressing; the length is a power of two
	keys  []byte  // each key as its length and then its words, all as varints
	rows  []int64 // for each state: the previous row with its key, its value, and its times
	used  int     // slots
	key   []byte  // the key that was last looked for
	seen  int64   // rows compared since work was last called
}

type slot struct {
	hash, key uint32
	row       uint32 // the latest row with this key; 0 marks a free slot
}

// The fields of a row. Its link also holds, in the lowest bit, whether the value is exact.
const (
	rowLink = iota
	rowValue
	rowTimes
)

func newTable(width int) *table {
	return &table{width: width, seed: maphash.MakeSeed(), slots: make([]slot, 64), rows: make([]int64, 1)}
}

func (t *table) clear() {
	if len(t.slots) > 64 && len(t.slots) > 16*t.used {
		t.slots = t.slots[:len(t.slots)/2]
	}
	clear(t.slots)
	t.keys, t.rows, t.used = t.keys[:0], t.rows[:1], 0
}

func (t *table) bytes() int64 { return int64(12*cap(t.slots) + cap(t.keys) + 8*cap(t.rows)) }

// work returns the work of the look-ups since it was last called.
func (t *table) work() int64 {
	work := t.seen/2 + 1
	t.seen = 0
	return work
}

// find returns the slot of a state's key, or the free slot where it belongs.
func (t *table) find(s State) *slot {
	t.key = binary.AppendUvarint(t.key[:0], uint64(len(s)))
	for _, word := range s[t.width:] {
		t.key = binary.AppendUvarint(t.key, uint64(word))
	}
	hash, mask := uint32(maphash.Bytes(t.seed, t.key)), uint32(len(t.slots)-1)
	for i := hash & mask; ; i = (i + 1) & mask {
		at := &t.slots[i]
		if at.row == 0 {
			at.hash = hash
			return at
		}
		if at.hash == hash && bytes.HasPrefix(t.keys[at.key:], t.key) {
			return at
		}
	}
}

// lookup returns the exact value of s if it has one, and otherwise the greatest value of a state that dominates s.
func (t *table) lookup(s State) (value int64, exact bool) {
	value = -form.Infinite
	for r := int64(t.find(s).row); r != 0; r = t.rows[r+rowLink] >> 1 {
		if noLater, same := t.compare(r, s); same && t.rows[r+rowLink]&1 == 1 {
			return t.rows[r+rowValue], true
		} else if noLater {
			value = max(value, t.rows[r+rowValue])
		}
	}
	return value, false
}

func (t *table) compare(row int64, s State) (noLater, same bool) {
	t.seen++
	same = true
	for i, time := range t.rows[row+rowTimes:][:t.width] {
		if time > s[i] {
			return false, false
		}
		same = same && time == s[i]
	}
	return true, same
}

func (t *table) store(s State, value int64, exact bool) {
	var flag int64
	if exact {
		flag = 1
	}
	at := t.find(s)
	for r := int64(at.row); r != 0; r = t.rows[r+rowLink] >> 1 {
		if _, same := t.compare(r, s); same {
			t.rows[r+rowLink] |= flag
			t.rows[r+rowValue] = value
			return
		}
	}
	if at.row == 0 {
		at.key, t.keys = uint32(len(t.keys)), append(t.keys, t.key...)
		t.used++
	}
	link := int64(at.row)<<1 | flag
	at.row = uint32(len(t.rows))
	t.rows = append(append(t.rows, link, value), s[:t.width]...)
	if 2*t.used > len(t.slots) {
		t.grow()
	}
}

func (t *table) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	mask := uint32(len(t.slots) - 1)
	for _, at := range old {
		if at.row != 0 {
			i := at.hash & mask
			for t.slots[i].row != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = at
		}
	}
}
