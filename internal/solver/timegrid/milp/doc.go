// Package milp states an instance as a time-indexed MILP, solves it with HiGHS, and exports it.
// Programs call Export, and solve through package siding; Solve and Suits are that package's way in.
//
// A column y(u, t) says that leg u starts at t or later, and a column z gives the order of a pair. Every row but the
// cliques is an implication between them. A grid says which times and pairs there are. A time that is not on the grid
// is rounded down, so every grid gives a relaxation, and its optimum is a bound. Each round solves one program and
// refines the grid where the solution has conflicts, until the bound meets the best schedule. This is known as dynamic
// discretisation discovery.
//
// A sparse grid starts almost empty. A full grid has every time of a short window for each leg, and clique rows in
// place of pairs. docs/milp.md has the rows in full.
//
//	windows.go    the range of each leg's start, and the common time step
//	grid.go       the times and pairs
//	program.go    a grid's columns and implications; cliques.go adds the full grid's rows
//	decode.go     from HiGHS's solution back to integer starts
//	refine.go     what to add to the grid; scout.go finds more of it between rounds
//	pulses.go     a full grid's program in other columns
//	run.go        the loop, started by solve.go on the grid of choose.go
//	round.go      one call of HiGHS; deadline.go is its variant for the makespan, and scale.go guards floating point
//	export.go     the exact model, on the grid of complete.go, written by modelfile.go
package milp
