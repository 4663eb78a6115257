package planning

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// queue has two ships wait at one siding for a third. No sheet may have that siding's name.
func queue() Request {
	return Request{
		Canal:    text("canal.csv", "Name,km from,km to,Room (m)\nAue,0,0.5,\nMühle [1/2],4.5,5.5,400\nZoll,11.5,12,\n"),
		Instance: text("ships.csv", "Ship,Direction,Arrival,Length,Priority\nA,east,2026-03-13 08:00,100,1\nB,east,2026-03-13 08:06,50,1\n=C,west,2026-03-13 08:10,100,9\n"),
	}
}

func TestTheSummaryAddsUp(t *testing.T) {
	_, o := solved(t, queue(), oneThread)
	// C clears its section at 08:40:30. A is at the siding's end from 08:25, and B from 08:31. The shorter B goes first,
	// and A follows after 5:15.
	wantWaiting := []string{"east: 2 ships, 0:30:15 in all, 0:15:08 on average, 0:20:45 at most", "west: 1 ship, 0:00:00 in all, 0:00:00 on average, 0:00:00 at most"}
	wantPlaces := []string{"Mühle [1/2], east: 2 ships, 250 of 400 m, at 2026-03-13 08:31:00"}
	if got := o.Summary.sections(); !slices.Equal(got[0].Lines, wantWaiting) || !slices.Equal(got[1].Lines, wantPlaces) {
		t.Errorf("the summary is %q", got)
	}
}

func TestEachSidingListsItsStops(t *testing.T) {
	p, o := solved(t, queue(), oneThread)
	var csv strings.Builder
	must(t, p.WriteSidings(&csv, "csv", o.Schedule))
	if want := "Mühle [1/2],B,east,2026-03-13T08:31:00,2026-03-13T08:40:30,0:09:30,'=C\n"; !strings.Contains(csv.String(), want) || strings.Count(csv.String(), "\n") != 3 {
		t.Errorf("the table is\n%s", csv.String())
	}
	book, err := excelize.OpenReader(bytes.NewReader(written(t, p, "xlsx", o).Data))
	must(t, err)
	sheets := book.GetSheetList()
	if !slices.Equal(sheets, []string{"Timetable", "Waiting", "Fullest", "Mühle  1 2"}) {
		t.Fatalf("the sheets are %q", sheets)
	}
	rows, err := book.GetRows(sheets[3])
	must(t, err)
	if len(rows) != 3 || rows[1][0] != "A" || rows[2][5] != "=C" || rows[2][0] != "B" {
		t.Errorf("the siding's sheet is %q", rows)
	}
}
