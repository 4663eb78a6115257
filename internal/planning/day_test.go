package planning

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"example.com/siding"
	"example.com/siding/model"
)

// day is a seeded list for the Kiel Canal that changes as the hours pass.
type day struct {
	random   *rand.Rand
	arrivals []time.Duration
	rest     []string // of each ship's row
}

func clock(since time.Duration) string {
	return time.Date(2026, 5, 11, 0, 0, 0, 0, time.UTC).Add(since).Format(time.DateTime)
}

func newDay(seed uint64, ships, hours int) *day {
	d := &day{random: rand.New(rand.NewPCG(seed, 5))}
	for range ships {
		d.arrivals = append(d.arrivals, time.Duration(d.random.IntN(60*hours))*time.Minute)
		group := "2222222333333334444445556"[d.random.IntN(25)]
		d.rest = append(d.rest, fmt.Sprintf("%s,%c", []string{"east", "west"}[d.random.IntN(2)], group))
	}
	return d
}

func (d *day) list() *File {
	var rows strings.Builder
	rows.WriteString("Ship,Arrival,Direction,Group\n")
	for i, arrival := range d.arrivals {
		fmt.Fprintf(&rows, "Ship %d,%s,%s\n", i+1, clock(arrival), d.rest[i])
	}
	return text("day.csv", rows.String())
}

// delay makes a third of the ships of the next three hours up to 45 minutes late.
func (d *day) delay(now time.Duration) {
	for i, arrival := range d.arrivals {
		if arrival >= now && arrival < now+3*time.Hour && d.random.IntN(3) == 0 {
			d.arrivals[i] += time.Duration(1+d.random.IntN(45)) * time.Minute
		}
	}
}

// inClockTimes counts from a fixed time, since a delay may move a list's time 0.
func inClockTimes(p *Problem, s *model.Schedule) *model.Schedule {
	shifted := &model.Schedule{}
	for _, job := range s.Jobs {
		starts := make([]int64, len(job.Starts))
		for k, start := range job.Starts {
			starts[k] = p.List.Clock.At(start).Unix()
		}
		shifted.Jobs = append(shifted.Jobs, model.JobStarts{ID: job.ID, Starts: starts})
	}
	return shifted
}

// replanDay plans a day, and then replans it every hour from the file of the hour before. After a third of the day it
// hears that a section closes for an hour from two hours on.
func replanDay(t testing.TB, ships, hours int, options siding.Options, report func(now string, o *Outcome, took time.Duration)) {
	d := newDay(1, ships, hours)
	r := Request{Instance: d.list(), Canal: Kiel(), SoftCaps: true}
	began := time.Now()
	p, plan := solved(t, r, options)
	report(clock(0), plan, time.Since(began))
	for hour := range hours {
		now := time.Duration(hour+1) * time.Hour
		if d.delay(now); hour == hours/3 {
			r.Settings = []Setting{{closeSetting, "Schülp..Audorf-Rade," + clock(now+2*time.Hour) + "," + clock(now+3*time.Hour)}}
		}
		r.Instance, r.Keep, r.Now = d.list(), written(t, p, []string{"csv", "json", "xlsx"}[hour%3], plan), clock(now)
		earlier, began := inClockTimes(p, plan.Schedule), time.Now()
		if p, plan = solved(t, r, options); plan.Schedule == nil {
			t.Fatalf("at %s: %s, %v", r.Now, plan.Status, p.Report(plan))
		}
		report(r.Now, plan, time.Since(began))
		keepsPast(t, earlier, inClockTimes(p, plan.Schedule), p.List.Clock.At(*p.Now).Unix())
		passesCheck(t, r, written(t, p, "csv", plan), plan)
	}
}

// passesCheck does what the command does, with caps that are hard unless the plan says that it has loosened them.
func passesCheck(t testing.TB, r Request, timetable *File, o *Outcome) {
	r.SoftCaps = o.Loosening != nil
	p, err := Read(r)
	must(t, err)
	given, err := p.ReadSchedule(timetable)
	must(t, err)
	if verdict := p.Judge(given); len(verdict.Violations) > 0 || verdict.Values.Waiting != o.Value {
		t.Fatalf("at %s the plan's value is %d, but its timetable gives %+v", r.Now, o.Value, verdict)
	}
}

// hourly is for a planner who waits no longer than five seconds.
var hourly = siding.Options{TimeLimit: 4500 * time.Millisecond}

func TestADayIsReplannedEveryHour(t *testing.T) {
	ships, hours, changed := 18, 6, 0
	if isSlow() {
		ships, hours = 73, 24
	}
	replanDay(t, ships, hours, hourly, func(_ string, o *Outcome, _ time.Duration) { changed += len(o.Changes) })
	if changed < hours {
		t.Errorf("only %d ships changed in %d hours", changed, hours)
	}
}

// BenchmarkReplanDay prints the time of each replan of 73 ships, with reading and checking. Run it with -benchtime 1x.
func BenchmarkReplanDay(b *testing.B) {
	var longest time.Duration
	for b.Loop() {
		replanDay(b, 73, 24, hourly, func(now string, o *Outcome, took time.Duration) {
			fmt.Printf("%s  %6.2f s  %-8s  gap %4.1f%%  %2d changed  %d overruns\n", now, took.Seconds(), o.Status, 100*o.Gap(), len(o.Changes), len(o.Overruns))
			longest = max(longest, took)
		})
	}
	b.ReportMetric(longest.Seconds(), "s/longest-replan")
}
