package canal

import (
	"cmp"
	"slices"

	"example.com/siding/internal/plan/table"
)

const (
	cancelledWords = "cancelled canceled storniert storno abgesagt entfällt gestrichen annulliert ausfall ausgefallen fälltaus"
	remarkWords    = "status state remark remarks note notes comment comments info bemerkung bemerkungen anmerkung hinweis notiz kommentar"
)

// dropCancelled leaves out the rows that a column such as Status or Remarks calls off. In another, such as Pilot, the
// word is about something else.
func (r *shipReader) dropCancelled() {
	t := r.t
	off := map[int]bool{}
	for _, c := range t.Spare() {
		words := slices.DeleteFunc(table.Words(c.Heading), func(word string) bool { return table.OneOf(word, remarkWords+" "+shipHeadings+" voyage passage") })
		asks := table.OneOf(c.Heading, cancelledWords)
		var kept []int
		for _, row := range t.Rows {
			switch cell := row.At(c.Index); {
			case table.OneOf(cell, cancelledWords) && (asks || len(words) == 0), asks && table.OneOf(cell, yesWords+" 1"):
				off[row.Number] = true
			case table.OneOf(cell, cancelledWords):
				kept = append(kept, row.Number)
			}
		}
		t.NoteRows(kept, `planned, although the column %s says cancelled; say so under "Status" to leave a row out`, table.Quote(c.Heading))
	}
	if t.Has(colStation) {
		r.refusePartlyCancelled(off)
	}
	var rows []int
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(row table.Row) bool {
		if off[row.Number] {
			rows = append(rows, row.Number)
		}
		return off[row.Number]
	})
	t.NoteRows(rows, "left out, because it is marked as cancelled")
}

// refusePartlyCancelled refuses a mark on a train's first call alone, which may be written once for all its calls.
func (r *shipReader) refusePartlyCancelled(off map[int]bool) {
	calls, name := map[string][]int{}, ""
	for _, row := range r.t.Rows {
		name = cmp.Or(table.Key(r.t.Cell(row, colName)), name)
		if calls[name] = append(calls[name], row.Number); len(calls[name]) == 2 && off[calls[name][0]] && !off[row.Number] {
			r.t.Problemf(calls[name][0], "this call is cancelled, but not the train's next; mark all its rows, or delete the call")
		}
	}
}
