package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"example.com/siding/internal/certificate"
	"example.com/siding/internal/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// convoys returns an instance in which a few convoys of alternating direction meet, so that each queues behind another.
// One in five has its weights scaled to near the limit on sums.
func convoys(t *testing.T, seed uint64, jobs int) *model.Instance {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 7))
	in := &model.Instance{Name: fmt.Sprint("convoys-", seed), Segments: make([]model.Segment, 1+r.IntN(3))}
	for i := range in.Segments {
		in.Segments[i] = model.Segment{Transit: 4 + r.Int64N(12), Siding: r.Int64N(3)}
	}
	weighted, capped, separated, scale := r.IntN(2) == 0, r.IntN(3) == 0, r.IntN(3) == 0, int64(1)
	if r.IntN(5) == 0 {
		scale = 1 << 43
	}
	for convoy, at := 0, r.Int64N(40)-20; len(in.Jobs) < jobs; convoy, at = convoy+1, at+r.Int64N(30) {
		for range min(1+r.IntN(4), jobs-len(in.Jobs)) {
			job := model.Job{ID: fmt.Sprint("j", len(in.Jobs)), Direction: []model.Direction{model.Right, model.Left}[convoy%2],
				Release: at + r.Int64N(6), Processing: 2 + r.Int64N(4), Headway: r.Int64N(3), Weight: scale}
			if weighted {
				job.Weight *= 1 + r.Int64N(4)
			}
			if capped && r.IntN(2) == 0 {
				job.MaxWait = new(4 + r.Int64N(40))
			}
			if capped && r.IntN(2) == 0 {
				job.MaxStop = new(2 + r.Int64N(25))
			}
			in.Jobs = append(in.Jobs, job)
		}
	}
	for j, a := range in.Jobs {
		for _, b := range in.Jobs[:j] {
			if gap := r.Int64N(12) - 3; separated && r.IntN(4) == 0 {
				in.Separations = append(in.Separations, model.Separation{Segment: 1 + r.IntN(len(in.Segments)),
					Jobs: [2]string{a.ID, b.ID}, Gaps: [2]int64{gap, max(1-gap, 0) + r.Int64N(9)}})
			}
		}
	}
	if err := in.Validate(); err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	return in
}

// engineOfAll returns an engine for all of a form's jobs.
func engineOfAll(f *form.Form, s style) *engine {
	jobs := make([]int, len(f.Jobs))
	for j := range jobs {
		jobs[j] = j
	}
	e := newEngine(newProblem(f, jobs, nil, nil), s, new(atomic.Bool))
	e.found = func() {}
	return e
}

// queueUses counts the nodes at which the bound with queues made an inference.
type queueUses struct{ closed, forced int }

// search is explore taken apart, so that each inference can be seen. It never learns the usual slack, so no queue is
// too small to be solved.
func (uses *queueUses) search(e *engine) {
	for forced := true; forced; {
		e.refresh(len(e.conflicts))
		if e.ledger.reset(e.level); !e.evaluate(false) {
			if len(e.queues) > 0 {
				uses.closed++
			}
			return
		}
		var ok bool
		if forced, ok = e.forceByShares(); forced && len(e.queues) > 0 {
			uses.forced++
		}
		if !ok {
			return
		}
	}
	ch, ok := e.choose()
	if !ok {
		return
	}
	e.recordBranch(&ch.conflict, ch.first)
	for _, s := range [2]int{ch.first, 1 - ch.first} {
		parent := e.save()
		if e.take(&ch.conflict, s) {
			uses.search(e)
		} else {
			e.recordDone()
		}
		e.restore(parent)
	}
}

// check searches below cutoffs around the optimal value. One engine does it all, so later searches meet earlier lemmas,
// even those from a search that wrote no proof.
func (uses *queueUses) check(t *testing.T, in *model.Instance, objective model.Objective, value int64) {
	t.Helper()
	f := form.New(in, objective)
	e, optimum := engineOfAll(f, styles["queues"]), value-f.Offset
	cutoffs := []int64{optimum + 1, optimum, 2*optimum + 1}
	if value == form.Infinite {
		optimum, cutoffs = value, []int64{1 << 58, 1 << 59}
	}
	for i, cutoff := range cutoffs {
		var steps certificate.Steps
		if i > 0 {
			e.out = &steps
		}
		e.reset(cutoff, form.Infinite)
		if uses.search(e); e.halt != running || e.cutoff != min(cutoff, optimum) {
			t.Fatalf("%s: the search below %d ends with %d (halt %d), but the optimum is %d", in.Name, cutoff, e.cutoff, e.halt, optimum)
		}
		if e.out == nil {
			continue
		}
		tree := &certificate.Tree{Bound: e.cutoff, Piece: certificate.Piece{Inline: steps}}
		if _, err := proof.Verify(context.Background(), in, certificate.Compose(f, tree).File(nil), 1); err != nil {
			t.Fatalf("%s, below %d: %v", in.Name, cutoff, err)
		}
	}
}

// tally counts the instances in which queues were used.
type tally struct{ instances, closed, forced uint64 }

func (n *tally) add(uses queueUses) {
	n.instances++
	n.closed += uint64(min(uses.closed, 1))
	n.forced += uint64(min(uses.forced, 1))
}

