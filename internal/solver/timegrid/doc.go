// Package timegrid is the time-indexed model of an instance. Package milp solves it, package lpbound draws certified
// bounds from its LP, and Complete states it in full for other solvers.
//
// A column y(u, t) says that leg u starts at t or later. Binaries give the order of a pair and the ways of a choice,
// and switch on implications between the y. A clique says that at most one of some legs starts in its interval.
//
// A grid says which times, pairs and ways there are. A time that is not on the grid is rounded down, so every grid
// gives a relaxation, and refining it where a solution breaks a rule leads to the optimum (dynamic discretisation
// discovery). A sparse grid starts almost empty. A full grid has every time of a short window for each leg, and cliques
// in place of pairs. docs/milp.md has the rows.
//
//	columns.go     the y, and how arcs and cliques become rows of them
//	clique.go      cliques; cliques_all.go lists them for a full grid, and cliques_violated.go finds them for an LP
//	windows.go     the range of each leg's start, and the common time step
//	grid.go        the times, pairs and ways; choose.go says which kind of grid suits
//	program.go     a grid's MILP, with the rows of orders.go and load.go; startcolumns.go restates it for HiGHS
//	decode.go      from a solution back to integer starts
//	refine.go      what to add to a grid: what broken.go, tracks.go, cycles.go and neighbours.go find
//	complete.go    the exact MILP, with the rows of pools.go; compact.go has big-M rows in place of times
package timegrid
