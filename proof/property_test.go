package proof_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/siding/internal/solver/form"
	"example.com/siding/internal/testcase"
	"example.com/siding/model"
	"example.com/siding/proof"
)

// truth is an instance and an objective with their optimum by brute force.
type truth struct {
	in        *model.Instance
	objective model.Objective
	optimum   int64
	feasible  bool
}

func truthOf(in *model.Instance, objective model.Objective) truth {
	optimum, feasible := testcase.BruteForce(in, objective)
	return truth{in, objective, optimum, feasible}
}

func randomTruth(seed uint64) truth {
	return truthOf(testcase.Random(seed, 5, 3), testcase.Objectives[seed%3])
}

// eitherTruth has the rules of real lines for every other seed.
func eitherTruth(seed uint64) truth {
	if seed%2 == 1 {
		return randomPlaces(seed/2, 4)
	}
	return randomTruth(seed / 2)
}

// accepts verifies a file, and fails the test if it is accepted with a false claim.
func (tr truth) accepts(t *testing.T, file []byte) bool {
	t.Helper()
	claim, err := proof.Verify(t.Context(), tr.in, bytes.NewReader(file), 1)
	if err != nil {
		if !errors.Is(err, proof.ErrRejected) && !errors.Is(err, proof.ErrVersion) {
			t.Fatalf("%s: %v", tr.in.Name, err)
		}
		return false
	}
	if claim.Objective != tr.objective {
		tr = truthOf(tr.in, claim.Objective)
	}
	if tr.feasible && (claim.Infeasible || claim.Bound > tr.optimum) || claim.Schedule != nil && (!tr.feasible || claim.Value < tr.optimum) {
		t.Fatalf("%s: accepted %+v, but the truth is %+v; the frames are %v", tr.in.Name, claim, tr, unpack(t, file))
	}
	return true
}

// tryClaims puts the optimum and two false claims before a proof, and reports whether the optimum is accepted.
func (tr truth) tryClaims(t *testing.T, frames ...[]byte) bool {
	t.Helper()
	with := func(head []byte) []byte { return version2(pack(append([][]byte{head}, frames...)...)) }
	tr.accepts(t, with(atLeast(tr.in, tr.objective, tr.optimum+1)))
	tr.accepts(t, with(head(tr.in, tr.objective, 0)))
	return tr.accepts(t, with(atLeast(tr.in, tr.objective, tr.optimum)))
}

func TestTheSolversCertificates(t *testing.T) {
	for seed := range uint64(150) {
		tr := randomTruth(seed)
		file := solve(t, tr.in, tr.objective)
		claim := judge(t, tr.in, file, "")
		if claim.Infeasible == tr.feasible || tr.feasible && (claim.Bound != tr.optimum || claim.Value != tr.optimum) {
			t.Fatalf("seed %d: the claim is %+v, but the truth is %+v", seed, claim, tr)
		}
		if frames := unpack(t, file); tr.feasible {
			frames[0] = atLeast(tr.in, tr.objective, tr.optimum+1)
			judge(t, tr.in, version2(pack(frames...)), "but the goal is")
		}
	}
}

// mutate changes, drops or repeats some of a frame's numbers.
func mutate(r *rand.Rand, frame []byte) []byte {
	var list []int64
	for len(frame) > 0 {
		n, size := binary.Uvarint(frame)
		list, frame = append(list, int64(n)), frame[size:]
	}
	for count := 1 + r.IntN(3); count > 0 && len(list) > 0; count-- {
		i := r.IntN(len(list))
		k := min(i+1+r.IntN(12), len(list))
		switch r.IntN(10) {
		case 0:
			list = slices.Delete(list, i, k)
		case 1:
			list = slices.Insert(list, i, slices.Clone(list[i:k])...)
		case 2:
			list[i] = infinite<<r.IntN(2) - r.Int64N(3)
		case 3, 4:
			list[i] = list[r.IntN(len(list))]
		case 5, 6:
			list[i] ^= 1
		default:
			list[i] += 1 + r.Int64N(2)
		}
	}
	return numbers(list...)
}

func TestChangedCertificatesProveNothingFalse(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	accepted, tried := 0, 0
	for seed := range rounds(200) {
		tr := eitherTruth(seed)
		outline := unpack(t, solve(t, tr.in, tr.objective))[1]
		for i := 0; tr.feasible && len(outline) > 1 && i < 30; i++ {
			if tried++; tr.tryClaims(t, mutate(r, outline)) {
				accepted++
			}
		}
	}
	if accepted < 50 || accepted > tried/2 {
		t.Errorf("%d of %d changed proofs were accepted for the true optimum, so the changes test little", accepted, tried)
	}
}