func (n tally) require(t *testing.T, closedPercent, forcedPercent uint64) {
	t.Helper()
	t.Logf("queues closed a node in %d and forced an order in %d of %d instances", n.closed, n.forced, n.instances)
	if !testing.Short() && (100*n.closed < closedPercent*n.instances || 100*n.forced < forcedPercent*n.instances) {
		t.Errorf("want at least %d%% and %d%%", closedPercent, forcedPercent)
	}
}

var sumObjectives = [2]model.Objective{model.Waiting, model.Completion}

func TestQueuesAgreeWithBruteForce(t *testing.T) {
	var n tally
	for seed := range seeds(150) {
		in, objective := convoys(t, seed, 5), sumObjectives[seed%2]
		want, feasible := testcase.BruteForce(in, objective)
		if !feasible {
			want = form.Infinite
		}
		var uses queueUses
		uses.check(t, in, objective, want)
		n.add(uses)
		for _, name := range []string{"queues", "default"} {
			if got := certified(t, in, objective, styles[name], 1); got != want {
				t.Fatalf("%s, %s: got %d, want %d", in.Name, name, got, want)
			}
		}
	}
	n.require(t, 30, 10)
}

// With more jobs, queues have neighbours whose shares and sequels matter. The oracle is the checker.
func TestQueuesAmongOtherJobsAreCertified(t *testing.T) {
	var n tally
	for seed := range seeds(80) {
		in, objective := convoys(t, 1000+seed, 7+int(seed/2%2)), sumObjectives[seed%2]
		s := thorough
		if seed%4 == 0 {
			s.grain = 1
		}
		var uses queueUses
		uses.check(t, in, objective, certified(t, in, objective, s, 1))
		n.add(uses)
	}
	n.require(t, 40, 40)
}

// oneQueue returns an engine for one segment, on which job j has leg j. Jobs 0 to 2 cost least in the order 2, 1, 0.
func oneQueue(edit func(jobs []model.Job)) *engine {
	in := &model.Instance{Segments: []model.Segment{{Transit: 5}}, Jobs: []model.Job{
		{ID: "a", Direction: model.Right, Processing: 10},
		{ID: "b", Direction: model.Right, Release: 10, Processing: 1, Weight: 10},
		{ID: "c", Direction: model.Right, Processing: 10, Weight: 3},
		{ID: "d", Direction: model.Right, Processing: 12},
	}}
	edit(in.Jobs)
	return engineOfAll(form.New(in, model.Waiting), thorough)
}

func TestLemmaIsReusedOnlyForTheSameStartsAndOrders(t *testing.T) {
	e, jobs := oneQueue(func([]model.Job) {}), []int32{0, 1, 2}
	atRoot := e.lemmaAbout(jobs)
	if atRoot.bound != 11 {
		t.Fatalf("the bound at the root is %d, want 11", atRoot.bound)
	}
	for _, c := range []struct {
		name          string
		first, second int32
		moves, reused bool
		bound         int64
	}{
		{"an order within the queue that moves nothing", 0, 1, false, false, 33},
		{"another such order, of the same second leg", 2, 1, false, false, 11},
		{"an outsider that moves the queue", 3, 0, true, false, 12},
		{"an outsider that follows the queue", 0, 3, false, true, 11},
	} {
		gap, _, _ := e.gaps(c.first, c.second)
		if !e.order(c.first, c.second, gap, form.Infinite) || slices.Equal(e.start[:3], e.earliest[:3]) == c.moves {
			t.Fatalf("%s: the starts are %v", c.name, e.start)
		}
		if l := e.lemmaAbout(jobs); l.bound != c.bound || (l == atRoot) != c.reused {
			t.Errorf("%s: bound %d, reused %t; want %d, %t", c.name, l.bound, l == atRoot, c.bound, c.reused)
		}
		if e.restore(e.root); e.lemmaAbout(jobs) != atRoot {
			t.Errorf("%s: the root's lemma is forgotten", c.name)
		}
	}
	if l := e.lemmaAbout([]int32{0, 1, 3}); l == atRoot {
		t.Error("other jobs with the same delays got the same lemma")
	}
}

func TestLemmaKeepsCaps(t *testing.T) {
	for name, c := range map[string]struct {
		edit  func(jobs []model.Job)
		bound int64
	}{
		"max_wait":   {func(jobs []model.Job) { jobs[0].MaxWait = new(int64(9)) }, 33},
		"max_stop":   {func(jobs []model.Job) { jobs[0].MaxStop = new(int64(9)) }, 33},
		"just met":   {func(jobs []model.Job) { jobs[0].MaxWait = new(int64(11)) }, 11},
		"infeasible": {func(jobs []model.Job) { jobs[0].MaxWait, jobs[2].MaxStop = new(int64(9)), new(int64(9)) }, form.Infinite},
	} {
		if got := oneQueue(c.edit).lemmaAbout([]int32{0, 1, 2}).bound; got != c.bound {
			t.Errorf("%s: got %d, want %d", name, got, c.bound)
		}
	}
}

func TestHaltedLemmaClaimsOnlyTheCostNow(t *testing.T) {
	e := oneQueue(func([]model.Job) {})
	e.order(3, 0, 12, form.Infinite)
	e.stop.Store(true)
	var done certificate.Steps
	done.Done()
	if l := e.lemmaAbout([]int32{0, 1, 2}); l.bound != 12 || !slices.Equal(l.proof, done) {
		t.Errorf("got the bound %d with the proof %v, want 12 with %v", l.bound, l.proof, done)
	}
}
