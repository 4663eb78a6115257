// Package search is an exact branch and bound over the orders of pairs, and the local search that is built on it.
// docs/search.md explains the method; this is a tour of the code, from the inside out.
//
// A problem (problem.go) is some of a form's jobs in flat slices. A graph (graph.go) holds a set of orders with their
// earliest starts, and undoes them from a trail. An engine (engine.go) searches depth first. At each node it
//
//   - finds the conflicts among the legs that have moved (conflicts.go; for tracks, room and closures, crowds.go),
//   - probes both orders of each, unless the parent's probe still holds (probe.go),
//   - shares the jobs' further cost among the conflicts for a bound (shares.go, queues.go, ledger.go),
//   - where that pays (merit.go), tightens it by a linear program over clauses (clauses.go, pricing.go,
//     boughs.go, amounts.go),
//   - and chooses a conflict to branch on, by look-ahead and by what look-ahead has shown before (choose.go).
//
// Every conflict has two sides, whose arcs are in ways.go. Near a complete schedule, the choice also follows recent
// refutations (blame.go).
//
// A node's conflicts, effects, sequels and crowds lie on top of stacks, so that going back is a cut. Every inference is
// written as a certificate step if there is a writer (record.go).
//
// A walk (walk.go, moves.go, guide.go) uses an engine for local search, also for a first schedule under caps (caps.go). Windows
// (window.go) move walks along a long horizon, in the passes of a tour (tour.go), and local.go hands out this work. Fresh
// schedules come from sweeps (sweeper.go, sweep.go, draft.go, forecast.go, on timeline.go). A walk fuses schedules (fuse.go,
// harvest.go), and keeps unlike ones (niches.go).
//
// The solver (solve.go) keeps a partition of the jobs into groups (group.go, partition.go, halve.go), which it solves apart for as
// long as their schedules do not clash. A group's bound rises in rounds (cutoffs.go, plan.go, deadline.go). A round
// searches the parts of the group's tree (part.go) with one cutoff, on all threads. Parts can also be handed to other
// processes (split.go, prover.go), and sampling them estimates the work left (estimate.go).
//
// With a checkpoint (resume.go), rounds run in slices (slice.go). A search that is cut short leaves forks (fork.go), and what
// it has finished is checked in the next epoch (drafts.go).
//
// All limits and shares of effort are counted in units of work, not in time, so that a run on one thread repeats exactly.
package search
