package diagram

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
	_ "time/tzdata"

	"example.com/siding/model"
)

type fixture struct {
	in *model.Instance
	s  *model.Schedule
	o  Options
}

func (f fixture) render(t testing.TB, format Format) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := Write(&out, format, f.in, f.s, f.o); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func (f fixture) figure() *figure { return newFigure(newScene(f.in, f.s, f.o)) }

// meeting has Anna wait from 12 to 22 in the middle siding, for Berta.
func meeting() fixture {
	in := &model.Instance{Name: "meeting", Segments: []model.Segment{{Transit: 10}, {Transit: 14}}, Jobs: []model.Job{
		{ID: "Anna", Direction: model.Right, Processing: 2},
		{ID: "Berta", Direction: model.Left, Release: 4, Processing: 4},
	}}
	return fixture{in: in, s: &model.Schedule{Jobs: []model.JobStarts{{ID: "Anna", Starts: []int64{0, 22}}, {ID: "Berta", Starts: []int64{4, 22}}}}}
}

// canal has 80 ships a day, which wait at random, so that it breaks rules only if meetings matter.
func canal(ships int, meetingsMatter bool) fixture {
	dice := rand.New(rand.NewPCG(1, 2))
	f := fixture{in: &model.Instance{Name: "canal", Unit: "s"}}
	f.o.Clock = func(t int64) time.Time { return time.Date(2026, 3, 13, 22, 0, int(t), 0, time.UTC) }
	for i, km := 0, 0.0; i < 12; i++ {
		f.o.Sidings = append(f.o.Sidings, Siding{fmt.Sprint("Ausweichstelle ", i), km, km + 0.8})
		length := 2 + 10*dice.Float64()
		km += 0.8 + length
		f.in.Segments = append(f.in.Segments, model.Segment{Transit: int64(300 * length), Siding: 240, AllCompatible: !meetingsMatter})
	}
	f.in.Segments = f.in.Segments[:11]
	for i := range ships {
		f.in.Jobs = append(f.in.Jobs, model.Job{ID: fmt.Sprint([]string{"Isbjørn ", "Wilhelmshaven Trader ", "Ava "}[i%3], i),
			Direction: []model.Direction{model.Right, model.Left}[dice.IntN(2)], Release: dice.Int64N(int64(1080 * ships))})
		if meetingsMatter {
			f.in.Jobs[i].Processing = 30
		}
	}
	f.s = dawdling(f.in, 1800)
	return f
}

// railway has trains that hold whole segments, and begin and end anywhere.
func railway(trains int) fixture {
	dice := rand.New(rand.NewPCG(3, 4))
	in := &model.Instance{Name: "railway", Unit: "s"}
	for i := range 30 {
		in.Segments = append(in.Segments, model.Segment{Name: fmt.Sprintf("S%d-S%d", i+1, i+2)})
	}
	for i := range trains {
		job := model.Job{ID: fmt.Sprint("train", i), Direction: model.Right, Release: dice.Int64N(20000), Processing: 200, From: 1 + dice.IntN(12), To: 19 + dice.IntN(12)}
		if i%2 == 1 {
			job.Direction, job.From, job.To = model.Left, job.To, job.From
		}
		in.Jobs = append(in.Jobs, job)
	}
	return fixture{in: in, s: dawdling(in, 600)}
}

// dawdling returns a schedule in which each job stops now and then, whoever else is there.
func dawdling(in *model.Instance, longestStop int64) *model.Schedule {
	dice := rand.New(rand.NewPCG(5, 6))
	s := &model.Schedule{}
	for j, job := range in.Jobs {
		entry, delay := model.JobStarts{ID: job.ID}, int64(0)
		for _, leg := range in.Route(j) {
			if dice.IntN(6) == 0 {
				delay += dice.Int64N(longestStop)
			}
			entry.Starts = append(entry.Starts, leg.Alone+delay)
		}
		s.Jobs = append(s.Jobs, entry)
	}
	slices.SortFunc(s.Jobs, func(a, b model.JobStarts) int { return cmp.Compare(a.ID, b.ID) })
	return s
}

// stations has the freight train wait in Moor from 13 to 22, while the express passes it on the other track. The local
// waits for a closure, and its next move is fixed.
func stations() fixture {
	place := func(name string, transit, tracks int64) model.Segment {
		return model.Segment{Name: name, Transit: transit, AllCompatible: true, Tracks: model.Capacity{Shared: &tracks}}
	}
	in := &model.Instance{Name: "stations", Unit: "min",
		Segments: []model.Segment{place("Aue", 1, 3), place("", 10, 1), place("Moor", 2, 2), place("", 6, 1), place("", 6, 1), place("See", 1, 2)},
		Jobs: []model.Job{{ID: "freight", Direction: model.Right}, {ID: "express", Direction: model.Left, Release: 9, Due: new(int64(35))},
			{ID: "local", Direction: model.Right, Release: 36, Legs: make([]model.LegOverride, 6)}}}
	in.Segments[1].Closed = [][2]int64{{35, 42}}
	in.Segments[4].Tracks = model.Capacity{Right: new(int64(1)), Left: new(int64(1))}
	in.Jobs[2].Legs[3].Window = model.Window{From: new(int64(58)), To: new(int64(58))}
	return fixture{in, &model.Schedule{Jobs: []model.JobStarts{{ID: "freight", Starts: []int64{0, 1, 11, 22, 28, 34}},
		{ID: "express", Starts: []int64{9, 10, 16, 22, 24, 34}}, {ID: "local", Starts: []int64{36, 42, 52, 58, 64, 70}}}}, Options{Words: Trains, Now: new(int64(30))}}
}

// berths has Anna fill the middle siding's room for her direction.
func berths() fixture {
	f := meeting()
	for i := range f.in.Jobs {
		f.in.Segments[i].Passage, f.in.Jobs[i].Group, f.in.Jobs[i].Length = new(int64(6+i)), new(int64(4+i)), new(int64(200))
	}
	f.in.Segments[0].Room = model.Capacity{Right: new(int64(300)), Left: new(int64(500))}
	return f
}

// clockChange runs through the night in which the clocks go back from 03:00 to 02:00, which is at its time 10,800.
func clockChange() fixture {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		panic(err) // the zones are compiled in
	}
	f := canal(6, false)
	f.o.Clock = func(t int64) time.Time { return time.Date(2026, 10, 24, 22, 0, int(t), 0, time.UTC).In(berlin) }
	return f
}

const awkward = `</title></svg><script>alert("x")</script>&amp; '=1 ]]>`

// awkwardNames has markup, control characters and great length in every text.
func awkwardNames() fixture {
	f := meeting()
	f.in.Name, f.in.Unit = awkward, awkward
	f.in.Jobs[0].ID, f.s.Jobs[0].ID = awkward, awkward
	f.in.Jobs[1].ID = "\x00\x1b[1m\u202e\uffff\xff\n" + string(bytes.Repeat([]byte("W船"), 300))
	f.s.Jobs[1] = model.JobStarts{ID: f.in.Jobs[1].ID, Starts: []int64{20, 38}}
	f.o.Sidings = []Siding{{awkward, 0, 1}, {"<b>", 5, 6}, {f.in.Jobs[1].ID, 9, 10}}
	return f
}

func fixtures() map[string]fixture {
	return map[string]fixture{"meeting": meeting(), "12 ships": canal(12, false), "80 ships": canal(80, true), "30 trains": railway(30), "awkward": awkwardNames(),
		"stations": stations(), "berths": berths(), "clock change": clockChange()}
}
