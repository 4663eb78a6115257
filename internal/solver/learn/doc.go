// Package learn is an exact search that learns a clause from every dead end. It suits instances that deadlines decide:
// the makespan, and tight caps or windows under any objective. docs/methods.md has its limits.
//
// All knowledge is a lower bound on a view, which is a variable or its negative (literal.go). The variables are the legs'
// delays, the cost, and switches, each of which picks an order of a pair or a way of a choice. Every raised bound is an
// event on the trail (trail.go), with a cause from which explain.go can rebuild its reason. A clash is two bounds of
// one variable that cross. It is traced back to a clause of which only one part stems from the last decision, and the
// search goes back to where that clause forces something. Each clause is a lemma of the certificate.
//
// Decisions take the side that the best schedule is on, and so search around it. Until there is one they keep the last
// side, which repairs step by step a schedule that breaks caps. A sum is bounded only by the earliest starts, and loads
// leave out the longer gap at a change of direction.
//
//   - build.go and sets.go make the engine from a form. choices.go and moves.go add tracks, room and closures once broken.
//   - arcs.go, clauses.go, sum.go and loads.go raise bounds.
//   - analysis.go turns a clash into a clause, and log.go writes its proof.
//   - search.go, agenda.go and aims.go decide, solve.go restarts, and claims.go posts bounds.
package learn