// forger makes up proofs that are well formed, so that only the arithmetic stands between them and a false claim.
type forger struct {
	*rand.Rand
	*form.Form
	conflicts []form.Pair
	most      int64 // the largest amount worth trying
}

func (f forger) pair() form.Pair { return f.conflicts[f.IntN(len(f.conflicts))] }

func (f forger) node(depth int) steps {
	switch kind := f.IntN(5); {
	case depth > 0 && kind < 2:
		p := f.pair()
		return slices.Concat(steps{branch, int64(p.U), int64(p.V)}, f.node(depth-1), f.node(depth-1))
	case depth > 0 && kind == 2 && f.Objective != makespan:
		return slices.Concat(steps{shares}, f.items(2), f.node(depth-1))
	case kind == 3:
		return f.duals()
	}
	return steps{done}
}

func (f forger) items(depth int) (list steps) {
	for i := f.IntN(1 + depth); i > 0; i-- {
		p, amount := f.pair(), f.Int64N(f.most+1)
		side := func(delayed int) steps {
			return append(steps{share(int64(f.Legs[delayed].Job)) + f.Int64N(4)/3, amount}, f.items(depth-1)...)
		}
		list = slices.Concat(list, steps{conflict, int64(p.U), int64(p.V)}, side(p.V), side(p.U))
	}
	return append(list, end)
}

// duals makes rows whose members are as long as they may be, or one longer.
func (f forger) duals() steps {
	rows := 1 + f.Int64N(2)
	list := steps{duals, f.Int64N(2), rows}
	for range rows {
		p, late := f.pair(), f.Int64N(3)
		lead := f.Legs[p.V].Alone - f.Legs[p.U].Alone - late
		list = append(list, f.Int64N(2*f.most+1), 2, int64(p.U), late, max(0, p.B+lead+f.Int64N(8)/7), int64(p.V), 0, p.A-lead+f.Int64N(8)/7)
	}
	return list
}

func TestForgedProofsProveNothingFalse(t *testing.T) {
	accepted := 0
	for seed := range uint64(600) {
		tr := truthOf(testcase.Random(seed, 3, 2), testcase.Objectives[seed%3])
		f := forger{Rand: rand.New(rand.NewPCG(seed, 3)), Form: form.New(tr.in, tr.objective)}
		f.conflicts, f.most = slices.Collect(f.Conflicts(f.Alone())), tr.optimum-f.Offset-f.Cost(f.Alone())+1
		for i := 0; tr.feasible && len(f.conflicts) > 0 && f.most > 1 && i < 20; i++ {
			if tr.tryClaims(t, numbers(f.node(2)...)) {
				accepted++
			}
		}
	}
	if accepted < 200 {
		t.Errorf("only %d forged proofs reached the true optimum, so they test little", accepted)
	}
}

// FuzzSteps packs the steps itself, so that the fuzzer gets past gzip's checksum.
func FuzzSteps(f *testing.F) {
	for seed := range uint64(40) {
		tr := eitherTruth(seed)
		outline := unpack(f, solve(f, tr.in, tr.objective))[1]
		f.Add(uint8(seed), outline, []byte{})
		f.Add(uint8(seed), numbers(part), outline)
		f.Add(uint8(seed), numbers(byDuals...), []byte{})
	}
	truths := map[uint8]truth{}
	f.Fuzz(func(t *testing.T, seed uint8, outline, firstPart []byte) {
		if _, known := truths[seed]; !known {
			truths[seed] = eitherTruth(uint64(seed))
		}
		if len(firstPart) == 0 {
			truths[seed].tryClaims(t, outline)
		} else {
			truths[seed].tryClaims(t, outline, firstPart)
		}
	})
}

// FuzzFile is aimed at the reader: sizes, frames and gzip.
func FuzzFile(f *testing.F) {
	in, file := withParts()
	f.Add(file)
	for _, outline := range []steps{byBranch, byShares, byDuals} {
		f.Add(pack(atLeast(in, waiting, 8), numbers(outline...)))
	}
	f.Add(version2(pack(atLeast(in, waiting, 8), numbers(turn, 0, 1, split, 0, 2, signed(10), done, branch, 0, 1, done, done, choose, apart, 0, 1, 0, done, 1, done))))
	tr := truthOf(in, waiting)
	f.Fuzz(func(t *testing.T, file []byte) {
		if _, err := proof.Verify(t.Context(), in, stream{bytes.NewReader(file)}, 1); tr.accepts(t, file) != (err == nil) {
			t.Fatalf("as a stream it gives %v, and as a file the opposite", err)
		}
	})
}
