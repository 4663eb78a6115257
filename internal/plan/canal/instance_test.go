package canal

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"example.com/siding/model"
)

func TestGroups(t *testing.T) {
	for h, want := range map[hull]int64{
		{45000, 9500, 3100}: 1, {55000, 8500, 3100}: 1, {50000, 9000, 3100}: 1,
		{50001, 9000, 3100}: 2, {45000, 9500, 3101}: 2, {55001, 5000, 1000}: 2, {85000, 11000, 3700}: 2,
		{130000, 18000, 6100}: 3, {130000, 18001, 6100}: 4, {160000, 20500, 9500}: 4, {151700, 23400, 8000}: 5,
		{100000, 15000, 9600}: 5, {210000, 27000, 9000}: 5, {210000, 27100, 9000}: 6, {235000, 32500, 9500}: 6,
		{235100, 30000, 9000}: 0, {200000, 32600, 9000}: 0,
	} {
		if got := h.group(); got != want {
			t.Errorf("%v is in group %d, want %d", h, got, want)
		}
	}
}

func TestTimesRoundUp(t *testing.T) {
	in := planOf(t, kiel(t), "name,direction,eta,length,group,speed,from,to\n"+
		"a,east,2026-03-13 22:05,134.4,4,,,\nb,west,2026-03-13 22:20:07,,3,7,Schülp,Oldenbüttel\n").Instance
	if s := in.Segments[0]; s.Transit != 1110 || s.Siding != 240 || *s.Passage != 8 { // 3.7 km and 0.8 km at 12 km/h
		t.Errorf("the first segment is %+v", s)
	}
	if a := in.Jobs[0]; a.Processing != 41 || a.Headway != 300 { // 40.32 s
		t.Errorf("a is %+v", a)
	}
	// At 7 km/h: 140 m, the longest of group 3, take 72 s; 7.4 km 3805.7 s; 1.1 km 565.7 s; 7.3 km 3754.3 s.
	want := []model.Leg{{Segment: 6, Processing: 72, Transit: 3806, Alone: 907}, {Segment: 5, Processing: 72, Transit: 3755, Dwell: 566 - 72, Alone: 5279}}
	if got := in.Route(1); !reflect.DeepEqual(got, want) {
		t.Errorf("b has the route %+v, want %+v", got, want)
	}
}

func TestAShipAloneKeepsItsSpeed(t *testing.T) {
	route := planOf(t, kiel(t), "name,direction,eta,length,group\na,west,2026-03-13 22:05,200,5\n").Instance.Route(0)
	last := route[len(route)-1]
	if got, want := last.Alone+last.Transit+last.Processing, int64(90_200*3600/12_000); got != want { // 90 km and its own length
		t.Errorf("the passage takes %d s, want %d", got, want)
	}
}

// The oracle knows only positions in metres: the distance to keep is that of the ship behind.
func TestFollowingDistanceGoesByTheShipBehind(t *testing.T) {
	c, _, err := Read(typed("name,km from,km to,passage\nA,0,0,8\nB,3,3,\n"))
	must(t, err)
	random := rand.New(rand.NewPCG(1, 1))
	speeds := []float64{6, 7.2, 9, 12} // km/h that take whole seconds for every 10 m
	for range 300 {
		var length, speed, distance [2]float64
		list := "name,direction,arrival,group,length,speed\n"
		for i := range 2 {
			group, kmh := 1+random.IntN(groups), speeds[random.IntN(len(speeds))]
			length[i], speed[i], distance[i] = float64(40+10*random.IntN(15)), kmh/3.6, 600
			if group > 3 {
				distance[i] = 1000
			}
			list += fmt.Sprintf("%d,east,2026-01-01 10:00,%d,%v,%v\n", i, group, length[i], kmh)
		}
		in := planOf(t, c, list).Instance
		ahead := random.IntN(2)
		behind := 1 - ahead
		keepsDistance := func(gap float64) bool {
			onEntry := gap*speed[ahead] - length[ahead]
			onExit := (gap+3000/speed[behind])*speed[ahead] - length[ahead] - 3000
			return min(onEntry, onExit) >= distance[behind]-1e-6
		}
		var least int64
		for !keepsDistance(float64(least)) {
			least++
		}
		for gap := least - 1; gap <= least; gap++ {
			s := &model.Schedule{Jobs: []model.JobStarts{{ID: fmt.Sprint(ahead), Starts: []int64{0}}, {ID: fmt.Sprint(behind), Starts: []int64{gap}}}}
			if _, violations := model.Check(in, s); (len(violations) == 0) != (gap == least) {
				t.Fatalf("%sthe least gap behind %d is %d, but %d has the violations %v", list, ahead, least, gap, violations)
			}
		}
	}
}

// traffic returns a list of ships in all groups, one every so many minutes.
func traffic(ships, minutes int) string {
	var list strings.Builder
	list.WriteString("name,direction,arrival,group\n")
	for i := range ships {
		at := time.Date(2026, 6, 1, 0, i*minutes, 0, 0, time.UTC)
		fmt.Fprintf(&list, "ship %d,%s,%s,%d\n", i, []string{"east", "west"}[i%2], at.Format(time.DateTime), 1+i/2%groups)
	}
	return list.String()
}

func TestCapsLeaveOutOnlySeparationsThatCannotMatter(t *testing.T) {
	list := traffic(60, 20)
	for _, caps := range [][2]string{{"90", "180"}, {"10", "none"}, {"none", "0"}} {
		capped := planOf(t, kiel(t, SettingMaxStop, caps[0], SettingMaxWait, caps[1]), list).Instance
		all := planOf(t, kiel(t, SettingMaxStop, "none", SettingMaxWait, "none"), list).Instance
		kept, index := map[model.Separation]bool{}, map[string]int{}
		for _, s := range capped.Separations {
			kept[s] = true
		}
		for j, job := range capped.Jobs {
			index[job.ID] = j
		}
		if len(all.Separations) != 2*11*15*15 || len(kept) >= len(all.Separations) {
			t.Fatalf("%d of %d separations are kept", len(kept), len(all.Separations))
		}
		for _, s := range all.Separations {
			first, k := &capped.Jobs[index[s.Jobs[0]]], s.Segment-1
			if first.Direction == model.Left {
				k = 11 - s.Segment
			}
			delay := int64(1 << 40)
			if first.MaxWait != nil {
				delay = *first.MaxWait
			}
			if first.MaxStop != nil {
				delay = min(delay, int64(k+1)**first.MaxStop)
			}
			gap := max(s.Gaps[0], first.Processing+first.Headway)
			if !kept[s] && capped.Route(index[s.Jobs[0]])[k].Alone+delay+gap > capped.Route(index[s.Jobs[1]])[k].Alone {
				t.Fatalf("with caps %v, %v is left out", caps, s)
			}
		}
	}
}

func TestTooManyPairsKeepTheLongestDistance(t *testing.T) {
	p, notes, err := kiel(t).ReadShips(typed(traffic(800, 0)), Dates{})
	must(t, err)
	wantText(t, strings.Join(notes, "\n"), "all keep the longest")
	for _, job := range p.Instance.Jobs {
		if job.Headway != 300 || len(p.Instance.Separations) > 0 {
			t.Fatalf("%s has the headway %d", job.ID, job.Headway)
		}
	}
}

func BenchmarkRead800Ships(b *testing.B) {
	for _, minutes := range []int{18, 2} {
		b.Run(fmt.Sprintf("one every %d minutes", minutes), func(b *testing.B) {
			list := traffic(800, minutes)
			for b.Loop() {
				planOf(b, kiel(b), list)
			}
		})
	}
}
